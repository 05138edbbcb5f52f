//! Where Aberth's iteration starts.
//!
//! The Newton polygon predicts the roots' sizes. Along one of its edges the two terms at the ends outweigh the rest, so
//! the roots of their sum predict the directions too, which saves a quarter of the sweeps.

use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::elementary::{LEAST_BEND, TWISTS, rough_cis, rough_exp2, rough_log2, rough_turns};
use crate::lanes::{Cx, Lane};

/// 1/k, and 0 for k = 0.
const RECIPROCALS: [f64; MAX_BLOCK_DEGREE + 1] = {
    let mut table = [0.0; MAX_BLOCK_DEGREE + 1];
    let mut k = 1;
    while k <= MAX_BLOCK_DEGREE {
        table[k] = 1.0 / k as f64;
        k += 1;
    }
    table
};

/// A point for each root, from the smallest up. `rest` has the highest power first.
#[inline(always)]
pub fn starts<L: Lane, const N: usize>(lead: Cx<L>, rest: &[Cx<L>]) -> [Cx<L>; N] {
    let degree = rest.len();
    let slopes = slopes::<L, N>(lead, rest);
    let zero = lead.re.constant(0.0);
    // Each root's place along its edge, and the direction of the term at which that edge begins.
    let mut places = [zero; N];
    let mut low_turns = [rough_turns(rest[degree - 1]); N];
    for power in 1..degree {
        let is_vertex = (slopes[power] - slopes[power - 1]).above(LEAST_BEND * RECIPROCALS[degree]);
        places[power] = L::select(is_vertex, zero, places[power - 1].plus(1.0));
        low_turns[power] = L::select(is_vertex, rough_turns(rest[degree - 1 - power]), low_turns[power - 1]);
    }
    let mut points = [lead; N];
    let mut length = places[degree - 1].plus(1.0);
    let mut high_turns = rough_turns(lead);
    for power in (0..degree).rev() {
        let turns = (low_turns[power] - high_turns + places[power]).plus(0.5 + TWISTS[power % 2]) / length;
        points[power] = rough_cis(turns).scale(rough_exp2(slopes[power]));
        let is_vertex = places[power].below(0.5);
        length = L::select(is_vertex, places[power.saturating_sub(1)].plus(1.0), length);
        high_turns = L::select(is_vertex, low_turns[power], high_turns);
    }
    points
}

/// The logarithms of the sizes that the Newton polygon predicts for the roots, from the smallest up.
#[inline(always)]
fn slopes<L: Lane, const N: usize>(lead: Cx<L>, rest: &[Cx<L>]) -> [L; N] {
    let degree = rest.len();
    let top = rough_log2(lead.modulus_above());
    let mut heights = [top; N];
    for power in 0..degree {
        heights[power] = rough_log2(rest[degree - 1 - power].modulus_above().plus(L::UNDERFLOW_GUARD));
    }
    // The upper hull's slope after the power k is the greatest, over the powers up to k, of the least
    // slope from there to a power beyond k.
    let mut slopes = [top.constant(-1e15); N];
    for low in 0..degree {
        let mut least = (heights[low] - top).times(RECIPROCALS[degree - low]);
        for k in (low..degree).rev() {
            slopes[k] = slopes[k].max(least);
            least = least.min((heights[low] - heights[k]).times(RECIPROCALS[k - low]));
        }
    }
    slopes
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::lanes::Double;

    fn starts_of(row: [Complex64; 7]) -> [Complex64; 6] {
        let [lead, rest @ ..] = row.map(Cx::<Double>::from);
        starts(lead, &rest).map(Complex64::from)
    }

    #[test]
    fn where_two_terms_outweigh_the_rest_each_root_has_a_point_beside_it() {
        // (x^4 - large^4)(x^2 - small^2)
        let large = Complex64::new(30.0, 20.0);
        let small = Complex64::new(-0.01, 0.02);
        let i = Complex64::I;
        let fourth = large.powi(4);
        let square = small * small;
        let zero = Complex64::ZERO;
        let points = starts_of([Complex64::ONE, zero, -square, zero, -fourth, zero, fourth * square]);
        for root in [large, large * i, -large, -large * i, small, -small] {
            assert!(points.iter().any(|point| (point - root).norm() < 0.25 * root.norm()), "{root}: {points:?}");
        }
    }

    #[test]
    fn a_polygon_that_barely_bends_keeps_its_points_apart() {
        let points = starts_of(std::array::from_fn(|k| (-0.01 * (k as f64 - 3.0).powi(2)).exp().into()));
        assert!((0..6).all(|j| (0..j).all(|i| (points[i] - points[j]).norm() > 0.5)), "{points:?}");
    }
}
