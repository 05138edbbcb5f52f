//! The discs of any row, one at a time: roots are gathered until Rouché's theorem holds on a circle around each group.
//!
//! On a circle, the row is at least its leading term times the distances to its roots. Where that exceeds what the errors
//! can add, every nearby polynomial has as many roots inside as the row.

use num_complex::Complex64;

use crate::batch::interrupt;
use crate::batch::rows::MISSING;
use crate::lanes::{Cx, Lane, Wide};

/// Covers the rounding of a product or a sum of a thousand terms.
const MARGIN: f64 = 1.001;
/// Each try widens a circle by at least this factor.
const WIDENING: f64 = 1.02;
const MOST_TRIES: usize = 200;

#[derive(Clone, Copy)]
pub struct Disc {
    pub centre: Complex64,
    pub radius: f64,
}

/// Stands for the roots that no finite disc is sure to hold.
pub const UNBOUNDED: Disc = Disc { centre: MISSING, radius: f64::INFINITY };

/// A row, by its finite roots.
pub struct Row<'a> {
    /// The modulus of its first nonzero coefficient.
    pub lead: Wide,
    /// How far each coefficient may be off, highest power first, leading zeros included.
    pub errors: Vec<Wide>,
    pub roots: &'a [Complex64],
    /// The relative error of the roots.
    pub accuracy: f64,
    pub is_real: bool,
}

pub fn modulus(z: Cx<Wide>) -> Wide {
    z.norm_sqr().sqrt()
}

/// Why a group has no disc.
enum Obstacle {
    Root(usize),
    Infinity,
}

