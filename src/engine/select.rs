//! Picks the real roots in an interval out of a row's proved roots, deciding close calls exactly.

use num_complex::Complex64;

use crate::batch::error::RowError;
use crate::batch::rows::Rows;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::rank::{rank, sides};
use crate::exact::roots::rounded_real_roots;
use crate::interval::ends::Interval;
use crate::lanes::Double;

/// Sets `real` to a row's real roots in the interval, ascending and padded with NaN.
#[inline]
pub fn pick_real(
    rows: Rows,
    index: usize,
    roots: &[Complex64],
    interval @ Interval { low, high }: Interval,
    tolerance: f64,
    real: &mut [f64],
) -> Result<(), RowError> {
    let margin = 2.0 * tolerance;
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
    let below_and_at = |end: f64| {
        let counts @ [below, near, _] = sides(found.iter().copied().map(Double), Double(end), margin);
        match (near > 0).then(|| end.try_into().ok()).flatten() {
            Some(end) => rank(&ExactPolynomial::from_floats(rows.row(index)), &end, counts),
            None => Some((below, found.iter().filter(|&&root| root == end).count())),
        }
    };
    let ((first, _), (below, at)) = below_and_at(low).zip(below_and_at(high)).ok_or(RowError::Unproved)?;
    let kept = found.get(first..below + at).ok_or(RowError::Unproved)?.len();
    for place in 0..real.len() {
        real[place] = if place < kept { real[first + place].clamp(low, high) + 0.0 } else { f64::NAN };
    }
    Ok(())
}

/// The same without the row's roots, as when one of them is outside f64's range.
#[cold]
pub fn find_real_exactly(rows: Rows, index: usize, interval: Interval, real: &mut [f64]) -> Result<(), RowError> {
    let polynomial = ExactPolynomial::from_floats(rows.row(index));
    let found = rounded_real_roots(&polynomial, &interval.low.into(), &interval.high.into())?;
    real.fill(f64::NAN);
    real[..found.len()].copy_from_slice(&found);
    Ok(())
}
