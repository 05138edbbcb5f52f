// Doyle and McMullen's iteration. Twin, with the explanations: src/quintic/iteration.rs.
// Loops over coefficients are written out, since some drivers move indexed arrays to slow memory.

const MAX_ROUNDS = 24u;
const SETTLED = 0.01;

// The point p/q of the Riemann sphere, with q real and the largest part equal to 1.
struct Point {
    p: Complex,
    q: f32,
}

alias Vertices = array<Complex, 13>;

struct Chart {
    g: Vertices,
    weight: Complex,
    start: Point,
}

// Two polynomials in the course of Horner's rule, and the power of q that their next terms take.
struct Sums {
    first: Complex,
    second: Complex,
    power: f32,
}

fn horner_step(sums: Sums, point: Point, first: Complex, second: Complex) -> Sums {
    return Sums(
        mul(sums.first, point.p) + first * sums.power,
        mul(sums.second, point.p) + second * sums.power,
        sums.power * point.q,
    );
}

fn normalise(top: Complex, bottom: Complex) -> Point {
    let nudged = bottom + real(sqrt(GUARD));
    let p = mul(top, conj(nudged));
    let q = dot(nudged, nudged);
    let shrink = 1.0 / (max(modulus_below(p), q) + GUARD);
    return Point(p * shrink, q * shrink);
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
    return Chart(g, mul(z, d3), Point(start, 1.0));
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
    return Chart(g, mul(d, b), normalise(z1, 2.147 * root_d + real(1.556)));
}

fn choose_chart(z: Complex, d: Complex) -> Chart {
    let modulus_d = clamp(modulus(d), 1e-36, 1e36);
    let root_d = sqrt_given(d, modulus_d);
    if modulus_d < 0.5 {
        return chart_near_one(z, d, root_d, modulus_d);
    }
    return chart_near_zero(z, d, root_d);
}

fn apply_map(g: Vertices, point: Point) -> Point {
    var sums = Sums(12.0 * g[12], g[11], point.q);
    sums = horner_step(sums, point, 11.0 * g[11], 2.0 * g[10]);
    sums = horner_step(sums, point, 10.0 * g[10], 3.0 * g[9]);
    sums = horner_step(sums, point, 9.0 * g[9], 4.0 * g[8]);
    sums = horner_step(sums, point, 8.0 * g[8], 5.0 * g[7]);
    sums = horner_step(sums, point, 7.0 * g[7], 6.0 * g[6]);
    sums = horner_step(sums, point, 6.0 * g[6], 7.0 * g[5]);
    sums = horner_step(sums, point, 5.0 * g[5], 8.0 * g[4]);
    sums = horner_step(sums, point, 4.0 * g[4], 9.0 * g[3]);
    sums = horner_step(sums, point, 3.0 * g[3], 10.0 * g[2]);
    sums = horner_step(sums, point, 2.0 * g[2], 11.0 * g[1]);
    sums = horner_step(sums, point, g[1], 12.0 * g[0]);
    return normalise(-sums.second, sums.first);
}

fn separation(a: Point, b: Point) -> f32 {
    let difference = a.p * b.q - b.p * a.q;
    return dot(difference, difference);
}

fn settle(g: Vertices, start: Point) -> Point {
    var point = start;
    for (var done = 0u; done < MAX_ROUNDS; done++) {
        let next = apply_map(g, apply_map(g, point));
        let moved = separation(point, next) > SETTLED * SETTLED;
        point = next;
        if !moved {
            break;
        }
    }
    return point;
}

fn mu(chart: Chart, point: Point) -> Complex {
    let g = chart.g;
    var sums = Sums(g[12], 1320.0 * g[12], point.q);
    sums = horner_step(sums, point, g[11], 990.0 * g[11]);
    sums = horner_step(sums, point, g[10], 720.0 * g[10]);
    sums = horner_step(sums, point, g[9], 504.0 * g[9]);
    sums = horner_step(sums, point, g[8], 336.0 * g[8]);
    sums = horner_step(sums, point, g[7], 210.0 * g[7]);
    sums = horner_step(sums, point, g[6], 120.0 * g[6]);
    sums = horner_step(sums, point, g[5], 60.0 * g[5]);
    sums = horner_step(sums, point, g[4], 24.0 * g[4]);
    sums = horner_step(sums, point, g[3], 6.0 * g[3]);
    let third = sums.second;
    sums = horner_step(sums, point, g[2], real(0.0));
    sums = horner_step(sums, point, g[1], real(0.0));
    sums = horner_step(sums, point, g[0], real(0.0));
    return mul(chart.weight, div(third, sums.first) * (point.q * point.q * point.q * (100.0 / 1320.0)));
}

fn select_roots(chart: Chart, limit: Point) -> array<Complex, 2> {
    let first = mu(chart, limit);
    let second = mu(chart, apply_map(chart.g, limit));
    let mean = 0.1 * (first + second);
    let offset = times_i(first - second) * (sqrt(15.0) / 90.0);
    return array(mean + offset, mean - offset);
}

fn brioschi_roots(z: Complex, d: Complex) -> array<Complex, 2> {
    let chart = choose_chart(z, d);
    return select_roots(chart, settle(chart.g, chart.start));
}
