//! The values on [0, 1] of a real row in Bernstein's basis, with bounds on their rounding errors.

use super::polynomial::{BINOMIALS, Bounded, Form, LARGEST_SIZE, Polygon, Polynomial, two_product};
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::{Mask, Vector};
use crate::proof::budget::ROUNDOFF;
use crate::proof::evaluate::two_sum;

/// Lemma 4.10: the error of a point of a piece's polygon, for each degree, as a share of the largest term.
const POLYGON_ERROR: f64 = 6.1 * ROUNDOFF;
/// Lemma 4.11: the same for a value.
const VALUE_ERROR: f64 = 3.1 * ROUNDOFF;
/// Lemma 4.12: the error of a compensated value, as a share of n(n + 1) times the size.
const COMPENSATED_ERROR: f64 = 6.1 * ROUNDOFF * ROUNDOFF;

const MOST_TERMS: usize = MAX_BLOCK_DEGREE + 1;

pub struct Bernstein;

impl Form for Bernstein {
    #[inline(always)]
    fn polynomial<L: Vector>(terms: &[L]) -> impl Polynomial<L> {
        Curve(terms)
    }
}

/// The control points, from the one at 1 to the one at 0.
#[derive(Clone, Copy)]
struct Curve<'a, L>(&'a [L]);

impl<L: Vector> Curve<'_, L> {
    /// Counted from the one at 0.
    #[inline(always)]
    fn point(self, k: usize) -> L {
        self.0[self.degree() - k]
    }

    #[inline(always)]
    fn points<const TERMS: usize>(self) -> [L; TERMS] {
        let mut points = [self.point(0); TERMS];
        for k in 1..self.degree() + 1 {
            points[k] = self.point(k);
        }
        points
    }

    /// The largest modulus of a point, raised so that bounds in proportion to it also cover underflow.
    #[inline(always)]
    fn largest(self) -> L {
        let mut largest = self.0[0].abs();
        for term in &self.0[1..] {
            largest = largest.max(term.abs());
        }
        largest.plus(L::UNDERFLOW_GUARD)
    }

    /// A sum keeps a NaN, which a maximum may drop.
    #[inline(always)]
    fn is_in_range(self) -> L::Mask {
        let mut sum = self.0[0].abs();
        for term in &self.0[1..] {
            sum = sum + term.abs();
        }
        sum.below(LARGEST_SIZE)
    }

    /// Whether `x` is 0 or 1, and if so the exact value there.
    #[inline(always)]
    fn at_an_end(self, x: L) -> (L::Mask, L) {
        let zero = x.constant(0.0);
        let is_at_zero = x.abs().le(zero);
        let is_at_one = x.plus(-1.0).abs().le(zero);
        (is_at_zero | is_at_one, L::select(is_at_zero, self.point(0), self.point(self.degree())))
    }

    /// Horner's rule in 1 - x, with the powers of x built on the way. Lemma 4.11.
    #[inline(always)]
    fn value(self, x: L) -> L {
        let degree = self.degree();
        let rest = x.constant(1.0) - x;
        let mut value = self.point(0);
        let mut power = x;
        for k in 1..degree + 1 {
            value = value.mul_add(rest, self.point(k).times(BINOMIALS[degree][k]) * power);
            power = power * x;
        }
        value
    }
}

