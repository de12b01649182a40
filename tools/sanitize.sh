#!/usr/bin/env bash
# Runs tests under the address and undefined-behaviour sanitizers, with GCC.
# Usage: tools/sanitize.sh [pattern of test file names]
set -euo pipefail

build=$PWD/.build/sanitize
rm -rf "$build" && mkdir -p "$build/lib"
checks=address,undefined,float-cast-overflow
echo "CFLAGS = -g -O1 -fsanitize=$checks -fno-sanitize-recover=all" \
  > "$build/Makevars"
echo "LDFLAGS = -fsanitize=$checks" >> "$build/Makevars"
R_MAKEVARS_USER=$build/Makevars tools/install.sh "$build" "$build/lib" \
  --no-test-load --no-docs

# R itself is not instrumented, so the runtime has to be loaded first. R frees
# nothing at exit, and the package allocates only through R, so leaks are off.
R_LIBS=$build/lib:${R_LIBS:-} ASAN_OPTIONS=detect_leaks=0 \
  LD_PRELOAD=$($(R CMD config CC) -print-file-name=libasan.so) \
  Rscript tools/test.R "$@"
