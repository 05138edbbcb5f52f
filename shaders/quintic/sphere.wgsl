// The map on homogeneous points. Twin, with the explanations: src/quintic/sphere.rs.

// The point p/q of the Riemann sphere, with q real and the largest part equal to 1.
struct Point {
    p: Complex,
    q: f32,
}

// Two polynomials in the course of Horner's rule, and the power of q that their next terms take.
struct Sums {
    first: Complex,
    second: Complex,
    power: f32,
}

fn horner_step(sums: Sums, point: Point, first: Complex, second: Complex) -> Sums {
    return Sums(
        mul(sums.first, point.p) + first * sums.power,
        mul(sums.second, point.p) + second * sums.power,
        sums.power * point.q,
    );
}

fn normalise(top: Complex, bottom: Complex) -> Point {
    let nudged = bottom + real(sqrt(GUARD));
    let p = mul(top, conj(nudged));
    let q = dot(nudged, nudged);
    let shrink = 1.0 / (max(modulus_below(p), q) + GUARD);
    return Point(p * shrink, q * shrink);
}

fn apply_map(g: Vertices, point: Point) -> Point {
    var sums = Sums(12.0 * g[12], g[11], point.q);
    sums = horner_step(sums, point, 11.0 * g[11], 2.0 * g[10]);
    sums = horner_step(sums, point, 10.0 * g[10], 3.0 * g[9]);
    sums = horner_step(sums, point, 9.0 * g[9], 4.0 * g[8]);
    sums = horner_step(sums, point, 8.0 * g[8], 5.0 * g[7]);
    sums = horner_step(sums, point, 7.0 * g[7], 6.0 * g[6]);
    sums = horner_step(sums, point, 6.0 * g[6], 7.0 * g[5]);
    sums = horner_step(sums, point, 5.0 * g[5], 8.0 * g[4]);
    sums = horner_step(sums, point, 4.0 * g[4], 9.0 * g[3]);
    sums = horner_step(sums, point, 3.0 * g[3], 10.0 * g[2]);
    sums = horner_step(sums, point, 2.0 * g[2], 11.0 * g[1]);
    sums = horner_step(sums, point, g[1], 12.0 * g[0]);
    return normalise(-sums.second, sums.first);
}
