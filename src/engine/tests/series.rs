//! The bounds for the bases of Bernstein, Chebyshev and Legendre, against exact arithmetic at both ends of the range.

use num_complex::Complex64;
use proptest::test_runner::TestRunner;

use super::scaling::draw;
use super::tightness::{Tightness, exact, modulus};
use crate::batch::options::{Basis, Order};
use crate::batch::rows::Rows;
use crate::exact::basis::{roots_at_zero, to_powers};
use crate::exact::dyadic::Dyadic;
use crate::high_degree::corrections::Corrections;
use crate::high_degree::form::Form;
use crate::high_degree::route::AcrossRoots;
use crate::high_degree::row::Row;
use crate::lanes::{Cx, Double, Doubles, Isa, Wide, vectorise};
use crate::series::bernstein::Bernstein;
use crate::series::recurrence::{Recurrence, growth_and_distances, odd_weight};

/// The powers of a row that starts with its last term. They start with the constant.
fn powers_of(basis: Basis, row: &[Complex64]) -> Vec<Dyadic> {
    to_powers(basis, row.iter().rev().map(|&term| exact(term)).collect())
}

fn value(powers: &[Dyadic], x: &Dyadic) -> Dyadic {
    powers.iter().rev().fold(Dyadic::default(), |sum, term| &(&sum * x) + term)
}

/// Rows of each kind and scale: complex, real, with a root far away, and with one very near 0.
fn rows(runner: &mut TestRunner) -> Vec<Vec<Complex64>> {
    let degrees = [1, 2, 3, 7, 21, 64].into_iter().flat_map(|degree| [degree; 12]).chain([1000]);
    let row = |(turn, degree): (usize, usize)| {
        let scale = [1.0, 1e-280, 1e300][turn % 3];
        let term = |place: usize| {
            let is_small = turn % 4 == 2 && place == 0 || turn % 4 == 3 && (degree - place).is_multiple_of(2);
            let im = if turn % 4 == 1 { 0.0 } else { draw(runner, -1.0..1.0) };
            Complex64::new(draw(runner, -1.0..1.0), im) * if is_small { 1e-25 * scale } else { scale }
        };
        (0..=degree).map(term).collect()
    };
    degrees.enumerate().map(row).collect()
}

/// Records the plain and the compensated error of the corrections at the first few points and at the last.
fn record(row: &Row<impl Form>, powers: &[Dyadic], tightness: &mut [Tightness; 2]) {
    let degree = row.degree;
    let truth = |i: usize| {
        let x = exact(row.points.get(i));
        let others = (0..degree).filter(|&j| j != i).map(|j| exact(row.points.get(j)));
        let divisor = others.fold(powers[degree].clone(), |product, other| (&product * &(&x - &other)).rounded(300));
        (i, value(powers, &x).divided(&divisor, 300).unwrap())
    };
    let truths: Vec<_> = (0..degree.min(6)).chain([degree - 1]).map(truth).collect();
    for isa in Isa::all() {
        let mut found = [Corrections::default(), Corrections::default()];
        vectorise!(isa, simd => found[0].compute::<_, false>(Doubles::<_, 1>::zero(simd), row));
        vectorise!(isa, simd => found[1].compute::<_, true>(Doubles::<_, 1>::zero(simd), row));
        for (tightness, found) in tightness.iter_mut().zip(&found) {
            for (i, truth) in &truths {
                tightness.record(degree, modulus(&(&exact(found.steps.get(*i)) - truth)), found.errors.0[*i]);
            }
        }
    }
}

#[test]
fn each_correction_by_clenshaws_recurrence_is_within_its_bound() {
    let mut runner = TestRunner::deterministic();
    for basis in [Basis::Chebyshev, Basis::Legendre] {
        let mut tightness = <[Tightness; 2]>::default();
        let mut route = AcrossRoots::<Recurrence>::default();
        for row in rows(&mut runner) {
            assert!(route.row.load_series(basis, &row));
            route.row.start(0);
            // Near the roots the values cancel.
            route.iterate(Isa::best());
            record(&route.row, &powers_of(basis, &row), &mut tightness);
        }
        tightness[0].assert_reaches(0.025, 8e-5);
        tightness[1].assert_reaches(0.04, 2e-4);
    }
}

