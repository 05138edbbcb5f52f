// Doyle and McMullen's iteration. Twin, with the explanations: src/quintic/iteration.rs.
// Loops over coefficients are written out, since some drivers move indexed arrays to slow memory.

const MAX_ROUNDS = 24u;
const SETTLED = 0.01;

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
