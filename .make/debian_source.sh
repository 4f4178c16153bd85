#!/bin/sh
# Usage: debian_source.sh PACKAGE DOWNLOADS TREE [SUITE]. Downloads Debian's source package into the
# directory DOWNLOADS, and unpacks it as the new directory TREE. The default suite is the system's.
set -eu

# apt keeps its state here, so the system's own sources stay as they are.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial" "$work/parts" "$2"
sh "$(dirname "$0")/debian_sources.sh" deb-src ${4:+"$4"} >"$work/sources.list"
source_apt() {
    apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o "Dir::Etc::SourceParts=$work/parts" \
        -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o APT::Sandbox::User=root \
        -o Debug::NoLocking=true "$@"
}
source_apt update
(cd "$2" && source_apt source --download-only "$1")

# apt has already checked the files against its signed index.
dpkg-source -q --no-check --no-copy -x "$2/$1"_*.dsc "$3"
