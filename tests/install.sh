#!/usr/bin/env bash
# Installs the command in each of the three ways, removes what it was installed from, and uses it.
# Then builds a translated crate that has been moved into a foreign workspace.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
repository=prolog2rs-install-test-$$
# Cargo keeps its own copy of a git source, which must go too.
remove_git_copies() { rm -rf "${CARGO_HOME:-$HOME/.cargo}"/git/{db,checkouts}/"$repository"-*; }
trap 'rm -rf "$scratch"; remove_git_copies' EXIT
cd "$scratch"
export CARGO_TARGET_DIR=$scratch/target CARGO_INCREMENTAL=0
# The cache is keyed by content, so the tests' runtime is reused only if the command carries the same.
export PROLOG2RS_CACHE=${PROLOG2RS_CACHE:-$checkout/target/prolog2rs-cache}

mkdir source
git -C "$checkout" ls-files -z --cached --others --exclude-standard |
    tar -C "$checkout" --null --files-from=- --ignore-failed-read -cf - | tar -C source -xf -
git -C source init --quiet
git -C source add --all
git -C source -c user.name=test -c user.email=test@example.invalid commit --quiet --message=Snapshot

# The lines that install and unpack are the manual's, word for word. This only makes them quicker.
cargo() {
    case $1 in
    install) command cargo "$@" --quiet --debug ;;
    package) command cargo "$@" --quiet --no-verify ;;
    *) command cargo "$@" ;;
    esac
}

cd source
export CARGO_INSTALL_ROOT=$scratch/from-path
cargo install --locked --path translator

git clone --quiet . "$scratch/$repository"
URL=file://$scratch/$repository CARGO_INSTALL_ROOT=$scratch/from-git
cargo install --locked --git "$URL" prolog2rs

cargo package -p 'prolog-rt*' -p prolog2rs
mkdir "$scratch/packages" && cd "$scratch/packages"
cp "$CARGO_TARGET_DIR"/package/*.crate .
CARGO_INSTALL_ROOT=$scratch/from-package
for file in *.crate; do tar xzf "$file"; done
for crate in prolog-rt*-0.1.0; do echo "patch.crates-io.${crate%-0.1.0}.path = '$PWD/$crate'"; done >patch.toml
cargo install --path prolog2rs-0.1.0 --config patch.toml

cd "$scratch"
rm -rf source "$repository" packages target
remove_git_copies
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
