#!/usr/bin/env bash
# Installs a copy of the sources, so that several builds can run at once and
# none leaves a file among the sources.
# Usage: tools/install.sh <build folder> <library> [options of R CMD INSTALL]
set -euo pipefail

build=$1 library=$2
shift 2
rm -rf "$build/aftershock" && mkdir -p "$build/aftershock" "$library"
cp -R DESCRIPTION NAMESPACE R data inst man src "$build/aftershock"
MAKEFLAGS=-j2 R CMD INSTALL --preclean --library="$library" "$@" \
  "$build/aftershock" > "$build/install.log" 2>&1 ||
  { cat "$build/install.log"; exit 1; }
