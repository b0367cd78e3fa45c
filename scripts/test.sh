#!/usr/bin/env bash
# Runs every check and test, after installing the tools that are missing. Everything is built under target/.
# To run only some steps, name them: scripts/test.sh lint c
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR=$PWD/target PYTHONDONTWRITEBYTECODE=1
python=target/venv/bin/python
jobs=$(getconf _NPROCESSORS_ONLN)

step_lint() {
    cargo fmt --check
    cargo clippy --release --locked --all-targets --all-features -- -D warnings
    $python scripts/bindings.py --check
    $python -m ruff check .
    # A file at a time, as two scripts in different folders may have one name.
    for script in $(find . -name '*.py' -not -path './target/*' -not -path './build/*' -not -path './tests/*'); do
        $python -m mypy --strict --ignore-missing-imports --cache-dir target/mypy "$script"
    done
}

# The C, C++ and Fortran tests and the examples, natively and under the memory checkers.
step_c() {
    scripts/asan.sh
    cmake -S . -B target/cmake -G Ninja --log-level=WARNING \
        -DDSM_BUILD_TESTS=ON -DDSM_STRICT_TESTS=ON -DDSM_CARGO_TARGET_DIR="$CARGO_TARGET_DIR" \
        -DDSM_ASAN_ARCHIVE="$CARGO_TARGET_DIR/libdsm-asan.a"
    cmake --build target/cmake
    ctest --test-dir target/cmake --output-on-failure --parallel "$jobs"
}

# The header's drift and the C suite are among these.
step_rust() {
    cargo test --release --locked --all-features
}

step_python() {
    for script in tests/*.py; do
        echo "$script (at $SECONDS s)"
        $python "$script"
    done
}

# The last two steps use the library without the command's feature, and so share one build of it.
[ $# -gt 0 ] || set -- lint rust c python
for step; do
    declare -F "step_$step" >/dev/null || { echo "There is no step called $step." >&2; exit 2; }
done
scripts/tools.sh
for step; do
    echo "== $step (at $SECONDS s)"
    "step_$step"
done
echo "Passed in $SECONDS s: $*"
