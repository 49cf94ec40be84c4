#!/usr/bin/env bash
# Races the module `robot` against Pinocchio, called from C++, on the robots in URDF files.
#
# usage: robots.sh PREFIX [ARM.urdf ...] [--floating WALKER.urdf ...]
# PREFIX holds Pinocchio, as after: micromamba create -p PREFIX -c conda-forge libpinocchio eigen libboost-headers
set -euo pipefail
[ $# -ge 2 ] || { sed -n '4,5s/^# //p' "$0" >&2; exit 2; }
prefix=$(realpath "$1") robots=()
for word in "${@:2}"; do
    if [ "$word" = --floating ]; then robots+=("$word"); else robots+=("$(realpath "$word")"); fi
done
cd "$(dirname "$0")"

# Pinocchio's templates are compiled here, for this processor up to AVX2. That takes minutes, once.
# Eigen's own vector code helps some algorithms and slows others, so both builds run. The alignment
# stays that of the installed library.
for build in vector scalar; do
    library=$prefix/lib/libclifford_race_$build.so
    flag=$([ $build = vector ] || echo -DEIGEN_DONT_VECTORIZE)
    if [ ! "$library" -nt robots/pinocchio.cpp ]; then
        "${CXX:-g++}" -std=c++17 -O3 -march=native -mno-avx512f -DNDEBUG -shared -fPIC -fvisibility=hidden \
            ${flag:+"$flag"} -DEIGEN_MAX_ALIGN_BYTES=16 -DEIGEN_MAX_STATIC_ALIGN_BYTES=16 \
            -DPINOCCHIO_WITH_URDFDOM -isystem "$prefix/include" -isystem "$prefix/include/eigen3" \
            robots/pinocchio.cpp -L"$prefix/lib" -Wl,-rpath,"$prefix/lib" -lpinocchio_parsers -o "$library"
    fi
done
cargo bench --quiet --bench robots -- "$prefix/lib" "${robots[@]}"
cargo bench --quiet --bench compiled -- "$prefix/lib"
