"""Sets every kind of LaTeX output with KaTeX. `.ci/notebook` runs it."""

import itertools
import json
import os
import subprocess
import unittest

# Prints each formula of a JSON list that KaTeX cannot set.
CHECK = r"""
const katex = require("katex");
// LaTeX itself has this command.
const macros = {"\\symbol": "\\char#1 "};
for (const formula of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
    try {
        katex.renderToString(formula, {strict: "ignore", macros});
    } catch (error) {
        console.log(formula, error.message);
    }
}
"""

AWKWARD = r"""
alpha*e1 + Gamma2*e_10 + α*ei + _x[1]^2*e12 + x_1^3 + a_b_c + B[i,alpha] + x[y_1]^-2 + g12[3];
(a + b)/(c - 1/2)^2*e1 - 0.25*e2, 1E-30, -I*e1/3, cliexpand(e123), e21;
`a#$%&_{}\^~b`, "#$%&_{}\\^~\"", `&c`, cmul[-K], x -> x^2, true, 1..3, f@g;
T[e1, "%"] := 1; T; `a b` := 2; f := x -> 1: f(2) := 3;
matrix([[[1, e1], -x], [[2, 3], {}]]), {1 <= x, 1 < x, a <> b}, [], (a, b) = c;
2 - &t(e12 + x^2*e3, 1, e_10)/(x + 1), &t(e1), &gco(0);
sqrt(x + 1)^3*e1 + 2^(2/3)*e2, (x - y)^(1/3), abs(x), ln(x)^2, exp(-x/2), tan(Pi*x)^2, x^y;
makealiases(3): e12, &t(e12, e3); alias(`f_#` = e1 + e2): e1 + e2;
"""


def run(script: str, *options: str) -> list[str]:
    command = [os.environ["CLIFFORD"], *options]
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    return done.stdout.splitlines()


def formulas() -> list[str]:
    """Of the awkward values, and of each example in the help."""
    names = (name for line in run("?") if line.startswith(" ") for name in line.split())
    pages = run("".join(f"?{name}\n" for name in names))
    runs = itertools.groupby(pages, lambda line: line.startswith("> "))
    inputs = dict.fromkeys("\n".join(lines) for is_input, lines in runs if is_input)
    script = "\nrestart:\n".join([AWKWARD, *inputs])
    return [line for line in run(script, "--format", "latex") if line and line[0] != "%"]


def failures(formulas: list[str]) -> str:
    return subprocess.check_output(["node", "-e", CHECK], input=json.dumps(formulas), text=True)


class Latex(unittest.TestCase):
    def test_katex_sets_all_output(self) -> None:
        everything = formulas()
        self.assertGreater(len(everything), 100)
        self.assertEqual(failures(everything), "")

    def test_the_check_sees_a_bad_formula(self) -> None:
        self.assertIn("Double subscript", failures(["x_1_2"]))
