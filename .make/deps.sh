#!/bin/sh
# Usage: deps.sh [--show] GOAL... Installs the missing packages that these goals of make need.
# Without a goal, it installs everything that is needed to build, test, lint and benchmark.
# With --show, it lists those packages and changes nothing.
set -eu

show=
if [ "${1:-}" = --show ]; then show=$1 && shift; fi
[ $# -gt 0 ] || set -- test lint bench fuzz coverage

# Prints the groups of packages that one goal needs.
groups_of_goal() {
    case $1 in
    clean | dist | help | show-deps) ;;
    bundle | demo | install-sqlite | sqlite | static) echo compiler sqlite ;;
    install-postgres | installcheck | postgres) echo compiler postgres ;;
    deb) echo compiler sqlite postgres debian ;;
    wheel) echo compiler sqlite python ;;
    npm) echo compiler sqlite node ;;
    windows) echo windows ;;
    check | test-postgres) echo compiler sqlite postgres runner ;;
    test-sqlite) echo compiler sqlite runner ;;
    test) echo compiler sqlite postgres runner sanitizers debian node drivers pari test ;;
    fuzz) echo compiler sanitizers ;;
    coverage) echo compiler sqlite runner coverage ;;
    lint*) echo compiler sqlite postgres runner node drivers flint lint ;;
    bench) echo compiler sqlite postgres runner flint pari ;;
    *) echo compiler sqlite postgres ;;
    esac
}

# Prints the package unless the program is already on the path, perhaps from another source.
unless_present() {
    command -v "$1" >/dev/null || echo "$2"
}

# Prints the major version of the PostgreSQL that is installed, or else of the one that apt offers.
postgres_major() {
    "${PG_CONFIG:-pg_config}" --version 2>/dev/null |
        sed -n 's/^PostgreSQL \([0-9]*\).*/\1/p' | grep . && return
    [ -n "$show" ] || sh "$(dirname "$0")/apt_install.sh"
    apt-cache depends postgresql | sed -n 's/.* postgresql-\([0-9]*\)$/\1/p' | grep . && return
    # Without an update, apt may have no package lists.
    [ -n "$show" ] && echo N
}

apt_packages() {
    case $1 in
    compiler) echo gcc libc6-dev libgmp-dev ;;
    sqlite) echo libsqlite3-dev sqlite3 ;;
    postgres) echo "postgresql-$major" "postgresql-server-dev-$major" ;;
    debian) echo dpkg-dev ;;
    python) unless_present python3 python3 ;;
    node) unless_present npm npm ;;
    windows) echo dpkg-dev gcc gcc-mingw-w64-x86-64 libc6-dev libsqlite3-dev m4 ;;
    runner) echo python3 python3-psycopg2 ;;
    sanitizers) echo clang libclang-rt-dev ;;
    drivers) echo g++ ;; # npm may have to compile better-sqlite3.
    flint) echo libflint-dev ;;
    test)
        echo git lintian lld llvm pgxnclient "postgresql-$major-pgmp" python3-aiosqlite \
            python3-apsw python3-asyncpg python3-gmpy2 python3-numpy python3-pandas python3-pip \
            python3-psycopg python3-sqlalchemy sqlite-utils
        ;;
    coverage) echo gcovr ;;
    lint) echo clang clang-format clang-tidy python3-flake8 python3-mypy shellcheck ;;
    pari) echo pari-gp ;;
    esac
}

# The tests need Linux, so Homebrew is asked only for what a build needs.
brew_formulas() {
    case $1 in
    compiler) echo gmp pkgconf ;;
    sqlite) echo sqlite ;;
    python) unless_present python3 python3 ;;
    node) unless_present npm node ;;
    esac
}

# Prints what to install by other means, on a system that has neither apt nor Homebrew.
description() {
    case $1 in
    compiler) echo "GCC or Clang, and GMP with its headers" ;;
    sqlite) echo "SQLite with its headers, and the sqlite3 shell" ;;
    postgres) echo "The PostgreSQL server, with its headers and contrib modules" ;;
    *) apt_packages "$1" | sed 's/^/The equivalents of these Debian packages: /' ;;
    esac
}

groups=$(for goal in "$@"; do groups_of_goal "$goal"; done | tr ' ' '\n' | sort -u)
[ -n "$groups" ] || exit 0

needs() {
    echo "$groups" | grep -qx "$1"
}

for_each_group() {
    for group in $groups; do "$1" "$group"; done
}

major=N
if command -v apt-get >/dev/null; then
    if needs postgres; then major=$(postgres_major); fi
    # shellcheck disable=SC2046,SC2086 # Each word is a package or the option.
    sh "$(dirname "$0")/apt_install.sh" $show $(for_each_group apt_packages | tr ' ' '\n' | sort -u)
elif command -v brew >/dev/null; then
    for formula in $(for_each_group brew_formulas); do
        brew list --versions "$formula" >/dev/null && continue
        if [ -n "$show" ]; then echo "$formula"; else brew install "$formula"; fi
    done
    if needs postgres && ! command -v "${PG_CONFIG:-pg_config}" >/dev/null; then
        echo "For PostgreSQL: brew install postgresql@17, and set PG_CONFIG to its pg_config."
    fi
else
    echo "Neither apt nor Homebrew was found. Please install the following:"
    for_each_group description | sed 's/^/  /'
fi
