# shellcheck shell=bash
# Functions for running several steps, so that one failure does not hide the others.

# A step that exits with this status is reported as skipped.
SKIPPED=77

# Makes the directory $results, which lasts until the script ends.
start_steps() {
    results=$(mktemp -d)
    trap 'rm -rf "$results"' EXIT
}

# Usage: step NAME COMMAND... Runs the command, and records its result and its duration.
step() {
    local name=$1 started=$SECONDS status=0 result=FAILED
    shift
    echo "==== $name"
    "$@" || status=$?
    case $status in
    0) result=ok ;;
    "$SKIPPED") result=skipped ;;
    esac
    printf '%-16s %-7s %5d s\n' "$name" "$result" $((SECONDS - started)) >>"$results/steps"
}

# Usage: steps_with RESULT. Prints the names of those steps on one line.
steps_with() {
    awk -v result="$1" '$2 == result { print $1 }' "$results/steps" | paste -s -d ' '
}

# Prints the result of each step, and fails if any step failed.
report_steps() {
    local failed skipped
    failed=$(steps_with FAILED) skipped=$(steps_with skipped)
    echo "==== Results, after $SECONDS s"
    cat "$results/steps"
    [ -z "$skipped" ] || echo "Skipped: $skipped"
    if [ -n "$failed" ]; then echo "FAILED: $failed" && return 1; fi
    echo "No step failed."
}
