//! Discs that provably hold a lens's images, from the lens equation itself and not from its rounded polynomial.
//!
//! The map φ(z) = y + conj Σ m/(z − a) fixes each image, and swaps the polynomial's other roots in pairs. So each point
//! is given the partner that φ seems to send it to, and the two are enclosed together. The argument is in Lemmas 7.3
//! and 7.4 of `docs/proof/lens.md`.
//!
//! Each row of a lane has its own partners. So an index is held as a float, and looked up by a chain of selections.

use super::disc::{Disc, newton_step};
use super::number::Number;
use super::sample::{Sample, Scene};
use crate::lanes::{Cx, Lane, unrolled};
use crate::proof::budget::Budget;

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
    pub fn new<T: Number<L>>(scene: &Scene<L>, points: &[T; N], count: usize, budget: Budget) -> Self {
        // These only fill arrays until the loops below set them.
        let like = scene.masses[0];
        let complex_like = scene.source.high;

        let mut samples = [Sample::placeholder(scene, points[0]); N];
        unrolled!(for i below count, at most N => {
            samples[i] = scene.sample(points[i]);
        });
        let partners = choose_partners(points, &samples, count);

        // Compares each point with its partner. The residuals are the lemma's e, and the Jacobians its D.
        let mut is_paired = like.everywhere();
        let mut misses = [complex_like; N];
        let mut residuals = [like; N];
        let mut partner_shears = [complex_like; N];
        let mut partner_slopes = [like; N];
        let mut jacobians = [complex_like; N];
        unrolled!(for i below count, at most N => {
            let partner = Partner::at(partners[i], points, &samples, &partners, count);
            is_paired = is_paired & is_index(partner.own_partner, i);
            misses[i] = samples[i].mapped.difference(partner.point).rounded();
            residuals[i] = misses[i].taxicab() + samples[i].map_error;
            partner_shears[i] = partner.shear.rounded();
            partner_slopes[i] = partner.slope;
            jacobians[i] = samples[i].jacobian(partner.shear).rounded();
        });

        // Gives each point its disc, and judges it.
        let mut proved = is_paired & scene.is_in_range();
        let mut padded_radii = [like; N];
        let mut magnifications = [like; N];
        unrolled!(for i below count, at most N => {
            let partner_residual = pick(&residuals[..count], partners[i]);
            let residuals = [residuals[i], partner_residual];
            let disc = Disc::new(&samples[i], residuals, partner_slopes[i], jacobians[i], budget);
            let is_image = is_index(partners[i], i);
            proved = proved & samples[i].is_in_range(points[i]) & disc.holds_a_solution & (disc.is_accurate | !is_image);
            padded_radii[i] = disc.padded_radius;
            magnifications[i] = L::select(is_image, disc.magnification, like.constant(0.0));
        });

        // No two discs may meet.
        unrolled!(for (i, j) below count, at most N => {
            let distance = points[i].difference(points[j]).rounded().modulus_below();
            proved = proved & (padded_radii[i] + padded_radii[j]).lt(distance);
        });
        Self { proved, is_paired, magnifications, partners, misses, partner_shears, jacobians }
    }

    /// What Newton's method on a point and its partner adds to the point.
    #[inline(always)]
    pub fn step(&self, i: usize, count: usize) -> Cx<L> {
        let mut partner_miss = self.misses[0];
        for j in 1..count {
            partner_miss = Cx::select(is_at_least(self.partners[i], j), self.misses[j], partner_miss);
        }
        newton_step([self.misses[i], partner_miss], self.partner_shears[i], self.jacobians[i])
    }
}

/// What a point needs to know of its partner.
struct Partner<T, L> {
    point: T,
    shear: T,
    slope: L,
    /// The index of the partner's partner.
    own_partner: L,
}

impl<L: Lane, T: Number<L>> Partner<T, L> {
    #[inline(always)]
    fn at<const N: usize>(
        index: L,
        points: &[T; N],
        samples: &[Sample<T, L>; N],
        partners: &[L; N],
        count: usize,
    ) -> Self {
        let mut point = points[0];
        let mut shear = samples[0].shear;
        let mut slope = samples[0].slope;
        let mut own_partner = partners[0];
        for j in 1..count {
            let is_reached = is_at_least(index, j);
            point = T::either(is_reached, points[j], point);
            shear = T::either(is_reached, samples[j].shear, shear);
            slope = L::select(is_reached, samples[j].slope, slope);
            own_partner = L::select(is_reached, partners[j], own_partner);
        }
        Self { point, shear, slope, own_partner }
    }
}

/// For each point, the index of the one that it is most nearly swapped with, which may be its own.
#[inline(always)]
fn choose_partners<L: Lane, T: Number<L>, const N: usize>(
    points: &[T; N],
    samples: &[Sample<T, L>; N],
    count: usize,
) -> [L; N] {
    let like = samples[0].map_error;
    let mut partners = [like; N];
    // A pair's cost is how far φ misses, there and back.
    let mut least_costs = [like; N];
    unrolled!(for i below count, at most N => {
        let miss = samples[i].mapped.rounded() - points[i].rounded();
        partners[i] = like.constant(i as f64);
        least_costs[i] = miss.taxicab().times(2.0);
    });
    unrolled!(for (i, j) below count, at most N => {
        let miss_there = samples[i].mapped.rounded() - points[j].rounded();
        let miss_back = samples[j].mapped.rounded() - points[i].rounded();
        let cost = miss_there.taxicab() + miss_back.taxicab();
        partners[i] = L::select(cost.lt(least_costs[i]), like.constant(j as f64), partners[i]);
        partners[j] = L::select(cost.lt(least_costs[j]), like.constant(i as f64), partners[j]);
        least_costs[i] = least_costs[i].min(cost);
        least_costs[j] = least_costs[j].min(cost);
    });
    partners
}

#[inline(always)]
fn is_at_least<L: Lane>(index: L, i: usize) -> L::Mask {
    index.above(i as f64 - 0.5)
}

#[inline(always)]
fn is_index<L: Lane>(index: L, i: usize) -> L::Mask {
    is_at_least(index, i) & index.below(i as f64 + 0.5)
}

#[inline(always)]
fn pick<L: Lane>(values: &[L], index: L) -> L {
    let mut picked = values[0];
    for j in 1..values.len() {
        picked = L::select(is_at_least(index, j), values[j], picked);
    }
    picked
}
