// A row's value at a point, with a bound on its error. The CPU's counterpart is src/proof/evaluate.rs.
// The entry point supplies `degree`: DEGREE less the leading zeros.

// Lemmas 5.1 and 5.5: a step of Horner's rule errs by at most 2 to this power of last places.
const STEP_ERROR_BITS = 4;

// Highest power first.
var<private> terms: array<Term, DEGREE + 1u>;

// (high 2^23 + low) 2^(scale - 52), with parts below 2^(scale + 1). So it is a complex f64.
struct Point {
    high: Limb,
    low: Limb,
    scale: i32,
}

struct Residual {
    value: Rough,
    // At least the logarithm of its error.
    error: i32,
    // Whether it is exactly zero. Only for a real row and a short real point, both from f32.
    is_root: bool,
}

// An index that is not constant would move the terms out of the registers.
fn term_at(index: u32) -> Term {
    var term = terms[0];
    for (var k = 1u; k <= DEGREE; k++) { // unrolled
        if k == index {
            term = terms[k];
        }
    }
    return term;
}

// From a number with 26 bits after the point.
fn short_factor(x: Limb) -> Factor {
    var factor: Factor;
    factor[0] = x >> LIMB;
    factor[1] = x & LIMB_MASK;
    return factor;
}

// A short point has only 26 bits after the point, and zeros from there on.
fn factor_of(x: Point, is_short: bool) -> Factor {
    var factor = short_factor(x.high >> vec2(3u));
    if !is_short {
        factor[FACTOR_LIMBS - 2u] = (((x.high & Limb(7)) << vec2(10u)) | (x.low >> LIMB)) & LIMB_MASK;
        factor[FACTOR_LIMBS - 1u] = x.low & LIMB_MASK;
    }
    return factor;
}

// With 2 to this power as the unit, no partial sum passes 2^12 at x 2^scale, if the logarithm of x is at most `growth`.
fn unit_for(scale: i32, growth: i32) -> i32 {
    var largest = NOTHING;
    for (var k = 0u; k <= DEGREE; k++) { // unrolled
        largest = max(largest, terms[k].height * OCTAVE + i32(DEGREE - k) * (scale * OCTAVE + growth));
    }
    // A modulus is up to half an octave above its parts.
    let sum_log = largest + OCTAVE / 2 + i32(TERMS_LOG);
    return (sum_log >> OCTAVE_BITS) + 1 - 12;
}

// How far the words of the term at this index move down to be in that unit.
fn places_for(term: Term, index: u32, scale: i32, unit: i32) -> i32 {
    return unit + 12 - term.height - i32(DEGREE - index) * scale;
}

// Lemma 5.1: at least the logarithm of the error of Horner's rule.
fn horner_error(unit: i32, growth: i32) -> i32 {
    let step_error = (unit - FRACTION + STEP_ERROR_BITS) * OCTAVE;
    return step_error + i32(TERMS_LOG) + i32(DEGREE) * growth;
}

fn evaluate(x: Point, is_short: bool) -> Residual {
    let growth = max(log_above(Rough(x.high, -29)), 0);
    let unit = unit_for(x.scale, growth);
    let factor = factor_of(x, is_short);
    var sum = Fixed();
    var is_exact = true;
    for (var k = 0u; k <= DEGREE; k++) { // unrolled
        let places = places_for(terms[k], k, x.scale, unit);
        let first = terms[k].words[0].x;
        let is_term_whole = first == 0 || places - countTrailingZeros(first) <= 26 * (i32(WORDS) - 1);
        let is_product_whole = countTrailingZeros(words_of(sum)[WORDS - 1u].x) + countTrailingZeros(x.high.x) >= 29;
        is_exact = is_exact & is_term_whole & is_product_whole;
        sum = times_plus(sum, factor, shifted_down(terms[k].words, vec2(places)));
    }
    let value = rough(sum, unit);
    return Residual(value, horner_error(unit, growth), is_exact & (value.parts.x == 0));
}
