// Complex arithmetic and elementary functions, shared by every shader.
// Twins: src/lanes/complex.rs and src/lanes/elementary.rs.

alias Complex = vec2<f32>;

const ONE = Complex(1.0, 0.0);
// Keeps a divisor away from zero, since WGSL leaves infinity and NaN undefined.
const GUARD = 1e-30;

fn real(x: f32) -> Complex {
    return Complex(x, 0.0);
}

fn conj(z: Complex) -> Complex {
    return Complex(z.x, -z.y);
}

fn times_i(z: Complex) -> Complex {
    return Complex(-z.y, z.x);
}

fn mul(a: Complex, b: Complex) -> Complex {
    return a.x * b + a.y * times_i(b);
}

fn square(z: Complex) -> Complex {
    return mul(z, z);
}

// Right only while the divisor's squared modulus is in range.
fn div(a: Complex, b: Complex) -> Complex {
    return mul(a, conj(b)) * (1.0 / dot(b, b));
}

// A quotient whose divisor may have any size.
fn over(a: Complex, b: Complex) -> Complex {
    let shrink = 1.0 / (modulus_below(b) + 1e-37);
    return div(a * shrink, b * shrink);
}

fn recip(z: Complex) -> Complex {
    return div(ONE, z);
}

// Polynomials with real coefficients, highest power first.
fn quadratic(x: Complex, a: f32, b: f32, c: f32) -> Complex {
    return mul(a * x + real(b), x) + real(c);
}

fn cubic(x: Complex, a: f32, b: f32, c: f32, d: f32) -> Complex {
    return mul(quadratic(x, a, b, c), x) + real(d);
}

fn taxicab(z: Complex) -> f32 {
    return abs(z.x) + abs(z.y);
}

fn modulus_below(z: Complex) -> f32 {
    return max(abs(z.x), abs(z.y));
}

fn modulus_above(z: Complex) -> f32 {
    return modulus_below(z) + 0.4143 * min(abs(z.x), abs(z.y));
}

// The modulus, even where its square would leave the range.
fn modulus(z: Complex) -> f32 {
    let size = max(modulus_below(z), 1e-36);
    return size * length(z / size);
}

// z or its negative, whichever points the way of guide.
fn toward(z: Complex, guide: Complex) -> Complex {
    return select(z, -z, dot(z, guide) < 0.0);
}

// The principal square root of a number whose modulus is known.
fn sqrt_given(z: Complex, size: f32) -> Complex {
    let large = sqrt(0.5 * (size + abs(z.x)));
    let small = z.y / (2.0 * large + GUARD);
    let left = Complex(abs(small), select(large, -large, z.y < 0.0));
    return select(Complex(large, small), left, z.x < 0.0);
}

fn complex_sqrt(z: Complex) -> Complex {
    return sqrt_given(z, max(length(z), modulus_below(z)));
}

fn rough_power(x: f32, power: f32) -> f32 {
    return exp2(log2(x) * power);
}

// The principal n-th root, within 0.3%, of a z in the right half plane, for a constant n from 2.5 to 5.
// slope is tan(pi / 2n).
fn rough_root(z: Complex, size: f32, n: f32, slope: f32) -> Complex {
    let share = slope / (1.0 + slope);
    let unit = z / size;
    let along = unit.x * (1.0 / n - share) + share - 0.0015;
    return normalize((unit - ONE) * along + ONE) * rough_power(size, 1.0 / n);
}

// A guess at an odd root of z, whose modulus is size.
fn rough_odd_root(z: Complex, size: f32, n: f32, slope: f32) -> Complex {
    let side = select(1.0, -1.0, z.x < 0.0);
    return side * rough_root(side * z, size, n, slope);
}

// One step of Halley's method from a guess at an n-th root. Its n-th power and the target share a scale.
fn halley_step(guess: Complex, power: Complex, aim: Complex, n: f32) -> Complex {
    return guess + mul(guess, div(aim - power, 0.5 * ((n + 1.0) * power + (n - 1.0) * aim)));
}

// The twin of this and the next is odd_root.
fn cube_root(z: Complex) -> Complex {
    let size = modulus(z) + GUARD;
    let guess = rough_odd_root(z, size, 3.0, 0.5773503);
    return halley_step(guess, mul(square(guess), guess) / size, z / size, 3.0);
}

fn fifth_root(z: Complex) -> Complex {
    let size = modulus(z) + GUARD;
    let guess = rough_odd_root(z, size, 5.0, 0.3249197);
    return halley_step(guess, mul(square(square(guess)), guess) / size, z / size, 5.0);
}

// exp(z) for |Im z| up to 1.5. WGSL promises sin and cos only to 2^-11, so they are Taylor series here.
fn complex_exp(z: Complex) -> Complex {
    let y2 = z.y * z.y;
    var series = vec2(1.0, 1.0);
    for (var n = 12.0; n > 0.0; n -= 2.0) {
        series = 1.0 - series * y2 / vec2(n * (n - 1.0), n * (n + 1.0));
    }
    return exp(z.x) * Complex(series.x, series.y * z.y);
}
