#!/bin/sh
# Usage: npm.sh VERSION BUNDLE DIRECTORY. Writes the npm package in DIRECTORY, from sqlite/node and
# the files that BUNDLE lists, and marks it as being for this platform only.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -R sqlite/node "$work/package"
# shellcheck disable=SC2086 # Each word is a file.
cp $2 "$work/package"
cd "$work/package"

# npm would otherwise write its cache and its logs in the user's home directory.
export npm_config_cache="$work/cache" npm_config_update_notifier=false

npm pkg set version="$1.0" "os[]=$(node -p process.platform)" "cpu[]=$(node -p process.arch)"
if [ -f stern.so ] && [ "$(uname -s)" = Linux ]; then
    npm pkg set "libc[]=$(if grep -q GLIBC_ stern.so; then echo glibc; else echo musl; fi)"
fi
npm pack --silent --pack-destination "$3"
