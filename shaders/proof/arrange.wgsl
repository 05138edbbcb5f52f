// Puts proved roots in the promised form. The CPU's counterpart is src/proof/arrange.rs.

// The bits of a complex float: the low and high word of the real part, then of the imaginary part.
// An f32 is a high word.
alias Bits = vec4<u32>;

var<private> found: array<Bits, DEGREE>;

const SIGN = 0x80000000u;

// Makes the roots of a real row exactly real or exactly conjugate. There are as many below the axis as above it.
fn symmetrise() {
    var stack: array<Bits, PAIRS>;
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        let is_real = ((on_axis >> i) & 1u) == 1u;
        found[i] = select(found[i], Bits(found[i].xy, 0u, 0u), is_real);
        let is_above = !is_real & (found[i].w < SIGN);
        for (var k = 1u; k < PAIRS; k++) { // unrolled
            stack[PAIRS - k] = select(stack[PAIRS - k], stack[PAIRS - k - 1u], is_above);
        }
        stack[0] = select(stack[0], found[i], is_above);
    }
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        let is_below = found[i].w >= SIGN;
        found[i] = select(found[i], stack[0] | Bits(0u, 0u, 0u, SIGN), is_below);
        for (var k = 1u; k < PAIRS; k++) { // unrolled
            stack[k - 1u] = select(stack[k - 1u], stack[k], is_below);
        }
    }
}

// Words that compare as the parts do, and back. No part is a negative zero.
fn sort_key(z: Bits) -> vec4<i32> {
    let words = bitcast<vec4<i32>>(z);
    let flips = (words.yyww >> vec4(31u)) & vec4(-1, 0x7fffffff, -1, 0x7fffffff);
    return words ^ flips ^ bitcast<vec4<i32>>(Bits(SIGN, 0u, SIGN, 0u));
}

fn is_before(a: vec4<i32>, b: vec4<i32>) -> bool {
    let less = a < b;
    let same = a == b;
    return less.y | (same.y & (less.x | (same.x & (less.w | (same.w & less.z)))));
}

fn sort() {
    var keys: array<vec4<i32>, DEGREE>;
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        keys[i] = sort_key(found[i]);
    }
    for (var done = 1u; done < DEGREE; done++) {
        for (var i = 1u; i < DEGREE; i++) { // unrolled
            let before = keys[i - 1u];
            let is_swapped = is_before(keys[i], before);
            keys[i - 1u] = select(before, keys[i], is_swapped);
            keys[i] = select(keys[i], before, is_swapped);
        }
    }
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        found[i] = bitcast<Bits>(sort_key(bitcast<Bits>(keys[i])));
    }
}
