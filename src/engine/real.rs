//! Picks the real roots in an interval out of a row's proved roots, deciding close calls exactly.

use std::ops::RangeInclusive;

use num_complex::Complex64;

use crate::batch::error::{Error, RowError};
use crate::batch::rows::{Trimmed, ZERO};
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::sturm::roots_below_and_at;
use crate::exact::{roots, wide};

/// A closed interval, whose ends may be infinite.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    low: f64,
    high: f64,
}

impl Interval {
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub fn new(range: RangeInclusive<f64>) -> Result<Self, Error> {
        let (low, high) = range.into_inner();
        if low <= high {
            return Ok(Self { low, high });
        }
        let fix = if low > high { "give the lower end first" } else { "for an open end, use inf and not NaN" };
        Err(Error::InvalidOption(format!("the interval from {low} to {high} is empty; {fix}")))
    }
}

/// The real roots of `row` in the interval, ascending and padded with NaN.
#[inline]
pub fn real_roots(
    row: &[Complex64; 6],
    roots: &[Complex64; 5],
    interval: Interval,
    tolerance: f64,
) -> Result<[f64; 5], RowError> {
    let margin = 2.0 * tolerance;
    let (mut found, mut count) = ([f64::NAN; 5], 0);
    if row.iter().all(|coefficient| coefficient.im == 0.0) {
        // The proof has already decided which roots are real.
        for root in roots {
            found[count] = root.re;
            count += usize::from(root.im == 0.0 && root.re.is_finite());
        }
    } else if roots.iter().any(|root| root.is_finite() && root.im.abs() <= margin * root.re.abs()) {
        let exact = real_roots_of_complex(row)?;
        count = exact.len();
        found[..count].copy_from_slice(&exact);
    }

    let found = &found[..count];
    // A zero root is exact, so the strict comparison rightly never doubts it.
    let in_doubt = |end: f64| found.iter().any(|root| (root - end).abs() < margin * root.abs());
    let Interval { low, high } = interval;
    let first = match in_doubt(low) {
        true => roots_below_and_at(&real_factor(row), low).0,
        false => found.iter().filter(|&&root| root < low).count(),
    };
    let end = match in_doubt(high).then(|| roots_below_and_at(&real_factor(row), high)) {
        Some((below, at)) => below + at,
        None => found.iter().filter(|&&root| root <= high).count(),
    };
    let kept = found.get(first..end).ok_or(RowError::Unproved)?;
    Ok(std::array::from_fn(|place| kept.get(place).map_or(f64::NAN, |root| root.clamp(low, high) + 0.0)))
}

/// A real polynomial with the same real roots as `row`: the common factor of its two parts.
fn real_factor(row: &[Complex64]) -> ExactPolynomial {
    let part = |pick: fn(&Complex64) -> f64| ExactPolynomial::from_floats(row.iter().map(|c| pick(c).into()));
    part(|c| c.re).gcd(&part(|c| c.im))
}

#[cold]
fn real_roots_of_complex(row: &[Complex64; 6]) -> Result<Vec<f64>, RowError> {
    let mut found = vec![0.0; row.iter().rev().take_while(|&&coefficient| coefficient == ZERO).count()];
    for root in roots::roots(&real_factor(Trimmed::new(*row)?.coefficients()))? {
        if root.im.is_zero() {
            found.push(wide::to_float(root)?.re);
        }
    }
    found.sort_by(f64::total_cmp);
    Ok(found)
}
