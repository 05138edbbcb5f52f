// The polynomial g of the iteration. Twin, with the explanations: src/quintic/chart.rs.

alias Vertices = array<Complex, 13>;

struct Chart {
    g: Vertices,
    weight: Complex,
    start: Complex,
}

fn chart_near_one(z: Complex, d: Complex, root_d: Complex, modulus_d: f32) -> Chart {
    let radius = 2.7 * rough_power(modulus_d, 0.2);
    let shrink = 1.0 / radius;
    let d1 = d * shrink;
    let d2 = d1 * shrink;
    let d3 = d2 * shrink;
    let d4 = d3 * shrink;
    let d5 = d4 * shrink;
    let d10 = square(d5);
    let g = Vertices(
        mul(mul(d10, d1), cubic(d, 91125.0, -281124.0, 288496.0, -98496.0)),
        mul(d10, cubic(d, 205740.0, -663648.0, 706752.0, -248832.0)),
        mul(mul(d5, d4), cubic(d, 133650.0, -508464.0, 602976.0, -228096.0)),
        mul(mul(d5, d3), quadratic(d, -124740.0, 220000.0, -95040.0)),
        mul(mul(d5, d2), quadratic(d, -66825.0, 91080.0, -23760.0)),
        mul(mul(d5, d1), -40392.0 * d + real(41184.0)),
        mul(d5, quadratic(d, -5940.0, -12144.0, 19008.0)),
        mul(d4, -8712.0 * d + real(9504.0)),
        mul(d3, -1485.0 * d + real(1980.0)),
        220.0 * d2,
        66.0 * d1,
        real(12.0),
        real(radius),
    );
    let root = rough_root(root_d, sqrt(modulus_d), 2.5, 0.7265425);
    let start = (mul(root, 0.0498 * root + 0.1859 * d - real(0.9076)) - 0.3194 * d) * shrink;
    return Chart(g, mul(z, d3), start);
}

fn chart_near_zero(z: Complex, d: Complex, root_d: Complex) -> Chart {
    let size = clamp(modulus_above(z), 1e-36, 1e36);
    let shrink = 1.0 / (2.6 * max(rough_power(size, 1.0 / 3.0), sqrt(size)));
    let z1 = z * shrink;
    let a = z1 * shrink;
    let b = a * shrink;
    let a2 = square(a);
    let b2 = square(b);
    let ab = mul(a, b);
    let a3 = mul(a2, a);
    let g = Vertices(
        mul(a3, 91125.0 * a3 - 193536.0 * b2) + 102400.0 * square(b2),
        mul(ab, 61560.0 * a3 - 61440.0 * b2),
        mul(a2, 133056.0 * b2 - 133650.0 * a3),
        mul(b, 142560.0 * a3 - 140800.0 * b2),
        mul(a, 63360.0 * b2 - 66825.0 * a3),
        4752.0 * mul(a2, b),
        5940.0 * a3 - 10560.0 * b2,
        3168.0 * ab,
        -1485.0 * a2,
        440.0 * b,
        -66.0 * a,
        real(0.0),
        ONE,
    );
    return Chart(g, mul(d, b), div(z1, 2.147 * root_d + real(1.556)));
}

fn choose_chart(z: Complex, d: Complex) -> Chart {
    let modulus_d = clamp(modulus(d), 1e-36, 1e36);
    let root_d = sqrt_given(d, modulus_d);
    if modulus_d < 0.5 {
        return chart_near_one(z, d, root_d, modulus_d);
    }
    return chart_near_zero(z, d, root_d);
}
