#!/usr/bin/env bash
# Runs programs under valgrind, compiled and interpreted, on a runtime that collects all the time and
# checks its heap after each collection: bash tests/memcheck.sh [PROGRAM.pl...]
# Without arguments it runs the corpus. PROLOG_RT_STRESS_WORDS sets the words between collections.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
[ $# -gt 0 ] || set -- "$root"/tests/corpus/*/*.pl
command -v valgrind >/dev/null || { echo "this needs valgrind" >&2; exit 2; }

if [ -z "${PROLOG2RS_BIN:-}" ]; then
    cargo build --quiet --manifest-path "$root/Cargo.toml" --package prolog2rs --profile checked
    PROLOG2RS_BIN=$target/checked/prolog2rs
fi
export LC_ALL=C.UTF-8 PROLOG2RS_ALL_LIBRARIES=1
export PROLOG2RS_CACHE=${PROLOG2RS_CACHE:-$target/prolog2rs-cache}
export PROLOG2RS_RUNTIME_RUSTFLAGS='--cfg=feature="stress" -Cdebug-assertions -Copt-level=1'

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
build() { "$PROLOG2RS_BIN" build --quiet --debug "$1" -o "$scratch/$2" 2>"$scratch/errors"; }

build "$root/tests/consulting.pl" interpreter || { cat "$scratch/errors" >&2; exit 2; }

failures=0
for program in "$@"; do
    program=$(realpath "$program")
    expected=${program%.pl}.out
    [ -f "$expected" ] || { echo "$expected is missing" >&2; exit 2; }
    # valgrind has too little address space for the stack limit that this one prints.
    case $program in */faults/limits_named_at_run_time.pl) sed 's/^4000000000$/1073741824/' "$expected" >"$scratch/expected" && expected=$scratch/expected ;; esac
    # These allocate gigabytes, and the deep ones keep much of it.
    case $program in */memory/deep_*) words=10000000 ;; */memory/* | */apps/*) words=100000 ;; *) words=200 ;; esac
    for way in compiled interpreter; do
        # A program may leave files behind.
        rm -rf "$scratch/run" && mkdir "$scratch/run"
        if { [ $way = interpreter ] || build "$program" compiled; } &&
            (cd "$scratch/run" && program=$program PROLOG_RT_STRESS_WORDS=${PROLOG_RT_STRESS_WORDS:-$words} \
                valgrind --quiet --error-exitcode=99 "../$way" >../output 2>../errors </dev/null) &&
            diff "$expected" "$scratch/output" >"$scratch/errors"; then
            echo "ok      $way ${program#"$root"/}"
        else
            echo "FAILED  $way ${program#"$root"/}"
            head -n 30 "$scratch/errors"
            failures=$((failures + 1))
        fi
    done
done
[ $failures = 0 ]
