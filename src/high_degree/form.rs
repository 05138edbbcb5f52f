//! What the iteration and the proof ask of a basis: values, and the leading coefficient.

use num_complex::Complex64;

use super::storage::{Points, Term};
use crate::lanes::{Cx, Lane, Vector};
use crate::proof::evaluate::{Residual, sum_of_products};

/// A way to read a row's terms as a polynomial p. The terms start with that of the highest degree.
pub trait Form {
    /// The least size among the terms that limit how large and how small the roots are.
    fn least_end(&self, terms: &[Term]) -> f64 {
        terms[0].size.min(terms[terms.len() - 1].size)
    }

    /// What Aberth's step needs at a lane of the `points`, in a precision whose epsilon is `rounding`.
    fn sample<T: Copy + From<u8> + Into<f64>, L: Vector<Element = T>>(
        &self,
        terms: &[Term<T>],
        points: &Points<T>,
        x: Cx<L>,
        rounding: f64,
    ) -> Sample<L>;

    /// p(x) with a bound on its error, and a factor that both are still to be multiplied by.
    fn value<L: Vector, const COMPENSATED: bool>(&self, terms: &[Term], x: Cx<L>) -> (Residual<L>, Rescaled<L>);

    /// A compensated value that exceeds its bound over this is taken to be more than rounding. Nothing is proved by it.
    fn pessimism(&self, degree: usize) -> f64 {
        (10 * degree * degree) as f64
    }

    /// The coefficient of the highest power in p, and a bound on its relative error.
    fn lead(&self, terms: &[Term]) -> (Complex64, f64);
}

/// The first three share a factor that keeps them in range. Nothing here is proved.
pub struct Sample<L> {
    pub value: Cx<L>,
    pub slope: Cx<L>,
    /// The sum of the terms' sizes.
    pub size: L,
    /// The sum of [`add_repulsion`] over all points.
    pub repulsion: Cx<L>,
    /// A point that moves by less has settled.
    pub least_step: L,
}

/// A step is small below this share of the distance between roots. It leaves an error of its square over that distance.
pub const SMALL_STEP: f64 = 2e-3;

/// Adds the conjugate of 1/(x - point). It shares a loop with the value, whose latency it fills.
#[inline(always)]
pub fn add_repulsion<T: Copy + Into<f64>, L: Lane>(sum: Cx<L>, x: Cx<L>, (&re, &im): (&T, &T)) -> Cx<L> {
    let offset = x - x.constant(re.into(), im.into());
    // The guard keeps a point from repelling itself.
    let distance = offset.re.mul_add(offset.re, offset.im.mul_add(offset.im, x.re.constant(L::UNDERFLOW_GUARD)));
    offset.scale_add(distance.recip(), sum)
}

/// A number times 2^exponent, for products that would leave the range.
#[derive(Clone, Copy)]
pub struct Rescaled<L> {
    pub value: Cx<L>,
    pub exponent: L,
}

impl<L: Lane> Rescaled<L> {
    /// The same number, with a value near 1.
    #[inline(always)]
    pub fn new(value: Cx<L>, exponent: L) -> Self {
        let own = value.modulus_below().exponent();
        Self { value: value.scale((-own).power_of_two()), exponent: exponent + own }
    }

    #[inline(always)]
    pub fn power(base: Cx<L>, power: usize) -> Self {
        let mut result = Self::new(base, base.re.constant(0.0));
        for bit in (0..power.ilog2()).rev() {
            let square = result.value * result.value;
            let next = if power >> bit & 1 == 1 { square * base } else { square };
            result = Self::new(next, result.exponent.times(2.0));
        }
        result
    }
}

/// a b + c as rounded, and what the rounding lost.
#[inline(always)]
pub fn exact_step<L: Vector>(a: Cx<L>, b: Cx<L>, c: Cx<L>) -> (Cx<L>, Cx<L>) {
    let re = sum_of_products(a.re, b.re, -a.im, b.im, c.re);
    let im = sum_of_products(a.re, b.im, a.im, b.re, c.im);
    (Cx::new(re.0, im.0), Cx::new(re.1, im.1))
}
