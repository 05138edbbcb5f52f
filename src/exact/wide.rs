//! Aberth's iteration and the f64 proof with a wide exponent, for rows whose terms leave f64's range.

use num_complex::Complex64;

use crate::batch::error::RowError;
use crate::batch::rows::{Trimmed, ZERO};
use crate::general::aberth;
use crate::lanes::{Cx, Lane, Wide};
use crate::proof::arrange::symmetrise;
use crate::proof::budget::Budget;
use crate::proof::enclose::Enclosure;
use crate::proof::evaluate::Polynomial;

/// Coefficients within this factor of each other were not stopped by range, so this rung would not help.
const NARROW_SPAN: f64 = 1e25;

/// The proved nonzero roots, unless the row is too ill-conditioned for f64's precision.
pub fn find_roots(row: &Trimmed, budget: Budget) -> Option<Vec<Cx<Wide>>> {
    let sizes = row.padded.iter().filter(|&&coefficient| coefficient != ZERO).map(Complex64::l1_norm);
    if sizes.clone().fold(0.0, f64::max) / sizes.fold(f64::INFINITY, f64::min) < NARROW_SPAN {
        return None;
    }
    let polynomial = Polynomial::<Wide>::new(row.padded.map(Cx::from));
    let coefficients = &polynomial.coefficients[..=row.degree];
    let mut points = aberth::starts::<_, 5>(coefficients);
    aberth::iterate(coefficients, &mut points, aberth::DOUBLE_LIMITS);

    let points = &points[..row.degree];
    let residuals: Vec<_> = points.iter().map(|&x| polynomial.value(row.degree, x)).collect();
    let enclosure = Enclosure::<_, 5>::new(polynomial.lead(), &residuals, points);
    let mut roots: Vec<_> = points.iter().zip(enclosure.steps).map(|(&x, step)| x - step).collect();
    enclosure.proves(&roots, budget).then(|| {
        symmetrise(&mut roots, &enclosure.gaps, polynomial.is_real);
        roots
    })
}

/// Rounds a nonzero root to f64.
pub fn to_float(root: Cx<Wide>) -> Result<Complex64, RowError> {
    // An imaginary part that underflows must not make the root look real.
    let least = if root.im.is_zero() { 0.0 } else { f64::from_bits(1) };
    let im = root.im.abs().to_f64().max(least);
    let rounded = Complex64::new(root.re.to_f64() + 0.0, if root.im.below(0.0) { -im } else { im });
    (rounded.is_finite() && rounded.norm() >= f64::MIN_POSITIVE).then_some(rounded).ok_or(RowError::OutOfRange)
}
