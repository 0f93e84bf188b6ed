#!/usr/bin/env bash
# Installs a requirements file into the checkout's own virtual environment, .venv.
set -euo pipefail

requirements=${1:?usage: install-python.sh REQUIREMENTS}
stamp=.venv/installed-$(sha256sum "$requirements" | cut -c1-16)
[ -f "$stamp" ] && exit 0

echo "Installing into .venv: $(grep -v '^#' "$requirements" | xargs)"
[ -x .venv/bin/pip ] || python3 -m venv .venv
.venv/bin/pip install --quiet --requirement "$requirements"
touch "$stamp"
