//! Rouché's test on one circle: whether the row exceeds, all the way round, what the errors can add to it.
//!
//! The squared distance from a root to a point of the circle is an affine function of that point. A product of positive
//! affine functions is least at a corner of a triangle, so three products bound the row on a whole arc.

use std::collections::VecDeque;
use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::row::Row;
use super::sizes::modulus;
use crate::lanes::{Cx, Lane, Wide};

/// Lemma 6.5: covers the rounding of a product or a sum of a thousand terms.
pub const MARGIN: f64 = 1.001;
/// A circle with a point at which the row wins by less is given up, since it would take too many arcs.
const LEAST_LEAD: f64 = 1.01;
const MOST_ARCS: usize = 500;
/// Lemma 6.5: the rounding of a root's distance from the centre, as a share of it.
const DISTANCE_ERROR: f64 = 1e-15;
/// Lemma 6.5: 2 to this power covers the rounding of a root's subnormal parts.
const SUBNORMAL_ERROR_EXPONENT: i64 = -1073;
/// Lemma 6.5: beside shorter tangents, the rounding of the points would matter.
const SHORTEST_TANGENT: f64 = 1e-4;
/// Lemma 6.5: a root this many radii away is about as far from every point of the circle.
const FAR: f64 = 1e6;
/// The ends of the first arcs.
const OCTAGON: [Complex64; 8] = [
    Complex64::new(1.0, 0.0),
    Complex64::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2),
    Complex64::new(0.0, 1.0),
    Complex64::new(-FRAC_1_SQRT_2, FRAC_1_SQRT_2),
    Complex64::new(-1.0, 0.0),
    Complex64::new(-FRAC_1_SQRT_2, -FRAC_1_SQRT_2),
    Complex64::new(0.0, -1.0),
    Complex64::new(FRAC_1_SQRT_2, -FRAC_1_SQRT_2),
];

/// Where a computed root lies, seen from a circle's centre.
pub struct Offset {
    vector: Cx<Wide>,
    pub distance: Wide,
    /// Bounds the root's own error and the rounding of `distance` together.
    pub error: Wide,
}

impl Offset {
    pub fn new(root: Complex64, centre: Complex64, accuracy: f64) -> Self {
        let vector = Cx::<Wide>::from(root) - Cx::from(centre);
        let distance = modulus(vector);
        let size = modulus(root.into());
        // A root of zero is exact, but another may have a subnormal part.
        let underflow = size.min(Wide::new(1.0, SUBNORMAL_ERROR_EXPONENT));
        let error = size.times(accuracy) + underflow + distance.times(DISTANCE_ERROR);
        Self { vector, distance, error }
    }

    /// The computed root's distance from the circle of this radius.
    fn gap(&self, radius: Wide) -> Wide {
        (self.distance - radius).abs()
    }
}

/// A test that failed. The row would have to be at least this many times as large on the circle.
pub struct Shortfall(pub Wide);

/// Lemma 6.5: succeeds only if every nearby polynomial has as many roots inside the circle as the row, and none on it.
///
/// `offsets` has every root, and each exact root must be at least a thousandth of the radius from the circle.
pub fn test(row: &Row, centre: Complex64, radius: Wide, offsets: &[Offset]) -> Result<(), Shortfall> {
    let perturbation = row.perturbation.within(centre.into(), radius);
    let least = offsets.iter().fold(row.lead, |product, offset| product * (offset.gap(radius) - offset.error));
    if perturbation.times(MARGIN).lt(least) {
        return Ok(());
    }
    let mut circle = Circle { row, centre: centre.into(), radius, perturbation, scale: row.lead, near: Vec::new() };
    for offset in offsets {
        circle.add_root(offset);
    }
    circle.test_arcs()
}

/// Points and near roots are given in the coordinates that make this the unit circle.
struct Circle<'a> {
    row: &'a Row<'a>,
    centre: Cx<Wide>,
    radius: Wide,
    /// Its bound on the whole circle.
    perturbation: Wide,
    /// On the circle, the row is at least this times the product of the distances to the `near` roots.
    scale: Wide,
    near: Vec<Complex64>,
}

/// An end of an arc, with a lower bound on the row there.
#[derive(Clone, Copy)]
struct End {
    point: Complex64,
    least: Wide,
}

impl Circle<'_> {
    fn add_root(&mut self, offset: &Offset) {
        let gap = offset.gap(self.radius);
        let least_gap = gap - offset.error;
        if offset.distance.lt(self.radius.times(FAR)) {
            let position = offset.vector.scale(self.radius.recip());
            self.near.push(Complex64::new(position.re.to_f64(), position.im.to_f64()));
            self.scale = self.scale * (self.radius * least_gap / gap);
        } else {
            self.scale = self.scale * least_gap;
        }
    }

    /// Halves the arcs until the test holds on each.
    fn test_arcs(&self) -> Result<(), Shortfall> {
        let ends = OCTAGON.map(|point| self.end_at(point));
        self.test_ends(&ends)?;
        let mut arcs: VecDeque<_> = (0..ends.len()).map(|i| (ends[i], ends[(i + 1) % ends.len()])).collect();
        for _ in 0..MOST_ARCS {
            let Some((start, end)) = arcs.pop_front() else {
                return Ok(());
            };
            if !self.holds_between(start, end) {
                let sum = start.point + end.point;
                let middle = self.end_at(sum / sum.norm_sqr().sqrt());
                self.test_ends(&[middle])?;
                arcs.extend([(start, middle), (middle, end)]);
            }
        }
        Err(Shortfall(1.0.into()))
    }

    fn end_at(&self, point: Complex64) -> End {
        End { point, least: self.product_at(point, 0.0) }
    }

    /// Fails if no arc that ends at one of these is likely to pass, however short.
    fn test_ends(&self, ends: &[End]) -> Result<(), Shortfall> {
        let shortfall = |end: &End| self.perturbation_near(end.point, 0.0).times(LEAST_LEAD) / end.least;
        let worst = ends.iter().map(shortfall).fold(Wide::ZERO, Lane::max);
        if worst.below(1.0) { Ok(()) } else { Err(Shortfall(worst)) }
    }

    /// Lemma 6.4.
    fn holds_between(&self, start: End, end: End) -> bool {
        let sum = start.point + end.point;
        // The tangents at the two ends meet at this corner, and have this length.
        let corner = sum * (2.0 / sum.norm_sqr());
        let tangent = ((start.point - end.point).norm_sqr() / sum.norm_sqr()).sqrt();
        let least = self.product_at(corner, tangent).min(start.least).min(end.least);
        let perturbation = self.perturbation_near(corner, tangent).min(self.perturbation);
        tangent > SHORTEST_TANGENT && perturbation.times(MARGIN).lt(least)
    }

    /// The bound on the row from a corner whose tangents have this length, or zero if a root is too near the corner.
    fn product_at(&self, corner: Complex64, tangent: f64) -> Wide {
        let squared_tangent = tangent * tangent;
        let mut product = Wide::from(1.0);
        // Each factor is between 1e-8 and 2e12, so sixteen stay in range.
        for sixteen in self.near.chunks(16) {
            let mut factors = 1.0;
            for root in sixteen {
                let factor = (corner - root).norm_sqr() - squared_tangent;
                if factor < squared_tangent {
                    return Wide::ZERO;
                }
                factors *= factor;
            }
            product = product.times(factors);
        }
        self.scale * product.sqrt()
    }

    fn perturbation_near(&self, point: Complex64, distance: f64) -> Wide {
        let centre = Cx::from(point).scale_add(self.radius, self.centre);
        self.row.perturbation.within(centre, self.radius.times(distance))
    }
}
