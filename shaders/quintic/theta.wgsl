// Kiepert's theta series. Twin, with the explanations: src/quintic/theta.rs.

struct Sextic {
    infinity: Complex,
    finite: Five,
    factor_cubed: Complex,
}

fn nome(k2: Complex) -> Complex {
    let complement = complex_sqrt(ONE - k2);
    let e = div(k2, 2.0 * mul(complement + ONE, square(complex_sqrt(complement) + ONE)));
    return mul(e, quadratic(square(square(e)), 15.0, 2.0, 1.0));
}

fn sextic_roots(q: Complex) -> Sextic {
    let p = square(fifth_root(q));
    let p2 = square(p);
    let p5 = square(q);
    let class0 = cubic(p5, -1.0, 0.0, 1.0, 1.0);
    let class2 = mul(p2, quadratic(p5, -1.0, 1.0, -1.0));
    var finite: Five;
    for (var k = 0u; k < 5u; k++) {
        finite[k] = square(turn(class0, k) - p + turn(class2, 5u - k));
    }
    let euler = quadratic(p5, -1.0, -1.0, 1.0);
    return Sextic(5.0 * p2, finite, mul(p, square(mul(square(euler), euler))));
}

fn resolvents(sextic: Sextic) -> Five {
    let scale = -sqrt(0.2) * recip(sextic.factor_cubed);
    var s = sextic.finite;
    var r: Five;
    for (var k = 0u; k < 5u; k++) {
        let near = mul(sextic.infinity - s[k], s[(k + 2u) % 5u] - s[(k + 3u) % 5u]);
        r[k] = mul(near, mul(s[(k + 4u) % 5u] - s[(k + 1u) % 5u], scale));
    }
    return r;
}

fn part_pairs(found: Five) -> Five {
    var parted = found;
    for (var k = 1u; k < 5u; k++) {
        for (var earlier = 0u; earlier < k; earlier++) {
            let same = taxicab(parted[k] - parted[earlier]) < 0.1 * taxicab(parted[k]);
            parted[k] = select(parted[k], -parted[k], same);
        }
    }
    return parted;
}

fn brioschi_roots(z: Complex, d: Complex) -> Five {
    let curve = find_curve(z, d);
    var found = resolvents(sextic_roots(nome(curve.k2)));
    for (var k = 0u; k < 5u; k++) {
        let r = found[k];
        found[k] = best_root(r, toward(mul(curve.root_k, complex_sqrt(r)), conj(inverse_root(r))));
    }
    if modulus_below(d) > 1e5 {
        return part_pairs(found);
    }
    return found;
}
