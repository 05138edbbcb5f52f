//! The proof's bounds on rounding errors, against exact arithmetic at every degree.

use num_complex::Complex64;
use proptest::prelude::*;
use proptest::strategy::ValueTree;

use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::exact::dyadic::Dyadic;
use crate::lanes::{Cx, Double, Doubles, Isa, Plane, Vector, vectorise};
use crate::proof::budget::ROUNDOFF;
use crate::proof::enclose::Enclosure;
use crate::proof::evaluate::{Polynomial, Residual};

fn exact(z: Complex64) -> Dyadic {
    Dyadic::exactly(z.into())
}

fn modulus(z: &Dyadic) -> f64 {
    Complex64::new(z.to_wide().re.to_f64(), z.to_wide().im.to_f64()).norm()
}

/// Seeded roots, each with the rounded coefficients of their monic polynomial, which nearly cancel there.
fn samples() -> impl Iterator<Item = (Vec<Complex64>, Vec<Complex64>)> {
    let mut runner = prop::test_runner::TestRunner::deterministic();
    (0..2000).map(move |turn| {
        let root = (0.9..1.1, 0.0..if turn % 3 == 0 { 6.3 } else { 0.1 })
            .prop_map(|(size, angle)| Complex64::from_polar(size, angle));
        let roots =
            prop::collection::vec(root, 1 + turn / 3 % MAX_BLOCK_DEGREE).new_tree(&mut runner).unwrap().current();
        let mut row = vec![Complex64::ONE];
        for root in &roots {
            row.push(Complex64::ZERO);
            (1..row.len()).rev().for_each(|k| row[k] = row[k] - row[k - 1] * root);
        }
        (roots, row)
    })
}

/// The plain and the compensated value, each with its bound.
#[inline(always)]
fn evaluate<L: Vector<Element = f64>>(like: L, row: &[Complex64], x: Complex64) -> [(Complex64, f64); 2] {
    let like = Cx::real(like);
    let mut planes = [Plane::<f64>::default(); 2];
    let mut rest = [like; MAX_BLOCK_DEGREE];
    for k in 1..row.len() {
        rest[k - 1] = like.constant(row[k].re, row[k].im);
    }
    let polynomial = Polynomial::new(row.len() - 1, like.constant(1.0, 0.0), rest);
    let x = like.constant(x.re, x.im);
    let mut found = [(Complex64::ZERO, 0.0); 2];
    for (found, Residual { value, error }) in
        found.iter_mut().zip([polynomial.value(x), polynomial.compensated_value(x)])
    {
        planes[0].store(0, value);
        planes[1].store(0, Cx::real(error));
        *found = (planes[0].get(0), planes[1].get(0).re);
    }
    found
}

#[test]
fn horners_rule_keeps_within_its_bounds_which_are_not_far_too_wide() {
    for isa in Isa::all() {
        let mut worst = [0.0f64; 2];
        for (roots, row) in samples() {
            let truth = row.iter().fold(Dyadic::default(), |sum, &term| &(&sum * &exact(roots[0])) + &exact(term));
            let found = vectorise!(isa, simd => evaluate(Doubles::<_, 1>::zero(simd), &row, roots[0]));
            for (k, (value, bound)) in found.into_iter().enumerate() {
                // The compensated value's last rounding is counted with the correction's.
                let error = modulus(&(&truth - &exact(value))) - k as f64 * ROUNDOFF * value.norm();
                assert!(error <= bound, "{row:?} on {}", isa.name());
                worst[k] = worst[k].max(error / bound);
            }
        }
        assert!(worst[0] > 1e-2 && worst[1] > 1e-4, "{worst:?}");
    }
}

#[test]
fn the_corrections_keep_within_their_bound() {
    for (roots, row) in samples() {
        let points: Vec<Cx<Double>> = roots.iter().map(|&root| root.into()).collect();
        let lead = row[1];
        let value = row[row.len() - 1];
        let residuals = [Residual { value: value.into(), error: Double(0.0) }; MAX_BLOCK_DEGREE];
        let step = Enclosure::<_, MAX_BLOCK_DEGREE>::new(lead.into(), &residuals, &points[..]).steps[0];
        let divisor =
            roots[1..].iter().fold(exact(lead), |product, &other| &product * &(&exact(roots[0]) - &exact(other)));
        let error = modulus(&(&(&exact(step.into()) * &divisor) - &exact(value))) / value.norm();
        assert!(error <= (3.9 * roots.len() as f64 + 3.0) * ROUNDOFF, "{roots:?}");
    }
}
