//! The interval route for rows in Bernstein's basis: its roots against Sturm's counts, and its bounds.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::interval::{assert_roots_of, factor, multiply};
use super::interval_bounds::first;
use super::scaling::draw;
use super::tightness::{Tightness, exact, modulus};
use crate::batch::options::{Basis, Options, Order};
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{MAX_BLOCK_DEGREE, Rows};
use crate::engine::plan::Plan;
use crate::engine::setup::Engine;
use crate::exact::basis::polynomial_of;
use crate::exact::dyadic::Dyadic;
use crate::interval::bernstein::Bernstein;
use crate::interval::ends::{Interval, Intervals};
use crate::interval::polynomial::{BINOMIALS, Form, Polynomial};
use crate::lanes::{Doubles, Isa, Lane, Vector, vectorise};
use crate::proof::budget::ROUNDOFF;

const TERMS: usize = MAX_BLOCK_DEGREE + 1;
const WHOLE: (f64, f64) = (0.0, 1.0);

fn curves(points: &[f64], degree: usize) -> Rows<'_> {
    Rows::new(points, degree, Order::Ascending).in_basis(Basis::Bernstein)
}

fn solve(isa: Isa, rows: Rows, intervals: Intervals) -> (Vec<f64>, Vec<Outcome>) {
    let plan = Plan { isa, ..Plan::new(&Options::default().basis(Basis::Bernstein), rows.degree) };
    let mut roots = vec![0.0; rows.len() * rows.degree];
    let outcomes = Engine { plan, pool: None }.real_roots(rows, intervals, &mut roots);
    (roots, outcomes)
}

/// How the rows ended on each instruction set, once their roots are seen to be right.
fn checked_outcomes(points: &[f64], degree: usize, (low, high): (f64, f64)) -> Vec<Outcome> {
    let rows = curves(points, degree);
    let mut all_outcomes = Vec::new();
    for isa in Isa::all() {
        let (roots, outcomes) = solve(isa, rows, Interval { low, high }.for_every_row());
        for (index, (row, places)) in points.chunks(degree + 1).zip(roots.chunks(degree)).enumerate() {
            assert_roots_of(&polynomial_of(rows, index), row, (low, high), places);
        }
        all_outcomes.extend(outcomes);
    }
    all_outcomes
}

/// The points of a multiple of a row of powers, highest first. They are exact for short terms up to degree 10.
fn points_of(powers: &[f64]) -> Vec<f64> {
    let degree = powers.len() - 1;
    let weight = |k: usize, j: usize| BINOMIALS[k][j] * (2520.0 / BINOMIALS[degree][j]);
    (0..=degree).map(|k| (0..=k).map(|j| weight(k, j) * powers[degree - j]).sum()).collect()
}

fn random_points(runner: &mut TestRunner, count: usize) -> Vec<f64> {
    (0..count).map(|_| draw(runner, -1.0..1.0)).collect()
}

#[test]
fn a_curves_counts_and_roots_are_exact_on_beside_and_between_the_ends() {
    let mut runner = TestRunner::deterministic();
    for (degree, count) in [(1, 20), (2, 50), (3, 100), (4, 50), (5, 100), (9, 6)] {
        for ends in [WHOLE, (0.1, 0.7), (0.0, 0.25), (0.5, 1.0), (1.0, 1.0), (0.0, 0.0)] {
            let factors = prop::collection::vec(factor(ends), degree.max(2) - 1..=degree);
            let mut draw = || points_of(&multiply(&factors.new_tree(&mut runner).unwrap().current(), degree));
            let points: Vec<_> = (0..count).flat_map(|_| draw()).collect();
            let outcomes = checked_outcomes(&points, degree, ends);
            // Otherwise this would test only the fallback.
            let isolated = outcomes.iter().filter(|&&outcome| outcome == Outcome::Interval).count();
            assert!(isolated * 4 > outcomes.len() || degree > 5 || ends.0 == ends.1, "{isolated} at {degree}");
        }
    }
}

