//! What the search asks of a row, whatever its basis.

use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::Vector;

/// Partial sums below this leave room for the binomials of any degree. Lemma 4.4.
pub const LARGEST_SIZE: f64 = 1e290;
/// A smaller root other than zero is left to the route for all roots, which knows the ends of the range.
pub const LEAST_ROOT: f64 = 1e-280;
/// Above this, underflow takes nothing from the error of a product. Lemma 4.7.
const LEAST_EXACT_PRODUCT: f64 = 1e-280;

pub const BINOMIALS: [[f64; MAX_BLOCK_DEGREE + 1]; MAX_BLOCK_DEGREE + 1] = {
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

/// A computed value, and how far it can be off.
#[derive(Clone, Copy)]
pub struct Bounded<L> {
    pub value: L,
    pub error: L,
}

/// The Bernstein coefficients of a row on a piece.
pub struct Polygon<L: Vector, const TERMS: usize> {
    /// From the lower end to the upper.
    pub points: [L; TERMS],
    /// How far any of them can be off.
    pub error: L,
    /// The same for the first and the last.
    pub end_errors: [L; 2],
    /// Elsewhere a sum could overflow, and no bound holds.
    pub is_in_range: L::Mask,
}

/// A real row of degree at least 1 in each place of a lane.
pub trait Polynomial<L: Vector>: Copy {
    fn degree(self) -> usize;

    /// Exactly.
    fn value_at_zero(self) -> L;

    fn polygon<const TERMS: usize>(self, low: L, high: L) -> Polygon<L, TERMS>;

    /// Whether to look past a point of a polygon that has no clear sign. A straight line through j/n keeps such a
    /// point however often it is halved. Powers do without, and leave that row to the route for all roots.
    #[inline(always)]
    fn skips_a_point_on_the_axis(self) -> bool {
        false
    }

    /// With no bound. They only guide the search.
    fn value_and_slope(self, x: L) -> (L, L);

    /// With about twice the precision. Its error leaves out an ulp of the value, which changes no sign.
    fn compensated(self, x: L) -> Bounded<L>;

    /// The values at `x - reach` and `x + reach`.
    fn either_side<const COMPENSATED: bool>(self, x: L, reach: L) -> [Bounded<L>; 2];

    /// Whether `x` is known to be exactly a root.
    fn vanishes(self, x: L) -> L::Mask;
}

/// What the terms of a row mean.
pub trait Form {
    /// The `terms` start with the highest.
    fn polynomial<L: Vector>(terms: &[L]) -> impl Polynomial<L>;
}

/// A product and exactly what its rounding lost, or NaN if underflow may have taken some of that.
#[inline(always)]
pub fn two_product<L: Vector>(a: L, b: L) -> (L, L) {
    let product = a * b;
    let is_safe = product.abs().above(LEAST_EXACT_PRODUCT) | !(a.abs().above(0.0) & b.abs().above(0.0));
    (product, L::select(is_safe, a.product_error(b), a.constant(f64::NAN)))
}
