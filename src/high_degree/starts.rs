//! Starting points from the Newton polygon: for each edge, the roots of the sum of the two terms at its ends.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::lanes::elementary::{LEAST_BEND, TWISTS, rough_turns};
use crate::lanes::{Cx, Wide};

/// One point for each root, as a number near the unit circle and the power of two that it is multiplied by.
///
/// `heights` are the logarithms of the coefficients' sizes, highest power first. Those at both ends must be finite.
/// `term` gives each coefficient, or anything that points its way.
pub fn polygon_starts(heights: &[f64], term: impl Fn(usize) -> Cx<Wide>) -> impl Iterator<Item = (Complex64, i64)> {
    let slope = move |from: usize, to: usize| (heights[to] - heights[from]) / (to - from) as f64;
    let mut hull = Vec::<usize>::with_capacity(heights.len());
    let least_bend = LEAST_BEND / heights.len() as f64;
    for next in (0..heights.len()).filter(|&k| heights[k].is_finite()) {
        while let [.., before, last] = hull[..]
            && slope(before, last) <= slope(last, next) + least_bend
        {
            hull.pop();
        }
        hull.push(next);
    }
    (1..hull.len()).flat_map(move |edge| {
        let from = hull[edge - 1];
        let count = hull[edge] - hull[edge - 1];
        let size = slope(from, from + count);
        let turns = rough_turns(-term(from + count) * term(from).conj()).to_f64();
        let twisted = if turns.is_finite() { turns } else { 0.0 } + TWISTS[edge % 2];
        let exponent = size as i64;
        let direction = TAU * twisted / count as f64;
        let first = Complex64::from_polar((size - exponent as f64).exp2(), direction);
        let turn = if count > 1 { Complex64::cis(TAU / count as f64) } else { Complex64::ONE };
        std::iter::successors(Some(first), move |point| Some(point * turn))
            .take(count)
            .map(move |point| (point, exponent))
    })
}