#[test]
fn random_curves_are_settled_by_the_route_and_are_right_at_both_ends_of_the_range() {
    let mut runner = TestRunner::deterministic();
    for degree in 1..=MAX_BLOCK_DEGREE {
        let points = random_points(&mut runner, degree + 1);
        let ends = [WHOLE, (0.1, 0.7)][degree % 2];
        let scales: &[f64] = if degree <= 5 { &[1.0, 1e-270, 1e288, 1e-318, 1e308] } else { &[1.0] };
        for scale in scales {
            let scaled: Vec<_> = points.iter().map(|point| point * scale).collect();
            let is_settled = checked_outcomes(&scaled, degree, ends).iter().all(|&end| end == Outcome::Interval);
            assert!(is_settled || !(1e-280..1e290).contains(scale), "{scaled:?}");
        }
    }
    // The square of the first root underflows, and the others lie closer to an end than any float.
    for points in [[-1e-100, 0.0, 1e280], [-1e-300, 1.0, 1.0], [1.0, 1.0, -1e-300]] {
        checked_outcomes(&points, 2, WHOLE);
    }
}

#[test]
fn curves_that_meet_zero_exactly_or_have_a_lower_degree_stay_on_the_route() {
    for points in [
        &[92.2, -42.6, 34.5, 0.0][..],
        &[0.0, 34.5, -42.6, 92.2],
        &[0.0, 0.3, -0.7, 0.0],
        &[0.0, 1e-30, 1.0, 1.0],
        &[0.1, -0.7, 0.7, -0.1],
        &[-1.0, 0.0, 1.0, 2.0],
        &[3.0, -1.0, -2.0, 0.0],
        &[0.1; 21],
    ] {
        let outcomes = checked_outcomes(points, points.len() - 1, WHOLE);
        assert!(outcomes.iter().all(|&outcome| outcome == Outcome::Interval), "{points:?}");
    }
    let whole = Interval { low: 0.0, high: 1.0 };
    assert!(solve(Isa::best(), curves(&[92.2, -42.6, 34.5, 0.0], 3), whole.for_every_row()).0.contains(&1.0));
}

#[test]
fn a_multiple_root_is_counted_as_a_fallback_and_an_interval_beyond_the_curve_is_not() {
    let fallback = Outcome::Rescued(Rescue::AllRoots);
    for points in [[0.0, 0.0, 1.0], [1.0, -1.0, 1.0], [1.0, -2.0, 4.0]] {
        assert!(checked_outcomes(&points, 2, WHOLE).iter().all(|&outcome| outcome == fallback));
    }
    // As powers, this row would have no root beyond 1.
    for ends in [(0.0, f64::INFINITY), (0.0, 2.0), (-0.5, 1.0)] {
        let outcomes = checked_outcomes(&[0.001, 1.0, 0.001, 100.0], 3, ends);
        assert!(outcomes.iter().all(|&outcome| outcome != fallback && outcome != Outcome::Interval));
    }
}

#[test]
fn a_curve_has_the_same_bits_and_route_alone_as_among_others() {
    let mut runner = TestRunner::deterministic();
    let mut points = random_points(&mut runner, 6 * 300);
    points.iter_mut().step_by(7).for_each(|point| *point = 0.0);
    let lows = [0.0, 0.0, 0.3].repeat(100);
    let highs = [1.0, 1.0, 0.9, 1.0].repeat(75);
    let rows = curves(&points, 5);
    let intervals = Intervals::new(&lows, &highs, 300).unwrap();
    let (roots, outcomes) = solve(Isa::best(), rows, intervals);
    for (index, places) in roots.chunks(5).enumerate() {
        let (alone, outcome) = solve(Isa::best(), rows.slice(index..index + 1), intervals.slice(index..index + 1));
        assert_eq!((format!("{alone:?}"), outcome[0]), (format!("{places:?}"), outcomes[index]));
    }
}

/// A curve, and a piece whose lower end is where it is evaluated.
struct Case {
    points: Vec<f64>,
    low: f64,
    high: f64,
}

