#!/bin/bash -eu
# The build step of ClusterFuzzLite and OSS-Fuzz, which set $OUT and the compiler's flags.
fuzz/build-libfuzzer.sh "$OUT"
for seeds in "$OUT"/seeds/*/; do
  if [ -n "$(ls "$seeds")" ]; then zip -qjr "$OUT/$(basename "$seeds")_seed_corpus.zip" "$seeds"; fi
done
rm -r "$OUT/seeds"
