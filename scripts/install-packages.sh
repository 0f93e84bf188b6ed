#!/usr/bin/env bash
# Installs those of the given Debian packages that are missing, or prints the command that would.
set -euo pipefail

if ! command -v dpkg-query >/dev/null; then
  echo "This is not a Debian system, so nothing is installed. The build needs its counterparts of: $*"
  exit 0
fi

missing=()
for package in "$@"; do
  dpkg-query --show --showformat='${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done
[ ${#missing[@]} -eq 0 ] && exit 0

give_up() {
  echo "Could not install them. Run this as root, then run make again:" >&2
  echo "  apt-get update && apt-get install -y ${missing[*]}" >&2
  exit 1
}

echo "Installing Debian packages: ${missing[*]}"
as_root=()
if [ "$(id -u)" -ne 0 ]; then
  command -v sudo >/dev/null || give_up
  as_root=(sudo)
  [ -t 0 ] || as_root+=(--non-interactive)
fi
"${as_root[@]}" apt-get update -qq || echo "The package lists could not be updated; trying the present ones." >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null || give_up
