#!/bin/sh
# Usage: layers.sh OBJECT... Checks the source against the table of folders in docs/architecture.md.
# A folder of core/ may use only itself and the folders listed above it, a host may include only the
# core's public headers, and no files may depend on each other in a cycle. The arguments are the
# object files of the core and of one host.
set -eu

folders=$(sed -n 's,^| .core/\([a-z]*\)/. |.*,\1,p' docs/architecture.md | tr '\n' ' ')

# These two functions print each dependency as a line "USER USED". Includes alone would not be
# enough, because one header may declare the functions of many files.
includes() {
    find core sqlite postgres -name '*.[ch]' -exec grep '^ *# *include *"' /dev/null {} + |
        sed 's,:[^"]*"\([^"]*\)".*, \1,' |
        while read -r user name; do
            for used in "${user%/*}/$name" "core/$name"; do
                if [ -f "$used" ]; then echo "$user $used" && break; fi
            done
        done | sed -e :up -e 's,\([ /]\)[a-z]*/\.\./,\1,' -e 't up' | grep -v ' core/stern[a-z_]*\.h$'
}

calls() {
    nm -A -g "$@" | sed -E 's,^.*/((core|sqlite|postgres)/[a-z0-9_/]*)\.o:[0-9a-f ]*,\1.c ,' | awk '
        $2 == "U" { users[$1 " " $3] = $3; next }
        { home[$3] = $1 }
        END { for (use in users) if (users[use] in home) {
                  split(use, words); print words[1], home[users[use]] } }'
}

included=$(includes)
called=$(calls "$@")
printf '%s\n' "$included" "$(echo "$called" | grep '^core/')" | awk -v folders="$folders" '
    function level(path,    parts) {
        split(path, parts, "/")
        return parts[1] == "core" && parts[2] in levels ? levels[parts[2]] : 0
    }
    BEGIN { for (k = split(folders, names); k > 0; k--) levels[names[k]] = k }
    $2 ~ /^core/ ? level($2) == 0 || level($2) > level($1) : $1 ~ /^core/ {
        print $1 " may not use " $2; failed = 1
    }
    END { exit failed }' >&2

# A header and the file of the same name are one unit.
printf '%s\n' "$included" "$called" | sed 's/\.[ch] / /; s/\.[ch]$//' | tsort >/dev/null
