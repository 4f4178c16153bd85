#!/bin/sh
# Usage: apt_install.sh [--show] [PACKAGE...]. Installs those of the packages that are missing, or
# only lists them. Without arguments, it only updates apt's package lists.
set -eu

apt() {
    if [ "$(id -u)" = 0 ]; then
        DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" >/dev/null 9<&-
    else
        sudo DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" >/dev/null 9<&-
    fi
}

# apt fails if it is already running, so copies of this script take turns.
exec 9<"$0"
if command -v flock >/dev/null; then flock 9; fi

[ $# -gt 0 ] || apt update
show=
if [ "${1:-}" = --show ]; then show=$1 && shift; fi
for package in "$@"; do
    shift
    status=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) || status=
    [ "$status" = installed ] || set -- "$@" "$package"
done
if [ $# -gt 0 ] && [ -n "$show" ]; then
    printf '%s\n' "$@"
elif [ $# -gt 0 ]; then
    echo "Installing $*"
    apt update
    apt install --no-install-recommends "$@"
fi