impl Row<'_> {
    /// The disc of each root, in their order.
    pub fn discs(&self) -> Vec<Disc> {
        let (roots, bounded) = (self.roots, self.bounded_radius());
        let first_at = |point: Complex64| roots.iter().position(|&root| root == point);
        let mirrors: Vec<_> =
            (0..roots.len()).map(|i| first_at(roots[i].conj()).filter(|_| self.is_real).unwrap_or(i)).collect();
        // A group is named after one of its roots.
        let mut groups: Vec<_> = (0..roots.len()).map(|i| first_at(roots[i]).unwrap_or(i)).collect();
        let mut discs: Vec<Option<Disc>> = vec![None; roots.len()];
        while let Some(open) =
            groups.iter().copied().find(|&group| discs[group].is_none()).filter(|_| !interrupt::is_raised())
        {
            let members: Vec<_> = (0..roots.len()).filter(|&i| groups[i] == open).collect();
            let mirror = groups[mirrors[open]];
            let mean: Complex64 =
                members.iter().map(|&i| (roots[i] - roots[open]) / members.len() as f64).sum::<Complex64>()
                    + roots[open];
            let centre = if self.is_real && mirror == open { mean.re.into() } else { mean };
            let outcome = self.radius(centre, &members).and_then(|radius| {
                let disc = Disc { centre, radius };
                let meets = |other: Disc| {
                    other.radius.is_finite() && (other.centre - centre).norm() <= MARGIN * (radius + other.radius)
                };
                let touched = (mirror != open && centre.im.abs() <= MARGIN * radius).then_some(mirror);
                let met = groups.iter().copied().find(|&group| discs[group].is_some_and(meets));
                touched.or(met).map_or(Ok(disc), |other| Err(Obstacle::Root(other)))
            });
            let may_escape = members.iter().any(|&i| bounded.lt(modulus(roots[i].into())));
            match outcome {
                Ok(disc) => discs[open] = Some(disc),
                Err(Obstacle::Root(other))
                    if !may_escape && discs[groups[other]].is_none_or(|disc| disc.radius.is_finite()) =>
                {
                    for (kept, joined) in [(open, other), (mirrors[open], mirrors[other])] {
                        let (kept, joined) = (groups[kept], groups[joined]);
                        groups.iter_mut().filter(|group| **group == joined).for_each(|group| *group = kept);
                        discs[kept] = None;
                    }
                }
                Err(_) => (discs[open], discs[mirror]) = (Some(UNBOUNDED), Some(UNBOUNDED)),
            }
        }
        groups.iter().map(|&group| discs[group].unwrap_or(UNBOUNDED)).collect()
    }

    /// The most that the errors add to the row within this distance of zero.
    fn error_within(&self, reach: Wide) -> Wide {
        self.errors.iter().fold(Wide::ZERO, |sum, &error| sum.mul_add(reach, error))
    }

    /// The least and the greatest distance from `centre` that the exact root i can have.
    fn distances(&self, centre: Complex64, i: usize) -> (Wide, Wide) {
        let root = Cx::<Wide>::from(self.roots[i]);
        let rough = modulus(root - Cx::from(centre));
        // A root of zero is exact, but another may have a subnormal part.
        let doubt = modulus(root).times(self.accuracy) + modulus(root).min(Wide::new(1.0, -1073)) + rough.times(1e-15);
        (rough - doubt, rough + doubt)
    }

    /// Of a circle on which the test holds, with just the `members` inside.
    fn radius(&self, centre: Complex64, members: &[usize]) -> Result<f64, Obstacle> {
        let count = members.len();
        let inner = members.iter().map(|&i| self.distances(centre, i).1).fold(Wide::ZERO, Lane::max);
        let others = (0..self.roots.len()).filter(|i| members.binary_search(i).is_err());
        let outside: Vec<_> = others.map(|i| (i, self.distances(centre, i).0)).collect();
        let nearest = outside.iter().copied().reduce(|a, b| if b.1.lt(a.1) { b } else { a });
        let size = modulus(centre.into());
        // How far the circle lies beyond every member.
        let mut clearance = (inner + size.times(self.accuracy)).times(0.01).max(Wide::new(1.0, -1080));
        for tries in 0..MOST_TRIES {
            let radius = inner + clearance;
            if let Some((i, _)) = nearest.filter(|&(_, distance)| distance.le(radius.times(MARGIN))) {
                return Err(Obstacle::Root(i));
            }
            let rest = outside.iter().fold(self.lead, |product, &(_, distance)| product * (distance - radius));
            let needed = self.error_within(size + radius).times(MARGIN) / rest;
            if needed.lt((0..count).fold(Wide::from(1.0), |power, _| power * clearance)) {
                let is_exact_zero = tries == 0
                    && (size + inner).is_zero()
                    && self.errors.iter().rev().take(count).all(|error| error.is_zero());
                let radius = if is_exact_zero { 0.0 } else { radius.to_f64().next_up() };
                return Some(radius).filter(|radius| radius.is_finite()).ok_or(Obstacle::Infinity);
            }
            clearance = needed.rough_root(count).max(clearance).times(WIDENING);
        }
        Err(nearest.map_or(Obstacle::Infinity, |(i, _)| Obstacle::Root(i)))
    }

    /// The roots within this distance of zero cannot escape to infinity. It only guides the search.
    fn bounded_radius(&self) -> Wide {
        let missing = self.errors.len() - 1 - self.roots.len();
        if self.errors[..missing].iter().all(|error| error.is_zero()) && self.errors[missing].lt(self.lead) {
            return f64::INFINITY.into();
        }
        let mut sizes: Vec<_> = self.roots.iter().map(|&root| modulus(root.into())).collect();
        sizes.sort_by(|a, b| b.rough_log2().total_cmp(&a.rough_log2()));
        let holds = |&radius: &Wide| {
            self.error_within(radius).lt(sizes.iter().fold(self.lead, |product, &size| product * (size - radius).abs()))
        };
        sizes
            .iter()
            .flat_map(|size| [4.0, 2.0, 1.1].map(|factor| size.times(factor)))
            .find(holds)
            .unwrap_or(Wide::from(-1.0))
    }
}
