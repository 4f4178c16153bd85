#!/bin/sh
# Keeps a record of what the build makes in a directory, which may also hold a user's files. The
# build replaces and removes only what the record lists.
#
# outputs.sh claim DIRECTORY NAME...
#     Records files that are about to be written, and makes their directories. It fails if another
#     file is in the way. A name that ends with a slash is a build directory inside this one.
# outputs.sh collect DIRECTORY COMMAND...
#     Runs a command whose outputs are not known in advance, with an empty directory as its last
#     argument. The files that it leaves there are then claimed and copied to DIRECTORY.
# outputs.sh clean DIRECTORY
#     Removes the recorded files, and the recorded directories that are then empty.
set -eu

action=$1
directory=$2
shift 2
case $directory in /*) ;; *) directory=./$directory ;; esac
record=$directory/.stern-outputs

fail() {
    echo "$*" >&2
    exit 1
}

recorded() {
    if [ -f "$record" ]; then cat "$record"; else sh "${0%/*}/outputs_of_1.4.sh" "$directory"; fi
}

# Parallel jobs may all get here, so the record appears in one step, and the first one stays.
start_record() {
    if [ ! -d "$directory" ]; then made=./ && mkdir -p "$directory"; fi
    if [ ! -f "$record" ]; then
        { echo "${record##*/}" && recorded; } >"$record.$$"
        mv -n "$record.$$" "$record" || [ -f "$record" ]
        rm -f "$record.$$"
    fi
    [ -z "${made:-}" ] || echo "$made" >>"$record"
}

make_parents() {
    case $1 in */*) ;; *) return ;; esac
    [ ! -d "$directory/${1%/*}" ] || return 0
    make_parents "${1%/*}"
    mkdir -p "$directory/${1%/*}"
    echo "${1%/*}/" >>"$record"
}

# The argument has one name on each line.
claim() {
    start_record
    unrecorded=$(printf '%s\n' "$1" | grep -Fxv -f "$record") || [ $? = 1 ]
    printf '%s\n' "$unrecorded" | while IFS= read -r name; do
        case $name in
        /*) fail "$name is outside the build directory." ;;
        '' | */) continue ;;
        esac
        if [ -e "$directory/$name" ] || [ -L "$directory/$name" ]; then
            fail "$directory/$name was not made by this build. Move it, or choose another BUILD."
        fi
    done
    [ -z "$unrecorded" ] || printf '%s\n' "$unrecorded" >>"$record"
    printf '%s\n' "$1" | while IFS= read -r name; do make_parents "$name"; done
}

collect() {
    outputs=$(mktemp -d)
    trap 'rm -rf "$outputs"' EXIT
    "$@" "$outputs"
    find "$outputs" -mindepth 1 -type d -empty -delete
    claim "$(cd "$outputs" && find . ! -type d | sed 's,^\./,,')"
    cp -RPf "$outputs/." "$directory"
}

# Runs a command in the directory, with the lines of the standard input as further arguments.
for_all() {
    tr '\n' '\0' | (cd "$directory" && xargs -0 "$@" --)
}

clean() {
    names=$(recorded)
    [ -n "$names" ] || return 0
    directories=$(printf '%s\n' "$names" | grep '/$' | grep -vx '\./' | LC_ALL=C sort -ru)

    # A directory that holds a build of its own has a record, or else the objects of release 1.4.
    printf '%s\n' "$directories" | while IFS= read -r name; do
        inner=$directory/$name
        if [ -n "$name" ] && { [ -f "$inner${record##*/}" ] || [ -d "${inner}core" ]; }; then
            sh "$0" clean "$inner"
        fi
    done
    printf '%s\n' "$names" | grep -v '/$' | for_all rm -f
    printf '%s\n' "$directories" | for_all rmdir 2>/dev/null || :
    if printf '%s\n' "$names" | grep -qx '\./'; then rmdir "$directory" 2>/dev/null || :; fi
}

case $action in
claim) claim "$(printf '%s\n' "$@")" ;;
collect) collect "$@" ;;
clean) clean ;;
*) fail "$action is not claim, collect or clean." ;;
esac
