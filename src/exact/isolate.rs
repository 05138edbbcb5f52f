//! Encloses the roots of a square-free polynomial of any degree, however close together or far apart they are.
//!
//! Aberth's iteration runs on exact points, which grow as many digits as the closest roots need. The polynomial is
//! evaluated in floating point, whose precision doubles for each point as long as rounding is in the way.

use super::cluster;
use super::dyadic::Dyadic;
use super::polynomial::ExactPolynomial;
use super::taylor::Expansion;
use crate::batch::interrupt;
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::general::aberth;
use crate::general::starts::starts;
use crate::high_degree::route::AcrossRoots;
use crate::high_degree::starts::polygon_starts;
use crate::lanes::{Cx, Isa, Lane, Wide};
use crate::proof::budget::Budget;

/// Far below f64's precision, so that a root which is a float comes out as that float. Lemma 1.8.
const BUDGET: f64 = 1e-22;
/// A disc is at least this many times smaller than the distance to the next point. Lemma 3.4.
const CLEARANCE: f64 = 16.0;
/// Covers the rounding of a disc's radius. Lemma 3.4.
const RADIUS_MARGIN: f64 = 1.01;
/// A real polynomial's root is real exactly if its disc's centre is within so many radii of the axis. Lemma 3.4.
const AXIS_RADII: f64 = 1.5;
/// A value is of use if rounding takes less than this share of it.
const USEFUL: f64 = 1e-10;
const FIRST_BITS: i64 = 192;
/// How often to start again from other points, should the iteration not converge.
const ATTEMPTS: usize = 8;
/// Clusters are looked for once in so many sweeps.
const CLUSTER_PERIOD: usize = 3;

/// A disc that holds exactly one root.
#[derive(Clone)]
pub struct Isolated {
    pub centre: Dyadic,
    pub radius: Wide,
    /// Whether the disc reaches the real axis. If the polynomial is real, that is exactly when the root is.
    pub on_axis: bool,
}

struct Point {
    exact: Dyadic,
    rounded: Cx<Wide>,
    bits: i64,
    /// Some root lies within this of the point, if that is known.
    radius: Option<Wide>,
}

impl Point {
    fn new(exact: Dyadic, bits: i64) -> Self {
        Self { rounded: exact.to_wide(), exact, bits, radius: None }
    }

    /// To a relative 1e-9.
    fn minus(&self, other: &Self) -> Cx<Wide> {
        let rough = self.rounded - other.rounded;
        let has_cancelled = rough.modulus_below().lt(self.rounded.modulus_below().times(1e-6));
        if has_cancelled { (&self.exact - &other.exact).to_wide() } else { rough }
    }
}

/// One disc for each root of a square-free polynomial that does not vanish at zero.
pub fn isolate(polynomial: &ExactPolynomial) -> Option<Vec<Isolated>> {
    let rounded: Vec<_> = polynomial.coefficients().iter().map(Dyadic::to_wide).collect();
    let heights: Vec<_> = rounded.iter().map(|term| term.modulus_below().rough_log2()).collect();
    // By Mahler's bound, roots are about 2^(-degree * height) apart at least.
    let height = heights.iter().copied().fold(0.0, f64::max) as i64;
    let most_bits = 4096 + 16 * heights.len() as i64 * (height + 16);
    let expansion = Expansion::new(polynomial.coefficients());
    (0..ATTEMPTS).find_map(|attempt| {
        let afresh = || {
            polygon_starts(&heights, |k| rounded[k])
                .map(|(point, exponent)| Cx::from(point).scale(Wide::new(1.0, exponent)))
                .collect()
        };
        let iterated = if attempt == 0 { in_doubles(&rounded).or_else(|| with_wide_exponents(&rounded)) } else { None };
        let starts: Vec<_> = iterated.unwrap_or_else(afresh);
        // Rounding can leave points equal, or balanced between two roots; a lopsided nudge frees them.
        let size = if attempt == 0 { 1e-15 } else { 0.1 * attempt as f64 };
        let nudged = starts.into_iter().zip(1..).map(|(point, k)| {
            let nudge = point.constant(1.0 + size * f64::from(k % 17 + 1), size / f64::from(k));
            Point::new(Dyadic::near(point * nudge), FIRST_BITS)
        });
        Iteration { expansion: &expansion, points: nudged.collect(), most_bits }.converge()
    })
}

/// The roots as nearly as compensated f64 finds them, if they are in its range.
fn in_doubles(terms: &[Cx<Wide>]) -> Option<Vec<Cx<Wide>>> {
    let mut route = AcrossRoots::default();
    let isa = Isa::best();
    if !route.propose(isa, terms.iter().copied()) {
        return None;
    }
    route.polish(isa, Budget(1e-13));
    route.points().map(if_usable).collect()
}

