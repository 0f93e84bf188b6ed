#!/usr/bin/env bash
# Packs a program with the manual, the examples and the licences into dist/ucsolve-VERSION-ENDING.
# Each NAME=FILE is the licence of a part of the compiler's own that the program holds.
set -euo pipefail

program=${1:?usage: archive.sh PROGRAM ENDING [NAME=FILE ...]}
ending=$2
shift 2
name=ucsolve-$(sed -n '0,/^Version: /s///p' build-dist/source/PKG-INFO)
archive=$PWD/dist/$name-$ending
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/$name"
cp -r "$program" build-dist/source/{README.md,LICENSE,licenses,docs,examples} "$work/$name"
for licence in "$@"; do cp "${licence#*=}" "$work/$name/licenses/${licence%%=*}.txt"; done
cd "$work"
rm -f "$archive"
case $ending in
  *.zip) zip --quiet --recurse-paths "$archive" "$name" ;;
  *) tar -czf "$archive" --owner=0 --group=0 "$name" ;;
esac
