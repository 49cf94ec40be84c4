#!/usr/bin/env python3
"""Compiles every Cl(p,q) with p, q <= 9, and checks the laws of laws.rs in each.

Each algebra is a program of its own: all 99 in one crate would take the memory of all at once.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
SIGNATURES = [(p, q) for p in range(10) for q in range(10) if p + q > 0]


def libraries(scratch):
    """Builds what the laws use, and returns the flags that link copies of it in `scratch`.

    Copies, so that a build during the long run changes nothing.
    """
    build = ["cargo", "build", "--test", "large", "--message-format=json-render-diagnostics"]
    output = subprocess.run(build, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    flags = ["-L", f"dependency={scratch}"]
    for message in map(json.loads, output.splitlines()):
        if message["reason"] != "compiler-artifact" or message["executable"]:
            continue
        name = message["target"]["name"]
        for file in message["filenames"]:
            copy = shutil.copy(file, scratch)
            if name in ("clifford_algebra", "fastrand") and file.endswith(".rlib"):
                flags += ["--extern", f"{name}={copy}"]
    return flags


def holds(p, q, flags, scratch):
    source, program = scratch / "laws_test.rs", scratch / "laws_test"
    source.write_text(
        f"#[macro_use] mod laws;\nconst DENSE_TRIPLE_DIM: usize = 18;\n"
        f"signatures! {{ algebra({p}, {q}, 0) }}\n"
    )
    build = ["rustc", "--edition=2024", "--test", source, "-o", program, *flags]
    if subprocess.run(build, cwd=ROOT).returncode != 0:
        return False
    run = subprocess.run([program], stdout=subprocess.PIPE, text=True)
    passed = run.returncode == 0 and "1 passed" in run.stdout
    if not passed:
        print(run.stdout)
    return passed


def main():
    passed = 0
    with tempfile.TemporaryDirectory() as directory:
        scratch = Path(directory)
        shutil.copy(HERE / "laws.rs", scratch)
        flags = libraries(scratch)
        for p, q in SIGNATURES:
            ok = holds(p, q, flags, scratch)
            passed += ok
            print(f"Cl({p},{q}) {'ok' if ok else 'FAILED'}", flush=True)
    print(f"{passed} of {len(SIGNATURES)} signatures passed")
    sys.exit(passed != len(SIGNATURES))


if __name__ == "__main__":
    main()
