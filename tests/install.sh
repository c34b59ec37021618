#!/usr/bin/env bash
# Installs the command in each of the three ways, removes what it was installed from, and uses it.
# Then builds a translated crate that has been moved into a foreign workspace.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export CARGO_TARGET_DIR=$scratch/target CARGO_INCREMENTAL=0
# The cache is keyed by content, so the tests' runtime is reused only if the command carries the same.
export PROLOG2RS_CACHE=$checkout/target/prolog2rs-cache

mkdir source
git -C "$checkout" ls-files -z --cached --others --exclude-standard |
    tar -C "$checkout" --null --files-from=- --ignore-failed-read -cf - | tar -C source -xf -
git -C source init --quiet
git -C source add --all
git -C source -c user.name=test -c user.email=test@example.invalid commit --quiet --message=Snapshot

install() { cargo install --quiet --debug --locked --root "$scratch/$1" "${@:2}"; }

install from-path --path source/translator

# Cargo keeps its own copy of a git source, which must go too.
git_copies() { find "${CARGO_HOME:-$HOME/.cargo}"/git/{db,checkouts} -maxdepth 1 -name "$1-*" -print0; }
repository=prolog2rs-install-test-$$
git clone --quiet source "$repository"
install from-git --git "file://$scratch/$repository" prolog2rs
git_copies "$repository" | xargs -0 rm -rf

# Packaging turns the path to the runtime into a registry dependency, so cargo is told where it is.
(cd source && cargo package --quiet --no-verify --package prolog-rt --package prolog2rs)
mkdir packages
for package in target/package/*.crate; do tar -C packages -xzf "$package"; done
runtime=$(echo "$scratch"/packages/prolog-rt-*)
cargo install --quiet --debug --root "$scratch/from-package" --path packages/prolog2rs-* \
    --config "patch.crates-io.prolog-rt.path='$runtime'"

rm -rf source "$repository" packages target
unset CARGO_TARGET_DIR

expect_answer() {
    answer=$("$@")
    [ "$answer" = "[1,2,3]" ] || { echo "$* printed: $answer" >&2; exit 1; }
}

mkdir 'some folder' && cd 'some folder'
echo 'main :- msort([3, 1, 2], Sorted), print(Sorted), nl.' >sorted.pl
for way in path git package; do
    expect_answer "$scratch/from-$way/bin/prolog2rs" run sorted.pl
    echo "installed from $way: ok"
done

"$scratch/from-package/bin/prolog2rs" translate sorted.pl -o written
mkdir foreign && echo '[workspace]' >foreign/Cargo.toml
mv written foreign/moved && rm sorted.pl && cd foreign/moved
cargo build --quiet
expect_answer target/debug/sorted
echo "moved crate: ok"
