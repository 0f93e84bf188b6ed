#!/usr/bin/env bash
# Builds HiGHS from the source package of highspy, once for all checkouts and for pip, and prints
# the folder that it is installed in. The prebuilt highsbox package stops at 1.15.1, which has known
# false optima. PYTHON, CMAKE, CMAKE_GENERATOR and MAKE_PROGRAM name the tools to use.
set -euo pipefail

version=1.16.1
sha256=09d0f85d61ca8b1caa0b7bcaa02e75a51d11aaa5ff789b9d19637a99db6c56d4
prefix=${1:-${XDG_CACHE_HOME:-$HOME/.cache}/ucsolve/highs-$version}
echo "$prefix"
[ -f "$prefix/installed" ] && exit 0

echo "Installing HiGHS $version into $prefix (once; a few minutes of compiling)." >&2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake=${CMAKE:-cmake}
# Under pip, PYTHONPATH hides every package but the build's own.
download() {
  env -u PYTHONPATH "${PYTHON:-python3}" -m venv "$work/venv" &&
    env -u PYTHONPATH "$work/venv/bin/pip" download --no-deps --no-binary highspy -d "$work" "highspy==$version" &&
    echo "$sha256  $work/highspy-$version.tar.gz" | sha256sum --check &&
    tar -xzf "$work/highspy-$version.tar.gz" -C "$work"
}
# The package leaves out some files that its CMake project names, and that the library does not need.
complete_source() {
  mkdir -p "$1/app" "$1/examples" && touch "$1/app/CMakeLists.txt" "$1/examples/CMakeLists.txt" "$1/highs.pc.in"
}
build() {
  download && complete_source "$work/highspy-$version" &&
    "$cmake" -S "$work/highspy-$version" -B "$work/build" -G "${CMAKE_GENERATOR:-Ninja}" \
      ${MAKE_PROGRAM:+"-DCMAKE_MAKE_PROGRAM=$MAKE_PROGRAM"} -DCMAKE_BUILD_TYPE=Release \
      -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
      -DBUILD_SHARED_LIBS=OFF -DBUILD_SHARED_EXTRAS_LIB=OFF -DBUILD_CXX_EXE=OFF -DBUILD_TESTING=OFF \
      -DBUILD_EXAMPLES=OFF -DZLIB=OFF -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=12 &&
    "$cmake" --build "$work/build" --parallel "$(nproc)" &&
    "$cmake" --install "$work/build"
}
if ! build >"$work/log" 2>&1; then
  tail -n 30 "$work/log" >&2
  echo "HiGHS did not build. Install HiGHS 1.15.1 or newer yourself, then run: make HIGHS_PREFIX=ITS_FOLDER" >&2
  exit 1
fi
touch "$prefix/installed"
