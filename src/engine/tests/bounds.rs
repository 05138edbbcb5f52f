//! The bounds of `docs/proof/roots.md`, against exact arithmetic at every degree and at both ends of the range.

use num_complex::Complex64;
use proptest::test_runner::TestRunner;

use super::scaling::draw;
use super::tightness::{
    Tightness, exact, exact_value, modulus, row_that_rounds_down, row_whose_compensation_rounds_down, row_with_roots,
};
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::{Cx, Double, Doubles, Isa, Lane, Plane, Vector, vectorise};
use crate::proof::arrange::is_on_axis;
use crate::proof::budget::ROUNDOFF;
use crate::proof::enclose::Enclosure;
use crate::proof::evaluate::{Polynomial, Residual};

/// Seeded sets of points of every degree, around a circle or in a cluster. The product of a set's moduli is about
/// 2 to one of the `exponents`.
fn point_sets(exponents: &[i32]) -> Vec<Vec<Complex64>> {
    let mut runner = TestRunner::deterministic();
    let mut sets = Vec::new();
    for degree in 1..=MAX_BLOCK_DEGREE {
        // Low degrees are cheap, and come nearest to their bounds.
        for turn in 0..30 + 1200 / (degree * degree) {
            let exponent = exponents[turn / 2 % exponents.len()];
            let scale = (f64::from(exponent) / degree as f64).exp2();
            let widest_angle = if turn % 2 == 0 { 6.3 } else { 0.1 };
            let mut point = || {
                let size = draw(&mut runner, 0.9..1.1);
                Complex64::from_polar(scale * size, draw(&mut runner, 0.0..widest_angle))
            };
            sets.push((0..degree).map(|_| point()).collect());
        }
    }
    sets
}

/// A monic row's value and its bound.
#[inline(always)]
fn evaluate<L: Vector<Element = f64>>(like: L, row: &[Complex64], x: Complex64, compensated: bool) -> (Complex64, f64) {
    let like = Cx::real(like);
    let mut rest = [like; MAX_BLOCK_DEGREE];
    for k in 1..row.len() {
        rest[k - 1] = like.constant(row[k].re, row[k].im);
    }
    let polynomial = Polynomial::new(row.len() - 1, like.constant(1.0, 0.0), rest);
    let x = like.constant(x.re, x.im);
    let residual = if compensated { polynomial.compensated_value(x) } else { polynomial.value(x) };
    let mut values = Plane::<f64>::default();
    let mut bounds = Plane::<f64>::default();
    values.store(0, residual.value);
    bounds.store(0, Cx::real(residual.error));
    (values.get(0), bounds.get(0).re)
}

fn tightness_of_values(compensated: bool) -> Tightness {
    let mut cases: Vec<_> =
        point_sets(&[0, -1060, 960]).iter().map(|roots| (row_with_roots(roots), roots[0])).collect();
    for row in [row_that_rounds_down(MAX_BLOCK_DEGREE), row_whose_compensation_rounds_down(MAX_BLOCK_DEGREE)] {
        cases.push((row.iter().map(Complex64::from).collect(), Complex64::ONE));
    }
    let mut tightness = Tightness::default();
    for (row, root) in cases {
        // A linear row's value at its own root has no error.
        let x = if row.len() == 2 { root * Complex64::new(-0.3, 0.9) } else { root };
        let truth = exact_value(&row, x);
        for isa in Isa::all() {
            let (value, bound) = vectorise!(isa, simd => evaluate(Doubles::<_, 1>::zero(simd), &row, x, compensated));
            let mut error = modulus(&(&truth - &exact(value)));
            if compensated {
                // The last rounding is counted with the correction's.
                error = error - modulus(&exact(value)).times(ROUNDOFF);
            }
            tightness.record(row.len() - 1, error, bound);
        }
    }
    tightness
}

#[test]
fn horners_error_is_within_its_bound() {
    tightness_of_values(false).assert_reaches(0.27, 0.27);
}

#[test]
fn the_compensated_error_is_within_its_bound() {
    tightness_of_values(true).assert_reaches(0.006, 0.006);
}

#[test]
fn the_corrections_keep_within_their_bound() {
    let mut tightness = Tightness::default();
    for points in point_sets(&[0, -330, 330]) {
        let degree = points.len();
        let lead = Complex64::from_polar(1.3, 70.0 * points[0].arg());
        let value: Complex64 = points.iter().product();
        let residuals = [Residual { value: value.into(), error: Double(0.0) }; MAX_BLOCK_DEGREE];
        let lanes: Vec<Cx<Double>> = points.iter().map(|&point| point.into()).collect();
        let enclosure = Enclosure::<_, MAX_BLOCK_DEGREE>::new(lead.into(), &residuals, &lanes);

        let differences = points[1..].iter().map(|&other| &exact(points[0]) - &exact(other));
        let divisor = differences.fold(exact(lead), |product, difference| &product * &difference);
        let excess = &(&exact(enclosure.steps[0]) * &divisor) - &exact(value);
        tightness.record(degree, modulus(&excess) / modulus(&divisor), enclosure.errors[0].0);
    }
    tightness.assert_reaches(0.15, 0.01);
}

#[test]
fn each_root_is_within_its_radius_and_is_rightly_called_real() {
    let mut runner = TestRunner::deterministic();
    let mut tightness = Tightness::default();
    for degree in 2..=MAX_BLOCK_DEGREE {
        // Small whole roots, two of them ±i, so that the row is exact.
        let mut roots = vec![Complex64::I, -Complex64::I];
        roots.extend((2..degree).map(|k| Complex64::from(k as f64 - (1 + degree / 2) as f64)));
        let row = row_with_roots(&roots);
        let rest = std::array::from_fn(|k| row[degree.min(k + 1)].into());
        let polynomial = Polynomial::<Double, MAX_BLOCK_DEGREE>::new(degree, row[0].into(), rest);
        for _ in 0..60 {
            let mut nudged = |root: &Complex64| {
                let distance = 10f64.powf(draw(&mut runner, -6.0..0.0));
                Cx::<Double>::from(root + Complex64::from_polar(distance, draw(&mut runner, 0.0..6.3)))
            };
            let points: Vec<_> = roots.iter().map(&mut nudged).collect();
            let residuals: Vec<_> = points.iter().map(|&point| polynomial.value(point)).collect();
            let enclosure = Enclosure::<_, MAX_BLOCK_DEGREE>::new(polynomial.lead, &residuals, &points);
            if !enclosure.is_uncrowded() {
                continue;
            }
            for (i, &root) in roots.iter().enumerate() {
                let centre = &exact(points[i]) - &exact(enclosure.steps[i]);
                tightness.record(degree, modulus(&(&centre - &exact(root))), enclosure.radii[i].0);
                assert_eq!(is_on_axis(points[i] - enclosure.steps[i], enclosure.gaps[i]), root.im == 0.0);
            }
        }
    }
    tightness.assert_reaches(0.35, 0.15);
}
