//! Encloses the roots of a square-free polynomial, however close together or far apart they are.
//!
//! The points, their differences and the polynomial's values are exact, and only the corrections are
//! rounded. So the points grow as many digits as the closest roots need, with no precision to choose.

use super::dyadic::Dyadic;
use super::polynomial::ExactPolynomial;
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::general::aberth;
use crate::lanes::{Cx, Lane, Wide};
use crate::proof::arrange::is_on_axis;
use crate::proof::budget::Budget;
use crate::proof::enclose::{Differences, Enclosure};
use crate::proof::evaluate::Residual;

/// Far below f64's precision, so that a root which is a float comes out as that float.
const BUDGET: Budget = Budget(1e-22);
/// How often to start again from other points, should the iteration not converge.
const ATTEMPTS: usize = 8;

/// A disc that holds exactly one root.
#[derive(Clone)]
pub struct Isolated {
    pub centre: Dyadic,
    pub radius: Wide,
    /// Proved, if the polynomial is real.
    pub on_axis: bool,
}

impl Differences<Wide> for [Dyadic] {
    fn count(&self) -> usize {
        self.len()
    }

    fn between(&self, i: usize, j: usize) -> Cx<Wide> {
        (&self[i] - &self[j]).to_wide()
    }
}

/// One disc for each root of a square-free polynomial that does not vanish at zero.
pub fn isolate(polynomial: &ExactPolynomial) -> Option<Vec<Isolated>> {
    let rounded: Vec<_> = polynomial.coefficients().iter().map(Dyadic::to_wide).collect();
    (0..ATTEMPTS).find_map(|attempt| {
        let mut points = aberth::starts::<Wide, MAX_BLOCK_DEGREE>(rounded[0], &rounded[1..]);
        if attempt == 0 {
            aberth::iterate(rounded[0], &rounded[1..], &mut points, true, aberth::DOUBLE_LIMITS);
        }
        // Rounding can leave points equal, or balanced between two roots; a lopsided nudge frees them.
        let size = if attempt == 0 { 1e-13 } else { 0.1 * attempt as f64 };
        let nudged = points[..polynomial.degree()].iter().zip(1..).map(|(&point, k)| {
            let point = point * point.constant(1.0 + size * f64::from(k), size / f64::from(k));
            is_finite(point).then(|| Dyadic::near(point))
        });
        let rule = if attempt % 2 == 0 { Rule::Paired } else { Rule::Plain };
        converge(polynomial, nudged.collect::<Option<_>>()?, rule)
    })
}

/// How a sweep moves the points.
#[derive(Clone, Copy)]
enum Rule {
    /// Fast, but its sums can cancel to nothing when a cluster holds more points than roots.
    Paired,
    /// The Weierstrass correction itself. It is slow in a cluster, but has no sum to cancel.
    Plain,
}

fn is_finite(z: Cx<Wide>) -> bool {
    z.re.is_finite() && z.im.is_finite()
}

fn converge(polynomial: &ExactPolynomial, mut points: Vec<Dyadic>, rule: Rule) -> Option<Vec<Isolated>> {
    let coefficients = polynomial.coefficients().iter().map(Dyadic::to_wide);
    let lead = coefficients.clone().next()?;
    // Mahler's bound keeps roots about 2^(-degree * bits) apart, and a sweep gains a bit or so.
    let bits = coefficients.map(|term| term.modulus_below().exponent().to_f64()).fold(0.0, f64::max);
    for _ in 0..200 + 3 * points.len() * bits as usize {
        let residual = |point| Residual { value: polynomial.value(point).to_wide(), error: Wide::ZERO };
        let residuals: Vec<_> = points.iter().map(residual).collect();
        let enclosure = Enclosure::<Wide, MAX_BLOCK_DEGREE>::new(lead, &residuals, &points[..]);
        let rounded: Vec<_> = points.iter().map(Dyadic::to_wide).collect();
        if enclosure.proves(&rounded, BUDGET) {
            let disc = |(i, point): (usize, &Dyadic)| {
                let centre = point - &Dyadic::near(enclosure.steps[i]);
                let on_axis = points.len() == 1 || is_on_axis(centre.to_wide(), enclosure.gaps[i]);
                Isolated { centre, radius: enclosure.radii[i], on_axis }
            };
            return Some(points.iter().enumerate().map(disc).collect());
        }
        let steps = match rule {
            Rule::Paired => enclosure.improved_steps(&points[..]),
            Rule::Plain => enclosure.steps,
        };
        for (i, point) in points.iter_mut().enumerate() {
            if !is_finite(steps[i]) {
                return None;
            }
            // A point that is already far better than needed would only grow longer while it waits.
            let needed = enclosure.gaps[i].min(rounded[i].modulus_below()).times(1e-30);
            if needed.lt(steps[i].modulus_below()) {
                // Two points that close in on a pair must stop short, or rounding can make them meet.
                let is_closing_in = enclosure.gaps[i].times(0.25).lt(steps[i].modulus_below());
                let step = if is_closing_in { steps[i] * steps[i].constant(1.0 - 1e-7, 3e-8) } else { steps[i] };
                *point = &*point - &Dyadic::near(step);
            }
        }
    }
    None
}
