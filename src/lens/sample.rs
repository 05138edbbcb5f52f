//! The lens's map and its derivatives at one point, with bounds on their rounding: Lemma 7.1 of `docs/proof/lens.md`.

use super::bounds::{
    FARTHEST, FIRST_ORDER_FACTOR, GRADIENT_ERROR, GREATEST_MASS, LEAST_MASS, MAP_ERROR, NEAREST, REMAINDER_FACTOR,
    SECOND_ORDER_FACTOR, SHEAR_PRODUCT_ERROR, SUBTRACTION_ERROR,
};
use super::masses::MAX_MASSES;
use super::number::{Compensated, Number};
use crate::lanes::{Cx, Lane};

/// A source and the masses in front of it, exactly, with the origin on one of them.
#[derive(Clone, Copy)]
pub struct Scene<L> {
    pub source: Compensated<L>,
    pub positions: [Compensated<L>; MAX_MASSES],
    pub masses: [L; MAX_MASSES],
    pub count: usize,
}

/// The lens at one point z, whose distance from a mass m at a is d.
#[derive(Clone, Copy)]
pub struct Sample<T, L> {
    /// φ(z) as computed.
    pub mapped: T,
    /// A bound on the error of `mapped`.
    pub map_error: L,
    /// g = Σ m/(z − a)², whose modulus is that of φ's derivative.
    pub shear: T,
    /// Σ m/(z − a)³, in f64 alone.
    flexion: Cx<L>,
    /// S, an upper bound on Σ m/d².
    pub slope: L,
    /// C, an upper bound on Σ m/d³.
    pub curvature: L,
    /// n, an upper bound on Σ 1/d.
    pub nearness: L,
}

impl<L: Lane> Scene<L> {
    #[inline(always)]
    pub fn is_in_range(&self) -> L::Mask {
        let mut is_in_range = self.masses[0].everywhere();
        for k in 0..self.count {
            let mass = self.masses[k];
            let is_near = self.positions[k].high.taxicab().below(FARTHEST);
            let is_clear_of_underflow = mass.above(LEAST_MASS) | !mass.above(0.0);
            is_in_range = is_in_range & is_near & mass.below(GREATEST_MASS) & is_clear_of_underflow;
        }
        is_in_range
    }

    #[inline(always)]
    pub fn sample<T: Number<L>>(&self, point: T) -> Sample<T, L> {
        let zero = self.source.high.constant(0.0, 0.0);
        // Σ m/(z − a), and an upper bound on Σ m/d.
        let mut deflection = T::from_plain(zero);
        let mut deflection_size = zero.re;
        let mut shear = T::from_plain(zero);
        let mut flexion = zero;
        let mut slope = zero.re;
        let mut curvature = zero.re;
        let mut nearness = zero.re;
        for k in 0..self.count {
            let inverse = point.offset_from(self.positions[k]).reciprocal();
            let deflection_term = inverse.scaled(self.masses[k]);
            let inverse_distance = inverse.rounded().modulus_above();
            let shear_term = deflection_term.product(inverse);
            deflection = deflection.sum(deflection_term);
            shear = shear.sum(shear_term);
            flexion = shear_term.rounded().mul_add(inverse.rounded(), flexion);

            let size_term = self.masses[k] * inverse_distance;
            let slope_term = size_term * inverse_distance;
            deflection_size = deflection_size + size_term;
            slope = slope + slope_term;
            curvature = slope_term.mul_add(inverse_distance, curvature);
            nearness = nearness + inverse_distance;
        }
        let map_size = self.source.high.modulus_above() + deflection_size;
        let map_error = map_size.times(MAP_ERROR * T::ROUNDOFF);
        let mapped = T::from_pair(self.source).sum(deflection.conjugate());
        Sample { mapped, map_error, shear, flexion, slope, curvature, nearness }
    }
}

impl<L: Lane, T: Number<L>> Sample<T, L> {
    /// Fills an array before its samples are taken. Its values mean nothing.
    #[inline(always)]
    pub fn placeholder(scene: &Scene<L>, point: T) -> Self {
        let like = scene.masses[0];
        let flexion = scene.source.high;
        Self { mapped: point, map_error: like, shear: point, flexion, slope: like, curvature: like, nearness: like }
    }

    /// Whether the point at which it was taken is neither too far out nor too near a mass.
    #[inline(always)]
    pub fn is_in_range(&self, point: T) -> L::Mask {
        point.rounded().taxicab().below(FARTHEST) & self.nearness.below(1.0 / NEAREST)
    }

    /// Lemma 7.2: how far φ can be from its linear part within `radius`.
    #[inline(always)]
    pub fn remainder(&self, radius: L) -> L {
        (self.curvature * radius * radius).times(REMAINDER_FACTOR)
    }

    /// K − g conj K, which sets the first-order change of the Jacobian on the way to an image. The image lies along the
    /// direction that the lens stretches, in which the Jacobian of a nearly round lens hardly changes.
    #[inline(always)]
    pub fn gradient(&self) -> Cx<L> {
        let shear = self.shear.rounded();
        let k = shear.conj() * self.flexion;
        k - shear * k.conj()
    }

    /// Lemma 7.4: how far the Jacobian can be from that at an image within `radius`.
    #[inline(always)]
    pub fn jacobian_change(&self, radius: L) -> L {
        let first_order = self.gradient().modulus_above() / self.slope.plus(1.0);
        // These two are in units of SC.
        let second_order = (radius * self.nearness).times(SECOND_ORDER_FACTOR);
        let with_rounding = second_order.plus(GRADIENT_ERROR);
        let rate = (self.slope * self.curvature).mul_add(with_rounding, first_order);
        (rate * radius).times(FIRST_ORDER_FACTOR)
    }

    /// D = 1 − g conj h, for the shear h at the point's partner.
    #[inline(always)]
    pub fn jacobian(&self, partner_shear: T) -> T {
        let one = T::from_plain(Cx::real(self.slope.constant(1.0)));
        let product = self.shear.product(partner_shear.conjugate());
        one.difference(product)
    }

    /// A bound on the error of [`Self::jacobian`].
    #[inline(always)]
    pub fn jacobian_error(&self, partner_slope: L) -> L {
        let product_error = (self.slope * partner_slope).times(SHEAR_PRODUCT_ERROR * T::ROUNDOFF);
        product_error.plus(SUBTRACTION_ERROR * T::ROUNDOFF)
    }
}
