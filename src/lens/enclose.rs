//! Discs that provably hold a lens's images, from the lens equation itself and not from its rounded polynomial.
//!
//! The map φ(z) = y + conj Σ m/(z − a) fixes each image, and swaps the polynomial's other roots in pairs. So each point
//! is given the partner that φ seems to send it to, and the two are enclosed together. `docs/proof/lens.md` has the argument.

use super::masses::MAX_MASSES;
use super::number::{Compensated, Number};
use crate::lanes::{Cx, Lane, unrolled};
use crate::proof::budget::{Budget, ROUNDOFF};

/// Within these, nothing that a bound rests on can underflow.
const MASSES: (f64, f64) = (1e-60, 1e60);
const FARTHEST: f64 = 1e39;
const NEAREST: f64 = 1e-40;
const LEAST_RADIUS: f64 = 1e-100;

/// Holds back the rounding of a Jacobian, of its reciprocal and of a sum of ten.
pub fn budget_for(tolerance: f64) -> Budget {
    Budget(0.99 * tolerance - 12.0 * ROUNDOFF)
}

/// A source and the masses in front of it, exactly, with the origin on the first mass.
pub struct Scene<L> {
    pub source: Compensated<L>,
    pub positions: [Compensated<L>; MAX_MASSES],
    pub masses: [L; MAX_MASSES],
    pub count: usize,
}

/// The lens at one point, whose distance from a mass m is d.
#[derive(Clone, Copy)]
pub struct Sample<T, L> {
    /// φ as computed, within `noise`.
    pub mapped: T,
    pub noise: L,
    /// Σ m/(z − a)², whose modulus is that of φ's derivative.
    pub shear: T,
    /// Σ m/(z − a)³, in f64 alone.
    twist: Cx<L>,
    /// Upper bounds on Σ m/d², Σ m/d³ and Σ 1/d.
    pub slope: L,
    curvature: L,
    nearness: L,
}

impl<L: Lane> Scene<L> {
    #[inline(always)]
    fn is_in_range(&self) -> L::Mask {
        let mut is_in_range = self.masses[0].everywhere();
        for k in 0..self.count {
            let mass = self.masses[k];
            let is_near = self.positions[k].high.taxicab().below(FARTHEST);
            is_in_range = is_in_range & is_near & mass.below(MASSES.1) & (mass.above(MASSES.0) | !mass.above(0.0));
        }
        is_in_range
    }

    #[inline(always)]
    pub fn sample<T: Number<L>>(&self, point: T) -> Sample<T, L> {
        let zero = self.source.high.constant(0.0, 0.0);
        let mut pull = T::from_plain(zero);
        let mut shear = T::from_plain(zero);
        let mut twist = zero;
        let [mut size, mut slope, mut curvature, mut nearness] = [zero.re; 4];
        for k in 0..self.count {
            let inverse = point.offset_from(self.positions[k]).reciprocal();
            let term = inverse.scaled(self.masses[k]);
            let near = inverse.rounded().modulus_above();
            let bent = term.product(inverse);
            pull = pull.sum(term);
            shear = shear.sum(bent);
            twist = bent.rounded().mul_add(inverse.rounded(), twist);
            let first = self.masses[k] * near;
            let second = first * near;
            size = size + first;
            slope = slope + second;
            curvature = second.mul_add(near, curvature);
            nearness = nearness + near;
        }
        let noise = (self.source.high.modulus_above() + size).times(12.0 * T::ROUNDOFF);
        Sample {
            mapped: T::from_pair(self.source).sum(pull.conjugate()),
            noise,
            shear,
            twist,
            slope,
            curvature,
            nearness,
        }
    }
}

impl<L: Lane, T: Number<L>> Sample<T, L> {
    /// How far the Jacobian can be from that at an image within `radius`. The image lies along the direction that the
    /// lens stretches, in which the Jacobian of a nearly round lens hardly changes.
    #[inline(always)]
    fn drift(&self, radius: L) -> L {
        let turned = self.shear.rounded().conj() * self.twist;
        let first_order = (turned - self.shear.rounded() * turned.conj()).modulus_above() / self.slope.plus(1.0);
        let rest = (radius * self.nearness).times(2.7).plus(80.0 * ROUNDOFF);
        ((self.slope * self.curvature).mul_add(rest, first_order) * radius).times(4.1)
    }
}

/// 1 − g conj h for the shears g and h at a point and its partner, and a bound on its error before the last rounding.
#[inline(always)]
pub fn jacobian<L: Lane, T: Number<L>>(shears: [T; 2], slopes: [L; 2]) -> (Cx<L>, L) {
    let one = T::from_plain(Cx::real(slopes[0].constant(1.0)));
    let value = one.difference(shears[0].product(shears[1].conjugate())).rounded();
    (value, (slopes[0] * slopes[1]).times(52.0 * T::ROUNDOFF).plus(4.0 * T::ROUNDOFF))
}

/// What one sample at each of up to `N` points tells of the images.
pub struct Enclosure<L: Lane, const N: usize> {
    /// Whether the points stand for all the images, and the magnifications are within the budget.
    pub proved: L::Mask,
    /// Whether each point is its partner's partner, without which a step is of no use.
    pub is_paired: L::Mask,
    /// Signed, and zero for a point that is no image.
    pub magnifications: [L; N],
    partners: [L; N],
    /// φ at each point, less its partner.
    misses: [Cx<L>; N],
    partner_shears: [Cx<L>; N],
    jacobians: [Cx<L>; N],
}

