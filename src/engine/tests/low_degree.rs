//! The bounds of `docs/proof/low-degree.md` against exact arithmetic, and one row against many.

use num_complex::Complex64;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::interval::assert_exact;
use super::scaling::draw;
use super::tightness::{Tightness, exact, exact_value, modulus, row_that_rounds_down, row_with_roots};
use crate::batch::options::{Options, Order};
use crate::batch::rows::{NO_ROOT, Rows};
use crate::engine::plan::Plan;
use crate::engine::setup::Engine;
use crate::exact::dyadic::Dyadic;
use crate::exact::isolate::isolate;
use crate::exact::polynomial::ExactPolynomial;
use crate::interval::ends::Interval;
use crate::interval::one_row::real_roots_of_quintic;
use crate::lanes::{Cx, Doubles, Isa, Lane, Vector, vectorise};
use crate::low_degree::enclose::{real_value, upper_value};
use crate::low_degree::lone_root::discriminant;
use crate::low_degree::pair::Pair;
use crate::low_degree::quadratic::ROOT_ERROR;
use crate::low_degree::route::{real_roots_of_one, roots_of_one};
use crate::proof::budget::{Budget, ROUNDOFF};

/// A real row whose roots may lie close together, far apart, or near a round number. Both they and the row are
/// scaled by up to 2 to the power `reach`.
fn hard_row(runner: &mut TestRunner, degree: usize, reach: i32) -> Vec<f64> {
    let scale = 2f64.powi(draw(runner, prop_oneof![Just(0), -reach..=reach]) / degree as i32);
    let mut roots: Vec<Complex64> = Vec::new();
    while roots.len() < degree {
        let small: f64 = draw(runner, -1.0..1.0) * 0.5f64.powi(draw(runner, 0..60));
        let previous = roots.last().map_or(1.0, |root| root.re / scale);
        let re: f64 = draw(runner, prop_oneof![4 => -2.0..2.0, 1 => Just(previous + small), 1 => Just(small)]);
        let im = draw(runner, prop_oneof![3 => Just(0.0), 2 => 0.0..2.0, 1 => Just(small)]);
        if im == 0.0 || roots.len() + 1 == degree {
            roots.push((re * scale).into());
        } else {
            roots.extend([Complex64::new(re, im) * scale, Complex64::new(re, -im) * scale]);
        }
    }
    let lead = draw(runner, -2.0..2.0) * 2f64.powi(draw(runner, prop_oneof![Just(0), -reach..=reach]));
    row_with_roots(&roots).iter().map(|term| term.re * lead).collect()
}

/// Calls `check` with each root's error and modulus, for every row that an instruction set proves. Returns their share.
fn each_error(degree: usize, tolerance: f64, reach: i32, mut check: impl FnMut(f64, &[f64])) -> f64 {
    const ROWS: usize = 1500;
    let mut runner = TestRunner::deterministic();
    let mut proved = 0;
    for _ in 0..ROWS {
        let row = hard_row(&mut runner, degree, reach);
        let mut truth = None;
        for isa in Isa::all() {
            let mut found = vec![NO_ROOT; degree];
            if !roots_of_one(isa, Budget::for_tolerance(tolerance), &row, &mut found) {
                continue;
            }
            proved += 1;
            assert!(found.is_sorted_by_key(|root| (root.re, root.im)), "{row:?}: {found:?}");
            let polynomial = ExactPolynomial::from_floats(row.iter().map(Into::into));
            for disc in truth.get_or_insert_with(|| isolate(&polynomial).unwrap()) {
                let error =
                    |root: &Complex64| (modulus(&(&exact(*root) - &disc.centre)) / modulus(&disc.centre)).to_f64();
                let nearest = (0..found.len()).min_by(|&i, &j| error(&found[i]).total_cmp(&error(&found[j]))).unwrap();
                let root = found.remove(nearest);
                assert_eq!(root.im == 0.0, disc.on_axis, "{row:?}");
                check(error(&root), &row);
            }
        }
    }
    proved as f64 / (ROWS * Isa::all().len()) as f64
}

#[test]
fn a_quadratics_error_is_within_its_bound() {
    let mut tightness = Tightness::default();
    for degree in [1, 2] {
        let share = each_error(degree, 1e-15, 360, |error, _| tightness.record(degree, error.into(), ROOT_ERROR));
        assert!((0.5..0.99).contains(&share), "{share} at degree {degree}");
    }
    tightness.assert_reaches(0.45, 0.45);
}

#[test]
fn proved_cubics_and_quartics_meet_every_tolerance_at_every_scale() {
    for degree in [3, 4] {
        for (tolerance, least_share) in [(1e-14, 0.1), (1e-12, 0.3), (1e-3, 0.3)] {
            let check = |error: f64, row: &[f64]| assert!(error <= tolerance, "{error:e} in {row:?}");
            let share = each_error(degree, tolerance, 300, check);
            assert!((least_share..0.95).contains(&share), "{share} at degree {degree} and {tolerance:e}");
        }
    }
}

#[inline(always)]
fn evaluate<L: Vector<Element = f64>>(like: L, row: &[f64], x: Complex64, as_pair: bool) -> (Complex64, f64) {
    let terms: Vec<L> = row.iter().map(|&term| like.constant(term)).collect();
    let re = like.constant(x.re);
    let height = like.constant(x.im);
    let (value, bound) = if as_pair {
        upper_value(&terms, Pair { low: re, high: re, height, is_real: !height.above(0.0) })
    } else {
        let (value, bound) = real_value(&terms, re);
        (Cx::real(value), bound)
    };
    (Complex64::new(value.re.to_array()[0], value.im.to_array()[0]), bound.to_array()[0])
}

