// Bounds on moduli, as logarithms in integers, so that no verdict rests on floating point.

// A logarithm counts this many steps for a factor of two.
const OCTAVE = i32(1u << OCTAVE_BITS);
// Lemma 5.2: the leading bits of each part that a logarithm is taken from, so that the squares add up in a word.
const LOG_BITS = 15;
// Lemma 5.2: the units that a part is moved away from zero for an upper bound, and toward zero for a lower one.
const UNITS_UP = 2;
const UNITS_DOWN = 5;
// Lemma 5.2: the most steps by which `rough_log` is too low.
const LOG_SHORTFALL = 13;
// Stands for the logarithm of zero, and of anything that may be zero.
const NOTHING = -(1 << 24);

// The leading bits of a number: each part lies from `parts` to `parts` + 1, times 2^exponent.
struct Rough {
    parts: vec2<i32>,
    exponent: i32,
}

fn bit_length(parts: vec2<i32>) -> i32 {
    return i32(firstLeadingBit(u32(abs(parts.x) | abs(parts.y)) | 1u)) + 1;
}

// Of a number times 2^scale.
fn rough(a: Fixed, scale: i32) -> Rough {
    let words = words_of(a);
    var parts = words[0];
    var taken = 0;
    for (var k = 1u; k < WORDS; k++) { // unrolled
        // As much of the word as fits in 29 bits, unless a part of an earlier one was left out.
        let room = select(0, clamp(29 - bit_length(parts), 0, 26), taken == 26 * (i32(k) - 1));
        parts = (parts << vec2(u32(room))) + (words[k] >> vec2(u32(26 - room)));
        taken += room;
    }
    return Rough(parts, scale - 13 - taken);
}

fn rough_term(term: Term) -> Rough {
    return Rough(term.words[0], term.height - 25);
}

// The logarithm of the modulus of parts 2^exponent, a little too low. It takes f for log2(1 + f).
fn rough_log(parts: vec2<i32>, exponent: i32) -> i32 {
    let norm = u32(parts.x * parts.x) + u32(parts.y * parts.y);
    let top = firstLeadingBit(norm | 1u);
    // A factor of two in the norm is half an octave in the modulus.
    let half_octave = u32(OCTAVE / 2);
    let fraction = ((norm << (31u - top)) >> (32u - OCTAVE_BITS)) & (half_octave - 1u);
    return select(NOTHING, exponent * OCTAVE + i32(top * half_octave + fraction), norm > 0u);
}

fn log_above(z: Rough) -> i32 {
    let cut = max(bit_length(z.parts) - LOG_BITS, 0);
    let leading = abs(z.parts) >> vec2(u32(cut));
    return rough_log(leading + UNITS_UP, z.exponent + cut) + LOG_SHORTFALL;
}

// It also holds if each part is up to four units further off.
fn log_below(z: Rough) -> i32 {
    let cut = max(bit_length(z.parts) - LOG_BITS, 0);
    let leading = abs(z.parts) >> vec2(u32(cut));
    return rough_log(max(leading - UNITS_DOWN, vec2(0)), z.exponent + cut);
}

// For proposing points. It is zero below the range of f32.
fn two_to(exponent: i32) -> f32 {
    return bitcast<f32>(u32(clamp(exponent + 127, 0, 254)) << 23u);
}
