//! The disc of one root that stands well apart from the others, by one pass over them in plain f64.

use super::row::{Disc, Row};
use crate::lanes::{Lane, Wide};

/// Lemma 6.3: the disc must be this many times smaller than the reciprocal of Σ 1/d.
const SEPARATION: f64 = 16.0;
/// Lemma 6.3: above 16/15, which is what the product of the distances can lose on the disc.
const MOVEMENT_FACTOR: f64 = 1.07;
/// Lemma 6.3: the hundredth to spare covers what underflow takes from the radius.
const ROOT_ERROR_FACTOR: f64 = 1.01;
/// Lemma 6.3: with every distance above the reciprocal of this, a product of four of their squares does not underflow.
const MOST_CLOSENESS: f64 = 1e30;
/// Lemma 6.3: between these, the square of a root is in range, and its own error exceeds what underflow takes from its
/// radius.
const SIZES: std::ops::Range<f64> = 1e-100..1e100;

/// The disc of the root at `index`, if it is small beside the distances to the other roots. No two such discs meet.
pub fn disc(row: &Row, index: usize) -> Option<Disc> {
    let centre = row.roots[index];
    let mut squared_product = Wide::from(1.0);
    // At least the sum of the reciprocals of the distances.
    let mut closeness = 0.0;
    for others in [&row.roots[..index], &row.roots[index + 1..]] {
        for four in others.chunks(4) {
            let mut squares = 1.0;
            for other in four {
                let offset = centre - other;
                squares *= offset.norm_sqr();
                closeness += 1.0 / offset.re.abs().max(offset.im.abs());
            }
            squared_product = squared_product.times(squares);
        }
    }
    let size = centre.norm_sqr().sqrt();
    if !(closeness < MOST_CLOSENESS && SIZES.contains(&size) && squared_product.is_finite()) {
        return None;
    }
    // Within this of the root, the product of the distances and the perturbation each change by about a sixteenth.
    let limit = (1.0 / closeness).min(row.perturbation.steady_distance(centre)) / SEPARATION;
    let slope = row.lead * squared_product.sqrt();
    let movement = (row.perturbation.within(centre.into(), limit.into()) / slope).to_f64();
    let root_error = ROOT_ERROR_FACTOR * row.accuracy * size;
    let radius = MOVEMENT_FACTOR * movement + root_error;
    (radius + root_error < limit).then_some(Disc { centre, radius })
}
