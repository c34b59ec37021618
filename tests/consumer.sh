#!/usr/bin/env bash
# Makes the first project of docs/embedding.md outside the checkout, from the manual's own text,
# with both crates by git URL. Then uses the same module as a translated library crate.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
repository=prolog2rs-consumer-test-$$
# Cargo keeps its own copy of a git source, which must go too.
trap 'rm -rf "$scratch" "${CARGO_HOME:-$HOME/.cargo}"/git/{db,checkouts}/"$repository"-*' EXIT
# The other suites have built the command with this profile already.
cargo build --quiet --manifest-path "$checkout/Cargo.toml" --package prolog2rs --profile checked
command=${CARGO_TARGET_DIR:-$checkout/target}/checked/prolog2rs
cd "$scratch"
export CARGO_TARGET_DIR=$scratch/target

# The code block of the manual with this number.
block() {
    awk -v wanted="$1" '/^```/ { fences++; next } fences == 2 * wanted - 1 { print; found = 1 } END { exit !found }' \
        "$checkout/docs/embedding.md"
}
expect_answers() { "$@" | diff <(block 5) -; }

git clone --quiet "$checkout" "$repository"
mkdir -p planner/src && cd planner
block 1 | sed "s|REPOSITORY|file://$scratch/$repository|" >Cargo.toml
block 2 >build.rs
block 3 >src/routes.pl
block 4 >src/main.rs
cargo fetch --quiet
for profile in dev release; do
    TIMEFORMAT="clean $profile build: %R s elapsed, %U s user, %S s system"
    time cargo build --quiet --profile $profile
    expect_answers cargo run --quiet --profile $profile
done

generated() { stat --format=%y "$CARGO_TARGET_DIR"/debug/build/planner-*/out/routes/mod.rs; }
before=$(generated)
echo '% A comment changes no code.' >>src/routes.pl
cargo build --quiet
[ "$(generated)" = "$before" ] || { echo "unchanged output was rewritten" >&2; exit 1; }
echo 'broken(.' >>src/routes.pl
if cargo build --quiet 2>errors; then echo "a syntax error was accepted" >&2; exit 1; fi
grep --quiet 'src/routes.pl:[0-9]*:8: syntax error' errors
block 3 >src/routes.pl
echo "by git URL: ok"

"$command" translate src/routes.pl -o ../routes
sed -i '/^\[dependencies\]/,$d' Cargo.toml
printf '[dependencies]\nroutes = { path = "../routes" }\n' >>Cargo.toml
rm build.rs
{ echo 'use routes::prolog_rt;' && block 4 | tail -n +4; } >src/main.rs
expect_answers cargo run --quiet
RUSTDOCFLAGS='-D warnings -D missing-docs' cargo doc --quiet --no-deps --package routes
echo "translated library: ok"

echo ':- module(names, [same/2]). same(X, X).' >src/names.pl
for name in routes names; do
    "$command" translate "src/$name.pl" -o "../shared-$name" --runtime "file://$scratch/$repository"
done
sed -i '/^\[dependencies\]/,$d' Cargo.toml
printf '[dependencies]\nroutes = { path = "../shared-routes" }\nnames = { path = "../shared-names" }\n' >>Cargo.toml
echo 'const _: fn(names::prolog_rt::Term) -> routes::prolog_rt::Term = |term| term;' >>src/main.rs
expect_answers cargo run --quiet
echo "two libraries on one runtime: ok"
