"""Hard sources for a lens, and their images by FLINT."""

import math

import numpy as np
from flint import acb, acb_poly, arb, ctx


def exact_images(source, positions, masses):
    """Each image and its signed magnification. The positions must differ, and the source must not be on a caustic."""
    return [(complex(z), float(size)) for z, size in long_images(*as_balls(source, positions, masses))]


def exact_gradient(source, positions, masses):
    """The total's derivatives by the source, each position and each mass, as d/dx + i d/dy, from differences."""
    scene = as_balls(source, positions, masses)

    def total(y, a, m):
        return sum(abs(size) for _, size in long_images(y, a, m))

    def slope(index, direction):
        y, a, m = scene
        values = [y, *a, *m]
        values[index] += step * acb(direction)
        return float((total(values[0], values[1 : len(a) + 1], values[len(a) + 1 :]) - here) / step)

    with ctx.workprec(900):
        step = arb(2) ** -130
        here = total(*scene)
        by_points = [slope(k, 1) + 1j * slope(k, 1j) for k in range(len(masses) + 1)]
        by_masses = [slope(len(by_points) + k, 1) for k in range(len(masses))]
    return by_points[0], np.array(by_points[1:]), np.array(by_masses)


def as_balls(source, positions, masses):
    return acb(complex(source)), [acb(complex(a)) for a in positions], [acb(float(m)) for m in masses]


def long_images(y, a, m):
    with ctx.workprec(900):

        def cleared(factors):
            others = [math.prod(factors[:k] + factors[k + 1 :], start=acb_poly([1])) for k in range(len(m))]
            return sum(mass * other for mass, other in zip(m, others, strict=True)), others[0] * factors[0]

        pull, poles = cleared([acb_poly([-place, 1]) for place in a])
        top, bottom = cleared([poles * (y - place).conjugate() + pull for place in a])
        terms = [term.mid() for term in (acb_poly([-y, 1]) * bottom - poles * top).coeffs()]
        found = []
        for z in (root.mid() for root in acb_poly(terms).roots(tol=1e-150, maxprec=9000)):
            bent, shear = (sum(m[k] / (z - a[k]) ** power for k in range(len(m))) for power in (1, 2))
            if abs(z - bent.conjugate() - y) < 1e-80:
                found.append((z, 1 / (1 - abs(shear) ** 2)))
        return found


def random_lens(random, count):
    """Close, resonant or wide, with mass ratios from 1e-9 to 1. A binary lies on the real axis."""
    masses = np.append(1, 10 ** random.uniform(-9, 0, count - 1))
    separations = random.choice([0.3, 0.7, 1, 1.4, 3], count - 1) * random.uniform(0.95, 1.05, count - 1)
    positions = np.append(0, separations * np.exp(1j * np.array([0, random.uniform(0, 6.3)])[: count - 1]))
    return positions - positions @ masses / masses.sum(), masses / masses.sum()


def on_caustic(random, positions, masses, is_cusp):
    """From a point where the shear has modulus 1. Where it is exactly 1 on a binary's axis, there is a cusp."""
    origin = positions[masses.argmin()]
    a = positions - origin
    terms = np.poly(np.repeat(a, 2)) * (1 if is_cusp else np.exp(1j * random.uniform(0, 6.3)))
    for k, mass in enumerate(masses):
        terms = np.polysub(terms, mass * np.atleast_1d(np.poly(np.repeat(np.delete(a, k), 2))))
    z = random.choice(np.roots(terms))
    for _ in range(3):
        shear = (masses / (z - a) ** 2).sum()
        z += (shear - shear / abs(shear)) / (2 * masses / (z - a) ** 3).sum()
    return origin + (z - (masses / (z - a)).sum().conjugate())


def random_source(random, positions, masses, kind):
    direction = np.exp(1j * random.uniform(0, 6.3))
    if kind in ("fold", "cusp"):
        return on_caustic(random, positions, masses, kind == "cusp") + direction * 10 ** random.uniform(-12, -3)
    if kind == "peak":
        return positions[0] + direction * 10 ** random.uniform(-7, -1)
    if kind == "axis":
        return complex(random.normal())
    return direction * (10 ** random.uniform(1, 6) if kind == "far" else abs(random.normal()))


def assert_gradients_are_exact(gradient, count, kind, scenes=4):
    """`gradient` gives those of the total by the source, positions and masses, as `exact_gradient` does."""
    random = np.random.default_rng([count, *kind.encode()])
    for _ in range(scenes):
        positions, masses = random_lens(random, count)
        scene = complex(random_source(random, positions, masses, kind)), positions, masses
        for found, exact in zip(gradient(*scene), exact_gradient(*scene), strict=True):
            assert np.max(abs(found - exact)) <= 1e-6 * np.max(abs(exact)), scene
