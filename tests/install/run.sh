#!/usr/bin/env bash
# Installs the last commit in each of the three ways, outside the checkout, and solves a case with each.
# The argument is a finished build folder.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "${1:?usage: run.sh BUILD_FOLDER}" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
source "$root/tests/install/solve-in.sh"

echo "== cmake --install, and find_package from an outside project"
cmake --install "$build" --prefix staged >/dev/null
mv staged prefix # The package must not rest on where it was installed.
cmake -S "$root/tests/install/outside" -B outside -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
cmake --build outside >/dev/null
outside/outside case.json
prefix/bin/ucsolve --version

echo "== pip install git+file://"
python3 -m venv from-git
# Unoptimised, and by Clang if there is one, to save time. pip keeps the wheel that it builds from a
# commit, which serves below.
if command -v clang++ >/dev/null; then export CC=clang CXX=clang++; fi
SKBUILD_CMAKE_BUILD_TYPE=None SKBUILD_BUILD_DIR="$work/wheel-build" \
  from-git/bin/pip install --quiet --cache-dir cache \
  "ucsolve @ git+file://localhost$root@$(git -C "$root" rev-parse HEAD)"
solve_in from-git

echo "== Nothing came from the project's Debian packages"
headers=$(ninja -C wheel-build -t deps | grep -E '^ +/' | sort -u)
grep -q cmeel.prefix <<<"$headers"
if grep -E '/usr/include/(.*-linux-gnu/)?(fmt|nlohmann|eigen3|coin|zlib|zconf)' <<<"$headers"; then exit 1; fi
needed=$(readelf --dynamic from-git/lib/*/site-packages/ucsolve/{_core*.so,bin/ucsolve} | grep NEEDED)
if grep -vE '\[(libc|libm|libz|libdl|libpthread|libgcc_s|libstdc\+\+|ld-linux[-a-z0-9_]*)\.so' <<<"$needed"; then exit 1; fi

echo "== The wheel, in another environment"
python3 -m venv from-wheel
from-wheel/bin/pip install --quiet --cache-dir cache "$(find cache -name 'ucsolve-*.whl')"
solve_in from-wheel
