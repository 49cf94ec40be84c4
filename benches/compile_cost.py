#!/usr/bin/env python3
"""Measures what one `clifford_algebra!` or `#[fuse]` costs the compiler, against a clean build of glam.

Everything is built in a scratch directory, with Cargo's default profiles. Ratios use the CPU
time of Cargo and its children, which load disturbs less than wall time. Unix only.
"""

import argparse
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
CHECK, DEBUG, RELEASE = ["check"], ["build"], ["build", "--release"]


def dense_form(dim):
    rng = random.Random(dim)
    rows = [[rng.choice([-4, -3, -2, -1, 1, 2, 3, 4]) for _ in range(dim)] for _ in range(dim)]
    return f"B = {rows}"


ALGEBRAS = {
    "Cl(3,0)": "signature = (3, 0)",
    "Cl(3,0,1)": "signature = (3, 0, 1)",
    "Cl(4,1)": "signature = (4, 1)",
    "Cl(4,4)": "signature = (4, 4)",
    "Cl(9,0)": "signature = (9, 0)",
    "Cl(9,9)": "signature = (9, 9)",
    "dense4": dense_form(4),
    "dense6": dense_form(6),
    "dense9": dense_form(9),
    "dense18": dense_form(18),
}

USE = """
use algebra::{Bivector, Even, Multivector, Vector};

pub fn whole(a: &Multivector<f64>, b: &Multivector<f64>) -> [Multivector<f64>; 3] {
    [a * b, a ^ b, a.left_contract(b)]
}

pub fn even(a: &Even<f64>, b: &Even<f64>) -> Even<f64> {
    a * b
}

pub fn vectors(a: &Vector<f64>, b: &Vector<f64>) -> (Even<f64>, Bivector<f64>, f64) {
    (a * b, a ^ b, a | b)
}
"""

# Added to a copy of the generator, so that the count is of its very output.
COUNTER = """
#[proc_macro]
pub fn count(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    fn trees(tokens: proc_macro::TokenStream) -> usize {
        let inside = |tree| match tree {
            proc_macro::TokenTree::Group(group) => trees(group.stream()),
            _ => 0,
        };
        tokens.into_iter().map(|tree| 1 + inside(tree)).sum()
    }
    eprintln!("tokens: {}", trees(algebra(input.into()).unwrap().into()));
    proc_macro::TokenStream::new()
}
"""


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float
    log: str

    def __str__(self):
        return f"{self.cpu:.1f} s ({self.wall:.1f})"


def package(directory, dependency, source=""):
    """Writes a library with one dependency, at the versions of the project's lock file."""
    (directory / "src").mkdir(parents=True, exist_ok=True)
    (directory / "src/lib.rs").write_text(source)
    (directory / "Cargo.toml").write_text(
        '[workspace]\n[package]\nname = "user"\nedition = "2024"\nresolver = "3"\n'
        f"[dependencies]\n{dependency}\n"
    )
    shutil.copy(ROOT / "Cargo.lock", directory)
    cargo(directory, ["fetch"])
    return directory


def cargo(directory, arguments, **settings):
    """Runs Cargo, with no incremental state left from an earlier run."""
    target = directory / "target"
    shutil.rmtree(target / "debug/incremental", ignore_errors=True)
    environment = {**os.environ, "CARGO_TARGET_DIR": str(target), "RUSTC_WRAPPER": "", **settings}
    start = time.perf_counter()
    with subprocess.Popen(
        ["cargo", *arguments], cwd=directory, env=environment, stderr=subprocess.PIPE, text=True
    ) as process:
        log = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"`cargo {' '.join(arguments)}` failed in {directory}:\n{log}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, peak, log)


def clean(directory, arguments):
    """Builds dependencies alike: Cargo keeps incremental state only for those on a local path."""
    shutil.rmtree(directory / "target", ignore_errors=True)
    return cargo(directory, arguments, CARGO_INCREMENTAL="0")


def peer(name):
    """The dependency on a peer, as the other benchmarks have it."""
    return re.search(rf"^{name} = .*$", (ROOT / "benches/Cargo.toml").read_text(), re.M)[0]


def copy_project(copy):
    """Copies the sources, so that an edit during the run rebuilds nothing."""
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("target", ".*"))
    return copy


def ours(scratch):
    return f"clifford-algebra = {{ path = '{scratch / 'project'}' }}"


def token_counter(scratch):
    """A package whose `clifford_macros::count!` prints the size of an expansion."""
    generator = copy_project(scratch / "counting-project") / "clifford-macros"
    with open(generator / "src/lib.rs", "a") as library:
        library.write(COUNTER)
    return package(scratch / "counter", f"clifford-macros = {{ path = '{generator}' }}")


