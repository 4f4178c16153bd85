#!/bin/sh
# Installs the packages that are missing. The arguments are the other goals on make's command line:
# if they all concern SQLite alone, PostgreSQL and the test tools are left out.
set -eu

everything=$(($# == 0))
runtimes=
for goal in "$@"; do
    case $goal in
    demo | sqlite | static | bundle | install-sqlite) ;;
    wheel) runtimes="$runtimes python3" ;;
    npm) runtimes="$runtimes npm" ;;
    *) everything=1 ;;
    esac
done
[ "$everything" = 0 ] || runtimes="python3 npm"

with_apt() {
    set -- gcc libc6-dev libgmp-dev libsqlite3-dev sqlite3
    for runtime in $runtimes; do
        command -v "$runtime" >/dev/null || set -- "$@" "$runtime"
    done
    if [ "$everything" = 1 ]; then
        major=$("$PG_CONFIG" --version 2>/dev/null | sed -n 's/^PostgreSQL \([0-9]*\).*/\1/p')
        if [ -z "$major" ]; then
            sh .make/apt_install.sh
            major=$(apt-cache depends postgresql | sed -n 's/.* postgresql-\([0-9]*\)$/\1/p')
        fi
        set -- "$@" "postgresql-$major" "postgresql-server-dev-$major" "postgresql-$major-pgmp" \
            clang clang-format clang-tidy libclang-rt-dev dpkg-dev g++ git pari-gp gcovr pgxnclient \
            shellcheck python3 python3-asyncpg python3-flake8 python3-mypy python3-pip \
            python3-psycopg python3-psycopg2 python3-aiosqlite python3-apsw python3-gmpy2 \
            python3-numpy python3-sqlalchemy sqlite-utils
    fi
    sh .make/apt_install.sh "$@"
}

with_brew() {
    set -- gmp pkgconf sqlite
    for runtime in $runtimes; do
        command -v "$runtime" >/dev/null || set -- "$@" "$(echo "$runtime" | sed s/npm/node/)"
    done
    for formula in "$@"; do
        brew list --versions "$formula" >/dev/null || brew install "$formula"
    done
    if [ "$everything" = 1 ] && ! command -v "$PG_CONFIG" >/dev/null; then
        echo "For PostgreSQL: brew install postgresql@17, and set PG_CONFIG to its pg_config."
    fi
}

if command -v apt-get >/dev/null; then
    with_apt
elif command -v brew >/dev/null; then
    with_brew
else
    echo "Install a C compiler, and GMP and SQLite with their headers and the sqlite3 shell."
    if [ "$everything" = 1 ]; then
        echo "For PostgreSQL: its server, with its headers and contrib modules."
        echo "For the tests, lint and bench: what with_apt names in .make/deps.sh."
    fi
fi