#[test]
fn each_correction_in_bernsteins_basis_is_within_its_bound() {
    let mut tightness = <[Tightness; 2]>::default();
    let mut route = AcrossRoots::<Bernstein>::default();
    for row in rows(&mut TestRunner::deterministic()) {
        assert!(route.row.load_bernstein(&row, 0, row.len() - 1));
        route.iterate(Isa::best());
        record(&route.row, &powers_of(Basis::Bernstein, &row), &mut tightness);
    }
    tightness[0].assert_reaches(0.03, 3e-5);
    tightness[1].assert_reaches(0.1, 1.5e-4);
}

#[test]
fn a_leading_coefficient_that_cancels_is_within_its_bound() {
    let mut runner = TestRunner::deterministic();
    let mut tightness = Tightness::default();
    let mut row = Row::<Bernstein>::default();
    for degree in [2, 5, 30, 64, 70].into_iter().flat_map(|degree| [degree; 40]).chain([1000; 3]) {
        // A straight line, so that only its rounding is left in the leading coefficient.
        let slope = draw(&mut runner, 0.0..0.9) / degree as f64;
        let line: Vec<_> = (0..=degree).map(|k| Complex64::from(1.0 + slope * k as f64)).collect();
        let mut truth = powers_of(Basis::Bernstein, &line).swap_remove(degree);
        assert_eq!(row.load_bernstein(&line, 0, degree), !truth.is_zero());
        if !truth.is_zero() {
            // The first term is its coefficient times the row's scale.
            truth = &truth * &exact(row.terms[0].value.re / line[0].re);
            let (lead, share) = row.form.lead(&row.terms);
            tightness.record(degree, modulus(&(&exact(lead) - &truth)) / modulus(&truth), share);
        }
    }
    tightness.assert_reaches(1e-4, 5e-7);
}

#[test]
fn no_polynomial_of_a_basis_exceeds_its_weight() {
    let points =
        [(1.0, 0.0), (-1.0, 1e-9), (0.3, 0.0), (0.5, 1e-4), (1e-29, 0.0), (0.0, 1e-5), (3.0, -2.0), (1e29, 1.0)];
    let mut tightness = Tightness::default();
    for (basis, degree) in [Basis::Chebyshev, Basis::Legendre].into_iter().flat_map(|b| [1, 2, 7, 999].map(|n| (b, n)))
    {
        let mut row = vec![Complex64::ZERO; degree + 1];
        row[0] = Complex64::ONE;
        let powers = powers_of(basis, &row);
        for (re, im) in points {
            let x = Cx::new(Double(re), Double(im));
            let growth = Wide::from(growth_and_distances(x).0.0);
            let power = (0..degree).fold(Wide::from(1.0), |power, _| power * growth);
            let weight = if degree % 2 == 1 { odd_weight(x, degree).0 } else { 1.0 };
            tightness.record(degree, modulus(&value(&powers, &exact(x))) / power, weight);
        }
    }
    tightness.assert_reaches(0.999, 0.999);
}

#[test]
fn roots_at_zero_are_counted_exactly() {
    let count = |basis, row: &[f64]| roots_at_zero(Rows::new(row, row.len() - 1, Order::Ascending).in_basis(basis), 0);
    assert_eq!(count(Basis::Chebyshev, &[1.0, 5.0, 1.0]), 1);
    assert_eq!(count(Basis::Chebyshev, &[1.0, 5.0, 1f64.next_up()]), 0);
    // 256 x^9, and 35 x^4.
    assert_eq!(count(Basis::Chebyshev, &[0.0, 126.0, 0.0, 84.0, 0.0, 36.0, 0.0, 9.0, 0.0, 1.0]), 9);
    assert_eq!(count(Basis::Legendre, &[7.0, 0.0, 20.0, 0.0, 8.0, 0.0]), 4);
}
