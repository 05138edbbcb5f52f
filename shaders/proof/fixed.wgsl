// Complex fixed-point numbers in integers, which are exact on every adapter. docs/proof.md has their bounds.

// The bits of a complex f64: the low and high word of the real part, then of the imaginary part.
alias Bits = vec4<u32>;
// The real and the imaginary part of one limb.
alias Limb = vec2<i32>;
// The sum of limb k times 2^(-13k). No limb reaches 2^13 in size, so a column of products stays below 2^30.
alias Fixed = array<Limb, 6>;

const LIMB = 13;
const LIMB_MASK = 0x1fff;
// The last place of a Fixed is 2 to the minus this.
const FRACTION = 65;

// Each part is below 2 to this power in size, and at least half that unless it is zero or subnormal.
fn heights(z: Bits) -> vec2<i32> {
    return vec2<i32>((z.yw >> vec2(20u)) & vec2(0x7ffu)) - 1022;
}

fn height(z: Bits) -> i32 {
    return max(heights(z).x, heights(z).y);
}

// The words moved down by `places`, or up if that is negative. WGSL takes a shift modulo 32.
fn shifted(words: vec2<u32>, places: vec2<i32>) -> vec2<u32> {
    let moved = select(words << vec2<u32>(-places), words >> vec2<u32>(places), places >= vec2(0));
    return select(vec2(0u), moved, abs(places) < vec2(32));
}

fn limb_at(high: vec2<u32>, low: vec2<u32>, place: vec2<i32>) -> Limb {
    return Limb(shifted(low, place) | shifted(high, place - 32)) & Limb(LIMB_MASK);
}

// z / 2^scale, cut toward zero. It must be below 2^13.
fn fixed(z: Bits, scale: i32) -> Fixed {
    let is_normal = heights(z) > vec2(-1022);
    let high = (z.yw & vec2(0xfffffu)) | select(vec2(0u), vec2(0x100000u), is_normal);
    let units = scale + 53 - max(heights(z), vec2(-1021));
    let signs = select(Limb(1), Limb(-1), z.yw >= vec2(0x80000000u));
    return Fixed(
        signs * limb_at(high, z.xz, units),
        signs * limb_at(high, z.xz, units - LIMB),
        signs * limb_at(high, z.xz, units - 2 * LIMB),
        signs * limb_at(high, z.xz, units - 3 * LIMB),
        signs * limb_at(high, z.xz, units - 4 * LIMB),
        signs * limb_at(high, z.xz, units - 5 * LIMB),
    );
}

fn overflow(limb: Limb) -> Limb {
    return limb >> vec2(u32(LIMB));
}

// The same number with only its first limb signed.
fn carried(a: Fixed) -> Fixed {
    let fourth = a[4] + overflow(a[5]);
    let third = a[3] + overflow(fourth);
    let second = a[2] + overflow(third);
    let first = a[1] + overflow(second);
    let mask = Limb(LIMB_MASK);
    return Fixed(a[0] + overflow(first), first & mask, second & mask, third & mask, fourth & mask, a[5] & mask);
}

fn minus(a: Fixed, b: Fixed) -> Fixed {
    return carried(Fixed(a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3], a[4] - b[4], a[5] - b[5]));
}

fn by(a: Limb, b: Limb) -> Limb {
    return Limb(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// a x + c, within 10 last places in each part.
fn times_plus(a: Fixed, x: Fixed, c: Fixed) -> Fixed {
    let beyond = by(a[1], x[5]) + by(a[2], x[4]) + by(a[3], x[3]) + by(a[4], x[2]) + by(a[5], x[1]);
    return carried(Fixed(
        c[0] + by(a[0], x[0]),
        c[1] + by(a[0], x[1]) + by(a[1], x[0]),
        c[2] + by(a[0], x[2]) + by(a[1], x[1]) + by(a[2], x[0]),
        c[3] + by(a[0], x[3]) + by(a[1], x[2]) + by(a[2], x[1]) + by(a[3], x[0]),
        c[4] + by(a[0], x[4]) + by(a[1], x[3]) + by(a[2], x[2]) + by(a[3], x[1]) + by(a[4], x[0]),
        c[5] + by(a[0], x[5]) + by(a[1], x[4]) + by(a[2], x[3]) + by(a[3], x[2]) + by(a[4], x[1]) + by(a[5], x[0])
            + overflow(beyond),
    ));
}

// A carried number below 16, times 2^scale, cut to f64. The proof judges the result, so it need not be exact.
fn to_bits(a: Fixed, scale: i32) -> Bits {
    let signs = select(Limb(1), Limb(-1), a[0] < Limb(0));
    let size = carried(Fixed(signs * a[0], signs * a[1], signs * a[2], signs * a[3], signs * a[4], signs * a[5]));
    let high = vec2<u32>((size[0] << vec2(28u)) | (size[1] << vec2(15u)) | (size[2] << vec2(2u)) | (size[3] >> vec2(11u)));
    let low = vec2<u32>((size[3] << vec2(21u)) | (size[4] << vec2(8u)) | (size[5] >> vec2(5u)));
    let top = select(vec2<i32>(firstLeadingBit(low)), vec2<i32>(firstLeadingBit(high)) + 32, high != vec2(0u));
    let upper = (shifted(high, top - 52) | shifted(low, top - 20)) & vec2(0xfffffu);
    let lower = shifted(high, top - 84) | shifted(low, top - 52);
    let field = vec2<u32>(clamp(top - 60 + scale + 1023, vec2(0), vec2(2047)));
    let head = select(vec2(0u), vec2(0x80000000u), signs < Limb(0)) | (field << vec2(20u)) | upper;
    let is_nonzero = (high | low) != vec2(0u);
    return select(Bits(0u), Bits(lower.x, head.x, lower.y, head.y), is_nonzero.xxyy);
}

// z 2^scale. A part that is subnormal or not finite gives zero.
fn widened(z: Complex, scale: i32) -> Bits {
    let words = bitcast<vec2<u32>>(z);
    let own = vec2<i32>((words >> vec2(23u)) & vec2(0xffu));
    let field = vec2<u32>(clamp(own - 127 + scale + 1023, vec2(0), vec2(2047)));
    let head = (words & vec2(0x80000000u)) | (field << vec2(20u)) | ((words >> vec2(3u)) & vec2(0xfffffu));
    let is_normal = (own > vec2(0)) & (own < vec2(255));
    return select(Bits(0u), Bits(words.x << 29u, head.x, words.y << 29u, head.y), is_normal.xxyy);
}

// z / 2^scale, which must be in f32's range. A part below 2^-100 gives zero.
fn narrowed(z: Bits, scale: i32) -> Complex {
    let field = heights(z) - scale + 126;
    let fraction = ((z.yw & vec2(0xfffffu)) << vec2(3u)) | (z.xz >> vec2(29u));
    let words = (z.yw & vec2(0x80000000u)) | (vec2<u32>(min(field, vec2(254))) << vec2(23u)) | fraction;
    return bitcast<Complex>(select(vec2(0u), words, (field > vec2(26)) & (heights(z) > vec2(-1022))));
}
