//! Degrees one and two, whose formulas have an error that is known beforehand.

use super::pair::Pair;
use crate::lanes::{Lane, Vector};
use crate::proof::budget::ROUNDOFF;

/// The relative error of a root of either degree: Lemma 8.1.
pub const ROOT_ERROR: f64 = 4.3 * ROUNDOFF;
/// The first and last coefficients must exceed its reciprocal, and all together stay below it.
const LARGEST_TERM: f64 = 1e100;
/// The discriminant must exceed this share of its first term, which leaves out double roots.
const LEAST_DISCRIMINANT: f64 = 1e-12;

/// The root of a x + b, and whether it is within [`ROOT_ERROR`].
#[inline(always)]
pub fn linear<L: Lane>(a: L, b: L) -> (L, L::Mask) {
    let is_in_range = a.abs().min(b.abs()).above(1.0 / LARGEST_TERM) & (a.abs() + b.abs()).below(LARGEST_TERM);
    (-b / a, is_in_range)
}

/// The roots of a x^2 + b x + c, and whether they are within [`ROOT_ERROR`] and known to be real or not.
#[inline(always)]
pub fn quadratic<L: Vector>(a: L, b: L, c: L) -> (Pair<L>, L::Mask) {
    let half = b.times(-0.5);
    let square = half * half;
    // With what each product loses to rounding, the difference keeps its digits however much cancels.
    let discriminant = (square - a * c) + (half.product_error(half) - a.product_error(c));
    let is_real = discriminant.above(0.0);
    let radical = discriminant.abs().sqrt();
    // The root of larger modulus, times a. The other comes from their product.
    let large = half + L::select(half.below(0.0), -radical, radical);
    let first = L::select(is_real, large, half) / a;
    let second = L::select(is_real, c, radical) / L::select(is_real, large, a);
    let pair = Pair {
        low: L::select(is_real, first.min(second), first),
        high: L::select(is_real, first.max(second), first),
        height: L::select(is_real, a.constant(0.0), second.abs()),
        is_real,
    };

    let ends_are_large = a.abs().min(c.abs()).above(1.0 / LARGEST_TERM);
    let all_are_small = (a.abs() + b.abs() + c.abs()).below(LARGEST_TERM);
    let roots_are_apart = square.times(LEAST_DISCRIMINANT).lt(discriminant.abs());
    (pair, ends_are_large & all_are_small & roots_are_apart)
}
