#!/usr/bin/env bash
# Unpacks Debian's R for arm64, with the packages that the tests need, into a
# folder. apt keeps its lists there too, so this needs no root and changes
# nothing else on the machine.
# Usage: tools/cross-arm64-root.sh FOLDER
set -euo pipefail

root=$1
state=$root.apt
packages=(r-base-core r-cran-cli r-cran-rlang r-cran-generics r-cran-jsonlite
  r-cran-data.table r-cran-testthat r-cran-withr libgomp1)

rm -rf "$root" "$state"
mkdir -p "$root" "$state/lists/partial" "$state/archives/partial"
touch "$state/status"
apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
  -o Dir::State::Lists="$state/lists" -o Dir::State::status="$state/status"
  -o Dir::Cache="$state" -o Debug::NoLocking=1)
"${apt[@]}" update
"${apt[@]}" install --download-only --no-install-recommends "${packages[@]}"
for archive in "$state"/archives/*.deb; do
  dpkg-deb --extract "$archive" "$root"
done
rm -rf "$state"

# Absolute links would lead out of the folder, to this machine's own files.
find "$root" -type l -lname '/*' | while read -r link; do
  ln -sfn "$root$(readlink "$link")" "$link"
done
touch "$root/complete"
