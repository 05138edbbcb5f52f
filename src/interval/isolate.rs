//! Counts the roots in a piece of the interval by the signs of the row's Bernstein coefficients.
//!
//! No change of sign proves that there is no root, and one change that there is exactly one, a simple one.

use super::polynomial::{Bounded, LEAST_ROOT, Polygon, Polynomial};
use crate::lanes::{Mask, Vector};

/// What is known of a piece. A row in none of the first three masks has no root strictly inside it.
pub struct Count<L: Vector> {
    /// Halving will not help.
    pub hopeless: L::Mask,
    pub undecided: L::Mask,
    pub one_root: L::Mask,
    /// The ends that are exactly roots. They are simple ones unless the piece is hopeless.
    pub vanishes: [L::Mask; 2],
    /// With one root: positive if the polynomial rises through it, and otherwise negative.
    pub rise: L,
    /// With one root: where the control polygon crosses the axis.
    pub estimate: L,
}

/// Applies Lemma 4.3 with the signs that exceed their bounds. Only the `wanted` rows get a full answer.
#[inline(always)]
pub fn count_roots<L: Vector, const TERMS: usize>(
    terms: impl Polynomial<L>,
    low: L,
    high: L,
    wanted: L::Mask,
) -> Count<L> {
    let degree = terms.degree();
    let nowhere = !low.everywhere();
    let Polygon { points: mut control, error, end_errors, is_in_range } = terms.polygon::<TERMS>(low, high);
    let mut is_clear = !nowhere;
    for j in 1..degree {
        is_clear = is_clear & error.lt(control[j].abs());
    }
    if terms.skips_a_point_on_the_axis() && (wanted & !is_clear).any() {
        is_clear = has_clear_changes(&control[..degree + 1], error);
    }

    // Where rounding hides the signs all along the piece, its halves would only multiply.
    let larger_end = control[0].abs().max(control[degree].abs());
    let is_all_rounding = !is_clear & larger_end.lt(error.times(4.0));
    let mut hopeless = is_all_rounding | !is_in_range;
    let mut vanishes = [nowhere; 2];
    let unclear = [!end_errors[0].lt(control[0].abs()), !end_errors[1].lt(control[degree].abs())];
    if (wanted & (unclear[0] | unclear[1])).any() {
        let mut values = [control[0], control[degree]];
        let inner = [control[1], control[degree - 1]];
        for side in 0..2 {
            let end = if side == 0 { low } else { high };
            // Zero is the cheapest point to judge, so it stands in for the ends that are clear.
            let judged = L::select(unclear[side], end, end.constant(0.0));
            let Bounded { value, error: end_error } = terms.compensated(judged);
            vanishes[side] = unclear[side] & terms.vanishes(judged);
            let is_unsigned = unclear[side] & !vanishes[side] & !end_error.lt(value.abs());
            let may_be_multiple = vanishes[side] & !error.lt(inner[side].abs());
            let is_too_small = vanishes[side] & end.abs().above(0.0) & !end.abs().above(LEAST_ROOT);
            hopeless = hopeless | is_unsigned | may_be_multiple | is_too_small;
            // A zero at an end changes no sign.
            values[side] = L::select(vanishes[side], inner[side], L::select(unclear[side], value, values[side]));
        }
        [control[0], control[degree]] = values;
    }

    let mut changed = nowhere;
    let mut changed_again = nowhere;
    let mut place = low;
    let mut before = low;
    let mut after = low;
    for j in 0..degree {
        let change = control[j].below(0.0) ^ control[j + 1].below(0.0);
        changed_again = changed_again | (changed & change);
        changed = changed | change;
        place = L::select(change, low.constant(j as f64), place);
        before = L::select(change, control[j], before);
        after = L::select(change, control[j + 1], after);
    }
    let share = (place + before / (before - after)).times(1.0 / degree as f64);
    let undecided = !hopeless & (changed_again | !is_clear);
    let one_root = changed & !hopeless & !undecided;
    Count { hopeless, undecided, one_root, vanishes, rise: after, estimate: (high - low).mul_add(share, low) }
}

/// Whether each inner point has a clear sign, or lies between two opposite ones and so makes one change either way.
#[inline(always)]
fn has_clear_changes<L: Vector>(points: &[L], error: L) -> L::Mask {
    let mut is_clear = error.everywhere();
    for j in 1..points.len() - 1 {
        let before = points[j - 1];
        let after = points[j + 1];
        let is_crossed = error.lt(before.abs()) & error.lt(after.abs()) & (before.below(0.0) ^ after.below(0.0));
        is_clear = is_clear & (error.lt(points[j].abs()) | is_crossed);
    }
    is_clear
}