impl<L: Vector> Polynomial<L> for Curve<'_, L> {
    #[inline(always)]
    fn degree(self) -> usize {
        self.0.len() - 1
    }

    #[inline(always)]
    fn value_at_zero(self) -> L {
        self.point(0)
    }

    /// De Casteljau's algorithm cuts off what lies above the piece, and then what lies below. Lemma 4.10.
    #[inline(always)]
    fn polygon<const TERMS: usize>(self, low: L, high: L) -> Polygon<L, TERMS> {
        let degree = self.degree();
        let zero = low.constant(0.0);
        let one = low.constant(1.0);
        let mut points = self.points::<TERMS>();
        // A cut at 1 or at 0 changes nothing, so a row's bits do not depend on whether a neighbour needs it.
        let is_cut_above = high.below(1.0);
        if is_cut_above.any() {
            let rest = one - high;
            for level in 1..degree + 1 {
                for k in (level..degree + 1).rev() {
                    points[k] = points[k].mul_add(high, points[k - 1] * rest);
                }
            }
        }
        let is_cut_below = low.above(0.0);
        if is_cut_below.any() {
            let share = L::select(is_cut_below, low / high, zero);
            let rest = one - share;
            for level in 1..degree + 1 {
                for k in 0..degree + 1 - level {
                    points[k] = points[k + 1].mul_add(share, points[k] * rest);
                }
            }
        }
        let bound = self.largest().times(POLYGON_ERROR * degree as f64);
        let error = L::select(is_cut_above | is_cut_below, bound, zero);
        Polygon { points, error, end_errors: [error; 2], is_in_range: self.is_in_range() }
    }

    #[inline(always)]
    fn skips_a_point_on_the_axis(self) -> bool {
        true
    }

    /// From the two curves of one degree less that leave out the last point and the first.
    #[inline(always)]
    fn value_and_slope(self, x: L) -> (L, L) {
        let degree = self.degree();
        let rest = x.constant(1.0) - x;
        let mut before = self.point(0);
        let mut after = self.point(1);
        let mut power = x;
        for k in 1..degree {
            let weight = power.times(BINOMIALS[degree - 1][k]);
            before = before.mul_add(rest, self.point(k) * weight);
            after = after.mul_add(rest, self.point(k + 1) * weight);
            power = power * x;
        }
        (before.mul_add(rest, after * x), (after - before).times(degree as f64))
    }

    /// De Casteljau's algorithm that also sums its own rounding errors. Lemma 4.12.
    #[inline(always)]
    fn compensated(self, x: L) -> Bounded<L> {
        let degree = self.degree();
        let share = COMPENSATED_ERROR * (degree * (degree + 1)) as f64;
        // The steps would give the same, so a row's bits do not depend on its neighbours.
        let (is_at_an_end, end_value) = self.at_an_end(x);
        if !(!is_at_an_end).any() {
            return Bounded { value: end_value, error: end_value.abs().plus(L::UNDERFLOW_GUARD).times(share) };
        }

        let (rest, lost_rest) = two_sum(x.constant(1.0), -x);
        let mut points = self.points::<MOST_TERMS>();
        let mut lost = [x.constant(0.0); MOST_TERMS];
        let mut sizes = points;
        for k in 0..degree + 1 {
            sizes[k] = points[k].abs().plus(L::UNDERFLOW_GUARD);
        }
        for level in 1..degree + 1 {
            for k in 0..degree + 1 - level {
                let (sum, lost_sum) = two_sum(points[k] * rest, points[k + 1] * x);
                let lost_products = points[k].product_error(rest) + points[k + 1].product_error(x);
                let fresh = lost_products + points[k].mul_add(lost_rest, lost_sum);
                lost[k] = lost[k].mul_add(rest, lost[k + 1] * x) + fresh;
                points[k] = sum;
                sizes[k] = sizes[k].mul_add(rest, sizes[k + 1] * x);
            }
        }
        Bounded { value: points[0] + lost[0], error: sizes[0].times(share) }
    }

    /// A side beyond 0 or 1 has no bound, but it is beyond its piece too.
    #[inline(always)]
    fn either_side<const COMPENSATED: bool>(self, x: L, reach: L) -> [Bounded<L>; 2] {
        if COMPENSATED {
            return [self.compensated(x - reach), self.compensated(x + reach)];
        }
        let error = self.largest().times(VALUE_ERROR * self.degree() as f64);
        [Bounded { value: self.value(x - reach), error }, Bounded { value: self.value(x + reach), error }]
    }

    /// The compensated value is zero, and lost nothing itself. Lemma 4.13.
    #[inline(always)]
    fn vanishes(self, x: L) -> L::Mask {
        let degree = self.degree();
        let zero = x.constant(0.0);
        let (is_at_an_end, end_value) = self.at_an_end(x);
        let end_vanishes = end_value.abs().le(zero);
        if !(!is_at_an_end).any() {
            return end_vanishes;
        }

        let (rest, lost_rest) = two_sum(x.constant(1.0), -x);
        let mut points = self.points::<MOST_TERMS>();
        let mut lost = [zero; MOST_TERMS];
        let mut unaccounted = lost_rest.abs();
        for level in 1..degree + 1 {
            for k in 0..degree + 1 - level {
                let (left, lost_left) = two_product(points[k], rest);
                let (right, lost_right) = two_product(points[k + 1], x);
                let (sum, mut total) = two_sum(left, right);
                let (carried_left, dropped_left) = two_product(lost[k], rest);
                let (carried_right, dropped_right) = two_product(lost[k + 1], x);
                unaccounted = unaccounted + dropped_left.abs() + dropped_right.abs();
                for part in [lost_left, lost_right, carried_left, carried_right] {
                    let (larger_total, dropped) = two_sum(total, part);
                    total = larger_total;
                    unaccounted = unaccounted + dropped.abs();
                }
                points[k] = sum;
                lost[k] = total;
            }
        }
        let inside_vanishes = (unaccounted + (points[0] + lost[0]).abs()).le(zero);
        (is_at_an_end & end_vanishes) | (!is_at_an_end & inside_vanishes)
    }
}
