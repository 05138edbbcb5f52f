"""Hard sources for a lens, and their images by FLINT."""

import math

import numpy as np
from flint import acb, acb_poly, ctx


def exact_images(source, positions, masses):
    """Each image and its signed magnification. The positions must differ, and the source must not be on a caustic."""
    with ctx.workprec(900):
        y = acb(complex(source))
        a = [acb(complex(a)) for a in positions]
        m = [acb(float(m)) for m in masses]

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
                found.append((complex(z), float(1 / (1 - abs(shear) ** 2))))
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
    return direction * (10 ** random.uniform(1, 4) if kind == "far" else abs(random.normal()))
