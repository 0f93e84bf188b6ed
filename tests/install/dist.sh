#!/usr/bin/env bash
# Tries the packages that `make dist` has built, outside the checkout. PYTHONS names the Pythons to
# try the wheel on.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
dist=$(cd "${1:?usage: dist.sh DIST_FOLDER}" && pwd)
work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all LC_ALL=C.UTF-8
trap 'wineserver --kill 2>/dev/null || true; rm -rf "$work"' EXIT
cd "$work"
source "$here/solve-in.sh"

for python in ${PYTHONS:-python3}; do
  echo "== The wheel, on $("$python" --version)"
  "$python" -m venv --clear from-wheel
  from-wheel/bin/pip install --quiet --only-binary :all: "$dist"/*.whl
  solve_in from-wheel
done

echo "== The Linux program"
mkdir linux && tar -xzf "$dist"/*-linux-*.tar.gz -C linux --strip-components 1
if readelf --program-headers linux/ucsolve | grep -E 'INTERP|DYNAMIC'; then exit 1; fi
python3 -B "$here/try_program.py" linux/ucsolve

echo "== The Windows program, under Wine"
python3 -m zipfile --extract "$dist"/*-windows-*.zip windows
if x86_64-w64-mingw32-objdump -p windows/*/ucsolve.exe | grep 'DLL Name' |
  grep -viE ' (kernel32|msvcrt|shell32|advapi32)\.dll'; then exit 1; fi
mkdir "$WINEPREFIX" && wineserver --persistent
wineboot --init >/dev/null 2>&1
python3 -B "$here/try_program.py" windows/*/ucsolve.exe
