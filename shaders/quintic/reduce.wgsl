// From a general quintic to the Brioschi form, in f32. Twin, with the explanations: src/quintic/reduce.rs.

struct Centred {
    b: Complex,
    c: Complex,
    d: Complex,
    e: Complex,
    centre: Complex,
    scale: f32,
}

struct Principal {
    u: Complex,
    a: Complex,
    b: Complex,
    c: Complex,
}

struct Brioschi {
    k: Complex,
    j: Complex,
    l: Complex,
    m: Complex,
}

fn centre(p: array<Complex, 6>) -> Centred {
    let inverse = over(ONE, p[0]);
    let p2 = mul(p[2], inverse);
    let p3 = mul(p[3], inverse);
    let p4 = mul(p[4], inverse);
    let s = -0.2 * mul(p[1], inverse);
    let s2 = square(s);
    let b = p2 - 10.0 * s2;
    let c = mul(3.0 * p2 - 20.0 * s2, s) + p3;
    let d = mul(mul(3.0 * p2 - 15.0 * s2, s) + 2.0 * p3, s) + p4;
    let e = mul(mul(mul(p2 - 4.0 * s2, s) + p3, s) + p4, s) + mul(p[5], inverse);
    let sizes = log2(vec4(modulus_below(b), modulus_below(c), modulus_below(d), modulus_below(e)) + GUARD);
    let roots = sizes / vec4(2.0, 3.0, 4.0, 5.0);
    let shrink = exp2(-floor(max(max(roots.x, roots.y), max(roots.z, roots.w))));
    let shrink2 = shrink * shrink;
    let shrink4 = shrink2 * shrink2;
    return Centred(b * shrink2, c * shrink2 * shrink, d * shrink4, e * shrink4 * shrink, s, 1.0 / shrink);
}

fn smaller_root(a: Complex, b: Complex, c: Complex) -> Complex {
    let unit = 1.0 / (max(modulus_below(b), sqrt(modulus_below(a) * modulus_below(c))) + GUARD);
    let root = toward(complex_sqrt(square(b * unit) - 4.0 * mul(a * unit, c * unit)), b);
    return div(-2.0 * unit * c, b * unit + root);
}

fn partial_sums(q: Centred, u: Complex) -> array<Complex, 2> {
    let third = mul(square(u) + q.b, u) + q.c;
    return array(third, mul(third, u) + q.d);
}

fn principal(q: Centred) -> Principal {
    let u = smaller_root(-5.0 * q.b, 15.0 * q.c, 3.0 * square(q.b) - 10.0 * q.d);
    let sums = partial_sums(q, u);
    let u2 = square(u);
    let v = 0.4 * q.b;
    let v3 = mul(square(v), v);
    let a = mul(q.d, 0.8 * u2 + v) - 0.2 * mul(q.c, sums[0]) - mul(q.e, u) - 2.0 * v3;
    let slope = mul(5.0 * u2 + 3.0 * q.b, u) + 2.0 * q.c;
    let b = 0.2 * (mul(q.d, sums[1]) - mul(q.e, slope)) - mul(v, 2.0 * a + v3);
    let rest = mul(v, 5.0 * a + v3) + 5.0 * b;
    return Principal(u, a, b, -mul(q.e, mul(sums[1], u) + q.e) - mul(v, rest));
}

fn brioschi(form: Principal) -> Brioschi {
    // With the form's roots scaled to size 1, the high powers below stay in range.
    let moduli = vec3(modulus_below(form.a), modulus_below(form.b), modulus_below(form.c));
    let sizes = log2(moduli + GUARD) / vec3(3.0, 4.0, 5.0);
    let shrink = exp2(-floor(max(sizes.x, max(sizes.y, sizes.z))));
    let shrink3 = shrink * shrink * shrink;
    let a = form.a * shrink3;
    let b = form.b * shrink3 * shrink;
    let c = form.c * shrink3 * shrink * shrink;
    let a2 = square(a);
    let b2 = square(b);
    let bc = mul(b, c);
    let a3 = mul(a2, a);
    let minor = mul(a, c) - b2;
    let l = smaller_root(
        square(a2) + mul(b, minor),
        mul(c, minor - b2) - 11.0 * mul(a3, b),
        64.0 * mul(a2, b2) - mul(c, 27.0 * a3 + bc),
    );
    let al2 = mul(a, square(l));
    let first_order = mul(b, l) + c;
    let base = al2 - 3.0 * first_order;
    let j_a2 = over(mul(square(base), base), mul(l, minor) - bc);
    let j = over(j_a2, a2);
    let m = over(j_a2 - 8.0 * mul(l, 9.0 * first_order + al2), al2 + first_order);
    return Brioschi(over(ONE, real(1728.0) - j), j, l / shrink, m / shrink);
}
