#!/usr/bin/env bash
# Runs the formatters' checks and the linters. The argument is a configured unity build: clang-tidy
# spends most of its time in library headers, so it reads each target as one translation unit.
# Names that are private to a file must therefore differ within a target.
set -euo pipefail

build=${1:?usage: lint.sh BUILD_FOLDER}
find include src cli python fuzz examples tests bench \( -name '*.[ch]pp' -o -name '*.cc' \) -print0 | xargs -0 clang-format --dry-run --Werror
.venv/bin/ruff format --check bench python scripts tests
.venv/bin/ruff check bench python scripts tests
.venv/bin/mypy
python3 scripts/check-layers.py
find "$build" -name 'unity_*_cxx.cxx' ! -path '*/nanobind*' -print0 |
  xargs -0 -n 1 -P "$(nproc)" clang-tidy -p "$build" --quiet --config-file=.clang-tidy
