//! The shaders' bounds on moduli, distances, corrections and Bernstein coefficients, against exact arithmetic.

use num_complex::Complex64;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::full_offload::{POINT, every_adapter, exact, from_roots, harness, log, point_near, run};
use crate::engine::offload::assemble::{GAP_TO_CORRECTION, OCTAVE, Precision, solver_shader};
use crate::exact::dyadic::Dyadic;
use crate::gpu::{Shader, wgsl};

fn draw(runner: &mut TestRunner, range: std::ops::Range<f64>) -> f64 {
    range.new_tree(runner).unwrap().current()
}

/// Four integers as one value of a shader's input.
fn packed(words: [i32; 4]) -> Complex64 {
    bytemuck::cast(words)
}

fn dyadic([re, im]: [i32; 2], exponent: i32) -> Dyadic {
    Dyadic { re: re.into(), im: im.into(), exponent: exponent.into() }
}

#[test]
fn the_logarithms_bound_a_modulus_with_under_two_steps_to_spare() {
    let body = "let words = vec4<i32>(given[row]);
        let z = Rough(words.xy, words.z);
        seen[row] = Limb(log_below(z), log_above(z));";
    let mut runner = TestRunner::deterministic();
    let mut numbers = Vec::new();
    for trial in 0..6000 {
        let size = 2f64.powi(trial % 31);
        let parts = [(); 2].map(|()| (size * draw(&mut runner, -1.0..1.0)) as i32);
        numbers.push((parts, [0, -20_000, 20_000][trial as usize % 3]));
    }
    let cases: Vec<_> = numbers.iter().map(|&([re, im], exponent)| vec![packed([re, im, exponent, 0])]).collect();
    for gpu in every_adapter() {
        let mut spare_below = f64::MAX;
        let mut spare_above = f64::MAX;
        for (seen, &(parts, exponent)) in run(&gpu, &harness(1, body), &cases, 1).iter().zip(&numbers) {
            let [below, above] = seen[0].map(f64::from);
            // Each part may be a unit higher, and for the lower bound four more units off either way.
            let least = parts.map(|part| 0.clamp(part - 4, part + 5));
            let greatest = parts.map(|part| part.abs().max((part + 1).abs()));
            if least == [0, 0] {
                assert!(below < -1e7, "{parts:?}");
            } else {
                spare_below = spare_below.min(log(&dyadic(least, exponent)) - below);
            }
            spare_above = spare_above.min(above - log(&dyadic(greatest, exponent)));
        }
        assert!((0.0..2.0).contains(&spare_below), "{spare_below}");
        assert!((0.0..2.0).contains(&spare_above), "{spare_above}");
    }
}

#[test]
fn the_distance_between_two_points_is_at_least_its_bound() {
    let body = format!(
        "var at = 4u * row;
        let first = {POINT};
        at += 2u;
        seen[row] = Limb(log_below(difference(first, {POINT})), 0);"
    );
    let mut runner = TestRunner::deterministic();
    let mut cases = Vec::new();
    let mut truths = Vec::new();
    for trial in 0..3000 {
        // The scale changes at the square root of two, so many of these pairs have two scales.
        let size = 2f64.powf([0.5, -899.5, 899.5][trial % 3]);
        let centre = Complex64::from_polar(size, draw(&mut runner, 0.0..6.3));
        let distance = size * draw(&mut runner, -29.0..1.0).exp2();
        let [first, second] = [(); 2].map(|()| centre + Complex64::from_polar(distance, draw(&mut runner, 0.0..6.3)));
        let (first_words, first) = point_near(first);
        let (second_words, second) = point_near(second);
        cases.push([first_words, second_words].concat());
        truths.push(log(&(&first - &second)));
    }
    for gpu in every_adapter() {
        let seen = run(&gpu, &harness(1, &body), &cases, 1);
        let spares = seen.iter().zip(&truths).map(|(seen, truth)| truth - f64::from(seen[0][0]));
        let least_spare = spares.fold(f64::MAX, f64::min);
        assert!((0.0..1.0).contains(&least_spare), "{least_spare}");
    }
}

#[test]
fn a_point_passes_only_if_its_correction_is_small_beside_its_gap() {
    // With the whole of a root's size as the budget, only the gaps decide.
    let body = format!(
        "let start = row * (3u * DEGREE + 1u);
terms[0] = term_from(given[start]);
for (var k = 0u; k < DEGREE; k++) {{ // unrolled
    terms[k + 1u] = term_from(given[start + k + 1u]);
    let at = start + DEGREE + 1u + 2u * k;
    points[k] = {POINT};
}}
seen[row] = Limb(i32(sweep(0, false)));"
    );
    let mut cases = Vec::new();
    let mut shares = Vec::new();
    for trial in 0..600 {
        let scale = 2f64.powi([0, -500, 500][trial % 3]);
        let roots = [Complex64::new(scale, 0.0), Complex64::new(scale, 0.5 * scale)];
        // Where every other point is a root, a point's correction is its distance from its own.
        let correction = Complex64::from_polar(scale * trial as f64 / 30_000.0, trial as f64);
        let moved = roots[0] + correction;
        let limit = (moved - roots[1]).norm() / (GAP_TO_CORRECTION * roots.len()) as f64;
        shares.push(correction.norm() / limit);
        cases.push([&from_roots(&roots)[..], &point_near(moved).0, &point_near(roots[1]).0].concat());
    }
    // The enclosure needs the corrections over their gaps to add up to less than a sixteenth.
    const { assert!(GAP_TO_CORRECTION > 16) };
    for gpu in every_adapter() {
        let verdicts = run(&gpu, &harness(2, &body), &cases, 1);
        let passed = shares.iter().zip(&verdicts).filter(|(_, verdict)| verdict[0][0] == 1);
        let largest = passed.map(|(&share, _)| share).fold(0.0, f64::max);
        assert!((0.75..1.0).contains(&largest), "{largest}");
    }
}

