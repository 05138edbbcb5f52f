//! How much the errors of a row's coefficients can change its value.

use num_complex::Complex64;

use super::sizes::{binomials, modulus};
use super::{ellipse, lead};
use crate::batch::options::Basis;
use crate::lanes::{Cx, Double, Lane, Wide};

/// Lemma 6.5: numbers between these are far from both ends of f64's range.
const PLAIN: std::ops::Range<f64> = 1e-250..1e250;
/// Lemma 6.8: covers the rounding of a centre, as a share of it, in its distance from 1.
const CENTRE_ERROR: f64 = 1e-15;

pub struct Perturbation {
    pub basis: Basis,
    /// How far each coefficient may be off, highest term first, leading zeros included. In Bernstein's basis, each is
    /// multiplied by its binomial.
    errors: Vec<Wide>,
    largest: Wide,
    /// The errors divided by the largest, unless one of them would underflow.
    scaled: Option<Vec<f64>>,
}

impl Perturbation {
    pub fn new(basis: Basis, mut errors: Vec<Wide>) -> Self {
        if basis == Basis::Bernstein {
            let binomials = binomials(errors.len() - 1);
            errors.iter_mut().zip(binomials).for_each(|(error, binomial)| *error = *error * binomial);
        }
        let largest = errors.iter().copied().fold(Wide::ZERO, Lane::max);
        let scale = |&error: &Wide| if error.is_zero() { 0.0 } else { (error / largest).to_f64() };
        let scaled: Vec<_> = errors.iter().map(scale).collect();
        let fits = errors.iter().zip(&scaled).all(|(error, scaled)| error.is_zero() || PLAIN.contains(scaled));
        Self { basis, errors, largest, scaled: fits.then_some(scaled) }
    }

    pub fn terms(&self) -> usize {
        self.errors.len()
    }

    /// The most that the errors add to the row anywhere in this disc, but for rounding. It is E in Lemma 6.1.
    pub fn within(&self, centre: Cx<Wide>, radius: Wide) -> Wide {
        if self.largest.is_zero() {
            return Wide::ZERO;
        }
        match self.basis {
            Basis::Power => self.sum_of_powers(modulus(centre) + radius),
            Basis::Bernstein => self.sum_of_bernstein(centre, radius),
            Basis::Chebyshev | Basis::Legendre => self.sum_of_series(ellipse::end_around(centre, radius)),
        }
    }

    /// About how far from `point` the errors' effect stays of one size. It only guides the search.
    pub fn steady_distance(&self, point: Complex64) -> f64 {
        let terms = self.terms() as f64;
        let size = |z: Complex64| z.norm_sqr().sqrt();
        let distance = match self.basis {
            Basis::Power => size(point),
            Basis::Bernstein => size(point).min(size(point - 1.0)),
            Basis::Chebyshev | Basis::Legendre => (size(point - 1.0) * size(point + 1.0)).sqrt().max(1.0 / terms),
        };
        distance / terms
    }

    /// The most that the errors add to the coefficient of the power `degree`, unless they can add a higher power.
    pub fn of_lead(&self, degree: usize) -> Option<Wide> {
        let missing = self.terms() - 1 - degree;
        if self.basis == Basis::Bernstein {
            // Every term has the highest power.
            let sum = self.sum_of_powers(1.0.into());
            return (missing == 0 || sum.is_zero()).then_some(sum);
        }
        let keeps_degree = self.errors[..missing].iter().all(|error| error.is_zero());
        keeps_degree.then(|| self.errors[missing] * lead::of_term(self.basis, degree))
    }

    /// Whether a root at 0 of this multiplicity is one of every nearby polynomial. Lemma 6.6.
    pub fn keeps_zero(&self, multiplicity: usize) -> bool {
        match self.basis {
            Basis::Power | Basis::Bernstein => self.errors.iter().rev().take(multiplicity).all(|error| error.is_zero()),
            Basis::Chebyshev | Basis::Legendre => self.largest.is_zero(),
        }
    }

    /// The sum of the errors times the powers of `reach`.
    fn sum_of_powers(&self, reach: Wide) -> Wide {
        let plain = |scaled: &[f64], reach: f64| scaled.iter().fold(0.0, |sum, error| sum * reach + error);
        let wide = || self.errors.iter().fold(Wide::ZERO, |sum, &error| sum.mul_add(reach, error));
        self.in_f64(reach.to_f64(), plain).unwrap_or_else(wide)
    }

    /// Lemma 6.7.
    fn sum_of_series(&self, end: Wide) -> Wide {
        let plain =
            |scaled: &[f64], end| ellipse::series_at(self.basis, scaled.iter().copied().map(Double), Double(end)).0;
        let wide = || ellipse::series_at(self.basis, self.errors.iter().copied(), end);
        self.in_f64(end.to_f64(), plain).unwrap_or_else(wide)
    }

    /// Lemma 6.8.
    fn sum_of_bernstein(&self, centre: Cx<Wide>, radius: Wide) -> Wide {
        let size = modulus(centre);
        let from_zero = size + radius;
        let from_one = modulus(Cx::new(centre.re.plus(-1.0), centre.im)) + radius + size.times(CENTRE_ERROR);
        (1..self.terms()).fold(self.sum_of_powers(from_zero / from_one), |product, _| product * from_one)
    }

    /// A `sum` over the errors at this `argument`, where f64 has the range for it.
    fn in_f64(&self, argument: f64, sum: impl Fn(&[f64], f64) -> f64) -> Option<Wide> {
        let sum = sum(self.scaled.as_ref()?, argument);
        let is_in_range = PLAIN.contains(&argument) && PLAIN.contains(&sum);
        is_in_range.then(|| self.largest.times(sum))
    }
}
