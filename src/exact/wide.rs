//! Aberth's iteration and the f64 proof with a wide exponent, for rows whose terms leave f64's range.

use num_complex::Complex64;

use crate::batch::error::RowError;
use crate::batch::rows::{MAX_BLOCK_DEGREE, ZERO};
use crate::general::aberth;
use crate::general::starts::starts;
use crate::lanes::{Cx, Lane, Wide};
use crate::proof::arrange::symmetrise;
use crate::proof::budget::Budget;
use crate::proof::enclose::Enclosure;
use crate::proof::evaluate::Polynomial;

/// Coefficients within this factor of each other were not stopped by range, so a wide exponent would not help.
const NARROW_SPAN: f64 = 1e25;

/// The proved nonzero roots, unless the row is too ill-conditioned for f64's precision.
pub fn find_roots(terms: &[Complex64], budget: Budget) -> Option<Vec<Cx<Wide>>> {
    let sizes = terms.iter().filter(|&&term| term != ZERO).map(Complex64::l1_norm);
    if sizes.clone().fold(0.0, f64::max) / sizes.fold(f64::INFINITY, f64::min) < NARROW_SPAN {
        return None;
    }
    if terms.len() <= 6 { find_at_most::<5>(terms, budget) } else { find_at_most::<MAX_BLOCK_DEGREE>(terms, budget) }
}

fn find_at_most<const N: usize>(terms: &[Complex64], budget: Budget) -> Option<Vec<Cx<Wide>>> {
    let degree = terms.len() - 1;
    let rest = std::array::from_fn(|k| terms[degree.min(k + 1)].into());
    let polynomial = Polynomial::<Wide, N>::new(degree, terms[0].into(), rest);
    let lead = polynomial.lead;
    let rest = &polynomial.rest[..degree];
    let mut points = starts::<_, N>(lead, rest);
    aberth::iterate(lead, rest, &mut points, true, aberth::DOUBLE_LIMITS);

    let residuals: Vec<_> = points[..degree].iter().map(|&x| polynomial.value(x)).collect();
    let enclosure = Enclosure::<_, N>::new(lead, &residuals, &points[..degree]);
    let mut roots = std::array::from_fn(|k| points[k] - enclosure.steps[k]);
    enclosure.proves(&roots[..degree], budget).then(|| {
        symmetrise(&mut roots, degree, &enclosure.gaps, polynomial.is_real);
        roots[..degree].to_vec()
    })
}

/// Whether a root is so near an end of f64's range that its error could take it across, or that a part of it is
/// rounded more coarsely than the budget allows for. Lemma 1.8.
pub fn is_at_the_edge(root: &Cx<Wide>) -> bool {
    matches!(root.modulus_below().exponent().to_f64(), -1024.0..=-960.0 | 1023.0..=1024.0)
}

/// Rounds a root to f64, though that may give zero or infinity.
pub fn to_nearest(root: Cx<Wide>) -> Complex64 {
    // An imaginary part that underflows must not make the root look real.
    let least = if root.im.is_zero() { 0.0 } else { f64::from_bits(1) };
    let im = root.im.abs().to_f64().max(least);
    Complex64::new(root.re.to_f64() + 0.0, if root.im.below(0.0) { -im } else { im })
}

/// Rounds a nonzero root to f64, if it lies in the normal range.
pub fn to_float(root: Cx<Wide>) -> Result<Complex64, RowError> {
    let rounded = to_nearest(root);
    // Rounding its parts can take a little off the modulus.
    (rounded.is_finite() && rounded.norm() >= f64::MIN_POSITIVE.next_down().next_down())
        .then_some(rounded)
        .ok_or(RowError::OutOfRange)
}