/// The same in f64's precision alone, for a low degree.
fn with_wide_exponents(terms: &[Cx<Wide>]) -> Option<Vec<Cx<Wide>>> {
    let (lead, rest) = terms.split_first().filter(|(_, rest)| rest.len() <= MAX_BLOCK_DEGREE)?;
    let mut points = starts::<Wide, MAX_BLOCK_DEGREE>(*lead, rest);
    aberth::iterate(*lead, rest, &mut points, true, aberth::DOUBLE_LIMITS);
    points[..rest.len()].iter().copied().map(if_usable).collect()
}

fn if_usable(point: Cx<Wide>) -> Option<Cx<Wide>> {
    (is_finite(point) && !point.taxicab().is_zero()).then_some(point)
}

fn is_finite(z: Cx<Wide>) -> bool {
    z.re.is_finite() && z.im.is_finite()
}

struct Iteration<'a> {
    expansion: &'a Expansion<'a>,
    points: Vec<Point>,
    most_bits: i64,
}

impl Iteration<'_> {
    /// Ends with a sweep in which no point moves, so that every disc is judged against the last points.
    fn converge(mut self) -> Option<Vec<Isolated>> {
        let count = self.points.len();
        for sweep in 1..400 + 10 * count {
            let moved: Vec<_> = (0..count).map(|i| self.visit(i)).collect::<Option<_>>()?;
            if !moved.contains(&true) {
                let disc = |Point { exact, rounded, radius, .. }| {
                    radius.map(|radius| Isolated {
                        centre: exact,
                        radius,
                        on_axis: rounded.im.abs().le(radius.times(AXIS_RADII)),
                    })
                };
                return self.points.into_iter().map(disc).collect();
            } else if sweep % CLUSTER_PERIOD == 0 {
                self.restart_clusters(moved);
            }
        }
        None
    }

    /// Finds point i a disc that is small enough, or else moves it. Returns whether it moved.
    fn visit(&mut self, i: usize) -> Option<bool> {
        if interrupt::is_raised() {
            return None;
        }
        let count = self.points.len() as f64;
        let size = self.points[i].rounded.modulus_below();
        let mut gap = size;
        let mut repulsion = Cx::real(Wide::ZERO);
        for other in self.points[..i].iter().chain(&self.points[i + 1..]) {
            let offset = self.points[i].minus(other);
            gap = gap.min(offset.modulus_below());
            repulsion = repulsion + offset.recip();
        }
        let point = &mut self.points[i];
        let needed = size.times(BUDGET).min(gap.times(1.0 / CLEARANCE));
        if point.radius.is_some_and(|radius| radius.lt(needed)) {
            return Some(false);
        }
        while point.bits <= self.most_bits && is_finite(repulsion) {
            let terms = self.expansion.about(&point.exact, 2, point.bits);
            let value = terms[0].modulus();
            let slope = terms[1].modulus();
            // A root lies within n |p/p'| of any point.
            let radius = (value + terms[0].error).times(RADIUS_MARGIN * count) / (slope - terms[1].error);
            let is_slope_clear = terms[1].error.times(2.0).lt(slope);
            point.radius = (is_slope_clear && radius.lt(needed)).then_some(radius);
            if point.radius.is_some() {
                return Some(false);
            }
            let is_value_useful = terms[0].error.lt(value.times(USEFUL));
            let is_slope_useful = terms[1].error.lt(slope.max(value / gap).times(USEFUL));
            if is_value_useful && is_slope_useful {
                let value = terms[0].value.to_wide();
                let slope = terms[1].value.to_wide();
                let step = value / (-value).mul_add(repulsion, slope);
                if !is_finite(step) {
                    return None;
                }
                *point = Point::new(&point.exact - &Dyadic::near(step), point.bits);
                return Some(true);
            }
            point.bits *= 2;
        }
        None
    }

    fn restart_clusters(&mut self, mut is_open: Vec<bool>) {
        for i in 0..self.points.len() {
            let point = &self.points[i];
            let distances = || self.points.iter().map(|other| point.minus(other).modulus_below()).enumerate().collect();
            let found = is_open[i].then(|| cluster::members(distances(), point.rounded.modulus_below())).flatten();
            let Some((members, reach)) = found else { continue };
            let mut bits = point.bits;
            let fresh =
                cluster::restart(self.expansion, &point.exact, (members.len(), reach), &mut bits, self.most_bits);
            members.iter().for_each(|&member| is_open[member] = false);
            for (member, exact) in members.into_iter().zip(fresh.into_iter().flatten()) {
                self.points[member] = Point::new(exact, bits);
            }
        }
    }
}
