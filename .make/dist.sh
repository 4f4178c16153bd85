#!/bin/sh
# Usage: dist.sh VERSION DIRECTORY. Writes the source archive in DIRECTORY. TAR_AS_ROOT holds the
# options that make this system's tar record root as the owner.
set -eu

name=stern-$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/$name"
cp -R .ci .clang-format .clang-tidy .flake8 .gitignore .make CHANGELOG.md LICENSE META.json \
    Makefile README.md core docs postgres sql sqlite tests "$work/$name"

# shellcheck disable=SC2086 # Each word is an option.
(cd "$work" && find "$name" -name __pycache__ -prune -o -print) | LC_ALL=C sort |
    COPYFILE_DISABLE=1 tar -czf "$2/$name.tar.gz" $TAR_AS_ROOT --numeric-owner --no-recursion \
        -C "$work" -T -
echo "$name.tar.gz"
