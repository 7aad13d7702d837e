#!/usr/bin/env bash
# Times parsewalk beside Bison on the same Yacc files.
. "$(dirname "$0")/measure.sh"
need bison

case "$#:${1:-}" in
    [01]:*) job= ;;
    *) job=$1; shift ;;
esac
case $job in
    lalr) ours=(table --summary) theirs=() ;;
    lr1) ours=(table --summary --parser lr1) theirs=(-Flr.type=canonical-lr) ;;
    conflicts) ours=(conflicts) theirs=(-Wcounterexamples) ;;
    *) echo "usage: $0 lalr|lr1|conflicts FILE.y..." >&2; exit 2 ;;
esac

for file; do
    first=$(measure "$program" "${ours[@]}" "$file") || continue
    second=$(measure bison -fsyntax-only "${theirs[@]}" "$file") || continue
    echo "${file##*/} $first $second"
done | awk '
    BEGIN { printf "%-24s %12s %8s %12s %8s %8s\n", "file", "parsewalk ms", "MB", "bison ms", "MB", "ratio" }
    { printf "%-24s %12.1f %8.1f %12.1f %8.1f %8.1f\n", $1, $2, $3, $4, $5, $4 / $2; ours += $2; theirs += $4 }
    END { if (NR > 1) printf "%-24s %12.1f %8s %12.1f %8s %8.1f\n", "all", ours, "", theirs, "", theirs / ours }'
