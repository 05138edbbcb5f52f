//! Compares exact errors with the bounds that the code computes for them.

use num_complex::Complex64;

use crate::exact::dyadic::Dyadic;
use crate::lanes::{Lane, Wide};
use crate::proof::budget::ROUNDOFF;

pub fn exact(z: impl Into<Complex64>) -> Dyadic {
    Dyadic::exactly(z.into().into())
}

pub fn modulus(z: &Dyadic) -> Wide {
    z.to_wide().norm_sqr().sqrt()
}

/// The exact value of a row, highest power first.
pub fn exact_value<T: Copy + Into<Complex64>>(row: &[T], x: T) -> Dyadic {
    let x = exact(x);
    row.iter().fold(Dyadic::default(), |sum, &term| &(&sum * &x) + &exact(term))
}

/// The monic row with these roots, rounded, so that its terms nearly cancel at each.
pub fn row_with_roots(roots: &[Complex64]) -> Vec<Complex64> {
    let mut row = vec![Complex64::ONE];
    for root in roots {
        row.push(Complex64::ZERO);
        for k in (1..row.len()).rev() {
            row[k] = row[k] - row[k - 1] * root;
        }
    }
    row
}

/// A row of which Horner's rule at 1 loses nearly half an ulp at every step, always the same way.
pub fn row_that_rounds_down(degree: usize) -> Vec<f64> {
    let mut row = vec![0.499 * f64::EPSILON; degree + 1];
    row[0] = 1.0;
    row
}

/// A row for which the sum of what Horner's rule loses at 1 itself rounds down at every step. Its last two terms
/// cancel the computed value, so that only those second-order errors are left.
pub fn row_whose_compensation_rounds_down(degree: usize) -> Vec<f64> {
    let under_half_an_ulp = ROUNDOFF * 63.0 / 64.0;
    let mut row = vec![1.0];
    let mut lost = 0f64;
    for _ in 0..degree - 2 {
        lost += under_half_an_ulp;
        let ulp = lost.next_up() - lost;
        let dropped = (ulp / 2.0 - ROUNDOFF * ROUNDOFF).max(0.0);
        row.push(under_half_an_ulp + dropped);
    }
    row.extend([-1.0, -lost]);
    row
}

/// The largest share of its bound that an error has taken, at each degree.
#[derive(Default)]
pub struct Tightness(Vec<f64>);

impl Tightness {
    /// Fails if the error exceeds the bound.
    #[track_caller]
    pub fn record(&mut self, degree: usize, error: Wide, bound: f64) {
        let share = (error / Wide::from(bound)).to_f64();
        assert!(share < 1.0, "at degree {degree}, an error is {share} times its bound");
        self.0.resize(self.0.len().max(degree + 1), 0.0);
        self.0[degree] = self.0[degree].max(share);
    }

    /// Shows that [`Self::record`] would have failed with the bound multiplied by `floor`, and at the highest degree
    /// alone with the bound multiplied by `highest_floor`.
    #[track_caller]
    pub fn assert_reaches(&self, floor: f64, highest_floor: f64) {
        let largest = self.0.iter().copied().fold(0.0, f64::max);
        let highest = self.0[self.0.len() - 1];
        assert!(largest > floor && highest > highest_floor, "{largest} in all, and {highest} at the highest degree");
    }
}
