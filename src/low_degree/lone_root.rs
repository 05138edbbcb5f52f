//! A cubic whose discriminant shows that it has only one real root: Lemma 8.5.
//!
//! When only real roots are wanted, that spares it the other two. Most equations of state give such cubics.

use super::enclose::real_value;
use super::factor::depressed;
use crate::lanes::{Lane, Vector};
use crate::proof::budget::{Budget, ROUNDOFF};

/// The error of the discriminant, over what it would be if nothing cancelled.
pub const DISCRIMINANT_ERROR: f64 = 15.0 * ROUNDOFF;
/// The coefficients together must stay below this.
const LARGEST_TERMS: f64 = 1e40;
/// The root must lie within this factor of 1.
const LARGEST_ROOT: f64 = 1e20;
/// Within those limits, more than underflow can take from the discriminant or a value.
const UNDERFLOW_ERROR: f64 = 1e-150;

/// A number that is positive exactly when the cubic has one real root, a simple one, and a bound on its error.
#[inline(always)]
pub fn discriminant<L: Vector>(terms: &[L]) -> (L, L) {
    let (p, q) = depressed(terms[0], terms[1], terms[2], terms[3]);
    // With these signs, every term of p is negative and every term of q positive.
    let (least_p, most_q) = depressed(terms[0].abs(), terms[1].abs(), -terms[2].abs(), terms[3].abs());
    let value = q.times(27.0).mul_add(q, (p * p) * p.times(4.0));
    let size = most_q.times(27.0).mul_add(most_q, (least_p * least_p) * least_p.times(-4.0));
    (value, size.mul_add(size.constant(DISCRIMINANT_ERROR), size.constant(UNDERFLOW_ERROR)))
}

#[inline(always)]
pub fn has_lone_root<L: Vector>(terms: &[L]) -> L::Mask {
    let (value, error) = discriminant(terms);
    let total = (terms[0].abs() + terms[1].abs()) + (terms[2].abs() + terms[3].abs());
    error.lt(value) & total.below(LARGEST_TERMS)
}

/// `x` after a step of Newton's method, and whether the sign changes within the budget of that.
#[inline(always)]
pub fn polish<L: Lane>(terms: &[L], x: L, budget: Budget) -> (L, L::Mask) {
    let (value, _) = real_value(terms, x);
    let slope = terms[0].times(3.0).mul_add(x, terms[1] + terms[1]).mul_add(x, terms[2]);
    let root = x - value / slope;

    let (inner, inner_error) = real_value(terms, root.mul_add(root.constant(-budget.0), root));
    let (outer, outer_error) = real_value(terms, root.mul_add(root.constant(budget.0), root));
    let least = inner_error.max(outer_error).plus(UNDERFLOW_ERROR);
    let signs_are_clear = least.lt(inner.abs()) & least.lt(outer.abs());
    let is_in_range = root.abs().above(1.0 / LARGEST_ROOT) & root.abs().below(LARGEST_ROOT);
    (root, signs_are_clear & (inner.below(0.0) ^ outer.below(0.0)) & is_in_range)
}
