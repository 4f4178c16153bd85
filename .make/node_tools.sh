#!/bin/sh
# Usage: node_tools.sh DIRECTORY. Installs the drivers and linters of tests/node in DIRECTORY.
set -eu

cache=$(mktemp -d)
trap 'rm -rf "$cache"' EXIT
cp tests/node/package.json "$1"
cd "$1"

# If better-sqlite3 has no binary for this Node.js, npm compiles it. npm_config_nodedir makes it use
# the installed Node.js's headers instead of downloading them.
npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")') \
    JOBS=max CFLAGS=-O0 CXXFLAGS=-O0 \
    npm install --cache "$cache" --no-audit --no-fund --no-package-lock --loglevel=error
