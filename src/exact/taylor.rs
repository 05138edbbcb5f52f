//! A polynomial's first Taylor coefficients at a point, in floating point of any precision, with error bounds.

use super::dyadic::{Dyadic, shifted};
use crate::lanes::{Lane, Wide};

/// What a step of Horner's rule loses at a precision of b bits, in units of 2^-b of the sum of the moduli. Lemma 3.3.
const STEP_ERROR: f64 = 3.0;

/// A number that is within `error` of the true one.
pub struct Enclosed {
    pub value: Dyadic,
    pub error: Wide,
}

impl Enclosed {
    /// The modulus of the value, to f64's precision.
    pub fn modulus(&self) -> Wide {
        self.value.to_wide().norm_sqr().sqrt()
    }
}

/// Exact coefficients, highest power first, and their moduli.
pub struct Expansion<'a>(Vec<(&'a Dyadic, Wide)>);

impl<'a> Expansion<'a> {
    pub fn new(coefficients: &'a [Dyadic]) -> Self {
        Self(coefficients.iter().map(|term| (term, term.to_wide().norm_sqr().sqrt())).collect())
    }

    /// The coefficients of (z − x)^0 up to (z − x)^(count − 1), by Horner's rule on all of them at once.
    pub fn about(&self, x: &Dyadic, count: usize, bits: i64) -> Vec<Enclosed> {
        let modulus = x.to_wide().norm_sqr().sqrt();
        // Each sum, and what it would be if nothing cancelled.
        let mut sums = vec![(Dyadic::default(), Wide::ZERO); count];
        for &term in &self.0 {
            for j in (0..count).rev() {
                let (added, added_size) = if j == 0 { term } else { (&sums[j - 1].0, sums[j - 1].1) };
                let size = sums[j].1.mul_add(modulus, added_size);
                let last_place = size.rough_log2().floor().max(-1e15) as i64 - bits;
                sums[j] = (times_plus(&sums[j].0, x, added, last_place), size);
            }
        }
        let share = Wide::new(STEP_ERROR * self.0.len() as f64, -bits);
        sums.into_iter().map(|(value, size)| Enclosed { value, error: size * share }).collect()
    }
}

/// a x + c, with each of the two terms rounded down to a multiple of 2^last_place. It reuses each product's memory.
fn times_plus(a: &Dyadic, x: &Dyadic, c: &Dyadic, last_place: i64) -> Dyadic {
    let mut re = &a.re * &x.re - &a.im * &x.im;
    let mut im = &a.re * &x.im + &a.im * &x.re;
    for (sum, added) in [(&mut re, &c.re), (&mut im, &c.im)] {
        match a.exponent + x.exponent - last_place {
            _ if sum.is_zero() => {}
            places @ 0.. => *sum <<= places as usize,
            places => *sum >>= places.unsigned_abs() as usize,
        }
        if !added.is_zero() {
            *sum += shifted(added, c.exponent - last_place);
        }
    }
    Dyadic { re, im, exponent: last_place }
}
