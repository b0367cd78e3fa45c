#!/usr/bin/env bash
# Installs whatever the tests need and this machine lacks, and says so: Debian's packages through apt-get,
# Rust's linters through rustup, Python's tools into target/venv, and Julia into target/julia.
set -euo pipefail
cd "$(dirname "$0")/.."

command -v cargo >/dev/null || { echo "Rust is missing: install it with rustup, then run this again." >&2; exit 1; }

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
[ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")

missing=()
for need in cc:gcc c++:g++ gfortran:gfortran make:make cmake:cmake ninja:ninja-build pkg-config:pkg-config git:git \
    nm:binutils valgrind:valgrind clang++:clang mpiexec:openmpi-bin checkMesh:openfoam; do
    command -v "${need%:*}" >/dev/null || missing+=("${need#*:}")
done
# openmpi-bin alone brings an mpicc, with no header for it to compile against.
echo '#include <mpi.h>' | mpicc -E -x c - >/dev/null 2>&1 || missing+=(libopenmpi-dev)
python3 -c 'import ensurepip, venv' 2>/dev/null || missing+=(python3-venv)

if [ ${#missing[@]} -gt 0 ]; then
    if ! command -v apt-get >/dev/null; then
        echo "The tests need what Debian calls: ${missing[*]}. Install these, then run this again." >&2
        exit 1
    fi
    echo "Installing with apt-get: ${missing[*]}"
    "${apt[@]}" update
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
fi

for need in fmt:rustfmt clippy:clippy; do
    if ! cargo "${need%:*}" --version >/dev/null 2>&1; then
        echo "Installing with rustup: ${need#*:}"
        rustup component add "${need#*:}"
    fi
done

if ! cmp -s scripts/requirements.txt target/venv/requirements.txt; then
    echo "Installing into target/venv: $(xargs <scripts/requirements.txt)"
    python3 -m venv --clear target/venv
    target/venv/bin/python -m pip install --quiet -r scripts/requirements.txt
    cp scripts/requirements.txt target/venv/
fi

if ! command -v julia >/dev/null && [ ! -x target/julia/bin/julia ]; then
    echo "Unpacking into target/julia: Debian 11's Julia"
    # The mirror is read from apt's lists, which a new machine may not have yet.
    if command -v apt-get >/dev/null && [ -z "$(apt-get indextargets)" ]; then "${apt[@]}" update; fi
    scripts/julia.sh
fi
