#!/usr/bin/env bash
# Runs test programs as WebAssembly and on Arm, and checks the other platforms and the least Rust.
#
#     bash tests/platforms.sh [--all] [--release] [STEP...]
#
# The steps are `wasi`, `browser`, `arm`, `desktops` and `least-rust`; without any, all are taken.
# With `--all`, six folders of the corpus are run in place of a sample.
# With `--release` the code is optimised, which changes how much of the call stack it takes.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
cd "$checkout/tests"
export CARGO_TARGET_DIR=$checkout/target/platforms CARGO_PROFILE_DEV_DEBUG=false
export CARGO_INCREMENTAL=${CARGO_INCREMENTAL:-0}

compiled=(
    conformance/word_width.pl
    corpus/core/integer_edges.pl
    corpus/optimiser/switches_on_constants.pl
    corpus/pitfalls/retract_under_iteration.pl
    corpus/library/coroutining.pl
    corpus/solvers/tabling_modes.pl
)
interpreted=("${compiled[@]}" corpus/core/*.pl corpus/solvers/clpfd_propagation.pl corpus/apps/json_codec.pl)
if [ "${1:-}" = --all ]; then
    shift
    compiled=(conformance/word_width.pl corpus/{core,optimiser,pitfalls,library,solvers,apps}/*.pl)
    interpreted=("${compiled[@]}")
fi
profile=dev folder=debug
if [ "${1:-}" = --release ]; then
    shift
    profile=release folder=release
fi
export PROLOG2RS_PLATFORM_PROGRAMS=${compiled[*]}

# The one program that loads another file when it is interpreted.
readonly NEEDS_FILES=corpus/solvers/tabling_modules.pl

# Installs Debian's packages, unless a command is there.
need() {
    command -v "$1" >/dev/null && return
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${@:2}"
}

# Puts a version of Rust from conda-forge first on the path, with the libraries of some targets.
use_conda_rust() {
    local version=$1 packages=("rust=$1") prefix target
    for target in "$(rustc --print host-tuple)" "${@:2}"; do
        packages+=("rust-std-$target=$version")
    done
    prefix=$CARGO_TARGET_DIR/rust-$(echo "$*" | tr ' ' _)
    [ -x "$prefix/bin/cargo" ] ||
        micromamba create -y -q -p "$prefix" -c conda-forge --no-deps "${packages[@]}"
    PATH=$prefix/bin:$PATH
}

use_targets() {
    rustup -q target add "$@" || use_conda_rust 1.94.0 "$@"
}

build() {
    use_targets "$1"
    cargo build --quiet --locked --profile $profile --package platform-tests --target "$1"
}

# Runs every test by a command, in a scratch copy of the programs.
run_tests() {
    local name=$1 passed=0 failed=0 scratch mode program expected
    shift
    scratch=$(mktemp -d)
    cp -R conformance corpus platforms "$scratch"
    while read -r mode program; do
        if [ "$name $mode $program" = "browser interpreted $NEEDS_FILES" ]; then
            echo "$name: $mode $program is left out, as it loads a file"
            continue
        fi
        expected=${program:+${program%.pl}.out}
        if (cd "$scratch" && timeout 300 "$@" "$mode" ${program:+"$program"} </dev/null >printed 2>errors) &&
            cmp -s "${expected:-/dev/null}" "$scratch/printed"; then
            passed=$((passed + 1))
        else
            failed=$((failed + 1))
            echo "$name: FAILED: $mode $program"
            diff "${expected:-/dev/null}" "$scratch/printed" | head -n 20 || true
            head -n 20 "$scratch/errors"
        fi
    done < <({
        echo host
        printf 'compiled %s\n' "${compiled[@]}"
        printf 'interpreted %s\n' "${interpreted[@]}"
    } | sort -u)
    rm -rf "$scratch"
    echo "$name: $passed passed, $failed failed"
    [ $failed = 0 ]
}

run_module() {
    need node nodejs
    build "$2"
    # Node.js 20 can crash if it collects garbage in a fast call of WASI, as it does once memory has grown.
    run_tests "$1" node --no-warnings --no-turbo-fast-api-calls platforms/run.mjs \
        "$CARGO_TARGET_DIR/$2/$folder/platform-tests.wasm"
}

wasi() {
    run_module wasi wasm32-wasip1
}

browser() {
    local target=wasm32-unknown-unknown
    run_module browser $target
    cargo build --quiet --locked --profile $profile --package example-web --lib --target $target
    node "$checkout/examples/embedded/web/solve.mjs" 1 "$CARGO_TARGET_DIR/$target/$folder/sudoku.wasm" |
        diff platforms/sudoku.out -
    echo "browser: the example's module solves its puzzle"
    check_for $target
}

arm() {
    local target=aarch64-unknown-linux-gnu
    need qemu-aarch64 qemu-user
    need aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc build $target
    run_tests arm qemu-aarch64 -L /usr/aarch64-linux-gnu "$CARGO_TARGET_DIR/$target/$folder/platform-tests"
}

# Checks generated code and the runtime with every feature, and any other packages that are given.
check_for() {
    # Together, they would have the build script compiled again with other features.
    cargo check --quiet --locked --target "$1" --package platform-tests
    cargo check --quiet --locked --target "$1" --all-features --package prolog-rt "${@:2}"
    echo "$1: checked"
}

desktops() {
    local targets=(aarch64-apple-darwin x86_64-pc-windows-msvc) target
    use_targets "${targets[@]}"
    for target in "${targets[@]}"; do
        check_for "$target" --package prolog2rs
    done
}

least-rust() {
    local version
    version=$(sed -n 's/^rust-version = "\(.*\)"$/\1.0/p' "$checkout/Cargo.toml")
    if timeout 300 rustup -q toolchain install "$version" --profile minimal --no-self-update; then
        export RUSTUP_TOOLCHAIN=$version
    else
        use_conda_rust "$version"
    fi
    rustc --version | grep -F "rustc $version "
    CARGO_TARGET_DIR+=/least
    check_for "$(rustc --print host-tuple)" --package prolog2rs
}

[ $# != 0 ] || set -- wasi browser arm desktops least-rust
for step in "$@"; do
    case $step in
    # A step keeps its toolchain to itself.
    wasi | browser | arm | desktops | least-rust) ("$step") ;;
    *) echo "there is no step called $step" >&2 && exit 2 ;;
    esac
done
