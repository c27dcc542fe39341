#!/usr/bin/env bash
# Builds this folder's fuzz targets as libFuzzer binaries, with their seeds and dictionaries.
# usage: fuzz/build-libfuzzer.sh OUT
# On Debian it needs clang and libclang-rt-14-dev. It honours OSS-Fuzz's variables.
set -euo pipefail

# A coverage report needs Go's own cover profiles, which these binaries do not write.
case ${SANITIZER:-address} in
  address | none) ;;
  *)
    echo "build-libfuzzer.sh: SANITIZER=$SANITIZER is not supported; use address. For coverage, run: assay campaign" >&2
    exit 2
    ;;
esac

mkdir -p "${1:?usage: fuzz/build-libfuzzer.sh OUT}"
out=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

go build -buildmode=c-archive -tags=libfuzzer -trimpath -o "$work/targets.a" \
  -gcflags=all=-d=libfuzzer -gcflags=syscall=-d=libfuzzer=0 -gcflags=runtime/cgo=-d=libfuzzer=0 ./fuzz/internal/libfuzzer
# shellcheck disable=SC2086 # the flags are lists of words
"${CXX:-clang++}" ${CXXFLAGS:-} ${LIB_FUZZING_ENGINE:--fsanitize=fuzzer} "$work/targets.a" -o "$work/targets"

go run ./cmd/assay corpus export "$out/seeds"
for target in $(sed -n 's/^func \(Fuzz[A-Za-z0-9_]*\)(.*/\1/p' fuzz/native_test.go); do
  rm -f "$out/$target"
  ln "$work/targets" "$out/$target" 2>/dev/null || cp "$work/targets" "$out/$target"
  mkdir -p "$out/seeds/$target"
  if [ -f "$out/seeds/$target.dict" ]; then mv "$out/seeds/$target.dict" "$out/"; fi
done
