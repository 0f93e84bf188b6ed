#!/usr/bin/env bash
# Makes the source package, and unpacks it into build-dist/source. The other packages are built from
# there, which shows that it holds all that a build needs.
set -euo pipefail

mkdir -p build-dist
python3 -c "
import tomllib
print(*tomllib.load(open('pyproject.toml', 'rb'))['build-system']['requires'], sep='\n')" \
  >build-dist/requirements.txt
scripts/install-python.sh build-dist/requirements.txt
scripts/install-python.sh scripts/dist/requirements.txt

.venv/bin/python -m build --sdist --no-isolation --outdir dist >/dev/null
unpacked=$(mktemp -d)
trap 'rm -rf "$unpacked"' EXIT
tar -xzf dist/ucsolve-*[0-9].tar.gz -C "$unpacked" --strip-components 1
# Only the files that have changed get a new time, so only they are compiled again.
rsync --recursive --checksum --perms --delete "$unpacked/" build-dist/source
