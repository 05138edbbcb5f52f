// Between the bits of f64 numbers and the proof's own forms.

const MAX_SCALE = 900;
// That of a finite number is at most this.
const MAX_HEIGHT = 1024;

fn term_from(z: Bits) -> Term {
    let fields = vec2<i32>((z.yw >> vec2(20u)) & vec2(0x7ffu));
    let high = (z.yw & vec2(0xfffffu)) | select(vec2(0u), vec2(0x100000u), fields > vec2(0));
    let heights = select(vec2(ZERO_HEIGHT), max(fields, vec2(1)) - 1022, (high | z.xz) != vec2(0u));
    let first = Limb((high << vec2(4u)) | (z.xz >> vec2(28u)));
    let sizes = Words(first, Limb(z.xz >> vec2(2u)) & WORD_MASK, Limb((z.xz & vec2(3u)) << vec2(24u)));
    return term_from_parts(sizes, heights, z.yw >= vec2(SIGN));
}

// Exactly.
fn bits_of(point: Point) -> Bits {
    let is_negative = point.high < Limb();
    let low = select(point.low, -point.low, is_negative);
    let high = vec2<u32>(select(point.high, -point.high, is_negative) + (low >> vec2(23u)));
    let upper = high >> vec2(9u);
    let lower = (high << vec2(23u)) | vec2<u32>(low & Limb(0x7fffff));
    let top = select(firstLeadingBit(lower | vec2(1u)), firstLeadingBit(upper) + 32u, upper != vec2(0u));
    let places = (52u - top) & vec2(31u);
    let is_short = top <= vec2(20u);
    let leading = select((upper << places) | ((lower >> vec2(1u)) >> (31u - places)), lower << places, is_short);
    let trailing = select(lower << places, vec2(0u), is_short);
    let field = vec2<u32>(vec2<i32>(top) + point.scale + (1023 - 52));
    let head = select(vec2(0u), vec2(SIGN), is_negative) | (field << vec2(20u)) | (leading & vec2(0xfffffu));
    return select(Bits(), Bits(trailing.x, head.x, trailing.y, head.y), ((upper | lower) != vec2(0u)).xxyy);
}
