#!/usr/bin/env bash
# Times each command on a large job and on one ten times as large.
. "$(dirname "$0")/measure.sh"
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
cd "$folder"

# Each of these writes `grammar.txt` and `input.txt` for the size in $1.
tokens() {
    printf '%s\n' 'E -> E + T | T' 'T -> T * F | F' 'F -> ( E ) | id' >grammar.txt
    awk -v n="$1" 'BEGIN { printf "id"; for (i = 0; i < n / 8; i++) printf " + id * ( id + id )" }' >input.txt
}
nesting() {
    echo 'S -> ( S ) | x' >grammar.txt
    awk -v n="$1" 'BEGIN { for (i = 0; i <= 2 * n; i++) printf "%s ", i < n ? "(" : i == n ? "x" : ")" }' >input.txt
}
chain() {
    awk -v n="$1" 'BEGIN { for (i = 1; i < n; i++) print "N" i " -> N" i + 1; print "N" n " -> x" }' >grammar.txt
    echo x >input.txt
}

row() {
    local job=$1 size=$2 command=$3 small large
    shift 3
    [ "$command" != parse ] || set -- --input-file input.txt "$@"
    "$job" "$size"
    small=$(measure "$program" "$command" grammar.txt "$@")
    "$job" $((size * 10))
    large=$(measure "$program" "$command" grammar.txt "$@")
    printf '%-8s %7d %9.0f %6.0f %9.0f %6.0f  %s\n' "$job" "$size" $small $large "$command $*"
}

printf '%-8s %7s %9s %6s %9s %6s  %s\n' job size ms MB 'ms x10' 'MB x10' command
for format in text json; do row tokens 100000 parse --format $format; done
for format in text json svg; do row nesting 20000 parse --format $format; done
for command in analyze table parse conflicts; do row chain 2000 $command; done
row chain 2000 transform remove-unit
