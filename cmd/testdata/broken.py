"""A broken adapter: `broken.py FAULT FORMAT` spoils what `assay serve` answers."""

import json
import os
import subprocess
import sys

fault, format_name = sys.argv[1:]
server = subprocess.Popen(["assay", "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
server.stdout.readline()
offer = {format_name: ["encode"] if fault == "constant" else ["decode"]}
print(json.dumps({"protocol": 1, "name": "broken", "formats": offer}), flush=True)

for count, line in enumerate(sys.stdin.buffer, 1):
    server.stdin.write(line)
    server.stdin.flush()
    answer = server.stdout.readline()
    id_field, request = line.split(b",", 1)  # the id differs from run to run
    number = int(id_field.split(b":")[1])
    spoilt = None
    if fault == "constant":
        spoilt = {"bytes": rb"x,y = (TAG_String) \q".hex()}
    elif fault == "abort" and count % 300 == 0:
        os._exit(134)
    elif fault == "abort-soon" and count % 5 == 0:
        os._exit(134)
    elif fault == "stale" and count % 200 == 0:
        spoilt = {"value": {"members": [{"header": [["stale", "buffer"]], "data": ""}]}}
    elif fault == "skip" and len(request) > 52:
        spoilt = {"unsupported": "too long"}
    if spoilt:
        answer = json.dumps({"id": number, **spoilt}).encode() + b"\n"
    sys.stdout.buffer.write(answer)
    sys.stdout.buffer.flush()

if fault == "leak":
    print("SUMMARY: 24 bytes leaked", file=sys.stderr)
    sys.exit(23)
