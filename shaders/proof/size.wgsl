// Bounds on moduli, as logarithms in integers, so that no verdict rests on floating point.

// A logarithm counts this many steps for a factor of two.
const OCTAVE = 256;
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

// The logarithm of the modulus of parts 2^exponent, too low by at most 13. It takes log2(1 + f) for f.
fn rough_log(parts: vec2<i32>, exponent: i32) -> i32 {
    let norm = u32(parts.x * parts.x) + u32(parts.y * parts.y);
    let top = firstLeadingBit(norm | 1u);
    let fraction = ((norm << (31u - top)) >> 24u) & 0x7fu;
    return select(NOTHING, exponent * OCTAVE + i32(top * 128u + fraction), norm > 0u);
}

fn log_above(z: Rough) -> i32 {
    let cut = max(bit_length(z.parts) - 15, 0);
    return rough_log((abs(z.parts) >> vec2(u32(cut))) + 2, z.exponent + cut) + 13;
}

// It also holds if each part is up to four units further off.
fn log_below(z: Rough) -> i32 {
    let cut = max(bit_length(z.parts) - 15, 0);
    return rough_log(max((abs(z.parts) >> vec2(u32(cut))) - 5, vec2(0)), z.exponent + cut);
}

// For proposing points. It is zero below the range of f32.
fn two_to(exponent: i32) -> f32 {
    return bitcast<f32>(u32(clamp(exponent + 127, 0, 254)) << 23u);
}
