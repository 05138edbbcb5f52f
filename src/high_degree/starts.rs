//! Starting points on the circles that the Newton polygon predicts.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// One point for each root, as a number near the unit circle and the power of two that it is multiplied by.
///
/// `heights` are the logarithms of the coefficients' sizes, highest power first. Those at both ends must be finite.
pub fn polygon_starts(heights: &[f64]) -> impl Iterator<Item = (Complex64, i64)> {
    let mut hull: Vec<usize> = Vec::with_capacity(heights.len());
    for next in (0..heights.len()).filter(|&k| heights[k].is_finite()) {
        while let [.., before, last] = hull[..]
            && (heights[last] - heights[before]) * (next - last) as f64
                <= (heights[next] - heights[last]) * (last - before) as f64
        {
            hull.pop();
        }
        hull.push(next);
    }
    (1..hull.len()).flat_map(move |edge| {
        let (from, count) = (hull[edge - 1], hull[edge] - hull[edge - 1]);
        let size = (heights[from + count] - heights[from]) / count as f64;
        // The offset keeps the points from being symmetric about the real axis, and the circles from lining up.
        let (exponent, direction) = (size as i64, 0.7 + 2.4 * from as f64);
        let first = Complex64::from_polar((size - exponent as f64).exp2(), direction);
        let turn = if count > 1 { Complex64::cis(TAU / count as f64) } else { Complex64::ONE };
        std::iter::successors(Some(first), move |point| Some(point * turn))
            .take(count)
            .map(move |point| (point, exponent))
    })
}
