#!/usr/bin/env bash
# Compiles all of src/ for Windows and for arm64, with warnings as errors, and
# runs the numerical tests in Debian's R for arm64 under qemu. The Windows code
# is compiled and inspected, but not run.
# Usage: tools/cross.sh [pattern of test file names]
set -euo pipefail

pattern=${1:-'^((etas|omori|space)-law|quick-climb|threads)$'}
build=$PWD/.build/cross
# R CMD build can't copy this system's links, so it stays outside the checkout.
root=${XDG_CACHE_HOME:-$HOME/.cache}/aftershock/arm64-root

for tool in aarch64-linux-gnu-gcc x86_64-w64-mingw32-gcc qemu-aarch64; do
  command -v "$tool" > /dev/null || {
    echo "$tool is missing. On Debian: apt-get install gcc-aarch64-linux-gnu" \
      "libc6-dev-arm64-cross gcc-mingw-w64-x86-64-win32 qemu-user" >&2
    exit 1
  }
done
[ -e "$root/complete" ] || tools/cross-arm64-root.sh "$root"

# compile TARGET FOLDER. R's headers are those of Debian for both targets.
compile() {
  rm -rf "$2" && mkdir -p "$2"
  for file in src/*.c; do
    "$1-gcc" -std=gnu99 -O2 -fPIC -fopenmp -Wall -Wextra -pedantic -Wshadow \
      -Werror -isystem "$root/usr/share/R/include" "${@:3}" \
      -c "$file" -o "$2/$(basename "$file" .c).o"
  done
}

# Debian's Rconfig.h promises hidden symbols, which Windows does not have.
compile x86_64-w64-mingw32 "$build/windows" -Wno-attributes
x86_64-w64-mingw32-objdump -d "$build"/windows/*.o > "$build/windows/code.txt"
if ! grep -q '%ymm' "$build/windows/code.txt"; then
  echo "The code for Windows has no wide vectors" >&2
  exit 1
fi
# See src/vector-support.h for why these would crash.
if grep -E 'vmov(ap[sd]|dqa).*%[yz]mm' "$build/windows/code.txt"; then
  echo "The code for Windows has aligned moves of wide vectors" >&2
  exit 1
fi
echo "Windows: compiled, with AVX2 and no aligned move of a wide vector"

# The package's R code is the same everywhere, so only its library is replaced.
compile aarch64-linux-gnu "$build/arm64"
mkdir "$build/arm64/library"
cp -R .lib/aftershock "$build/arm64/library"
aarch64-linux-gnu-gcc -shared -fopenmp "$build"/arm64/*.o -lm \
  -o "$build/arm64/library/aftershock/libs/aftershock.so"
echo "arm64: compiled"

# R's own launcher would start the binary without qemu.
home=$root/usr/lib/R
libraries=$root/usr/lib/aarch64-linux-gnu
cp "$home/etc/Renviron.ucf" "$root/etc/R/Renviron"
R_HOME=$home R_SHARE_DIR=$root/usr/share/R/share R_LIBS=$build/arm64/library \
  R_LIBS_USER=$build/arm64/library R_LIBS_SITE=$home/site-library \
  qemu-aarch64 -L "$root" \
  -E LD_LIBRARY_PATH="$home/lib:$libraries/blas:$libraries/lapack" \
  "$home/bin/exec/R" --vanilla --no-echo --file=tools/cross-test.R \
  --args "$pattern"
