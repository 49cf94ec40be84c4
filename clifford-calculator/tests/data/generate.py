"""Writes numbers.json: seeded random problems, with the answers of mpmath and sympy."""

import json
import random
import re
from pathlib import Path
from typing import Any

import mpmath  # type: ignore[import-untyped]
import sympy  # type: ignore[import-untyped]

mpmath.mp.dps = 300
RANDOM = random.Random(1)
NAMES = {**vars(mpmath), "Pi": mpmath.pi}
BLADES = ["Id", "e1", "e2", "e3", "e12", "e13", "e23", "e123"]


def value(text: str) -> Any:
    """A constant in the calculator's notation, as an mpmath number."""
    source = re.sub(r"[\d.]+", r'mpf("\g<0>")', text).replace("^", "**")
    return mpmath.mpmathify(eval(source, NAMES))


def digits(number: Any) -> str:
    return str(mpmath.nstr(mpmath.chop(number, 1e-200), 45, min_fixed=-99, max_fixed=99))


def formula(depth: int) -> str:
    if depth == 0:
        return RANDOM.choice(["x", "y", "x", "y", "2", "Pi", "(x/3)", "(1001/1000*y)", "sqrt(2)"])
    a, b = formula(depth - 1), formula(RANDOM.randrange(depth))
    shapes = ["({} + {})", "({} - {})", "({}*{})", "({}/{})", "({}/(sqrt({}^2 + 1) + 1))"]
    shapes += [f"{name}({{}})" for name in ("sin", "cos", "tan", "exp", "tanh", "sqrt", "ln")]
    return RANDOM.choice([*shapes, "({}^(1/3))", "(({}^2 + 1)^{})"]).format(a, b)


def substitutions() -> list[Any]:
    cases: list[Any] = []
    while len(cases) < 80:
        text = formula(RANDOM.choice([2, 2, 3]))
        x, y = (RANDOM.choice(["0.31234", "1.5", "-0.7071", "2.0001", "0.00000001"]) for _ in "xy")
        point = text.replace("exp", "EXP").replace("x", f"({x})").replace("y", f"({y})")
        try:
            number = value(point.replace("EXP", "exp"))
        except (ZeroDivisionError, OverflowError):
            continue
        if 1e-30 < abs(number) < 1e30:
            cases.append([text, x, y, digits(number.real), digits(number.imag)])
    return cases


def identity() -> tuple[str, str]:
    a, b, c = RANDOM.randint(-5, 5), RANDOM.randint(1, 4), RANDOM.choice([2, 3, 5, 6, 7])
    base, odd = f"{a} + {b}*sqrt({c})", RANDOM.choice([5, 7, 9, 11, 13])
    index = RANDOM.choice([2, 2, 3, 5])
    power = str(sympy.expand(sympy.sympify(base) ** index))
    waves = " + ".join(f"cos({2 * k * k}*Pi/{odd})" for k in range(odd))
    sines = "*".join(f"sin({k}*Pi/{odd})" for k in range(1, odd))
    return RANDOM.choice(
        [
            (f"({power})^(1/{index})", base),
            (waves, f"sqrt({odd})"),
            (sines, f"{odd}/2^{odd - 1}"),
            (f"sqrt({b + c} + 2*sqrt({b * c}))*cos(1)", f"(sqrt({b}) + sqrt({c}))*cos(1)"),
        ]
    )


def equalities() -> list[Any]:
    cases = []
    for _ in range(24):
        left, right = identity()
        right += RANDOM.choice(["", "", " + 10^(-60)"])
        cases.append([left, right, bool(abs(value(left) - value(right)) < 1e-250)])
    return cases


def functions() -> list[Any]:
    """Of elements of Cl(3,0), as Pauli matrices."""
    pauli = [[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]
    basis = []
    for blade in BLADES:
        factors = (mpmath.matrix(pauli[int(k) - 1]) for k in blade if k.isdigit())
        basis.append(mpmath.eye(2))
        for factor in factors:
            basis[-1] *= factor
    cases = []
    for name in ["exp(A)", "clog(A)", "csqrt(A)", "cpow(A, -2/3)"]:
        parts = [RANDOM.randint(9, 12)] + [RANDOM.choice([0, 0, -2, 1, 3]) for _ in BLADES[1:]]
        a = sum((part * unit for part, unit in zip(parts, basis)), mpmath.zeros(2)) / 4
        with mpmath.workdps(80):
            exponent = {"csqrt(A)": mpmath.mpf(1) / 2, "cpow(A, -2/3)": mpmath.mpf(-2) / 3}.get(
                name
            )
            image = mpmath.expm(a) if name == "exp(A)" else mpmath.logm(a)
            image = mpmath.expm(image * exponent) if exponent else image
            products = (image * unit**-1 for unit in basis)
            values = [mpmath.chop((x[0, 0] + x[1, 1]).real / 2, 1e-60) for x in products]
        element = " + ".join(f"({part}/4)*{blade}" for part, blade in zip(parts, BLADES))
        cases.append([name, element, [digits(x) for x in values]])
    return cases


def ranks() -> list[Any]:
    cases = []
    for _ in range(20):
        size, inner = RANDOM.randint(2, 6), RANDOM.randint(1, 6)
        left, right = (
            sympy.Matrix(rows, columns, lambda i, j: RANDOM.randint(-9, 9))
            for rows, columns in ((size, inner), (inner, size))
        )
        cases.append([str((left * right).tolist()), (left * right).rank()])
    return cases


if __name__ == "__main__":
    kinds = (substitutions, equalities, functions, ranks)
    lists = (",\n".join(json.dumps(case) for case in kind()) for kind in kinds)
    body = ",\n".join(f'"{kind.__name__}": [\n{cases}\n]' for kind, cases in zip(kinds, lists))
    Path(__file__).with_name("numbers.json").write_text(f"{{\n{body}\n}}\n")
