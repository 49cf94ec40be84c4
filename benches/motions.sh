#!/usr/bin/env bash
# Prints the table of rigid motions twice: with default flags, and with every crate built for this CPU.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo bench --quiet --bench motions
RUSTFLAGS="-C target-cpu=native" cargo bench --quiet --bench motions --target-dir target/native
