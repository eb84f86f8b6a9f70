#!/bin/sh
# Usage: sh minimal_linked.sh VERTICES [MOST_EDGES]
# The 2-linked graphs that need every edge to be 2-linked, in graph6. Needs nauty.
# Edges never raise the price of connectivity, so one of these has the highest of all 2-linked
# graphs. The number of all 2-linked graphs goes to standard error.
set -eu
export LC_ALL=C
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
: > "$work/linked"
total=0
for edges in $(seq $(((3 * $1 + 1) / 2)) "${2:-$(($1 * ($1 - 1) / 2))}"); do
    nauty-addedgeg -q "$work/linked" | nauty-labelg -q | sort -u > "$work/inherited"
    nauty-geng -q -C -d3 "$1" "$edges" | nauty-labelg -q | sort | comm -23 - "$work/inherited" |
        python "$(dirname "$0")/conjecture.py" linked > "$work/minimal"
    cat "$work/minimal"
    cat "$work/inherited" "$work/minimal" > "$work/linked"
    total=$((total + $(wc -l < "$work/linked")))
done
echo "$total graphs are 2-linked" >&2
