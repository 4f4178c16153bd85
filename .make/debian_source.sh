#!/bin/sh
# Usage: debian_source.sh PACKAGE DOWNLOADS TREE [SUITE]. Downloads Debian's source package into the
# directory DOWNLOADS, and unpacks it as the new directory TREE. The default suite is the system's.
set -eu
# shellcheck source=.make/private_apt.sh
. "$(dirname "$0")/private_apt.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
start_private_apt "$work" deb-src "$(dpkg --print-architecture)" ${4:+"$4"}
mkdir -p "$2"
(cd "$2" && private_apt source --download-only "$1")

# apt has already checked the files against its signed index.
dpkg-source -q --no-check --no-copy -x "$2/$1"_*.dsc "$3"
