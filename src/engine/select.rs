//! Picks the real roots in an interval out of a row's proved roots, deciding close calls exactly.

use num_complex::Complex64;

use super::series::LOOSEST_TOLERANCE;
use crate::batch::error::RowError;
use crate::batch::options::Basis;
use crate::batch::rows::Rows;
use crate::exact::basis::polynomial_of;
use crate::exact::rank::{Rank, rank, sides};
use crate::exact::roots::rounded_real_roots;
use crate::interval::ends::Interval;
use crate::lanes::Double;

/// Sets `real` to a row's real roots in the interval, ascending and padded with NaN. See Lemma 4.1 and Lemma 4.2.
#[inline]
pub fn pick_real(
    rows: Rows,
    index: usize,
    roots: &[Complex64],
    interval @ Interval { low, high }: Interval,
    tolerance: f64,
    real: &mut [f64],
) -> Result<(), RowError> {
    let margin = 2.0 * if rows.basis == Basis::Power { tolerance } else { tolerance.min(LOOSEST_TOLERANCE) };
    let mut count = 0;
    if rows.is_real(index) {
        // The proof has already decided which roots are real.
        for root in roots {
            real[count] = root.re;
            count += usize::from(root.im == 0.0 && root.re.is_finite());
        }
    } else if roots.iter().any(|root| root.is_finite() && root.im.abs() <= margin * root.re.abs()) {
        return find_real_exactly(rows, index, interval, real);
    }

    let found = &real[..count];
    let rank_of = |end: f64| {
        let sides = sides(found.iter().copied().map(Double), Double(end), margin);
        if sides.near > 0
            && let Ok(end) = end.try_into()
        {
            let polynomial = polynomial_of(rows, index);
            return rank(&polynomial, &end, sides).ok_or(RowError::Unproved);
        }
        let at = found.iter().filter(|&&root| root == end).count();
        Ok(Rank { below: sides.below, at })
    };
    let first = rank_of(low)?.below;
    let high_rank = rank_of(high)?;
    let kept = found.get(first..high_rank.below + high_rank.at).ok_or(RowError::Unproved)?.len();
    for place in 0..real.len() {
        real[place] = if place < kept { real[first + place].clamp(low, high) + 0.0 } else { f64::NAN };
    }
    Ok(())
}

/// The same without the row's roots, as when one of them is outside f64's range.
#[cold]
pub fn find_real_exactly(rows: Rows, index: usize, interval: Interval, real: &mut [f64]) -> Result<(), RowError> {
    let polynomial = polynomial_of(rows, index);
    let found = rounded_real_roots(&polynomial, &interval.low.into(), &interval.high.into())?;
    real.fill(f64::NAN);
    real[..found.len()].copy_from_slice(&found);
    Ok(())
}
