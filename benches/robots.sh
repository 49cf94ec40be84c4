#!/usr/bin/env bash
# Races the module `robot` against Pinocchio, called from C++, on the robot in a URDF file.
#
# usage: robots.sh PREFIX ROBOT.urdf
# PREFIX holds Pinocchio, as after: micromamba create -p PREFIX -c conda-forge libpinocchio eigen libboost-headers
set -euo pipefail
[ $# = 2 ] || { sed -n '4,5s/^# //p' "$0" >&2; exit 2; }
prefix=$(realpath "$1") robot=$(realpath "$2")
cd "$(dirname "$0")"

# Pinocchio's templates are compiled here, for this processor. That takes a few minutes, once.
# Eigen's own vector code would make it up to twice as slow on matrices this small. The alignment
# stays that of the installed library.
library=$prefix/lib/libclifford_race.so
if [ ! "$library" -nt robots/pinocchio.cpp ]; then
    "${CXX:-g++}" -std=c++17 -O3 -march=native -DNDEBUG -shared -fPIC -fvisibility=hidden \
        -DEIGEN_DONT_VECTORIZE -DEIGEN_MAX_ALIGN_BYTES=16 -DEIGEN_MAX_STATIC_ALIGN_BYTES=16 \
        -DPINOCCHIO_WITH_URDFDOM -isystem "$prefix/include" -isystem "$prefix/include/eigen3" \
        robots/pinocchio.cpp -L"$prefix/lib" -Wl,-rpath,"$prefix/lib" -lpinocchio_parsers -o "$library"
fi
cargo bench --quiet --bench robots -- "$library" "$robot"
