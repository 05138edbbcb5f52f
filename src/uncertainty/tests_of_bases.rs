//! The bound on the errors' effect and the leading coefficient in other bases, against exact arithmetic.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use proptest::test_runner::TestRunner;

use super::perturbation::Perturbation;
use super::row::Row;
use super::sizes::modulus;
use super::tests::{draw, exactly};
use super::{clusters, lead};
use crate::batch::options::{Basis, Order};
use crate::batch::rows::Rows;
use crate::exact::basis::to_powers;
use crate::exact::dyadic::Dyadic;
use crate::lanes::{Cx, Lane, Wide};

const BASES: [Basis; 3] = [Basis::Bernstein, Basis::Chebyshev, Basis::Legendre];

/// Term `k` of a basis, as powers from 0 up.
fn term_of(basis: Basis, degree: usize, k: usize) -> Vec<Dyadic> {
    to_powers(basis, (0..=degree).map(|j| Dyadic::integer(i64::from(j == k))).collect())
}

fn size_at(powers: &[Dyadic], z: &Dyadic) -> Wide {
    modulus(powers.iter().rev().fold(Dyadic::default(), |sum, term| &(&sum * z) + term).to_wide())
}

#[test]
fn the_errors_add_no_more_than_their_bound_in_a_disc_and_somewhere_as_much() {
    let mut runner = TestRunner::deterministic();
    let centres = [(0.0, 0.0), (0.3, 0.0), (1.0, 0.0), (-1.0, 0.0), (-0.7, 0.25), (0.0, -3.0), (-2f64.powi(900), 0.0)];
    for basis in BASES {
        for (degree, size) in [(1, 1.0), (2, 1e-320), (7, 1e300), (1000, 1.0)] {
            let mut errors = vec![Wide::ZERO; degree + 1];
            let mut terms = Vec::new();
            for k in (0..=degree).filter(|&k| degree < 10 || k == 601) {
                errors[degree - k] = Wide::from(size).times(draw(&mut runner, 0.0..1.0));
                terms.push((errors[degree - k], term_of(basis, degree, k)));
            }
            let added_at = |z: &Dyadic| terms.iter().fold(Wide::ZERO, |sum, term| sum + term.0 * size_at(&term.1, z));
            let perturbation = Perturbation::new(basis, errors);
            let mut largest = 0f64;
            for (re, im) in centres.into_iter().filter(|centre| degree < 10 || centre.0.abs() <= 1.0) {
                for radius in [1e-9, 1e-3, 2.0] {
                    let centre = Complex64::new(re, im);
                    let bound = perturbation.within(centre.into(), radius.into());
                    let points = if degree < 10 { 16 } else { 3 };
                    for point in 0..points {
                        let step = Complex64::from_polar(radius, TAU * f64::from(point) / f64::from(points));
                        let share = (added_at(&(&exactly(centre) + &exactly(step))) / bound).to_f64();
                        assert!(share < 1.0 + 1e-8, "{share} for {basis:?} at {centre} and degree {degree}");
                        largest = largest.max(share);
                    }
                }
            }
            assert!(largest > 0.9999, "{largest} for {basis:?} at degree {degree}");
        }
    }
}

#[test]
fn the_bound_allows_for_a_centre_that_was_rounded_onto_one() {
    let perturbation = Perturbation::new(Basis::Bernstein, vec![Wide::ZERO, 1.0.into()]);
    let bound = perturbation.within(Cx::real(1.0.into()), 1e-30.into()).to_f64();
    // The only term with an error is 1 - z, and the centre may have been half an ulp from 1.
    assert!((f64::EPSILON / 2.0..10.0 * f64::EPSILON).contains(&bound), "{bound}");
}

#[test]
fn the_leading_coefficient_is_that_of_the_exact_polynomial() {
    let mut runner = TestRunner::deterministic();
    let mut rows = vec![vec![3.0, 0.0, 0.0], vec![0.7; 4], vec![0.1, 0.2, 0.3], vec![0.0, 1.0, 4.0, 9.0, 16.0, 25.0]];
    for (degree, size) in [(1, 1.0), (6, 1e-320), (20, 1e308), (1000, 1.0)] {
        rows.push((0..=degree).map(|_| size * draw(&mut runner, -1.0..1.0)).collect());
    }
    for basis in BASES {
        for row in &rows {
            let powers = to_powers(basis, row.iter().map(|&term| exactly(term.into())).collect());
            let degree = powers.iter().rposition(|term| !term.is_zero()).unwrap();
            let computed = lead::of_row(Rows::new(row, row.len() - 1, Order::Ascending).in_basis(basis), 0, degree);
            let error = (computed / modulus(powers[degree].to_wide())).to_f64() - 1.0;
            assert!(error.abs() < (degree + 3) as f64 * f64::EPSILON, "{error} for {basis:?} at degree {degree}");
        }
    }
}

/// For a row of degree 1,000 with known roots. `movement` is how far a root moves, for each unit of relative error.
fn assert_radii_are_near(basis: Basis, terms: &[f64], roots: &[Complex64], movement: impl Fn(Complex64) -> f64) {
    let rows = Rows::new(terms, 1000, Order::Ascending).in_basis(basis);
    let errors = rows.row(0).map(|term| Wide::from(1e-6 * term.norm())).collect();
    let lead = lead::of_row(rows, 0, roots.len());
    let row = Row { lead, perturbation: Perturbation::new(basis, errors), roots, accuracy: 1e-12, is_real: true };
    for (disc, &root) in clusters::discs(&row).iter().zip(roots) {
        let ratio = disc.radius / (1e-6 * movement(root));
        assert!(disc.centre == root && (1.0..2.0).contains(&ratio), "{ratio} for {basis:?} at {root}");
    }
}

#[test]
fn rows_of_the_highest_degree_get_a_tight_disc_for_each_root() {
    let mut terms = [0.0; 1001];
    terms[1000] = 1.0;
    // The last Chebyshev polynomial, for which the bound on the interval is 1.
    let roots: Vec<_> = (-500..500).map(|k| Complex64::from((PI * (f64::from(k) + 0.5) / 1000.0).sin())).collect();
    assert_radii_are_near(Basis::Chebyshev, &terms, &roots, |x| (1.0 - x * x).norm().sqrt() / 1000.0);

    // t^1000 - (1 - t)^1000, whose true degree is 999.
    terms[0] = -1.0;
    let roots: Vec<_> = (-499..500).map(|k| Complex64::new(0.5, (PI * f64::from(k) / 1000.0).tan() / 2.0)).collect();
    assert_radii_are_near(Basis::Bernstein, &terms, &roots, |t| t.norm_sqr() / 500.0);
}
