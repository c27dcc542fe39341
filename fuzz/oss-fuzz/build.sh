#!/bin/bash -eu
exec "$SRC/assay/.clusterfuzzlite/build.sh"
