# Shared by the scripts beside it, which need Bash 5 and GNU time.
# PARSEWALK names the program; the default is the release build.
set -euo pipefail
program=$(realpath -m "${PARSEWALK:-$(dirname "$0")/../../target/release/parsewalk}")

need() {
    for tool; do
        command -v "$tool" >/dev/null || { echo "$tool is missing" >&2; exit 2; }
    done
}
need "$program" /usr/bin/time

# Prints the best time of RUNS runs in milliseconds, and the first run's peak memory in MB.
# Status 1 is an answer (a conflict, a syntax error), but a refusal must not pass for a fast run.
measure() {
    local best=0 began took run status peak
    for ((run = 0; run < ${RUNS:-7}; run++)); do
        status=0 began=${EPOCHREALTIME/[.,]/}
        if ((run == 0)); then
            peak=$(/usr/bin/time -q -f %M -o /dev/fd/3 "$@" 3>&1 >/dev/null 2>&1) || status=$?
        else
            "$@" >/dev/null 2>&1 || status=$?
        fi
        took=$((${EPOCHREALTIME/[.,]/} - began))
        if ((status > 1)); then echo "status $status from: $*" >&2; return 1; fi
        if ((best == 0 || took < best)); then best=$took; fi
    done
    awk "BEGIN { print $best / 1000, $peak / 1024 }"
}
