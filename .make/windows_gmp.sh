#!/bin/sh
# Usage: windows_gmp.sh PREFIX. Cross-builds a static GMP for 64-bit Windows from Debian's source
# package, which it leaves in PREFIX/source, and copies SQLite's headers beside GMP's.
set -eu

mkdir -p "$1/source"
prefix=$(realpath "$1")
sh "$(dirname "$0")/apt_install.sh" gcc gcc-mingw-w64-x86-64 dpkg-dev m4 make libsqlite3-dev

# apt keeps its state here, so the system's own sources stay as they are.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial" "$work/parts"
# shellcheck disable=SC1091,SC2016
apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
    'Identifier: Packages' "Release: $(. /etc/os-release && echo "$VERSION_CODENAME")" \
    'Component: main' | sort -u >"$work/sources.list"
source_apt() {
    apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o "Dir::Etc::SourceParts=$work/parts" \
        -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o APT::Sandbox::User=root \
        -o Debug::NoLocking=true "$@"
}
source_apt update
cd "$prefix/source"
source_apt source --download-only gmp # apt checks it against the signed index
dpkg-source -q --no-check -x gmp_*.dsc "$work/gmp"

# Debian leaves out the manual. A fat library picks its loops for the processor that it runs on.
cd "$work/gmp"
mkdir -p doc
[ -f doc/Makefile.in ] || echo all: >doc/Makefile.in
find . -exec touch -r configure {} +
./configure --quiet --host=x86_64-w64-mingw32 --prefix="$prefix" --enable-fat --disable-shared \
    CC_FOR_BUILD=gcc
make -s -j"$(nproc)" >/dev/null
make -s install-libLTLIBRARIES install-nodist_includeexecHEADERS >/dev/null
cp /usr/include/sqlite3.h /usr/include/sqlite3ext.h "$prefix/include"
