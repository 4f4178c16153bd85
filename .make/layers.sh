#!/bin/sh
# Usage: layers.sh OBJECT... Holds the source to the map in docs/architecture.md: a folder of core/
# uses only itself and those listed above it, a host uses only stern.h, and no files form a circle.
set -eu

folders=$(sed -n 's,^| .core/\([a-z]*\)/. |.*,\1,p' docs/architecture.md | tr '\n' ' ')

# Each use as "user used". Calls count too, since stern.h declares functions of every folder.
includes() {
    grep '^ *# *include *"' core/*/*.[ch] sqlite/*.[ch] postgres/*.[ch] |
        sed -e 's,:[^"]*"\(\.\./\)*\(core/\)\{0\,1\}\([^"]*\)".*, core/\3,' |
        while read -r user used; do
            if [ -f "$used" ] && [ "$used" != core/stern.h ]; then echo "$user $used"; fi
        done
}

calls() {
    nm -A -g "$@" | sed 's,^.*\(core/[a-z_]*/[a-z_]*\)\.o:[0-9a-f ]*,\1.c ,' | awk '
        $2 == "U" { users[$1 " " $3] = $3; next }
        { home[$3] = $1 }
        END { for (use in users) if (users[use] in home) {
                  split(use, words); print words[1], home[users[use]] } }'
}

uses=$(includes && calls "$@")
echo "$uses" | awk -v folders="$folders" '
    function level(path,    parts) {
        split(path, parts, "/")
        return parts[1] == "core" && parts[2] in levels ? levels[parts[2]] : 0
    }
    BEGIN { for (k = split(folders, names); k > 0; k--) levels[names[k]] = k }
    level($2) == 0 || level($2) > level($1) { print $1 " may not use " $2; failed = 1 }
    END { exit failed }' >&2
echo "$uses" | tsort >/dev/null