/// Curves whose terms add up and curves whose terms cancel, some at the ends of the range.
fn cases() -> Vec<Case> {
    let mut runner = TestRunner::deterministic();
    let mut cases = Vec::new();
    for degree in 1..=MAX_BLOCK_DEGREE {
        for turn in 0..12 + 600 / (degree * degree) {
            let low = draw(&mut runner, 0.0..1.0f64).powi(3);
            let high = (low + 0.5f64.powi(draw(&mut runner, 1..20))).min(1.0);
            let level = [1.0, 1e-315, 1e287][turn % 3] * draw(&mut runner, 1.0..1.1);
            let root = if turn % 2 == 0 { low } else { -1e3 };
            let points = (0..=degree).map(|k| level * (k as f64 / degree as f64 - root) / root.abs().max(1.0));
            cases.push(Case { points: points.collect(), low, high });
        }
    }
    cases
}

/// What the route computes for a case, each with its bound.
struct Computed {
    value: (f64, f64),
    compensated: (f64, f64),
    polygon: ([f64; TERMS], f64),
}

#[inline(always)]
fn compute<L: Vector<Element = f64>>(like: L, case: &Case) -> Computed {
    let degree = case.points.len() - 1;
    let mut terms = [like; TERMS];
    for k in 0..=degree {
        terms[k] = like.constant(case.points[degree - k]);
    }
    let curve = Bernstein::polynomial(&terms[..=degree]);
    let low = like.constant(case.low);
    let polygon = curve.polygon::<TERMS>(low, like.constant(case.high));
    let mut points = [0.0; TERMS];
    for j in 0..TERMS {
        points[j] = first(polygon.points[j]);
    }
    let [plain, _] = curve.either_side::<false>(low, like.constant(0.0));
    let compensated = curve.compensated(low);
    Computed {
        value: (first(plain.value), first(plain.error)),
        compensated: (first(compensated.value), first(compensated.error)),
        polygon: (points, first(polygon.error)),
    }
}

fn on_each_instruction_set(case: &Case) -> impl Iterator<Item = Computed> {
    Isa::all().into_iter().map(|isa| vectorise!(isa, simd => compute(Doubles::<_, 1>::zero(simd), case)))
}

/// Point `j` of the piece's polygon comes from `j` steps at its upper end, and the others at its lower.
fn exact_point(case: &Case, j: usize) -> Dyadic {
    let mut points: Vec<_> = case.points.iter().map(|&point| exact(point)).collect();
    for step in 0..case.points.len() - 1 {
        let x = exact(if step < j { case.high } else { case.low });
        points = points.windows(2).map(|pair| &pair[0] + &(&x * &(&pair[1] - &pair[0]))).collect();
    }
    points.remove(0)
}

#[test]
fn each_point_of_a_pieces_polygon_is_within_its_bound() {
    let mut tightness = Tightness::default();
    for case in cases() {
        let degree = case.points.len() - 1;
        let truths: Vec<_> = (0..=degree).map(|j| exact_point(&case, j)).collect();
        for Computed { polygon: (points, bound), .. } in on_each_instruction_set(&case) {
            for (truth, point) in truths.iter().zip(points) {
                tightness.record(degree, modulus(&(truth - &exact(point))), bound);
            }
        }
    }
    tightness.assert_reaches(0.3, 0.05);
}

#[test]
fn a_curves_values_are_within_their_bounds() {
    let mut plain = Tightness::default();
    let mut compensated = Tightness::default();
    for case in cases() {
        let degree = case.points.len() - 1;
        let truth = exact_point(&case, 0);
        let error_of = |value: f64| modulus(&(&truth - &exact(value)));
        for Computed { value: (value, bound), compensated: (fine, fine_bound), .. } in on_each_instruction_set(&case) {
            plain.record(degree, error_of(value), bound);
            compensated.record(degree, error_of(fine) - modulus(&truth).times(ROUNDOFF), fine_bound);
        }
    }
    plain.assert_reaches(0.3, 0.1);
    compensated.assert_reaches(0.02, 0.0001);
}
