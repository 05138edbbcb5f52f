//! Tells exactly on which side of a boundary each root lies, or that it lies on it.
//!
//! A root on the boundary is common to the polynomial and its mirror image. Any other can be refined until its disc
//! leaves the boundary.

use super::dyadic::Dyadic;
use super::isolate::isolate;
use super::polynomial::ExactPolynomial;
use super::taylor::{Enclosed, Expansion};
use crate::batch::error::RowError;
use crate::batch::interrupt;
use crate::batch::options::Boundary;
use crate::lanes::{Lane, Wide};

/// No other root is within so many radii of a [`Disc`]'s centre. Lemma 10.3.
pub const CLEAR_RADII: f64 = 10.0;
/// Covers the rounding of a radius or a distance. Lemma 10.4.
const ROUNDING_MARGIN: f64 = 1.01;
/// A step of Newton's method is taken if rounding is less than this share of the value and of the slope.
const USEFUL: f64 = 0.125;
const FIRST_BITS: i64 = 128;
/// The precision doubles at most so often.
const MOST_STEPS: u32 = 20;

/// Where a root lies. As a number, it is the place of its count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// Inside the unit circle, or left of the imaginary axis.
    Stable,
    On,
    Unstable,
}

/// It holds one simple root, and no other is within [`CLEAR_RADII`]. Its radius is below 1e-3 of its centre's modulus.
pub struct Disc {
    pub centre: Dyadic,
    pub radius: Wide,
}

/// How many roots of a nonzero polynomial lie on each [`Side`], with multiplicity.
pub fn count_roots(polynomial: &ExactPolynomial, boundary: Boundary) -> Result<[i64; 3], RowError> {
    let (rest, zeros) = polynomial.without_zero_roots();
    let mut counts = [0; 3];
    counts[side_of_zero(boundary) as usize] = zeros as i64;
    for (factor, multiplicity) in rest.square_free_factors() {
        let isolated = isolate(&factor).ok_or(RowError::Unproved)?;
        let discs = isolated.into_iter().map(|disc| Disc { centre: disc.centre, radius: disc.radius });
        for side in sides(&factor, boundary, discs)? {
            counts[side as usize] += multiplicity as i64;
        }
    }
    Ok(counts)
}

pub fn side_of_zero(boundary: Boundary) -> Side {
    match boundary {
        Boundary::UnitCircle => Side::Stable,
        Boundary::ImaginaryAxis => Side::On,
    }
}

/// The side of each disc's root.
pub fn sides(
    polynomial: &ExactPolynomial,
    boundary: Boundary,
    discs: impl IntoIterator<Item = Disc>,
) -> Result<Vec<Side>, RowError> {
    let common = polynomial.gcd(&mirror_image(polynomial, boundary));
    let is_own_image = common.degree() == polynomial.degree();
    let whole = Expansion::new(polynomial.coefficients());
    let side_of = |disc: Disc| match clear_side(&disc.centre, disc.radius, boundary) {
        Some(side) => Ok(side),
        None if is_own_image => Ok(Side::On),
        None => refine(&disc, &whole, polynomial.degree(), &common, boundary).ok_or(RowError::Unproved),
    };
    discs.into_iter().map(side_of).collect()
}

/// The polynomial whose roots are the reflections of this one's in the boundary. Lemma 10.2.
fn mirror_image(polynomial: &ExactPolynomial, boundary: Boundary) -> ExactPolynomial {
    let conjugates = polynomial.coefficients().iter().map(Dyadic::conj);
    match boundary {
        Boundary::UnitCircle => ExactPolynomial::new(conjugates.rev()),
        Boundary::ImaginaryAxis => {
            ExactPolynomial::new(conjugates.enumerate().map(|(k, term)| if k % 2 == 0 { term } else { -&term }))
        }
    }
}

/// The side on which a whole disc lies, unless it reaches the boundary or very nearly does.
fn clear_side(centre: &Dyadic, radius: Wide, boundary: Boundary) -> Option<Side> {
    let signed_distance = match boundary {
        Boundary::UnitCircle => {
            let excess = &(centre * &centre.conj()) - &Dyadic::integer(1);
            excess.to_wide().re / modulus(centre).plus(1.0)
        }
        Boundary::ImaginaryAxis => centre.to_wide().re,
    };
    let side = if signed_distance.below(0.0) { Side::Stable } else { Side::Unstable };
    radius.times(ROUNDING_MARGIN).lt(signed_distance.abs()).then_some(side)
}

/// Newton's method in a disc that reaches the boundary, until its root is seen to be one of the `common` factor, or to
/// lie off the boundary. Lemma 10.4.
fn refine(disc: &Disc, whole: &Expansion, degree: usize, common: &ExactPolynomial, boundary: Boundary) -> Option<Side> {
    let common_part = Expansion::new(common.coefficients());
    let mut point = disc.centre.clone();
    for bits in (0..MOST_STEPS).map(|step| FIRST_BITS << step) {
        if interrupt::is_raised() {
            return None;
        }
        let drift = modulus(&(&point - &disc.centre));
        let meets_no_other_root =
            |radius: &Wide| (drift + *radius).times(ROUNDING_MARGIN).lt(disc.radius.times(CLEAR_RADII));
        if common.degree() > 0 {
            let terms = common_part.about(&point, 2, bits);
            if distance_to_a_root(&terms, common.degree()).filter(meets_no_other_root).is_some() {
                return Some(Side::On);
            }
        }

        let terms = whole.about(&point, 2, bits);
        let radius = distance_to_a_root(&terms, degree).filter(meets_no_other_root);
        if let Some(side) = radius.and_then(|radius| clear_side(&point, radius, boundary)) {
            return Some(side);
        }
        if terms.iter().all(|term| term.error.lt(term.modulus().times(USEFUL))) {
            point = &point - &terms[0].value.divided(&terms[1].value, bits / 2)?;
        }
    }
    None
}

/// A bound from the value and the slope at a point, unless rounding hides the slope. Lemma 3.4.
fn distance_to_a_root(terms: &[Enclosed], degree: usize) -> Option<Wide> {
    let most_value = terms[0].modulus() + terms[0].error;
    let least_slope = terms[1].modulus() - terms[1].error;
    terms[1].error.lt(least_slope).then(|| most_value.times(ROUNDING_MARGIN * degree as f64) / least_slope)
}

fn modulus(z: &Dyadic) -> Wide {
    z.to_wide().norm_sqr().sqrt()
}
