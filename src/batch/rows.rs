//! A borrowed batch of coefficients, real or complex.

use std::ops::Range;

use num_complex::Complex64;

use super::error::RowError;
use super::options::{Basis, Order};
pub use super::options::{MAX_BLOCK_DEGREE, MAX_DEGREE};
use crate::lanes::{BLOCK, Plane};

pub const ZERO: Complex64 = Complex64::new(0.0, 0.0);
/// What fills the places that a lower degree leaves.
pub const MISSING: Complex64 = Complex64::new(f64::INFINITY, 0.0);
/// What fills every place of a row without an answer.
pub const NO_ROOT: Complex64 = Complex64::new(f64::NAN, f64::NAN);

/// The types that coefficients can have: [`f64`] and [`Complex64`].
pub trait Coefficient: sealed::Sealed {}

impl Coefficient for f64 {}
impl Coefficient for Complex64 {}

mod sealed {
    use super::{Complex64, Values};

    pub trait Sealed: Copy + Sync {
        fn values(terms: &[Self]) -> Values<'_>;
    }

    impl Sealed for f64 {
        fn values(terms: &[Self]) -> Values<'_> {
            Values::Real(terms)
        }
    }

    impl Sealed for Complex64 {
        fn values(terms: &[Self]) -> Values<'_> {
            Values::Complex(terms)
        }
    }
}

/// The rows end to end.
#[derive(Clone, Copy, Debug)]
pub enum Values<'a> {
    Real(&'a [f64]),
    Complex(&'a [Complex64]),
}

impl<'a> Values<'a> {
    #[inline]
    pub fn new<T: Coefficient>(terms: &'a [T]) -> Self {
        T::values(terms)
    }

    #[inline]
    pub fn count(self) -> usize {
        match self {
            Self::Real(terms) => terms.len(),
            Self::Complex(terms) => terms.len(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub values: Values<'a>,
    pub order: Order,
    /// In another basis than powers, read "the highest power" here as the last term of that basis.
    pub basis: Basis,
    /// One less than the length of a row, even if its leading terms are zero.
    pub degree: usize,
    len: usize,
}

impl<'a> Rows<'a> {
    pub fn new<T: Coefficient>(terms: &'a [T], degree: usize, order: Order) -> Self {
        Self::of_values(T::values(terms), degree, order)
    }

    /// A part of a row at the end is left out.
    #[inline]
    pub fn of_values(values: Values<'a>, degree: usize, order: Order) -> Self {
        Self { values, order, basis: Basis::Power, degree, len: values.count() / (degree + 1) }
    }

    #[inline]
    pub fn in_basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> &'a [u8] {
        match self.values {
            Values::Real(terms) => bytemuck::cast_slice(terms),
            Values::Complex(terms) => bytemuck::cast_slice(terms),
        }
    }

    #[inline]
    pub fn slice(&self, rows: Range<usize>) -> Self {
        let range = rows.start * (self.degree + 1)..rows.end * (self.degree + 1);
        let values = match self.values {
            Values::Real(terms) => Values::Real(&terms[range]),
            Values::Complex(terms) => Values::Complex(&terms[range]),
        };
        Self { values, len: rows.len(), ..*self }
    }

    /// A row's coefficient, counted from that of the highest power.
    #[inline(always)]
    pub fn term(&self, index: usize, k: usize) -> Complex64 {
        let at = index * (self.degree + 1) + if self.order == Order::Descending { k } else { self.degree - k };
        match self.values {
            Values::Real(terms) => terms[at].into(),
            Values::Complex(terms) => terms[at],
        }
    }

    /// Calls `visit` with a count from 0 and each of a row's `terms`, faster than [`Self::term`] gives them.
    #[inline(always)]
    fn visit(&self, index: usize, terms: Range<usize>, mut visit: impl FnMut(usize, Complex64)) {
        let start = index * (self.degree + 1);
        let end = (index + 1) * (self.degree + 1);
        let (places, is_reversed) = match self.order {
            Order::Descending => (start + terms.start..start + terms.end, false),
            Order::Ascending => (end - terms.end..end - terms.start, true),
        };
        let mut visit = |(k, term)| visit(if is_reversed { terms.len() - 1 - k } else { k }, term);
        match self.values {
            Values::Real(values) => values[places].iter().map(Complex64::from).enumerate().for_each(&mut visit),
            Values::Complex(values) => values[places].iter().copied().enumerate().for_each(&mut visit),
        }
    }

    /// Highest power first.
    #[inline]
    pub fn row(self, index: usize) -> impl DoubleEndedIterator<Item = Complex64> + Clone + use<'a> {
        (0..self.degree + 1).map(move |k| self.term(index, k))
    }

    /// Whether every coefficient of a row is real.
    #[inline]
    pub fn is_real(self, index: usize) -> bool {
        matches!(self.values, Values::Real(_)) || self.row(index).all(|term| term.im == 0.0)
    }

    /// Sets `terms` to the coefficients of some rows, end to end and highest power first.
    pub fn gather(self, picked: &[usize], terms: &mut Vec<Complex64>) {
        terms.clear();
        terms.reserve(picked.len() * (self.degree + 1));
        picked.iter().for_each(|&index| terms.extend(self.row(index)));
    }
}

/// Takes the first `count` places away from an output.
pub fn take_front<'a, T>(places: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    places.split_off_mut(..count).unwrap_or_default()
}

/// The part of a row that lies between its leading and its trailing zeros.
#[derive(Clone, Copy)]
pub struct Trimmed {
    pub index: usize,
    pub leading_zeros: usize,
    pub degree: usize,
}

impl Trimmed {
    #[inline]
    pub fn new(rows: Rows, index: usize) -> Result<Self, RowError> {
        let mut is_finite = true;
        let mut first = usize::MAX;
        let mut end = 0;
        rows.visit(index, 0..rows.degree + 1, |k, term| {
            is_finite &= term.re.is_finite() & term.im.is_finite();
            if (term.re != 0.0) | (term.im != 0.0) {
                first = first.min(k);
                end = end.max(k + 1);
            }
        });
        match (is_finite, end) {
            (false, _) => Err(RowError::NotFinite),
            (_, 0) => Err(RowError::AllZero),
            _ => Ok(Self { index, leading_zeros: first, degree: end - 1 - first }),
        }
    }

    /// Writes its terms into one place of a block's planes.
    #[inline]
    pub fn copy_terms(self, rows: Rows, planes: &mut [Plane<f64>], place: usize) {
        let terms = self.leading_zeros..self.leading_zeros + self.degree + 1;
        rows.visit(self.index, terms, |k, term| planes[k].set(place % BLOCK, term));
    }

    #[inline]
    pub fn terms(self, rows: Rows) -> impl DoubleEndedIterator<Item = Complex64> + Clone {
        (self.leading_zeros..self.leading_zeros + self.degree + 1).map(move |k| rows.term(self.index, k))
    }

    /// Completes the row's `roots`, whose first `degree` places hold its nonzero roots in order.
    #[inline]
    pub fn add_known_roots(self, roots: &mut [Complex64]) {
        let (finite, missing) = roots.split_at_mut(roots.len() - self.leading_zeros);
        missing.fill(MISSING);
        let zero_roots = finite.len() - self.degree;
        if zero_roots > 0 {
            let before = finite[..self.degree].partition_point(|root| (root.re, root.im) < (0.0, 0.0));
            finite.copy_within(before..self.degree, before + zero_roots);
            finite[before..before + zero_roots].fill(ZERO);
        }
    }
}
