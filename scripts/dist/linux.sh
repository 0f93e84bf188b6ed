#!/usr/bin/env bash
# Builds the wheel and the static program, from one compilation.
set -euo pipefail

highs=${1:?usage: linux.sh HIGHS_PREFIX}
rm -rf build-dist/wheel
.venv/bin/python -m build --wheel --no-isolation --outdir build-dist/wheel build-dist/source \
  -C build-dir="$PWD/build-dist/linux" -C cmake.define.highs_DIR="$highs/lib/cmake/highs" \
  -C cmake.define.UCSOLVE_STATIC_PROGRAM=ON
PATH=$PWD/.venv/bin:$PATH auditwheel repair --wheel-dir dist build-dist/wheel/*.whl

scripts/dist/archive.sh build-dist/linux/static/ucsolve "linux-$(uname -m).tar.gz" \
  glibc=/usr/share/doc/libc6/copyright LGPL-2.1=/usr/share/common-licenses/LGPL-2.1 \
  GCC-runtime=/usr/share/doc/libstdc++6/copyright
