//! The Möbius change x = pole + 1/t, which spreads a row's roots out before the reduction.
//!
//! The reduction loses digits when roots crowd together, as small ones do beside large ones, and it
//! divides by zero on symmetric quintics such as x^5 + px + q. A pole at the scale of the median root
//! leaves at most two roots crowded on either side, and one that is off the axes breaks the symmetry.

use crate::lanes::{Cx, Lane};

/// Where the pole lies, in units of the median root's size.
pub const FIRST_TRY: (f64, f64) = (0.3125, 0.53125);
/// For rows that have a root near the first pole, or are degenerate with it.
pub const SECOND_TRY: (f64, f64) = (-0.84375, 0.40625);

#[inline(always)]
pub fn pole<L: Lane>(coefficients: &[Cx<L>; 6], (re, im): (f64, f64)) -> Cx<L> {
    let mut heights = [coefficients[0].re; 6];
    for k in 0..6 {
        heights[k] = coefficients[k].modulus_below().exponent();
    }
    // The middle slope of the Newton polygon.
    let mut slope = heights[0].constant(-1000.0);
    for low in 3..6 {
        let mut least = (heights[low] - heights[0]).times(1.0 / low as f64);
        for high in 1..3 {
            least = least.min((heights[low] - heights[high]).times(1.0 / (low - high) as f64));
        }
        slope = slope.max(least);
    }
    coefficients[0].constant(re, im).scale(slope.plus(0.5).floor().power_of_two())
}

/// The quintic in t.
#[inline(always)]
pub fn transform<L: Lane>(mut coefficients: [Cx<L>; 6], pole: Cx<L>) -> [Cx<L>; 6] {
    for last in (1..6).rev() {
        for k in 1..last + 1 {
            coefficients[k] = coefficients[k - 1].mul_add(pole, coefficients[k]);
        }
    }
    let [a, b, c, d, e, f] = coefficients;
    [f, e, d, c, b, a]
}

/// The roots in x from those in t.
#[inline(always)]
pub fn transform_back<L: Lane>(mut roots: [Cx<L>; 5], pole: Cx<L>) -> [Cx<L>; 5] {
    for root in &mut roots {
        *root = root.conj().scale_add(root.norm_sqr().recip(), pole);
    }
    roots
}
