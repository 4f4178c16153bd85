#!/bin/sh
# Usage: windows_gmp.sh PREFIX. Cross-builds a static GMP for 64-bit Windows from Debian's source
# package, which it leaves in PREFIX/source, and copies SQLite's headers beside GMP's.
set -eu

prefix=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
sh "$(dirname "$0")/debian_source.sh" gmp "$prefix/source" "$work/gmp"

# GMP's own make must not inherit the variables and flags that were meant for stern.
unset MAKEFLAGS MFLAGS CC CFLAGS CPPFLAGS LDFLAGS DESTDIR

# Debian's source omits the manual, so its makefile is replaced by an empty one. With --enable-fat,
# GMP chooses its assembly loops at run time to suit the processor.
cd "$work/gmp"
mkdir -p doc
[ -f doc/Makefile.in ] || echo all: >doc/Makefile.in
find . -exec touch -r configure {} +
./configure --quiet --host=x86_64-w64-mingw32 --enable-fat --disable-shared \
    CC_FOR_BUILD=gcc
make -s -j"$(nproc)" >/dev/null

# The files are copied by hand, because GMP's own installation would split a path at a space.
mkdir -p "$prefix/lib" "$prefix/include"
cp .libs/libgmp.a "$prefix/lib"
cp gmp.h /usr/include/sqlite3.h /usr/include/sqlite3ext.h "$prefix/include"
