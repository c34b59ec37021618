#!/usr/bin/env bash
# Checks that cargo runs a build script again when an input of its translation changes, and that
# it does not otherwise, where it can watch them all.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch/package/"{src,rules,data} && cd "$scratch/package"
# The package's folder holds its target folder, as is usual.
unset CARGO_TARGET_DIR PROLOG_TEST_WORD
export RUNS=$scratch/runs CARGO_INCREMENTAL=0

cp "$checkout/Cargo.lock" .
cat >Cargo.toml <<END
[package]
name = "curious"
edition = "2024"

[build-dependencies]
prolog2rs = { path = "$checkout/translator", default-features = false }
END
cat >build.rs <<'END'
fn main() -> Result<(), prolog2rs::Error> {
    let [runs, out_dir] = ["RUNS", "OUT_DIR"].map(|name| std::env::var(name).unwrap());
    std::fs::write(runs, out_dir).unwrap();
    prolog2rs::compile("rules/curious.pl")?;
    prolog2rs::compile("rules/other.pl")
}
END
cat >rules/curious.pl <<'END'
:- module(curious, [answer/1]).
term_expansion(ask(Template, Goal), answer(Answers)) :- findall(Template, Goal, Answers).
ask(found_in_subfolder, exists_file('rules/extra.pl')).
ask(here, exists_directory('.')).
ask(Value, getenv('PROLOG_TEST_WORD', Value)).
ask(Term, (open('term.txt', read, In), read(In, Term), close(In))).
ask(Names, directory_files(data, Names)).
END
printf '%s\n' ":- if(exists_file('rules/other'))." 'found_by_other.' ':- endif.' 'always.' >rules/other.pl
echo 'first_term.' >term.txt
touch src/lib.rs

fail() { echo "$*" >&2; exit 1; }
has_run() { rm -f "$RUNS"; cargo build --quiet || fail "the build failed"; [ -e "$RUNS" ]; }
# Comments quote the source, and so have every word.
is_generated() { grep --text --no-filename --recursive "$1" "$(cat "$RUNS")" | grep --text -v '^ *//' >/dev/null; }
# The next run of the script sees the change, after which a word is in what it has generated, or is not.
sees() {
    has_run || fail "the script has not run for: $*"
    if is_generated "$2"; then [ "$1" = with ]; else [ "$1" = without ]; fi || fail "not $*"
    echo "$*: ok"
}
# The same, and that is its only run.
expect() {
    sees "$@"
    if has_run; then fail "the script has run once too often for: $*"; fi
}

expect with first_term
echo '// Rust alone has changed.' | tee unrelated.txt >src/lib.rs
if has_run; then fail "the script has run for an unrelated change"; fi
touch rules/extra.pl
expect with found_in_subfolder
rm rules/extra.pl
expect without found_in_subfolder
touch rules/other
expect with found_by_other
export PROLOG_TEST_WORD=from_variable
expect with from_variable
echo 'second_term.' >term.txt
expect with second_term
touch data/new_name
expect with new_name

# Cargo has no folder to watch for these, so the script runs in every build while one is missing.
cat >>rules/curious.pl <<'END'
ask(found_beside, exists_source(local)).
ask(found_in_package, exists_source(top)).
ask(found_outside, exists_file('../far/away.txt')).
END
sees without found_beside
touch rules/local.pl
sees with found_beside
touch top.pl
sees with found_in_package
mkdir ../far && touch --date=2001-01-01 ../far/away.txt
sees with found_outside
echo "ask(found_odd_name, exists_file('two\\nlines'))." >>rules/curious.pl
sees without found_odd_name
touch $'two\nlines'
sees with found_odd_name
