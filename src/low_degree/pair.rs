//! The two roots of a real quadratic factor.

use crate::lanes::{Cx, Lane};

/// Either two real numbers, `low` and `high`, with a `height` of zero, or the conjugates `low` ± i `height`, and then
/// `high` equals `low`.
#[derive(Clone, Copy)]
pub struct Pair<L: Lane> {
    pub low: L,
    pub high: L,
    pub height: L,
    pub is_real: L::Mask,
}

impl<L: Lane> Pair<L> {
    /// The roots of x^2 - 2 `middle` x + `product`. The smaller of two real ones may have few digits.
    #[inline(always)]
    pub fn of_factor(middle: L, product: L) -> Self {
        let zero = middle.constant(0.0);
        let discriminant = middle.mul_add(middle, -product);
        let is_real = discriminant.above(0.0);
        let half_gap = discriminant.abs().sqrt();
        let offset = L::select(is_real, half_gap, zero);
        Self { low: middle - offset, high: middle + offset, height: L::select(is_real, zero, half_gap), is_real }
    }

    /// The one that sorts first.
    #[inline(always)]
    pub fn lower(self) -> Cx<L> {
        Cx::new(self.low, -self.height)
    }

    #[inline(always)]
    pub fn upper(self) -> Cx<L> {
        Cx::new(self.high, self.height)
    }

    /// The distance between the two.
    #[inline(always)]
    pub fn gap(self) -> L {
        (self.high - self.low) + (self.height + self.height)
    }

    /// The product of the distances from a real point to the two, with its sign. Nothing cancels in the sum.
    #[inline(always)]
    pub fn product_at(self, x: L) -> L {
        (x - self.low).mul_add(x - self.high, self.height * self.height)
    }

    /// The least difference between a real part of the two and `x`.
    #[inline(always)]
    pub fn offset_from(self, x: L) -> L {
        (x - self.low).abs().min((x - self.high).abs())
    }
}
