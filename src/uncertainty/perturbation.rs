//! How much the errors of a row's coefficients can change its value.

use crate::lanes::{Cx, Lane, Wide};

/// Lemma 6.5: numbers between these are far from both ends of f64's range.
const PLAIN: std::ops::Range<f64> = 1e-250..1e250;

pub fn modulus(z: Cx<Wide>) -> Wide {
    z.norm_sqr().sqrt()
}

pub struct Perturbation {
    /// How far each coefficient may be off, highest power first, leading zeros included.
    pub errors: Vec<Wide>,
    largest: Wide,
    /// The errors divided by the largest, unless one of them would underflow.
    scaled: Option<Vec<f64>>,
}

impl Perturbation {
    pub fn new(errors: Vec<Wide>) -> Self {
        let largest = errors.iter().copied().fold(Wide::ZERO, Lane::max);
        let scale = |&error: &Wide| if error.is_zero() { 0.0 } else { (error / largest).to_f64() };
        let scaled: Vec<_> = errors.iter().map(scale).collect();
        let fits = errors.iter().zip(&scaled).all(|(error, scaled)| error.is_zero() || PLAIN.contains(scaled));
        Self { errors, largest, scaled: fits.then_some(scaled) }
    }

    /// The most that the errors add to the row anywhere in this disc, but for rounding. It is E in Lemma 6.1.
    pub fn within(&self, centre: Cx<Wide>, radius: Wide) -> Wide {
        let reach = modulus(centre) + radius;
        let wide_sum = || self.errors.iter().fold(Wide::ZERO, |sum, &error| sum.mul_add(reach, error));
        self.plain_sum(reach.to_f64()).unwrap_or_else(wide_sum)
    }

    /// The sum of the errors times the powers of `reach`, where f64 has the range for it.
    fn plain_sum(&self, reach: f64) -> Option<Wide> {
        if self.largest.is_zero() {
            return Some(Wide::ZERO);
        }
        let sum = self.scaled.as_ref()?.iter().fold(0.0, |sum, error| sum * reach + error);
        let is_in_range = PLAIN.contains(&reach) && PLAIN.contains(&sum);
        is_in_range.then(|| self.largest.times(sum))
    }
}