def invocations(scratch, names, runs):
    def best(measure):
        return min(measure() for _ in range(runs))

    def rebuilt(directory, source, arguments):
        (directory / "src/lib.rs").write_text(source)
        return cargo(directory, arguments)

    glam = package(scratch / "glam", peer("glam"))
    glam_check, glam_release = (best(lambda: clean(glam, how)) for how in [CHECK, RELEASE])
    user, counter = package(scratch / "user", ours(scratch)), token_counter(scratch)
    for how in [CHECK, RELEASE]:
        cargo(user, how)

    print("Times are CPU seconds, with wall seconds in brackets.\n")
    print("| algebra | check | over glam | release | over glam | memory | tokens |")
    print("|---|---|---|---|---|---|---|")
    print(f"| glam, from clean | {glam_check} | | {glam_release} | | {glam_release.megabytes:.0f} MB | |")
    fused = best(lambda: rebuilt(user, (ROOT / "benches/loops/kernels.rs").read_text(), CHECK))
    share = fused.cpu / glam_check.cpu
    print(f"| ten fused functions | {fused} | {share:.2f} | | | {fused.megabytes:.0f} MB | |")
    for name in names:
        form = ALGEBRAS[name]
        source = f"clifford_algebra::clifford_algebra!(pub algebra, {form});\n{USE}"
        check, release = (best(lambda: rebuilt(user, source, how)) for how in [CHECK, RELEASE])
        log = rebuilt(counter, f"clifford_macros::count!(facade; pub algebra, {form});", CHECK).log
        tokens = int(re.search(r"tokens: (\d+)", log)[1])
        memory = max(check.megabytes, release.megabytes)
        ratios = check.cpu / glam_check.cpu, release.cpu / glam_release.cpu
        cells = [
            name,
            str(check),
            f"{ratios[0]:.2f}",
            str(release),
            f"{ratios[1]:.2f}",
            f"{memory:.0f} MB",
            f"{tokens:,}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


def fused_programs() -> dict[str, str]:
    def read(name: str) -> str:
        return (ROOT / f"benches/builds/{name}.rs").read_text()

    def sized(width: int, rounds: int) -> str:
        source = read("sizes").replace("WIDTH: usize = 4", f"WIDTH: usize = {width}")
        # A loop would stay a loop, and cost the same at any length.
        step = re.search(r"^ *all = .*\n", source, re.MULTILINE)
        assert step
        return source.replace(step[0], step[0] * rounds)

    return {
        "the skinning recipe": read("skinning").split("// A second layout")[0],
        "the same, called with two layouts": read("skinning"),
        "a joint of an animation": read("joint"),
        "a collision cost": read("collision"),
        "400 operations on 4 numbers": sized(4, 50),
        "4,000 operations on 4 numbers": sized(4, 500),
        "an element of 50 numbers": sized(50, 1),
        "an element of 500 numbers": sized(500, 1),
    }


def fused_builds(scratch: Path, runs: int) -> None:
    glam = package(scratch / "glam", peer("glam"))
    unit = min(clean(glam, RELEASE) for _ in range(runs))
    user = package(scratch / "user", ours(scratch))
    cargo(user, RELEASE)
    print(f"\n| batch | release | over glam |\n|---|---|---|\n| glam, from clean | {unit} | |")
    for name, source in fused_programs().items():
        costs = []
        for _ in range(runs):
            (user / "src/lib.rs").write_text(source)
            costs.append(cargo(user, RELEASE))
        print(f"| {name} | {min(costs)} | {min(costs).cpu / unit.cpu:.2f} |", flush=True)


def clean_builds(scratch, runs):
    print("\n| clean build, default features | clifford-algebra | nalgebra | over nalgebra, CPU | wall |")
    print("|---|---|---|---|---|")
    packages = [
        package(scratch / "clean", ours(scratch)),
        package(scratch / "nalgebra", peer("nalgebra")),
    ]
    for profile, how in [("debug", DEBUG), ("release", RELEASE)]:
        turns = [[clean(directory, how) for directory in packages] for _ in range(runs)]
        mine, theirs = (min(costs) for costs in zip(*turns))
        ratios = mine.cpu / theirs.cpu, mine.wall / theirs.wall
        cpu, wall = (f"{ratio:.2f}" for ratio in ratios)
        print(f"| {profile} | {mine} | {theirs} | {cpu} | {wall} |", flush=True)


def main():
    parts = [*ALGEBRAS, "batches", "clean"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--runs", type=int, default=2, help="keep the best of so many runs")
    parser.add_argument("--scratch", type=Path, help="keep the builds here, for the next run")
    options = parser.parse_args()
    if unknown := [part for part in options.parts if part not in parts]:
        parser.error(f"{unknown[0]} is not one of {', '.join(parts)}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    chosen = options.parts or parts
    with tempfile.TemporaryDirectory() as temporary:
        scratch = (options.scratch or Path(temporary)).resolve() / "compile-cost"
        copy_project(scratch / "project")
        if names := [name for name in chosen if name in ALGEBRAS]:
            invocations(scratch, names, options.runs)
        if "batches" in chosen:
            fused_builds(scratch, options.runs)
        if "clean" in chosen:
            clean_builds(scratch, options.runs)


if __name__ == "__main__":
    main()