/// The module's search, made to show a piece's rounded ends, and each Bernstein coefficient with its bound.
fn bernstein_harness(degree: usize) -> Shader {
    let entry = "@group(0) @binding(0) var<storage, read> given: array<Bits>;
@group(0) @binding(1) var<storage, read_write> seen: array<Limb>;
const degree = DEGREE;
var<private> shown: u32;
@compute @workgroup_size(WORKGROUP) fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let start = id.x * (DEGREE + 2u);
    shown = 2u * start;
    for (var k = 0u; k <= DEGREE; k++) { // unrolled
        terms[k] = term_from(given[start + k].xy);
    }
    let keys = vec2<i32>(given[start + DEGREE + 1u].xy);
    most_roots(keys.x, keys.y);
}";
    let show = "seen[shown] = Limb(halves.x, halves.y + 1);
        seen[shown + 1u] = Limb(scale - 25, unit);
        let words = words_of(sums[j].limbs);
        seen[shown + 2u * j + 2u] = Limb(words[0].x, words[1].x);
        seen[shown + 2u * j + 3u] = Limb(select(0, words[WORDS - 1u].x, WORDS == 3u), error);
        let known = sign_beyond(coefficient, error);";
    solver_shader(degree, Precision::Single, None, &[], &[wgsl!("interval/search"), entry])
        .edited(|source| source.replace("let known = sign_beyond(coefficient, error);", show))
}

/// The coefficients in y of ((1 + y)/2)ⁿ p((a + by)/(1 + y)), lowest power first.
fn scaled_bernstein(row: &[f32], ends: &[Dyadic; 2]) -> Vec<Dyadic> {
    let times_linear = |terms: &[Dyadic], [a, b]: &[Dyadic; 2]| {
        let mut product = vec![Dyadic::default(); terms.len() + 1];
        for (j, term) in terms.iter().enumerate() {
            let half = term * &exact(0.5.into());
            product[j] = &product[j] + &(&half * a);
            product[j + 1] = &half * b;
        }
        product
    };
    let mut sums = vec![exact(f64::from(row[0]).into())];
    let mut binomials = vec![Dyadic::integer(1)];
    for &term in &row[1..] {
        sums = times_linear(&sums, ends);
        binomials = times_linear(&binomials, &[Dyadic::integer(1), Dyadic::integer(1)]);
        for (sum, binomial) in sums.iter_mut().zip(&binomials) {
            *sum = &*sum + &(binomial * &exact(f64::from(term).into()));
        }
    }
    sums
}

#[test]
fn the_modules_bernstein_coefficients_are_within_their_bound() {
    let mut runner = TestRunner::deterministic();
    for (degree, floor) in [(1, 0.035), (8, 0.017), (20, 0.007)] {
        let mut rows = Vec::new();
        let mut cases = Vec::new();
        for trial in 0..192 {
            let size = 2f64.powi([0, -120, 120][trial % 3]);
            // Coefficients of very different sizes lose bits when they are aligned.
            let mut term = || (size * draw(&mut runner, -1.0..1.0) * draw(&mut runner, -40.0..0.0).exp2()) as f32;
            let row: Vec<_> = (0..=degree).map(|_| term()).collect();
            let start = draw(&mut runner, -30.0..-1.0).exp2() as f32;
            let end = draw(&mut runner, 0.5..1.0) as f32;
            let mut case: Vec<_> = row.iter().map(|term| packed([term.to_bits() as i32, 0, 0, 0])).collect();
            case.push(packed([start.to_bits() as i32, end.to_bits() as i32, 0, 0]));
            cases.push(case);
            rows.push(row);
        }
        for gpu in every_adapter() {
            let mut largest = 0f64;
            for (seen, row) in run(&gpu, &bernstein_harness(degree), &cases, 2 * degree + 4).iter().zip(&rows) {
                let [end_exponent, unit] = seen[1];
                let ends = seen[0].map(|end| dyadic([end, 0], end_exponent));
                for (shown, truth) in seen[2..].chunks(2).zip(scaled_bernstein(row, &ends)) {
                    let [first, second] = shown[0];
                    let [third, bound] = shown[1];
                    let word = |(word, places): (i32, i32)| dyadic([word, 0], unit - places);
                    let value: Dyadic = [(first, 13), (second, 39), (third, 65)].into_iter().map(word).sum();
                    let share = ((log(&(&value - &truth)) - f64::from(bound)) / OCTAVE).exp2();
                    largest = largest.max(share);
                }
            }
            assert!((floor..1.0).contains(&largest), "degree {degree}: {largest}");
        }
    }
}
