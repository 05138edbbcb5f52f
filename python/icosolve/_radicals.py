"""Exact radicals and Galois groups."""

from dataclasses import dataclass

from . import _native


@dataclass(frozen=True)
class Root:
    """A root of an irreducible factor.

    Attributes
    ----------
    expression : str or None
        The root in radicals, unless its factor is unsolvable.
    decimal : str
        Its value to 20 digits.
    value : complex
        Its value as floats, which overflow or vanish outside float64's range.
    """

    expression: str | None
    decimal: str
    value: complex


@dataclass(frozen=True)
class Factor:
    """An irreducible factor.

    Attributes
    ----------
    polynomial : str
        The factor in x, with whole coefficients.
    multiplicity : int
        How often it divides the polynomial.
    group : str or None
        Its Galois group, such as "F20", if it is a quintic or a septic.
    transitive : str or None
        That group's label in the list of transitive groups, such as "6T13", for any factor that is not linear.
    roots : tuple of Root
        Once each, by real part and then imaginary part.
    """

    polynomial: str
    multiplicity: int
    group: str | None
    transitive: str | None
    roots: tuple[Root, ...]


@dataclass(frozen=True)
class Radicals:
    """A polynomial's factors and roots. Expressions are in SymPy's syntax, and right under principal branches.

    Attributes
    ----------
    solvable : bool
        Whether every root has a formula in radicals.
    factors : tuple of Factor
        The irreducible factors over the rationals, by degree.
    definitions : tuple of (name, expression)
        Each uses only earlier names, and the roots may use all.
    """

    solvable: bool
    factors: tuple[Factor, ...]
    definitions: tuple[tuple[str, str], ...]


def radicals(polynomial: str) -> Radicals:
    """Factors a polynomial of degree one to seven, decides whether radicals can solve it, and if so does it.

    Coefficients may be integers, fractions or decimals, and are read exactly. Other text raises `ValueError`.

    >>> radicals("x^5 - 2").factors[0].roots[4].expression
    '2**(1/5)'
    """
    if not isinstance(polynomial, str):
        raise TypeError(f"the polynomial is of type {type(polynomial).__name__}; give it as text, such as 'x^5 - 2'")
    solvable, found, definitions = _native.radicals(polynomial)
    factors = []
    for text, multiplicity, group, transitive, root_fields in found:
        roots = tuple(Root(expression, decimal, complex(*parts)) for expression, decimal, parts in root_fields)
        factors.append(Factor(text, multiplicity, group, transitive, roots))
    return Radicals(solvable, tuple(factors), tuple(definitions))
