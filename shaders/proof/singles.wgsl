// Between the bits of f32 numbers and the proof's own forms.

const MAX_SCALE = 100;
// That of a finite number is at most this.
const MAX_HEIGHT = 128;

// The larger part is at least half of 2^height, even if it is subnormal.
fn term_from(z: vec2<u32>) -> Term {
    let fields = vec2<i32>((z >> vec2(23u)) & vec2(0xffu));
    let whole = (z & vec2(0x7fffffu)) | select(vec2(0u), vec2(0x800000u), fields > vec2(0));
    let top = firstLeadingBit(whole | vec2(1u));
    var sizes: Words;
    sizes[0] = Limb(whole << (24u - top));
    let heights = select(vec2(ZERO_HEIGHT), max(fields, vec2(1)) - 149 + vec2<i32>(top), whole != vec2(0u));
    return term_from_parts(sizes, heights, z >= vec2(SIGN));
}

// A short point, rounded to nearest. No part can be subnormal.
fn bits_of(point: Point) -> Bits {
    let size = vec2<u32>(abs(point.high));
    let top = firstLeadingBit(size | vec2(1u));
    // The leading bit adds one to the field, and rounding may add another.
    let field = vec2<u32>(vec2<i32>(top) + point.scale + (127 - 29 - 1));
    let unsigned_bits = (field << vec2(23u)) + (((size << (30u - top)) + 64u) >> vec2(7u));
    let parts = select(vec2(0u), unsigned_bits | select(vec2(0u), vec2(SIGN), point.high < Limb()), size != vec2(0u));
    return Bits(0u, parts.x, 0u, parts.y);
}
