"""SymPy evaluates what `icosolve radicals` prints, and mpmath finds the true roots."""

import json
import random
from pathlib import Path

import mpmath
import pytest
import sympy

x = sympy.Symbol("x")


def read_cases(name):
    lines = (Path(__file__).parent / "cases" / name).read_text().splitlines()[1:]
    return [
        (group, solvable == "yes", sympy.Poly([int(term) for term in terms.split()], x))
        for group, solvable, terms in (line.split("\t") for line in lines)
    ]


CASES = read_cases("galois.tsv")
OTHER_DEGREES = read_cases("galois_346.tsv")
LISTED = {5: ["C5", "D5", "F20", "A5", "S5"], 7: ["C7", "D7", "F21", "F42", "PSL32", "A7", "S7"]}
DIGITS = 400
mpmath.mp.dps = DIGITS


@pytest.fixture
def answers(icosolve_command):
    def solve(polynomials):
        lines = "\n".join(str(polynomial.as_expr()) for polynomial in polynomials)
        output = icosolve_command("radicals", "--file", "-", "--format", "json", stdin=lines)
        return [json.loads(line) for line in output.splitlines()]

    return solve


def evaluate(expression, names):
    exact = sympy.sympify(expression)
    assert not exact.atoms(sympy.Float, sympy.Function)
    return sympy.expand(exact.xreplace(names).evalf(DIGITS))


def printed_roots(answer):
    names = {}
    for name, expression in answer["definitions"]:
        names[sympy.Symbol(name)] = evaluate(expression, names)
    return [evaluate(expression, names) for expression in answer["roots"]]


def assert_roots(found, polynomial, tolerance=1e-40):
    found = [mpmath.mpc(*sympy.sympify(root).evalf(DIGITS).as_real_imag()) for root in found]
    assert len(found) == polynomial.degree()
    for factor, multiplicity in polynomial.sqf_list()[1]:
        terms = [mpmath.mpf(term.p) / term.q for term in factor.all_coeffs()]
        for root in mpmath.polyroots(terms, maxsteps=2000, extraprec=1500) * multiplicity:
            nearest = min(found, key=lambda value, root=root: abs(value - root))
            assert abs(nearest - root) <= tolerance * (abs(root) or 1), polynomial
            found.remove(nearest)


def check(answers, cases):
    for (group, solvable, polynomial), answer in zip(cases, answers([case[2] for case in cases]), strict=True):
        label = group if "T" in group else None
        if group in LISTED.get(degree := polynomial.degree(), []):
            label = f"{degree}T{LISTED[degree].index(group) + 1}"
        found = answer["group"], answer["transitive"], answer["solvable"]
        assert found == (None if "T" in group else group, label, solvable), polynomial
        if solvable:
            assert_roots(printed_roots(answer), polynomial)
        else:
            assert answer["roots"] == []
            assert_roots([complex(*value) for value in answer["values"]], polynomial, 1e-15)


def test_known_groups_and_their_roots(answers):
    check(answers, CASES + OTHER_DEGREES)


def test_shifts_scalings_and_reversals_keep_the_group(answers):
    rng = random.Random(11)

    def moved(polynomial):
        scale, shift = (sympy.Rational(rng.choice([-1, 1]) * rng.randint(1, 30), rng.randint(1, 9)) for _ in range(2))
        terms = sympy.Poly(polynomial.as_expr().subs(x, scale * x + shift), x).all_coeffs()
        return sympy.Poly(terms[:: rng.choice([-1, 1])], x)

    check(answers, [(group, solvable, moved(polynomial)) for group, solvable, polynomial in OTHER_DEGREES])


def test_a_script_with_huge_integers_compiles(icosolve_command):
    script = icosolve_command("radicals", "(10^990+9)x^3+3^1900x^2+7^900x+1", "--format", "sympy")
    scope = {"I": mpmath.j, "Rational": lambda a, b: mpmath.mpf(a) / b, "sqrt": mpmath.sqrt}
    with mpmath.workdps(6000):
        exec(script.replace("from sympy", "# from sympy"), scope)
        assert abs(mpmath.fprod(scope["roots"]) * (10**990 + 9) + 1) < 1e-40


def tschirnhaus(polynomial, rng):
    """The polynomial of a random rational polynomial in the roots."""
    while True:
        t = sympy.Symbol("t")
        image = sum(sympy.Rational(rng.randint(-3, 3), rng.choice([1, 1, 2])) * t**power for power in range(4))
        result = sympy.Poly(sympy.resultant(polynomial.as_expr().subs(x, t), x - image, t), x)
        if result.is_sqf:
            return result


def test_a_tschirnhaus_transform_keeps_the_group(answers):
    rng = random.Random(7)
    irreducible = [case for case in CASES + OTHER_DEGREES[::2] if case[0] != "reducible"]
    check(answers, [(group, solvable, tschirnhaus(polynomial, rng)) for group, solvable, polynomial in irreducible])


def test_every_branch_of_the_low_degrees(answers):
    rng = random.Random(3)
    special = [
        "x**4 + 1",
        "x**4 - 2",
        "x**4 + 2",
        "x**4 - 10*x**2 + 1",
        "x**4 + 8*x + 12",
        "x**3 + 2",
        "x**3 - 3*x + 1",
    ]
    polynomials = [sympy.Poly(text, x) for text in special]
    polynomials += [sympy.Poly([rng.randint(1, 3), *rng.choices(range(-3, 4), k=k % 4 + 1)], x) for k in range(80)]
    polynomials += [a * b for a, b in zip(polynomials[9::4], polynomials[10::4], strict=False)]
    for polynomial, answer in zip(polynomials, answers(polynomials), strict=True):
        assert_roots(printed_roots(answer), polynomial)
        factors = {(sympy.Poly(factor["polynomial"], x), factor["multiplicity"]) for factor in answer["factors"]}
        assert factors == set(polynomial.factor_list()[1])


@pytest.mark.parametrize(
    "text", ["x^5 - 5x + 12", "(3x - 1)^2 (2x^5 - 7)", "x^7 - 14x^5 + 56x^3 - 56x + 22", "x^7 - 1"]
)
def test_the_script_runs_as_python_and_stays_exact(icosolve_command, text):
    lines = icosolve_command("radicals", text, "--format", "sympy")
    scope = {}
    exec(lines, scope)
    assert not any(sympy.sympify(root).atoms(sympy.Float) for root in scope["roots"])
    # Each name is evaluated as it is defined; inlined, a septic's roots are huge.
    scope = {}
    for line in lines.replace("roots = [\n", "roots = []\n").splitlines():
        name, equals, value = line.partition(" = ")
        if line.startswith("    "):
            scope["roots"].append(sympy.expand(sympy.N(eval(line.strip(), scope)[0], DIGITS)))
        elif equals and name != "roots":
            scope[name] = sympy.expand(sympy.N(eval(value, scope), DIGITS))
        elif line != "]":
            exec(line, scope)
    assert_roots(scope["roots"], sympy.Poly(sympy.parse_expr(text, transformations="all"), x))
