// Weierstrass corrections, which both polish and prove. The CPU's counterpart is src/proof/enclose.rs.
// Floating point only proposes the next points. The verdict is decided in integers.

// DEGREE again, as read from a buffer. Some drivers take minutes to unroll loops whose length they know.
var<private> degree: u32;
// Highest power first.
var<private> terms: array<Bits, DEGREE + 1u>;
var<private> points: array<Bits, DEGREE>;
// What the last sweep found for each point: the corrected point, and at most the logarithm of its gap.
var<private> corrected: array<Bits, DEGREE>;
var<private> gaps: array<i32, DEGREE>;

// A point must be within this many powers of two of 1.
const MAX_HEIGHT = 900;
// The logarithm of 21, the most terms, rounded up.
const TERMS_LOG = 1125;
// The logarithm of 9/8, rounded up.
const NINE_EIGHTHS = 44;
// The logarithm of 17 times the degree, rounded up to a power of two.
const CROWDING = OCTAVE * (i32(firstLeadingBit(17u * DEGREE)) + 1);

struct Residual {
    value: Rough,
    // At least the logarithm of the true value's modulus.
    bound: i32,
}

// The value at x 2^scale, where the logarithm of x is at most `growth`, which is not negative.
fn evaluate(x: Fixed, scale: i32, growth: i32) -> Residual {
    var largest = NOTHING;
    for (var k = 0u; k <= degree; k++) {
        largest = max(largest, height(terms[k]) * OCTAVE + OCTAVE / 2 + i32(DEGREE - k) * (scale * OCTAVE + growth));
    }
    // With this unit no partial sum passes 2^12.
    let unit = ((largest + TERMS_LOG) >> 8u) + 1 - 12;
    var sum = Fixed();
    for (var k = 0u; k <= degree; k++) {
        sum = times_plus(sum, x, fixed(terms[k], unit - i32(DEGREE - k) * scale));
    }
    let value = rough(sum, unit);
    let computed = log_above(value);
    let error = (unit - FRACTION + 4) * OCTAVE + TERMS_LOG + i32(DEGREE) * growth;
    return Residual(value, max(computed, error) + select(OCTAVE, NINE_EIGHTHS, abs(computed - error) > 3 * OCTAVE));
}

// Whether the roots pair off with the points, each within the share of its size that `budget` is the logarithm of.
fn sweep(budget: i32) -> bool {
    var is_proved = degree == DEGREE;
    for (var k = 0u; k <= degree; k++) {
        is_proved = is_proved && height(terms[k]) <= 1024;
    }
    let lead = rough_of(terms[0]);
    for (var i = 0u; i < degree; i++) {
        let point = points[i];
        let size = rough_of(point);
        let scale = (log_above(size) + OCTAVE / 2) >> 8u;
        let x = fixed(point, scale);
        let residual = evaluate(x, scale, max(log_above(size) + 1 - scale * OCTAVE, 0));

        var divisor = mantissa(lead);
        var divisor_height = rough_height(lead);
        var divisor_log = log_below(lead);
        // No gap counts for more than the point's own size, which also gives a lone point one.
        var gap = log_below(size);
        for (var j = 0u; j < degree; j++) {
            if j != i {
                let unit = max(height(point), height(points[j])) + 1;
                let difference = rough(minus(fixed(point, unit), fixed(points[j], unit)), unit);
                divisor = mul(divisor, mantissa(difference));
                divisor_height += rough_height(difference);
                divisor_log += log_below(difference);
                gap = min(gap, log_below(difference));
            }
        }
        let reach = residual.bound - divisor_log;
        let is_small = reach + CROWDING <= gap && reach + NINE_EIGHTHS <= budget + log_below(size);
        is_proved = is_proved && is_small && abs(height(point)) <= MAX_HEIGHT && log_below(lead) > NOTHING;

        let correction = widened(div(mantissa(residual.value), divisor), rough_height(residual.value) - divisor_height);
        corrected[i] = to_bits(minus(x, fixed(correction, scale)), scale);
        gaps[i] = gap;
    }
    return is_proved;
}
