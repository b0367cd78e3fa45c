#!/usr/bin/env bash
# Builds target/libdsm-asan.a, in which the library's own reads and writes are checked by AddressSanitizer.
# Cargo calls this script back to compile that one crate, so its dependencies need no second build.
set -euo pipefail
if [ $# -gt 0 ]; then
    # The flags are unstable, which RUSTC_BOOTSTRAP allows. The C compiler brings the sanitizer's run-time library.
    RUSTC_BOOTSTRAP=1 exec "$@" -Zsanitizer=address -Zexternal-clangrt -Cunsafe-allow-abi-mismatch=sanitizer
fi
cd "$(dirname "$0")/.."
RUSTC_WORKSPACE_WRAPPER=$PWD/scripts/asan.sh cargo rustc --release --locked --lib --crate-type staticlib --target-dir target
cp target/release/libdsm.a target/libdsm-asan.a