impl<L: Lane, const N: usize> Enclosure<L, N> {
    /// `count` must be n² + 1 for the n distinct positions that have mass.
    #[inline(always)]
    pub fn new<T: Number<L>>(scene: &Scene<L>, points: &[T; N], count: usize, Budget(budget): Budget) -> Self {
        let like = scene.masses[0];
        let blank = scene.source.high;
        let unset = Sample {
            mapped: points[0],
            noise: like,
            shear: points[0],
            twist: blank,
            slope: like,
            curvature: like,
            nearness: like,
        };
        let mut samples = [unset; N];
        unrolled!(for i below count, at most N => {
            samples[i] = scene.sample(points[i]);
        });
        let partners = choose_partners(points, &samples, count);

        let [mut misses, mut partner_shears, mut jacobians] = [[blank; N]; 3];
        let [mut residuals, mut partner_slopes, mut errors, mut radii, mut magnifications] = [[like; N]; 5];
        let mut is_paired = like.everywhere();
        unrolled!(for i below count, at most N => {
            let mut point = points[0];
            let mut shear = samples[0].shear;
            let mut slope = samples[0].slope;
            let mut back = partners[0];
            for j in 1..count {
                let is_reached = partners[i].above(j as f64 - 0.5);
                point = T::either(is_reached, points[j], point);
                shear = T::either(is_reached, samples[j].shear, shear);
                slope = L::select(is_reached, samples[j].slope, slope);
                back = L::select(is_reached, partners[j], back);
            }
            is_paired = is_paired & is_index(back, i);
            misses[i] = samples[i].mapped.difference(point).rounded();
            residuals[i] = misses[i].taxicab() + samples[i].noise;
            partner_shears[i] = shear.rounded();
            partner_slopes[i] = slope;
            (jacobians[i], errors[i]) = jacobian([samples[i].shear, shear], [samples[i].slope, slope]);
        });

        let mut proved = is_paired & scene.is_in_range();
        unrolled!(for i below count, at most N => {
            let Sample { curvature, nearness, .. } = samples[i];
            let size = jacobians[i].modulus_below();
            let inverse = size.recip();
            let reach = partner_slopes[i].mul_add(residuals[i], pick(&residuals[..count], partners[i]));
            let radius = (reach * inverse).times(2.25).plus(LEAST_RADIUS);
            let remainder = curvature * radius * radius;
            let share = radius * nearness;
            let is_in_range = points[i].rounded().taxicab().below(FARTHEST) & nearness.below(1.0 / NEAREST);
            let holds_one = errors[i].times(16.0).lt(size) & share.below(0.12) & remainder.times(1.2).lt(residuals[i]);
            let is_sharp = share.below(budget) & samples[i].drift(radius).lt(size.times(budget) - errors[i]);
            let is_image = is_index(partners[i], i);
            proved = proved & is_in_range & holds_one & (is_sharp | !is_image);
            let signed = L::select(jacobians[i].re.below(0.0), -inverse, inverse);
            radii[i] = radius.times(1.05);
            magnifications[i] = L::select(is_image, signed, like.constant(0.0));
        });
        unrolled!(for (i, j) below count, at most N => {
            proved = proved & (radii[i] + radii[j]).lt(points[i].difference(points[j]).rounded().modulus_below());
        });
        Self { proved, is_paired, magnifications, partners, misses, partner_shears, jacobians }
    }

    /// What Newton's method on a point and its partner adds to the point.
    #[inline(always)]
    pub fn step(&self, i: usize, count: usize) -> Cx<L> {
        let mut partner_miss = self.misses[0];
        for j in 1..count {
            partner_miss = Cx::select(self.partners[i].above(j as f64 - 0.5), self.misses[j], partner_miss);
        }
        (partner_miss - (self.partner_shears[i] * self.misses[i]).conj()) / self.jacobians[i]
    }
}

/// For each point, the index of the one that it is most nearly swapped with, which may be its own.
#[inline(always)]
fn choose_partners<L: Lane, T: Number<L>, const N: usize>(
    points: &[T; N],
    samples: &[Sample<T, L>; N],
    count: usize,
) -> [L; N] {
    let like = samples[0].noise;
    let mut partners = [like; N];
    let mut least = [like; N];
    unrolled!(for i below count, at most N => {
        partners[i] = like.constant(i as f64);
        least[i] = (samples[i].mapped.rounded() - points[i].rounded()).taxicab().times(2.0);
    });
    unrolled!(for (i, j) below count, at most N => {
        let there = samples[i].mapped.rounded() - points[j].rounded();
        let cost = there.taxicab() + (samples[j].mapped.rounded() - points[i].rounded()).taxicab();
        partners[i] = L::select(cost.lt(least[i]), like.constant(j as f64), partners[i]);
        partners[j] = L::select(cost.lt(least[j]), like.constant(i as f64), partners[j]);
        (least[i], least[j]) = (least[i].min(cost), least[j].min(cost));
    });
    partners
}

#[inline(always)]
fn is_index<L: Lane>(index: L, i: usize) -> L::Mask {
    index.above(i as f64 - 0.5) & index.below(i as f64 + 0.5)
}

#[inline(always)]
fn pick<L: Lane>(values: &[L], index: L) -> L {
    let mut picked = values[0];
    for j in 1..values.len() {
        picked = L::select(index.above(j as f64 - 0.5), values[j], picked);
    }
    picked
}