#[test]
fn the_running_bounds_of_horners_rule_hold() {
    let mut runner = TestRunner::deterministic();
    let mut at_real = Tightness::default();
    let mut at_complex = Tightness::default();
    for turn in 0..12_000 {
        let degree = 3 + turn % 2;
        let lead = 2f64.powi([0, -230, 230][turn % 3]);
        let size = 2f64.powi([0, 0, -66, 66, 0][turn % 5]);
        let is_real = turn % 7 < 3;
        let angle = if is_real { 0.0 } else { draw(&mut runner, 0.01..3.1) };
        let mut x = Complex64::from_polar(size * draw(&mut runner, 1.0..2.0), angle);
        let term = |k: usize| lead * size.powi(k as i32) * draw(&mut runner, -2.0..2.0);
        let mut row: Vec<f64> = (0..=degree).map(term).collect();
        if turn < 2 {
            row = row_that_rounds_down(degree);
            x = Complex64::ONE;
        }
        for isa in Isa::all() {
            for as_pair in [true, !is_real] {
                let (value, bound) = vectorise!(isa, simd => evaluate(Doubles::<_, 1>::zero(simd), &row, x, as_pair));
                let complex_row: Vec<_> = row.iter().map(Complex64::from).collect();
                let error = modulus(&(&exact_value(&complex_row, x) - &exact(value)));
                if is_real { &mut at_real } else { &mut at_complex }.record(degree, error, bound);
            }
        }
    }
    at_real.assert_reaches(0.4, 0.4);
    at_complex.assert_reaches(0.15, 0.15);
}

#[test]
fn the_discriminants_error_is_within_its_bound() {
    let mut runner = TestRunner::deterministic();
    let mut tightness = Tightness::default();
    for turn in 0..6000 {
        let scale = 2f64.powi([0, 125, -70, -180, -1060][turn % 5]);
        let row: [f64; 4] = std::array::from_fn(|_| scale * draw(&mut runner, -2.0..2.0));
        let [a, b, c, d] = row.map(exact);
        let product = |factor: f64, terms: &[&Dyadic]| terms.iter().fold(exact(factor), |all, &term| &all * term);
        let p = &product(9.0, &[&a, &c]) - &product(3.0, &[&b, &b]);
        let q = &(&product(2.0, &[&b, &b, &b]) - &product(9.0, &[&a, &b, &c])) + &product(27.0, &[&a, &a, &d]);
        let truth = &product(4.0, &[&p, &p, &p]) + &product(27.0, &[&q, &q]);
        for isa in Isa::all() {
            let (value, bound) = vectorise!(isa, simd => {
                let like = Doubles::<_, 1>::zero(simd);
                let (value, bound) = discriminant(&row.map(|term| like.constant(term)));
                (value.to_array()[0], bound.to_array()[0])
            });
            tightness.record(3, modulus(&(&truth - &exact(value))), bound);
        }
    }
    tightness.assert_reaches(0.25, 0.25);
}

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}

#[test]
fn one_row_gets_exact_real_roots_and_the_bits_of_a_batch() {
    let mut runner = TestRunner::deterministic();
    let budget = Budget::for_tolerance(1e-12);
    for degree in 1..=5 {
        let rows: Vec<_> = (0..200).map(|turn| hard_row(&mut runner, degree, [20, 20, 160][turn % 3])).collect();
        let terms = rows.concat();
        let batch = Rows::new(&terms, degree, Order::Descending);
        for (low, high) in [(0.0, 1.0), (-1.0, 1.0 + 2.0 * ROUNDOFF), (0.0, f64::INFINITY), (1.0, 1.0)] {
            let interval = Interval { low, high };
            for isa in Isa::all() {
                let engine = Engine { plan: Plan { isa, ..Plan::new(&Options::default(), degree) }, pool: None };
                let mut together = vec![0.0; rows.len() * degree];
                engine.real_roots(batch, interval.for_every_row(), &mut together);
                let mut proved = 0;
                for (row, together) in rows.iter().zip(together.chunks(degree)) {
                    let mut alone = vec![0.0; degree];
                    let is_proved = match row[..].try_into() {
                        Ok(quintic) => real_roots_of_quintic(isa, budget, quintic, interval, &mut alone),
                        Err(_) => real_roots_of_one(isa, budget, row, interval, &mut alone),
                    };
                    if is_proved {
                        proved += 1;
                        assert_eq!(bits(&alone), bits(together), "{row:?} in {interval:?}");
                        assert_exact(row, (low, high), &alone);
                    }
                }
                assert!(proved > rows.len() / 3, "only {proved} at degree {degree} in {interval:?}");
            }
        }
    }
}

#[test]
fn nearly_all_ordinary_rows_are_proved_and_no_bad_one_is() {
    let mut runner = TestRunner::deterministic();
    let budget = Budget::for_tolerance(1e-12);
    for (isa, degree) in Isa::all().into_iter().flat_map(|isa| [1, 2, 3, 4].map(|degree| (isa, degree))) {
        let is_proved = |row: &[f64]| roots_of_one(isa, budget, row, &mut vec![NO_ROOT; degree]);
        let mut ordinary = || (0..=degree).map(|_| draw(&mut runner, -1.0..1.0)).collect::<Vec<f64>>();
        assert!((0..2000).filter(|_| is_proved(&ordinary())).count() >= 1990, "at degree {degree}");
        for place in 0..=degree {
            for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
                let mut row = ordinary();
                row[place] = bad;
                assert!(!is_proved(&row), "{row:?}");
            }
        }
    }
}
