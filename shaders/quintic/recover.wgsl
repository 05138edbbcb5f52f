// From a kernel's roots back to the quintic's. Twin, with the explanations: src/quintic/recover.rs.

// Whether y roughly solves the Brioschi quintic.
fn is_brioschi_root(k: Complex, y: Complex) -> bool {
    // Divided by k^2, with r = y^2 / k.
    let r = over(square(y), k);
    let size = taxicab(y) * (dot(r, r) + 45.0) + 1.0;
    return is_usable(y) && taxicab(mul(y, quadratic(r, 1.0, -10.0, 45.0)) - ONE) < 0.01 * size;
}

fn map_back(q: Centred, u: Complex, form: Brioschi, y: Complex) -> Complex {
    let w = over(mul(form.m, y) + form.l, over(square(y), form.k) - real(3.0)) - 0.4 * q.b;
    let sums = partial_sums(q, u);
    let numerator = mul(2.0 * mul(u, w) + sums[0], w) + q.e;
    return -over(numerator, mul(3.0 * square(u) + q.b + w, w) + sums[1]);
}

// The other three roots, by Cardano's formula.
fn find_the_rest(centred: Centred, first: Complex, second: Complex) -> array<Complex, 3> {
    let sum = first + second;
    let product = mul(first, second);
    let first_order = square(sum) + centred.b - product;
    let shift = sum / -3.0;
    let p = square(shift) - first_order / 3.0;
    let q = mul(shift, square(shift) - 0.5 * first_order) - 0.5 * (mul(sum, first_order - product) + centred.c);
    let big = cube_root(q + toward(complex_sqrt(square(q) - mul(p, square(p))), q));
    let small = over(p, big);
    let middle = shift - 0.5 * (big + small);
    let offset = times_i(big - small) * (sqrt(3.0) / 2.0);
    return array(shift + big + small, middle + offset, middle - offset);
}
