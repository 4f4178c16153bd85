#!/bin/sh
# Usage: outputs_of_1.4.sh DIRECTORY. Releases up to 1.4 kept no record for outputs.sh. If one of
# them compiled in the directory, this prints the files that it is known to have made there.
# Packages and downloads are left out, because they cannot be told from a user's files.
set -eu

checkout=$PWD
grep -qs ' core/stern\.h' "$1"/core/*.d "$1"/core/*/*.d || exit 0
cd "$1"

# The compiler wrote the name of each source into the dependency file beside its object.
objects() {
    for file in core/*.d core/*/*.d sqlite/*.d sqlite/*/*.d static/*/*.d static/*/*/*.d tests/*/*.d; do
        stem=${file%.d}
        if grep -qsF " ${stem#static/}.c" "$file"; then
            printf '%s\n' "$stem.d" "$stem.o" "$stem.gcno" "$stem.gcda"
        fi
    done
}

postgres() {
    printf 'postgres/%s\n' checkout server stern.so stern.dylib regression.diffs regression.out scan/
    (cd "$checkout" && printf '%s\n' postgres/*.c postgres/scan/*.c tests/postgres/expected/*) |
        sed 's,\.c$,.o,; s,^tests/postgres/expected,postgres/results,'
}

{
    objects
    [ ! -L postgres/checkout ] || postgres
    [ ! -f bundle/LICENSE.GMP ] ||
        printf 'bundle/%s\n' LICENSE LICENSE.GMP libgmp-st.so libgmp.10.dylib stern.so stern.dylib
    printf '%s\n' core/libstern.a static/libstern_sqlite.a sqlite/stern.so sqlite/stern.dylib \
        sqlite/stern.dll packages.lock asan/ tsan/ fuzz/ coverage/ windows/ ./

    # Each of these programs was made only if its main object was.
    while read -r object programs; do
        [ ! -f "tests/$object.o" ] || echo "$programs" | tr ' ' '\n'
    done <<PROGRAMS
core/support core_tests core_tests.exe
sqlite/embedded sqlite_tests
postgres/print_catalog print_catalog
bench/bit_loop bit_loop
bench/flint_tree flint_tree
bench/fixed_text fixed_text.so
fuzz/refusal fuzz_bfile fuzz_digit_list fuzz_expression fuzz_integer fuzz_oeis_names fuzz_oeis_terms fuzz_rep
windows/bridge bridge.exe loading_tests.exe sqlite3.exe sqlite3.dll second_sqlite.dll second_stern.dll
PROGRAMS
} | while IFS= read -r name; do
    [ -e "$name" ] || [ -L "$name" ] || continue
    echo "$name"
    while [ "${name%/*}" != "$name" ]; do name=${name%/*} && echo "$name/"; done
done | sort -u
