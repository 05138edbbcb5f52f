//! The bounds of the route across a row's roots and of long floats, against exact arithmetic at both ends of the
//! range.

use num_complex::Complex64;
use proptest::test_runner::TestRunner;

use super::scaling::draw;
use super::tightness::{Tightness, exact, modulus, row_whose_compensation_rounds_down};
use crate::engine::offload::spot_check::agree;
use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::roots::rounded_roots;
use crate::exact::taylor::Expansion;
use crate::high_degree::corrections::Corrections;
use crate::high_degree::route::AcrossRoots;
use crate::high_degree::row::Row;
use crate::lanes::{Doubles, Isa, Wide, vectorise};
use crate::proof::budget::Budget;

fn number(runner: &mut TestRunner) -> Complex64 {
    Complex64::from_polar(draw(runner, 0.5..1.0), draw(runner, 0.0..6.3))
}

fn value(terms: &[Dyadic], x: &Dyadic) -> Dyadic {
    terms.iter().fold(Dyadic::default(), |sum, term| &(&sum * x) + term)
}

#[test]
fn each_correction_is_within_its_bound() {
    let mut runner = TestRunner::deterministic();
    let mut plain_tightness = Tightness::default();
    let mut compensated_tightness = Tightness::default();
    for (turn, degree) in
        [1, 2, 7, 21, 64, 300].into_iter().flat_map(|degree| [degree; 12]).chain([1000; 2]).enumerate()
    {
        // The first point is nearly a root, so that its value cancels. Some rows have points all over the range.
        let spread = if turn % 4 == 3 { 90 } else { 0 };
        let mut points: Vec<_> =
            (0..degree).map(|_| number(&mut runner) * 1.4 * 2f64.powi(draw(&mut runner, -spread..=spread))).collect();
        let mut terms: Vec<_> = (0..=degree).map(|_| number(&mut runner)).collect();
        let (last, x) = if points[0].norm() < 1.0 { (degree, points[0]) } else { (0, points[0].inv()) };
        let horner = |sum: Complex64, k: usize| (sum + terms[if last == 0 { degree - k } else { k }]) * x;
        terms[last] = -(0..degree).fold(Complex64::ZERO, horner);
        if degree == 1000 && turn % 2 == 1 {
            terms = row_whose_compensation_rounds_down(degree).iter().map(Complex64::from).collect();
            points[0] = Complex64::ONE;
        }
        let mut row = Row::default();
        let size = Wide::new(1.0, [0, -3000, 3000][turn % 3]);
        assert!(row.load(terms.iter().map(|&term| crate::lanes::Cx::from(term).scale(size))));
        let stretch = 2f64.powi(-row.stretch as i32);
        points.iter().enumerate().for_each(|(i, point)| row.points.set(i, point * stretch));

        let terms: Vec<_> = row.terms.iter().map(|term| exact(term.value)).collect();
        let x = exact(row.points.get(0));
        let divisor = (1..degree)
            .fold(terms[0].clone(), |product, j| (&product * &(&x - &exact(row.points.get(j)))).rounded(300));
        let truth = value(&terms, &x).divided(&divisor, 300).unwrap();
        for isa in Isa::all() {
            let mut plain = Corrections::default();
            let mut compensated = Corrections::default();
            vectorise!(isa, simd => plain.compute::<_, false>(Doubles::<_, 1>::zero(simd), &row));
            vectorise!(isa, simd => compensated.compute::<_, true>(Doubles::<_, 1>::zero(simd), &row));
            for (tightness, found) in [(&mut plain_tightness, plain), (&mut compensated_tightness, compensated)] {
                // A bound that is not finite proves nothing.
                if found.errors.0[0].is_finite() {
                    let error = modulus(&(&exact(found.steps.get(0)) - &truth));
                    tightness.record(degree, error, found.errors.0[0]);
                }
            }
        }
    }
    plain_tightness.assert_reaches(0.07, 0.05);
    compensated_tightness.assert_reaches(0.006, 0.002);
}

#[test]
fn rows_with_tiny_end_terms_are_proved_in_floating_point() {
    // Gaussian windows. The ends of the last are 2^-1500 of its middle.
    for (degree, octaves) in [(100, 72.0), (200, 1000.0), (150, 1500.0)] {
        let height = |k: usize| 500.0 - octaves * (2.0 * k as f64 / degree as f64 - 1.0).powi(2);
        let terms: Vec<Complex64> = (0..=degree).map(|k| height(k).exp2().into()).collect();
        let truth = rounded_roots(&ExactPolynomial::from_floats(terms.iter().copied())).unwrap();
        for isa in Isa::all() {
            let mut route: AcrossRoots = AcrossRoots::default();
            assert!(route.propose(isa, terms.iter().map(|&term| term.into())));
            assert!(route.polish(isa, Budget::for_tolerance(1e-12)).is_some(), "at degree {degree}");
            let mut found = truth.clone();
            route.write_roots(true, &mut found);
            assert!(agree(&found, &truth, 1e-12), "at degree {degree}");
        }
    }
}

#[test]
fn each_taylor_coefficient_is_within_its_bound() {
    let mut runner = TestRunner::deterministic();
    let mut tightest = 0f64;
    for turn in 0..120 {
        let mut scaled = |most: i64| Dyadic { exponent: draw(&mut runner, -most..=most), ..exact(number(&mut runner)) };
        let span = [0, 60, 3000][turn % 3];
        let mut terms: Vec<_> = (0..=1 + turn % 30).map(|_| scaled(span)).collect();
        let x = scaled(span);
        for found in Expansion::new(&terms).about(&x, 2, 64 + turn as i64) {
            let error = modulus(&(&found.value - &value(&terms, &x)));
            tightest = tightest.max((error / found.error).to_f64());
            terms =
                terms.iter().zip((1..terms.len()).rev()).map(|(term, power)| term * &Dyadic::integer(power)).collect();
        }
    }
    assert!((0.25..1.0).contains(&tightest), "{tightest}");
}
