#!/usr/bin/env bash
# Checks both published crates against the least version of each dependency that their manifests
# allow. A translated crate and the command's cache take their dependencies from the runtime's.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -R "$checkout"/{prolog-rt,translator,templates,LICENSE-*} .
sed 's/^members = .*/members = ["prolog-rt", "translator"]/' "$checkout/Cargo.toml" >Cargo.toml

# Only the choice of versions needs an unstable option. It fails if one cannot be the least.
RUSTC_BOOTSTRAP=1 cargo generate-lockfile --quiet -Z direct-minimal-versions
cargo check --quiet --locked --workspace --all-features
cargo tree --quiet --locked --workspace --all-features --depth 1 --edges normal
