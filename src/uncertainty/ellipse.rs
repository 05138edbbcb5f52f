//! Ellipses with the foci -1 and 1. Inside one, no polynomial of Chebyshev or Legendre is larger than at its right end.

use super::sizes::modulus;
use crate::batch::options::Basis;
use crate::lanes::{Cx, Lane, Wide};

/// The right end of the ellipse through `z`.
pub fn end_through(z: Cx<Wide>) -> Wide {
    let one = Cx::real(Wide::from(1.0));
    (modulus(z - one) + modulus(z + one)).times(0.5).max(one.re)
}

/// Lemma 6.7: that of an ellipse that holds this disc. The corner suits a small disc, and the sum a large one.
pub fn end_around(centre: Cx<Wide>, radius: Wide) -> Wide {
    let corner = Cx::new(centre.re.abs() + radius, centre.im.abs() + radius);
    end_through(corner).min(end_through(centre) + radius)
}

/// Lemma 6.7: the series of Chebyshev or Legendre with these `terms`, highest first, at an `end` of at least 1.
///
/// The recurrence is for each polynomial's rise over the one before, so that nothing cancels.
pub fn series_at<L: Lane>(basis: Basis, terms: impl DoubleEndedIterator<Item = L>, end: L) -> L {
    let excess = end.plus(-1.0);
    let mut sum = end.constant(0.0);
    let mut value = end.constant(1.0);
    let mut rise = end.constant(0.0);
    for (k, term) in terms.rev().enumerate() {
        sum = sum + term * value;
        let carried = if basis == Basis::Legendre { k as f64 / (k + 1) as f64 } else { k.min(1) as f64 };
        rise = rise.times(carried) + (excess * value).times(1.0 + carried);
        value = value + rise;
    }
    sum
}
