// Aberth's iteration in f32, on a row that is scaled into f32's range. Twin: src/general/aberth.rs.

var<private> singles: array<Complex, DEGREE + 1u>;
var<private> guesses: array<Complex, DEGREE>;

const MAX_SWEEPS = 32u;
const SMALL_STEP = 1e-3;
const NOISE = 1.2e-7;
// An unused guess is too far away to repel the others.
const FAR_AWAY = 1e18;

// The logarithms of the sizes that the Newton polygon predicts for the roots, from the largest down.
fn polygon_slopes() -> array<f32, DEGREE> {
    var slopes: array<f32, DEGREE>;
    for (var low = 1u; low <= DEGREE; low++) { // unrolled
        slopes[low - 1u] = -1e4;
        var least = 1e4;
        for (var rank = 0u; rank < low; rank++) { // unrolled
            least = min(least, f32(terms[low].height - terms[rank].height) * (1.0 / f32(low - rank)));
            slopes[rank] = max(slopes[rank], least);
        }
    }
    return slopes;
}

// The power of two near which the median root lies.
fn median_scale() -> i32 {
    let slopes = polygon_slopes();
    var median = 0.0;
    for (var rank = 0u; rank < DEGREE; rank++) { // unrolled
        median = select(median, slopes[rank], rank + (degree + 1u) / 2u == DEGREE);
    }
    return clamp(i32(floor(median + 0.5)), -MAX_SCALE, MAX_SCALE);
}

// Sets `singles` to the row in x / 2^scale, divided by 2^result so that its largest term is near 1.
fn narrow_row(scale: i32) -> i32 {
    var unit = NOTHING;
    for (var k = 0u; k <= DEGREE; k++) { // unrolled
        unit = max(unit, terms[k].height + i32(DEGREE - k) * scale);
    }
    for (var k = 0u; k <= DEGREE; k++) { // unrolled
        let leading = Complex(terms[k].words[0]) + Complex(terms[k].words[1]) * 0x1p-26f;
        singles[k] = leading * two_to(terms[k].height - 25 + i32(DEGREE - k) * scale - unit);
    }
    return unit;
}

// Points on the Newton polygon's circles, a golden angle apart.
fn start_afresh(scale: i32) {
    let slopes = polygon_slopes();
    var direction = Complex(0.7648422, 0.6442177);
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        guesses[i] = direction * select(FAR_AWAY, exp2(clamp(slopes[i] - f32(scale), -55.0, 55.0)), is_used(i));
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
        // The guesses turn by one place each time, so that no index depends on i.
        for (var i = 0u; i < DEGREE; i++) {
            let x = guesses[0];
            var value = singles[0];
            var slope = Complex();
            var size = modulus_below(value);
            for (var k = 1u; k <= DEGREE; k++) { // unrolled
                slope = mul(slope, x) + value;
                value = mul(value, x) + singles[k];
                size = size * modulus_below(x) + modulus_below(singles[k]);
            }
            var repulsion = Complex();
            for (var j = 1u; j < DEGREE; j++) { // unrolled
                let offset = x - guesses[j];
                repulsion += conj(offset) * (1.0 / (dot(offset, offset) + 1e-36));
                guesses[j - 1u] = guesses[j];
            }
            let unit = 1.0 / size;
            let change = div(value * unit, (slope - mul(value, repulsion)) * unit);
            // A step taken from rounding noise could throw the point anywhere.
            let is_taken = (modulus_below(value) > NOISE * size) & is_usable(x - change) & is_used(i);
            guesses[DEGREE - 1u] = select(x, x - change, is_taken);
            has_moved = has_moved | (is_taken & (modulus_below(change) > SMALL_STEP * modulus_below(x)));
        }
        if !has_moved {
            return done;
        }
    }
    return MAX_SWEEPS;
}

// Sets `points` by the route's `propose`, and returns whether that route found them.
fn first_points() -> bool {
    let scale = median_scale();
    narrow_row(scale);
    let is_direct = propose(scale);
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        points[i] = point_near(guesses[i], scale);
    }
    return is_direct;
}
