// Doyle and McMullen's iteration. Twin, with the explanations: src/quintic/iteration.rs.
// Loops over coefficients are written out, since some drivers move indexed arrays to slow memory.

const MAX_ROUNDS = 24u;
const SETTLED = 0.01;

struct Step {
    point: Complex,
    value: Complex,
    image: Complex,
}

fn reversed(g: Vertices) -> Vertices {
    return Vertices(g[12], g[11], g[10], g[9], g[8], g[7], g[6], g[5], g[4], g[3], g[2], g[1], g[0]);
}

// A polynomial's value and slope, one step of Horner's rule further.
fn with_term(sums: vec4<f32>, point: Complex, term: Complex) -> vec4<f32> {
    return vec4(mul(sums.xy, point) + term, mul(sums.zw, point) + sums.xy);
}

// WGSL has a `step` of its own.
fn take_step(g: Vertices, point: Complex) -> Step {
    var sums = vec4(mul(g[12], point) + g[11], g[12]);
    sums = with_term(sums, point, g[10]);
    sums = with_term(sums, point, g[9]);
    sums = with_term(sums, point, g[8]);
    sums = with_term(sums, point, g[7]);
    sums = with_term(sums, point, g[6]);
    sums = with_term(sums, point, g[5]);
    sums = with_term(sums, point, g[4]);
    sums = with_term(sums, point, g[3]);
    sums = with_term(sums, point, g[2]);
    sums = with_term(sums, point, g[1]);
    sums = with_term(sums, point, g[0]);
    return Step(point, sums.xy, div(sums.zw, mul(sums.zw, point) - 12.0 * sums.xy));
}

fn settle(chart: Chart) -> Step {
    var outward = take_step(chart.g, chart.start);
    for (var done = 0u; done < MAX_ROUNDS; done++) {
        let next = take_step(reversed(chart.g), outward.image).image;
        let moved = next - outward.point;
        outward = take_step(chart.g, next);
        if dot(moved, moved) <= SETTLED * SETTLED {
            break;
        }
    }
    return outward;
}

fn mu(chart: Chart, outward: Step) -> array<Complex, 2> {
    let g = chart.g;
    let s = outward.point;
    let u = outward.image;
    var near_third = 1320.0 * g[12];
    near_third = mul(near_third, s) + 990.0 * g[11];
    near_third = mul(near_third, s) + 720.0 * g[10];
    near_third = mul(near_third, s) + 504.0 * g[9];
    near_third = mul(near_third, s) + 336.0 * g[8];
    near_third = mul(near_third, s) + 210.0 * g[7];
    near_third = mul(near_third, s) + 120.0 * g[6];
    near_third = mul(near_third, s) + 60.0 * g[5];
    near_third = mul(near_third, s) + 24.0 * g[4];
    near_third = mul(near_third, s) + 6.0 * g[3];
    var far_third = 6.0 * g[3];
    far_third = mul(far_third, u) + 24.0 * g[4];
    far_third = mul(far_third, u) + 60.0 * g[5];
    far_third = mul(far_third, u) + 120.0 * g[6];
    far_third = mul(far_third, u) + 210.0 * g[7];
    far_third = mul(far_third, u) + 336.0 * g[8];
    far_third = mul(far_third, u) + 504.0 * g[9];
    far_third = mul(far_third, u) + 720.0 * g[10];
    far_third = mul(far_third, u) + 990.0 * g[11];
    far_third = mul(far_third, u) + 1320.0 * g[12];
    let far = div(far_third, take_step(reversed(g), u).value);
    let weight = chart.weight * (100.0 / 1320.0);
    return array(mul(weight, div(near_third, outward.value)), mul(weight, mul(far, mul(square(u), u))));
}

fn select_roots(chart: Chart, outward: Step) -> array<Complex, 2> {
    let ends = mu(chart, outward);
    let mean = 0.1 * (ends[0] + ends[1]);
    let offset = times_i(ends[0] - ends[1]) * (sqrt(15.0) / 90.0);
    return array(mean + offset, mean - offset);
}

fn brioschi_roots(z: Complex, d: Complex) -> array<Complex, 2> {
    let chart = choose_chart(z, d);
    return select_roots(chart, settle(chart));
}
