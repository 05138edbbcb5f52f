// Aberth's iteration in f32, on a row that is scaled into f32's range. Twin: src/general/aberth.rs.

var<private> singles: array<Complex, DEGREE + 1u>;
var<private> guesses: array<Complex, DEGREE>;

const MAX_SWEEPS = 32u;
const SMALL_STEP = 1e-3;
const NOISE = 1.2e-7;

// The logarithm of the size that the Newton polygon predicts for the root of this rank, from the largest down.
fn polygon_slope(rank: u32) -> f32 {
    var slope = -1e4;
    for (var low = rank + 1u; low <= degree; low++) {
        var least = 1e4;
        for (var high = 0u; high <= rank; high++) {
            least = min(least, f32(height(terms[low]) - height(terms[high])) / f32(low - high));
        }
        slope = max(slope, least);
    }
    return slope;
}

// Sets `singles` to the row whose median root and largest term are near 1. Its roots times 2^result are the row's.
fn narrow_row() -> i32 {
    let scale = i32(floor(polygon_slope(DEGREE / 2u) + 0.5));
    var unit = NOTHING;
    for (var k = 0u; k <= DEGREE; k++) {
        unit = max(unit, height(terms[k]) + i32(DEGREE - k) * scale);
    }
    for (var k = 0u; k <= DEGREE; k++) {
        singles[k] = narrowed(terms[k], unit - i32(DEGREE - k) * scale);
    }
    return scale;
}

// Points on the Newton polygon's circles, a golden angle apart.
fn start_afresh(scale: i32) {
    var direction = Complex(0.7648422, 0.6442177);
    for (var i = 0u; i < degree; i++) {
        guesses[i] = direction * exp2(clamp(polygon_slope(i) - f32(scale), -60.0, 60.0));
        direction = mul(direction, Complex(-0.7373689, 0.6754903));
    }
}

// By the bits, since WGSL leaves comparisons with NaN undefined.
fn is_usable(z: Complex) -> bool {
    let fields = (bitcast<vec2<u32>>(z) >> vec2(23u)) & vec2(0xffu);
    return max(fields.x, fields.y) - 64u < 128u;
}

// Returns how many sweeps moved a guess by more than a small step.
fn iterate() -> u32 {
    for (var done = 0u; done < MAX_SWEEPS; done++) {
        var has_moved = false;
        for (var i = 0u; i < degree; i++) {
            let x = guesses[i];
            var value = singles[0];
            var slope = Complex();
            var repulsion = Complex();
            var size = modulus_below(value);
            for (var k = 0u; k < DEGREE; k++) {
                slope = mul(slope, x) + value;
                value = mul(value, x) + singles[k + 1u];
                size = size * modulus_below(x) + modulus_below(singles[k + 1u]);
                let offset = x - guesses[k];
                repulsion += conj(offset) / (dot(offset, offset) + 1e-36);
            }
            let change = div(value / size, (slope - mul(value, repulsion)) / size);
            // A step taken from rounding noise could throw the point anywhere.
            if modulus_below(value) > NOISE * size && is_usable(x - change) {
                guesses[i] = x - change;
                has_moved = has_moved || modulus_below(change) > SMALL_STEP * modulus_below(x);
            }
        }
        if !has_moved {
            return done;
        }
    }
    return MAX_SWEEPS;
}
