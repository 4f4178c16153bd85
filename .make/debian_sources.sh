#!/bin/sh
# Usage: debian_sources.sh TYPE [SUITE...]. Prints apt's source lines of the type deb or deb-src, for
# the system's own mirror. Without a suite, it uses the system's own release.
set -eu

type=$1
shift
# shellcheck disable=SC1091
release=$(. /etc/os-release && echo "$VERSION_CODENAME")
[ $# -gt 0 ] || set -- "$release"
for suite in "$@"; do
    apt-get indextargets --no-release-info --format "$type \$(REPO_URI) $suite main" \
        'Identifier: Packages' "Release: $release" 'Component: main'
done | sort -u
