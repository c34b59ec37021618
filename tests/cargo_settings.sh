#!/usr/bin/env bash
# Builds programs from empty caches under settings of cargo that must not disturb the command, and
# under those that it must follow. The runtime is compiled twice, unoptimised.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
if [ -z "${PROLOG2RS_BIN:-}" ]; then
    cargo build --quiet --manifest-path "$checkout/Cargo.toml" --package prolog2rs
fi
command=$(realpath "${PROLOG2RS_BIN:-${CARGO_TARGET_DIR:-$checkout/target}/debug/prolog2rs}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch/a project" && cd "$scratch/a project"
export PROLOG2RS_RUNTIME_RUSTFLAGS=-Copt-level=0 CALLS=$scratch/calls
# Stable cargo then takes the settings that are to become its defaults.
export RUSTC_BOOTSTRAP=1
host=$(rustc -vV | sed -n 's/^host: //p')
linker_variable=CARGO_TARGET_$(tr 'a-z.-' 'A-Z__' <<<"$host")_LINKER
unset "$linker_variable"

fail() { echo "$*" >&2; exit 1; }
tool() { mkdir -p "$(dirname "$1")" && printf '#!/bin/sh\n%s\n' "$2" >"$1" && chmod +x "$1"; }
# A tool that notes each call, and has another do the work.
noting() { tool "$1" "echo \"$(basename "$1") \$*\" >>\"\$CALLS\"; exec '$(command -v "$2")' \"\$@\""; }
expect_calls() {
    [ "$(grep -c -e "$2" "$CALLS")" = "$1" ] || fail "expected $1 of '$2' in: $(cut -c-200 "$CALLS")"
}
# Runs the program that prints a word, with the variables that follow.
expect_word() {
    echo "main :- write($1)." >"$1.pl" && : >"$CALLS"
    answer=$(env "${@:2}" "$command" run --debug --quiet "$1.pl")
    [ "$answer" = "$1" ] || fail "$1.pl printed: $answer"
}
expect_refusal() {
    echo 'main.' >refused.pl
    if env "${@:2}" "$command" run --debug --quiet refused.pl 2>errors; then fail "accepted: $*"; fi
    grep --quiet "$1" errors || fail "expected '$1' in: $(cat errors)"
}
noting noted/cargo cargo
noting noted/rustc rustc
noting linkers/first cc
noting linkers/second cc

export PROLOG2RS_CACHE=$scratch/one/cache
tool broken/cargo 'echo damaged >libprolog_rt.rlib
echo "{\"reason\":\"compiler-artifact\",\"target\":{\"name\":\"prolog_rt\"},\"filenames\":[\"$PWD/libprolog_rt.rlib\"]}"'
expect_refusal 'could not use the runtime' PATH="$PWD/broken:$PATH"
[ ! -e "$PROLOG2RS_CACHE/runtimes" ] || fail "a broken runtime has entered the cache"
echo "a broken runtime is not kept: ok"

expect_word metadata CARGO_UNSTABLE_NO_EMBED_METADATA=true RUSTC=noted/rustc
expect_calls 1 '^rustc --crate-name prolog_rt .*embed-metadata=no'
expect_word afterwards
echo "libraries without their metadata, and a relative RUSTC: ok"

export PROLOG2RS_CACHE=$scratch/two/cache
configuration=$scratch/two/.cargo
mkdir -p "$configuration"
printf '[build]\nrustflags = ["--no-such-flag"]\n' >"$configuration/config.toml"
expect_word layout CARGO_UNSTABLE_BUILD_DIR_NEW_LAYOUT=true \
    {RUSTFLAGS,CARGO_ENCODED_RUSTFLAGS,CARGO_BUILD_RUSTFLAGS,"${linker_variable%LINKER}RUSTFLAGS"}=--no-such-flag
[ -z "$(find "$PROLOG2RS_CACHE" -name deps)" ] || fail "cargo has not used its new layout"
echo "the new layout, and flags from everywhere: ok"

export PATH=noted:$PATH
expect_word linked "$linker_variable=linkers/first"
expect_calls 1 '^first .*program\.'
expect_word another "$linker_variable=linkers/first"
expect_calls 1 '^first '
expect_calls 1 '^rustc src/main.rs'
expect_calls 0 '^cargo '
expect_word another "$linker_variable=linkers/first"
expect_calls 0 ''
echo "a linker from the environment, one call of rustc, and then none: ok"

echo "include = ['more.toml']" >"$configuration/config.toml"
for linker in second first; do
    printf '%s\n' "[target.'cfg(all())']" "linker = '$PWD/linkers/$linker'" >"$configuration/more.toml"
    expect_word configured
    expect_calls 1 "^$linker .*program\."
done
expect_refusal no-such-linker "$linker_variable=no-such-linker"
echo "a linker from a file, and a change of it: ok"
