"""Writes NAME.roots.csv for each NAME.csv here, with roots from FLINT. Needs python-flint."""

from fractions import Fraction
from pathlib import Path

from flint import acb, acb_poly, ctx, fmpq, fmpq_poly

ctx.prec = 2000


def rounded(root):
    """The nearest complex128, except that a root which is not real never looks real."""
    value = complex(root)
    return complex(value.real, value.imag or (5e-324 if root.imag > 0 else -5e-324 if root.imag < 0 else 0.0))


def roots_of(row):
    if any(value.imag for value in row):
        # The complex rows have no multiple roots, which Arb would refuse.
        found = acb_poly([acb(value) for value in reversed(row)]).roots(tol=1e-60, maxprec=20000)
    else:
        exact = fmpq_poly([fmpq(*Fraction(value.real).as_integer_ratio()) for value in reversed(row)])
        found = [root for root, multiplicity in exact.complex_roots() for _ in range(multiplicity)]
    return [rounded(root) for root in found] + [complex("inf")] * (len(row) - 1 - len(found))


for path in Path(__file__).parent.glob("*.csv"):
    if not path.name.endswith(".roots.csv"):
        rows = [line.split(",") for line in path.read_text().splitlines() if not line.startswith("#")]
        roots = [roots_of([complex(field) for field in row]) for row in rows]
        lines = [",".join(f"{root.real!r},{root.imag!r}" for root in row) + "\n" for row in roots]
        header = ",".join(f"re{k},im{k}" for k in range(1, max(map(len, rows))))
        path.with_suffix(".roots.csv").write_text(header + "\n" + "".join(lines))
