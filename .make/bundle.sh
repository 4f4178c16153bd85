#!/bin/sh
# Usage: bundle.sh MODULE. Puts beside the module the GMP that it was linked with, and the licences.
set -eu

module=$1
bundle=$(dirname "$module")

if [ "$(uname -s)" = Darwin ]; then
    gmp=$(otool -L "$module" | awk '/libgmp/ { print $1 }')
    cp "$gmp" "$bundle"
    install_name_tool -change "$gmp" "@loader_path/$(basename "$gmp")" "$module"
    codesign --force --sign - "$module"
else
    gmp=$(ldd "$module" | awk '/libgmp/ { print $3 }')
    cp "$gmp" "$bundle"
fi

# Where Homebrew, Fedora and Debian keep them. The LGPL is written as an addition to the GPL.
if [ -z "${GMP_LICENSES:-}" ]; then
    GMP_LICENSES="$(dirname "$gmp")/../COPYING* /usr/share/licenses/gmp/COPYING*"
    [ ! -f /usr/share/doc/libgmp10/copyright ] || GMP_LICENSES="/usr/share/doc/libgmp10/copyright
        /usr/share/common-licenses/LGPL-3 /usr/share/common-licenses/GPL-3"
fi
for file in $GMP_LICENSES; do
    [ ! -f "$file" ] || cat "$file"
done >"$bundle/LICENSE.GMP"
if [ ! -s "$bundle/LICENSE.GMP" ]; then
    echo "GMP's licence was not found: name its files in GMP_LICENSES." >&2
    exit 1
fi
cp LICENSE "$bundle"
