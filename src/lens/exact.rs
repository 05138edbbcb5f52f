//! The last step: the polynomial with exact coefficients, and its roots to as many digits as it takes.

use num_complex::Complex64;

use super::bounds::{EXACT_BUDGET, FIRST_ORDER_FACTOR, GAP_FACTOR};
use super::masses::{Masses, places_for};
use super::output::Image;
use super::polynomial::coefficients;
use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::refine::certified_roots;
use crate::lanes::{Lane, Wide};

/// Far more than f64 inputs are known to need.
const MOST_BITS: i64 = 1 << 17;

/// A source and the distinct masses in front of it, with the origin on the first.
struct Scene {
    origin: Dyadic,
    source: Dyadic,
    positions: Vec<Dyadic>,
    masses: Vec<Dyadic>,
}

/// Every image, once. The lens must have some mass.
pub fn images(source: Complex64, lens: &Masses) -> Option<Vec<Image>> {
    let scene = Scene::new(source, lens);
    let offsets: Vec<_> = scene.positions.iter().map(|position| &scene.source - position).collect();
    let terms = coefficients(&scene.source, &scene.positions, &scene.masses, &offsets);
    let mut polynomial = ExactPolynomial::new(terms.into_iter().take(places_for(lens.distinct) + 1).rev());
    if polynomial.is_zero() {
        // The source is right behind a lone mass. These are the limits as it comes along the real axis.
        let radius = scene.masses[0].to_wide().re.sqrt().to_f64();
        let image = |side: f64| Image { position: source + side * radius, magnification: side * f64::INFINITY };
        return Some(vec![image(-1.0), image(1.0)]);
    }
    // A source right behind a mass puts a root on it, which solves nothing.
    for position in &scene.positions {
        while polynomial.value(position).is_zero() {
            polynomial = polynomial.divide(&ExactPolynomial::new([Dyadic::integer(1), -position])).0;
        }
    }
    let mut images = Vec::new();
    for (factor, multiplicity) in polynomial.square_free_factors() {
        images.extend(scene.images_among(&factor, multiplicity > 1)?);
    }
    Some(images)
}

impl Scene {
    fn new(source: Complex64, lens: &Masses) -> Self {
        let exact = |z: Complex64| Dyadic::exactly(z.into());
        let origin = exact(lens.positions[0]);
        let distinct = &lens.positions[..lens.distinct];
        let mass_at = |position: &Complex64| {
            let there = lens.positions.iter().zip(lens.masses).filter(|(other, _)| *other == position);
            there.map(|(_, mass)| exact(mass.into())).sum()
        };
        Self {
            source: &exact(source) - &origin,
            positions: distinct.iter().map(|&position| &exact(position) - &origin).collect(),
            masses: distinct.iter().map(mass_at).collect(),
            origin,
        }
    }

    /// The images among the roots of one multiplicity, which the lens's map permutes.
    fn images_among(&self, factor: &ExactPolynomial, is_critical: bool) -> Option<Vec<Image>> {
        let mut bits = 128;
        while bits <= MOST_BITS {
            let roots = certified_roots(factor, |smallest| smallest - bits)?;
            let judge = |i| self.judge(&roots.points, i, Wide::new(1.0, roots.exponent), is_critical);
            if let Some(verdicts) = (0..roots.points.len()).map(judge).collect::<Option<Vec<_>>>() {
                return Some(verdicts.into_iter().flatten().collect());
            }
            bits *= 2;
        }
        None
    }

    /// Lemma 7.5: whether the root within `radius` of point i is an image. It is `None` if that or the magnification
    /// needs more digits.
    fn judge(&self, points: &[Dyadic], i: usize, radius: Wide, is_critical: bool) -> Option<Option<Image>> {
        let point = &points[i];
        // Σ m/(z − a) is deflection/poles, and Σ m/(z − a)² is shear/poles².
        let mut deflection = Dyadic::default();
        let mut shear = Dyadic::default();
        let mut poles = Dyadic::integer(1);
        let mut slope = Wide::ZERO;
        let mut curvature = Wide::ZERO;
        let mut nearness = Wide::ZERO;
        for (position, mass) in self.positions.iter().zip(&self.masses) {
            let offset = point - position;
            let weighted = mass * &poles;
            deflection = &(&deflection * &offset) + &weighted;
            shear = &(&shear * &(&offset * &offset)) + &(&weighted * &poles);
            poles = &poles * &offset;
            let near = offset.to_wide().modulus_below().recip();
            let second = mass.to_wide().re * near * near;
            slope = slope + second;
            curvature = curvature + second * near;
            nearness = nearness + near;
        }
        if !(radius * nearness).below(EXACT_BUDGET) {
            return None;
        }

        let others = points.iter().enumerate().filter(|&(j, _)| j != i);
        if let Some(gap) = others.map(|(_, other)| (point - other).to_wide().modulus_below()).reduce(Lane::min) {
            let miss_error = radius * slope.plus(1.0);
            if !miss_error.times(GAP_FACTOR).lt(gap) {
                return None;
            }
            let to_source = (&self.source - point).conj();
            let miss_numerator = &(&to_source * &poles) + &deflection;
            let miss = miss_numerator.to_wide() / poles.to_wide();
            if !miss.taxicab().lt(gap.times(0.5)) {
                return Some(None);
            }
        }
        let position = (&self.origin + point).to_wide();
        let squared = &poles * &poles.conj();
        let fourth = &squared * &squared;
        let jacobian_numerator = &fourth - &(&shear * &shear.conj());
        let jacobian = jacobian_numerator.to_wide().re / fourth.to_wide().re;
        let jacobian_change = (slope * curvature * radius).times(FIRST_ORDER_FACTOR);
        let is_accurate = jacobian_change.lt(jacobian.abs().times(EXACT_BUDGET));
        if !is_critical && !is_accurate {
            return None;
        }
        Some(Some(Image {
            position: Complex64::new(position.re.to_f64(), position.im.to_f64()),
            magnification: if is_critical { f64::INFINITY } else { jacobian.recip().to_f64() },
        }))
    }
}
