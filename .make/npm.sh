#!/bin/sh
# Usage: npm.sh VERSION BUILD_DIRECTORY. Builds the npm package from sqlite/node and the bundle, and
# marks it as being for this platform only.
set -eu

work=$2/npm
rm -rf "$work"
cp -R sqlite/node "$work"
cp "$2"/bundle/* "$work"
cd "$work"

# npm would otherwise write its cache and its logs in the user's home directory.
export npm_config_cache="$PWD/../npm-cache" npm_config_update_notifier=false

npm pkg set version="$1.0" "os[]=$(node -p process.platform)" "cpu[]=$(node -p process.arch)"
if [ -f stern.so ] && [ "$(uname -s)" = Linux ]; then
    npm pkg set "libc[]=$(if grep -q GLIBC_ stern.so; then echo glibc; else echo musl; fi)"
fi
npm pack --silent --pack-destination ..
