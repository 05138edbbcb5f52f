// Puts proved points in the promised form. The CPU's counterpart is src/proof/arrange.rs.

const SIGN = 0x80000000u;

fn is_real_row() -> bool {
    var imaginary = 0u;
    for (var k = 0u; k <= DEGREE; k++) {
        imaginary |= terms[k].z | (terms[k].w & ~SIGN);
    }
    return imaginary == 0u;
}

// Makes the points of a real row exactly real or exactly conjugate.
fn symmetrise() {
    var above = 0u;
    for (var i = 0u; i < degree; i++) {
        if (heights(points[i]).y + 2) * OCTAVE <= gaps[i] {
            points[i] = Bits(points[i].xy, 0u, 0u);
        } else if points[i].w < SIGN {
            corrected[above] = points[i];
            above++;
        }
    }
    // There are as many below the axis as above it.
    for (var i = 0u; i < degree; i++) {
        if points[i].w >= SIGN {
            above--;
            points[i] = corrected[above] | Bits(0u, 0u, 0u, SIGN);
        }
    }
}

// Words that compare, high before low, as the parts do. No part is a negative zero.
fn sort_key(z: Bits) -> Bits {
    return select(z | Bits(0u, SIGN, 0u, SIGN), ~z, z.yyww >= Bits(SIGN)).yxwz;
}

fn is_before(left: Bits, right: Bits) -> bool {
    let weights = vec4(8, 4, 2, 1);
    let a = sort_key(left);
    let b = sort_key(right);
    return dot(select(vec4(0), weights, a < b), vec4(1)) > dot(select(vec4(0), weights, a > b), vec4(1));
}

fn arrange() {
    if is_real_row() {
        symmetrise();
    }
    for (var i = 1u; i < degree; i++) {
        for (var j = i; j > 0u; j--) {
            let pair = array(points[j - 1u], points[j]);
            let is_swapped = is_before(pair[1], pair[0]);
            points[j - 1u] = select(pair[0], pair[1], is_swapped);
            points[j] = select(pair[1], pair[0], is_swapped);
        }
    }
}
