//! The constants of the lens's proof. Each names its lemma in `docs/proof/lens.md`.

use crate::proof::budget::{Budget, ROUNDOFF};

/// Lemma 7.1: the roundoff ε of a pair of floats.
pub const PAIR_ROUNDOFF: f64 = 32.0 * ROUNDOFF * ROUNDOFF;
/// Lemma 7.1: the error of φ, in units of ε(|y| + Σ m/d).
pub const MAP_ERROR: f64 = 12.0;
/// Lemma 7.1: the error of the Jacobian, in units of ε times the product of the two slopes.
pub const SHEAR_PRODUCT_ERROR: f64 = 52.0;
/// Lemma 7.1: what subtracting from 1 adds to that error, in units of ε.
pub const SUBTRACTION_ERROR: f64 = 4.0;
/// Lemma 7.1: the error of K − g conj K, in units of SC(1 + S).
pub const GRADIENT_ERROR: f64 = 80.0 * ROUNDOFF;

/// Lemma 7.1: within these five limits, nothing that a bound rests on can underflow.
pub const LEAST_MASS: f64 = 1e-60;
pub const GREATEST_MASS: f64 = 1e60;
pub const FARTHEST: f64 = 1e39;
pub const NEAREST: f64 = 1e-40;
pub const LEAST_RADIUS: f64 = 1e-100;

/// Lemma 7.2: a disc's radius times Σ 1/d must be below this.
pub const MOST_RELATIVE_RADIUS: f64 = 0.12;
/// Lemma 7.2: φ differs from its linear part by at most this times Cr².
pub const REMAINDER_FACTOR: f64 = 1.2;

/// Lemma 7.3: the Jacobian must be this many times its error.
pub const JACOBIAN_TO_ERROR: f64 = 16.0;
/// Lemma 7.3: the 2 of the radius, raised to cover the error of the Jacobian.
pub const RADIUS_FACTOR: f64 = 2.25;
/// Lemma 7.3: covers the rounding of the distance between two discs.
pub const DISJOINT_MARGIN: f64 = 1.05;

/// Lemmas 7.4 and 7.5: the 4 in the first-order change of the Jacobian, raised to cover rounding.
pub const FIRST_ORDER_FACTOR: f64 = 4.1;
/// Lemma 7.4: times [`FIRST_ORDER_FACTOR`], it exceeds the 10.2 of the second-order change.
pub const SECOND_ORDER_FACTOR: f64 = 2.7;

/// Lemma 7.5: the gap to the nearest root must exceed ρ(1 + S) this many times.
pub const GAP_FACTOR: f64 = 16.0;
/// Lemma 7.5: what a position or a magnification may be off by before it is rounded.
pub const EXACT_BUDGET: f64 = 1e-18;

/// Lemma 7.6: the error of a point's offset from another mass than its own, as a share of that offset.
pub const SHIFT_ERROR: f64 = 3.0 * ROUNDOFF;

/// Lemma 7.4: holds back the rounding of a Jacobian, of its reciprocal and of a sum of ten.
pub fn budget_for(tolerance: f64) -> Budget {
    Budget(0.99 * tolerance - 12.0 * ROUNDOFF)
}
