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

// Takes in as much of limb `index` as fits in 29 bits, unless a part of an earlier limb was left out.
fn with_limb(so_far: Rough, limb: Limb, index: i32) -> Rough {
    let room = select(0, clamp(29 - bit_length(so_far.parts), 0, LIMB), so_far.exponent == -LIMB * (index - 1));
    return Rough((so_far.parts << vec2(u32(room))) + (limb >> vec2(u32(LIMB - room))), so_far.exponent - room);
}

// Of a carried number times 2^scale.
fn rough(a: Fixed, scale: i32) -> Rough {
    let upper = with_limb(with_limb(Rough(a[0], 0), a[1], 1), a[2], 2);
    let whole = with_limb(with_limb(with_limb(upper, a[3], 3), a[4], 4), a[5], 5);
    return Rough(whole.parts, whole.exponent + scale);
}

fn rough_of(z: Bits) -> Rough {
    return rough(carried(fixed(z, height(z))), height(z));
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

// It also holds for any number within four last places of the Fixed that z came from, in each part.
fn log_below(z: Rough) -> i32 {
    let cut = max(bit_length(z.parts) - 15, 0);
    return rough_log(max((abs(z.parts) >> vec2(u32(cut))) - 5, vec2(0)), z.exponent + cut);
}

// The number divided by 2^rough_height(z).
fn mantissa(z: Rough) -> Complex {
    return Complex(z.parts) * bitcast<f32>(u32(127 - bit_length(z.parts)) << 23u);
}

fn rough_height(z: Rough) -> i32 {
    return z.exponent + bit_length(z.parts);
}
