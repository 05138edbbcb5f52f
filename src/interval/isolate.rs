//! Counts the roots in a piece of the interval by the signs of the row's Bernstein coefficients.
//!
//! No change of sign proves that there is no root, and one change that there is exactly one, a simple one.

use super::evaluate::{LEAST_ROOT, Terms};
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::{Mask, Vector};

const BINOMIALS: [[f64; MAX_BLOCK_DEGREE + 1]; MAX_BLOCK_DEGREE + 1] = {
    let mut table = [[1.0; MAX_BLOCK_DEGREE + 1]; MAX_BLOCK_DEGREE + 1];
    let mut n = 2;
    while n <= MAX_BLOCK_DEGREE {
        let mut k = 1;
        while k < n {
            table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    table
};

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

/// The coefficients of (1 + y)^n p((low + high y) / (1 + y)), each divided by its binomial.
#[inline(always)]
pub fn bernstein<L: Vector, const TERMS: usize>(terms: Terms<L>, low: L, high: L) -> [L; TERMS] {
    let degree = terms.degree();
    let mut sums = [terms.0[0]; TERMS];
    for step in 1..degree + 1 {
        let term = terms.0[step];
        sums[step] = sums[step - 1].mul_add(high, term);
        for j in (1..step).rev() {
            sums[j] = sums[j].mul_add(low, sums[j - 1].mul_add(high, term.times(BINOMIALS[step][j])));
        }
        sums[0] = sums[0].mul_add(low, term);
    }
    for j in 1..degree {
        sums[j] = sums[j].times(1.0 / BINOMIALS[degree][j]);
    }
    sums
}

/// Applies Lemma 4.3 with the signs that exceed their bounds. Only the `wanted` rows get a full answer.
#[inline(always)]
pub fn count_roots<L: Vector, const TERMS: usize>(terms: Terms<L>, low: L, high: L, wanted: L::Mask) -> Count<L> {
    let degree = terms.degree();
    let nowhere = !low.everywhere();
    let mut control = bernstein::<L, TERMS>(terms, low, high);
    let sizes = [terms.size(low), terms.size(high)];
    let error = terms.bernstein_error(sizes[0].max(sizes[1]));
    let mut is_clear = !nowhere;
    for j in 1..degree {
        is_clear = is_clear & error.lt(control[j].abs());
    }

    // Where rounding hides the signs all along the piece, its halves would only multiply.
    let larger_end = control[0].abs().max(control[degree].abs());
    let is_all_rounding = !is_clear & larger_end.lt(error.times(4.0));
    let mut hopeless = is_all_rounding | !terms.is_in_range(low.abs().max(high.abs()));
    let mut vanishes = [nowhere; 2];
    let unclear = [!terms.error(sizes[0]).lt(control[0].abs()), !terms.error(sizes[1]).lt(control[degree].abs())];
    if (wanted & (unclear[0] | unclear[1])).any() {
        let mut values = [control[0], control[degree]];
        let inner = [control[1], control[degree - 1]];
        for side in 0..2 {
            let end = if side == 0 { low } else { high };
            let value = terms.compensated_value(end);
            vanishes[side] = unclear[side] & terms.vanishes(end);
            let is_unsigned = unclear[side] & !vanishes[side] & !terms.compensated_error(sizes[side]).lt(value.abs());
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
