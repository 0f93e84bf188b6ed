#!/usr/bin/env bash
# Cross-builds the static program for Windows.
set -euo pipefail

highs=${1:?usage: windows.sh HIGHS_PREFIX}
cmake -G Ninja -S build-dist/source -B build-dist/windows --toolchain cmake/mingw.cmake \
  --log-level=WARNING --no-warn-unused-cli \
  -DUCSOLVE_PYPI_LIBRARIES=ON -DPython_EXECUTABLE="$PWD/.venv/bin/python" \
  -Dhighs_DIR="$highs/lib/cmake/highs" -DUCSOLVE_CBC=OFF -DUCSOLVE_STATIC_PROGRAM=ON
cmake --build build-dist/windows --target ucsolve_static

scripts/dist/archive.sh build-dist/windows/static/ucsolve.exe windows-x86_64.zip \
  mingw-w64=/usr/share/doc/mingw-w64-common/copyright \
  GCC-runtime=/usr/share/doc/gcc-mingw-w64-base/copyright
