#!/usr/bin/env bash
# Runs the tests of what threads share under ThreadSanitizer: bash tests/thread_sanitizer.sh [TIMES]
# It needs a nightly toolchain with `rust-src`, since the standard library must be instrumented too.
set -euo pipefail
cd "$(dirname "$0")/.."
export RUSTUP_TOOLCHAIN=${RUSTUP_TOOLCHAIN:-nightly}
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-target}/thread-sanitizer
export RUSTFLAGS='-Zsanitizer=thread -Copt-level=1' TSAN_OPTIONS=halt_on_error=1
for _ in $(seq "${1:-1}"); do
    cargo test --quiet -Zbuild-std --target "$(rustc --print host-tuple)" --lib \
        --package prolog-rt --package prolog-rt-core -- workers:: concurrent::
done
