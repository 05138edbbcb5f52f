//! The polynomial whose roots include a lens's images, rounded in lanes or exact.
//!
//! With f(z) = Σ m/(z − a), an image has conj z = conj y + f(z). Putting that into the lens equation leaves a rational
//! equation in z alone, and the polynomial is its numerator.

use super::masses::{MAX_IMAGES, MAX_MASSES};
use crate::exact::dyadic::Dyadic;
use crate::lanes::{Cx, Lane};

/// Lowest power first, and padded with zeros.
type Terms<T> = [T; MAX_IMAGES + 1];

/// What the coefficients are made with.
pub trait Ring: Clone {
    /// A small whole number. It takes `self` as [`Lane::constant`] does.
    fn whole(&self, value: i8) -> Self;
    fn product_plus(&self, factor: &Self, term: &Self) -> Self;
    fn negative(&self) -> Self;
    fn conjugate(&self) -> Self;
}

impl<L: Lane> Ring for Cx<L> {
    #[inline(always)]
    fn whole(&self, value: i8) -> Self {
        self.constant(value.into(), 0.0)
    }
    #[inline(always)]
    fn product_plus(&self, factor: &Self, term: &Self) -> Self {
        self.mul_add(*factor, *term)
    }
    #[inline(always)]
    fn negative(&self) -> Self {
        -*self
    }
    #[inline(always)]
    fn conjugate(&self) -> Self {
        self.conj()
    }
}

impl Ring for Dyadic {
    fn whole(&self, value: i8) -> Self {
        Self::integer(value)
    }
    fn product_plus(&self, factor: &Self, term: &Self) -> Self {
        &(self * factor) + term
    }
    fn negative(&self) -> Self {
        -self
    }
    fn conjugate(&self) -> Self {
        self.conj()
    }
}

/// The polynomial, of degree n² + 1 for n masses. `offsets` holds the source minus each position, which the caller can
/// find without the rounding of a shifted origin.
#[inline(always)]
pub fn coefficients<T: Ring>(source: &T, positions: &[T], masses: &[T], offsets: &[T]) -> Terms<T> {
    let count = masses.len();
    let zero = source.whole(0);
    let one = source.whole(1);
    let mut factors: [[T; MAX_MASSES + 1]; MAX_MASSES] = filled(&filled(&one));
    for k in 0..count {
        factors[k][0] = positions[k].negative();
    }
    let (deflection, poles) = sum_of_fractions(masses, &factors, 2, &zero);
    // Each is now the numerator of conj z − conj a.
    for k in 0..count {
        for power in 0..count + 1 {
            factors[k][power] = poles[power].product_plus(&offsets[k].conjugate(), &deflection[power]);
        }
    }
    let (mut top, mut terms) = sum_of_fractions(masses, &factors, count + 1, &zero);
    multiply(&mut terms, count * count + 1, &[source.negative(), one], &zero);
    multiply(&mut top, count * count + 1 - count, &poles[..count + 1], &zero);
    for power in 0..count * count + 1 {
        terms[power] = top[power].product_plus(&zero.whole(-1), &terms[power]);
    }
    terms
}

#[inline(always)]
fn filled<T: Clone, const N: usize>(value: &T) -> [T; N] {
    std::array::from_fn(|_| value.clone())
}

/// The numerator and denominator of Σ mass/factor, where each factor has `width` terms.
#[inline(always)]
fn sum_of_fractions<T: Ring>(
    masses: &[T],
    factors: &[[T; MAX_MASSES + 1]],
    width: usize,
    zero: &T,
) -> (Terms<T>, Terms<T>) {
    let mut top: Terms<T> = filled(zero);
    let mut bottom: Terms<T> = filled(zero);
    top[0] = masses[0].clone();
    bottom[..width].clone_from_slice(&factors[0][..width]);
    for k in 1..masses.len() {
        let length = k * (width - 1) + 1;
        multiply(&mut top, length + 1 - width, &factors[k][..width], zero);
        for power in 0..length {
            top[power] = bottom[power].product_plus(&masses[k], &top[power]);
        }
        multiply(&mut bottom, length, &factors[k][..width], zero);
    }
    (top, bottom)
}

/// Multiplies a polynomial of `length` terms in place.
#[inline(always)]
fn multiply<T: Ring>(terms: &mut Terms<T>, length: usize, factor: &[T], zero: &T) {
    for power in (0..length).rev() {
        let term = std::mem::replace(&mut terms[power], zero.clone());
        for k in 0..factor.len() {
            terms[power + k] = term.product_plus(&factor[k], &terms[power + k]);
        }
    }
}
