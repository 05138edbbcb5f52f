// What the two elliptic kernels share. Twin, with the explanations: src/quintic/modulus.rs.

alias Five = array<Complex, 5>;

const FIFTHS = Five(
    ONE,
    Complex(0.309016994, 0.951056516),
    Complex(-0.809016994, 0.587785252),
    Complex(-0.809016994, -0.587785252),
    Complex(0.309016994, -0.951056516),
);

// z exp(2 pi i k/5).
fn turn(z: Complex, k: u32) -> Complex {
    return mul(z, FIFTHS[k % 5u]);
}

struct Curve {
    k2: Complex,
    root_k: Complex,
}

fn find_curve(z: Complex, d: Complex) -> Curve {
    let root_d = sqrt_given(d, modulus(d));
    let inverse = recip(root_d);
    let j256 = -6.75 * mul(mul(z, inverse), inverse);
    let big = cube_root(0.5 * mul(j256, inverse + ONE));
    let small = mul(j256, recip(big)) / 3.0;
    let middle = ONE - 0.5 * (big + small);
    let other = middle + toward(times_i(big - small) * (sqrt(3.0) / 2.0), middle);
    let first = big + small + ONE;
    let shifted = select(first, other, dot(first, first) < dot(other, other));
    let radical = toward(div(sqrt(6.75) * times_i(inverse), shifted + real(0.5)), ONE);
    return Curve(2.0 * recip(mul(shifted, radical + ONE)), root_d / sqrt(1728.0));
}

fn inverse_root(r: Complex) -> Complex {
    return quadratic(r, 1.0, -10.0, 45.0);
}

fn best_root(r: Complex, by_square_root: Complex) -> Complex {
    if dot(r, r) < 1.0 {
        return recip(inverse_root(r));
    }
    return by_square_root;
}
