#!/usr/bin/env bash
# Times `parsewalk table --summary` beside `bison -fsyntax-only`: the best of RUNS runs, and the peak memory.
# Needs Bash 5, Bison and GNU time. PARSEWALK names the program; the default is the release build.
set -euo pipefail
[ $# -gt 0 ] || { echo "usage: $0 FILE.y..." >&2; exit 2; }
program=${PARSEWALK:-$(dirname "$0")/../../target/release/parsewalk}
for tool in "$program" bison /usr/bin/time; do
    command -v "$tool" >/dev/null || { echo "$tool is missing" >&2; exit 2; }
done

# Prints microseconds and kilobytes.
measure() {
    local best=0 began took run
    for ((run = 0; run < ${RUNS:-7}; run++)); do
        began=${EPOCHREALTIME/[.,]/}
        "$@" >/dev/null 2>&1 || true
        took=$((${EPOCHREALTIME/[.,]/} - began))
        if ((best == 0 || took < best)); then best=$took; fi
    done
    echo "$best $(/usr/bin/time -f %M "$@" 2>&1 >/dev/null | tail -n 1)"
}

printf '%-24s %12s %8s %12s %8s %8s\n' file 'parsewalk ms' MB 'bison ms' MB ratio
for file; do
    status=0
    "$program" table "$file" --summary >/dev/null 2>&1 || status=$?
    if ((status > 1)); then echo "$file: parsewalk refuses it" >&2; continue; fi
    echo "$(measure "$program" table "$file" --summary) $(measure bison -fsyntax-only "$file")" |
        awk -v name="${file##*/}" \
            '{ printf "%-24s %12.1f %8.1f %12.1f %8.1f %8.1f\n", name, $1/1000, $2/1024, $3/1000, $4/1024, $3/$1 }'
done
