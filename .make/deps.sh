#!/bin/sh
# Installs the packages that are missing. The arguments are the other goals on make's command line:
# if they all concern SQLite alone, PostgreSQL and the test tools are left out.
set -eu

everything=$(($# == 0))
for goal in "$@"; do
    case $goal in
    demo | sqlite | static | install-sqlite) ;;
    *) everything=1 ;;
    esac
done

if ! command -v apt-get >/dev/null; then
    echo "Install a C compiler, and GMP and SQLite with their headers and the sqlite3 shell."
    if [ "$everything" = 1 ]; then
        echo "For PostgreSQL: its server, with its headers and contrib modules."
        echo "For the tests: gcc, clang with its sanitizer runtimes, git, dpkg-dev, pgmp, and a"
        echo "Python 3.11 or later that has psycopg2 and can load SQLite extensions."
        echo "For lint, coverage and bench: clang-format, clang-tidy, shellcheck, flake8, mypy, gcovr,"
        echo "PARI/GP."
    fi
    exit 0
fi

apt() {
    if [ "$(id -u)" = 0 ]; then
        DEBIAN_FRONTEND=noninteractive apt-get "$@"
    else
        sudo DEBIAN_FRONTEND=noninteractive apt-get "$@"
    fi
}

updated=0
update_once() {
    [ "$updated" = 1 ] || apt update -q
    updated=1
}

packages="gcc libc6-dev libgmp-dev libsqlite3-dev sqlite3"
if [ "$everything" = 1 ]; then
    major=$("$PG_CONFIG" --version 2>/dev/null | sed -n 's/^PostgreSQL \([0-9]*\).*/\1/p')
    if [ -z "$major" ]; then
        update_once
        major=$(apt-cache depends postgresql | sed -n 's/.* postgresql-\([0-9]*\)$/\1/p')
    fi
    packages="$packages postgresql-$major postgresql-server-dev-$major postgresql-$major-pgmp
        clang clang-format clang-tidy libclang-rt-dev dpkg-dev git pari-gp gcovr shellcheck
        python3 python3-flake8 python3-mypy python3-psycopg2"
    command -v npm >/dev/null || packages="$packages npm"
fi

set --
for package in $packages; do
    status=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) || status=
    [ "$status" = installed ] || set -- "$@" "$package"
done
if [ $# -gt 0 ]; then
    update_once
    apt install -qy --no-install-recommends "$@"
fi
