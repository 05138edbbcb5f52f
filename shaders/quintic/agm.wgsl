// Bartlett's route through the AGM. Twin, with the explanations: src/quintic/agm.rs.

const STEPS_FOR_MODULUS = 5u;
const STEPS_FOR_COMPLEMENT = 3u;

fn agm(start: Complex, steps: u32) -> Complex {
    var a = ONE;
    var b = start;
    for (var done = 0u; done < steps; done++) {
        let mean = 0.5 * (a + b);
        b = toward(complex_sqrt(mul(a, b)), mean);
        a = mean;
    }
    return 0.5 * (a + b);
}

fn period_ratio(k2: Complex) -> Complex {
    return times_i(div(agm(complex_sqrt(ONE - k2), STEPS_FOR_COMPLEMENT), agm(complex_sqrt(k2), STEPS_FOR_MODULUS)));
}

fn rogers_ramanujan(tau: Complex) -> Complex {
    let root = complex_exp(times_i(tau) * (6.283185307 / 5.0));
    let q = mul(square(square(root)), root);
    let q2 = square(q);
    let third_level = mul(q2, q) + ONE;
    let top = third_level + q2;
    return div(mul(root, top), mul(q, third_level) + top);
}

fn vertex_form(z: Complex, z5: Complex) -> Complex {
    return mul(z, quadratic(z5, 1.0, 11.0, -1.0));
}

fn edge_form(z5: Complex) -> Complex {
    let high = mul(quadratic(z5, 1.0, 522.0, -10005.0), square(square(z5)));
    return high + quadratic(z5, -10005.0, -522.0, 1.0);
}

fn octahedral_values(z: Complex) -> Five {
    let z2 = square(z);
    let z4 = square(z2);
    let z5 = mul(z4, z);
    let terms = array(-5.0 * z4, 2.0 * z5 + ONE, mul(z, z5 - real(2.0)), -5.0 * z2);
    var values: Five;
    for (var k = 0u; k < 5u; k++) {
        values[k] = turn(terms[0], k) + turn(terms[1], 2u * k) + turn(terms[2], 3u * k) + turn(terms[3], 4u * k);
    }
    return values;
}

fn brioschi_roots(z: Complex, d: Complex) -> Five {
    let curve = find_curve(z, d);
    let point = rogers_ramanujan(period_ratio(curve.k2));
    let point5 = mul(square(square(point)), point);
    let vertex = vertex_form(point, point5);
    let inverse = recip(vertex);
    let factor = toward(mul(curve.root_k, complex_sqrt(inverse)), mul(square(vertex), conj(edge_form(point5))));
    var found = octahedral_values(point);
    for (var k = 0u; k < 5u; k++) {
        found[k] = best_root(mul(square(found[k]), inverse), mul(found[k], factor));
    }
    return found;
}
