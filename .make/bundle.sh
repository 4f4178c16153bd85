#!/bin/sh
# Usage: bundle.sh MODULE COPY [LINKER_FLAG...]. Copies the GMP that the module was linked with to
# the file COPY in the module's directory, and puts the licences of both beside them.
set -eu

module=$1
copy=$2
bundle=$(dirname "$module")
shift 2

# Prints the directories that @rpath may stand for: the module's own run paths, and then the
# directories that the linker searched.
library_directories() {
    otool -l "$module" | sed -n 's/^ *path \(.*\) (offset [0-9]*)$/\1/p'
    printf '%s\n' "$@" | sed -n 's/^-L//p'
}

if [ "$(uname -s)" = Darwin ]; then
    install_name=$(otool -L "$module" | awk '/libgmp/ { print $1 }')
    case $install_name in
    @rpath/*)
        gmp=$(library_directories "$@" | while read -r directory; do
            file=$directory/${install_name#@rpath/}
            if [ -f "$file" ]; then echo "$file" && break; fi
        done)
        ;;
    *) gmp=$install_name ;;
    esac
    if [ ! -f "$gmp" ]; then
        echo "$install_name was not found: add -L and its directory to LDFLAGS." >&2
        exit 1
    fi
    cp "$gmp" "$copy"
    install_name_tool -change "$install_name" "@loader_path/$(basename "$copy")" "$module"
    codesign --force --sign - "$module"
else
    gmp=$(ldd "$module" | awk '/libgmp/ { print $3 }')
    # SQLite loads with RTLD_GLOBAL, so our GMP and any other would bind to each other's symbols.
    # Our copy therefore gets a different symbol prefix and soname, each of the original length. The
    # letters "gm" and "hL" contribute the same to a GNU hash, so the symbol table stays valid.
    rename='s/__gmp/__hLp/g; s/libgmp\.so\.10/libgmp-st.so/g'
    if ! readelf -S "$gmp" | grep -q GNU_HASH || [ "$(basename "$gmp")" != libgmp.so.10 ]; then
        echo "$gmp is not a libgmp.so.10 with a GNU hash table." >&2
        exit 1
    fi
    LC_ALL=C sed "$rename" "$gmp" >"$copy"
    LC_ALL=C sed -i "$rename" "$module"
fi

# Look for GMP's licence where Homebrew, Fedora and Debian keep it. The GPL is needed too, because
# the LGPL is written as an addition to it.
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
