//! A borrowed batch of coefficients, real or complex.

use std::ops::Range;

use num_complex::Complex64;

use super::error::RowError;
use super::options::Order;

/// The types that coefficients can have: [`f64`] and [`Complex64`].
pub trait Coefficient: sealed::Sealed {}

impl Coefficient for f64 {}
impl Coefficient for Complex64 {}

mod sealed {
    use super::{Complex64, Values};

    pub trait Sealed: Copy + Sync {
        fn values(rows: &[[Self; 6]]) -> Values<'_>;
    }

    impl Sealed for f64 {
        fn values(rows: &[[Self; 6]]) -> Values<'_> {
            Values::Real(rows)
        }
    }

    impl Sealed for Complex64 {
        fn values(rows: &[[Self; 6]]) -> Values<'_> {
            Values::Complex(rows)
        }
    }
}

#[derive(Clone, Copy)]
pub enum Values<'a> {
    Real(&'a [[f64; 6]]),
    Complex(&'a [[Complex64; 6]]),
}

#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub values: Values<'a>,
    pub order: Order,
}

impl<'a> Rows<'a> {
    pub fn new<T: Coefficient>(rows: &'a [[T; 6]], order: Order) -> Self {
        Self { values: T::values(rows), order }
    }

    pub fn len(&self) -> usize {
        match self.values {
            Values::Real(rows) => rows.len(),
            Values::Complex(rows) => rows.len(),
        }
    }

    pub fn bytes(&self) -> &'a [u8] {
        match self.values {
            Values::Real(rows) => bytemuck::cast_slice(rows),
            Values::Complex(rows) => bytemuck::cast_slice(rows),
        }
    }

    pub fn slice(&self, range: Range<usize>) -> Self {
        let values = match self.values {
            Values::Real(rows) => Values::Real(&rows[range]),
            Values::Complex(rows) => Values::Complex(&rows[range]),
        };
        Self { values, ..*self }
    }

    /// Highest power first.
    #[inline]
    pub fn row(&self, index: usize) -> [Complex64; 6] {
        let mut row = match self.values {
            Values::Real(rows) => rows[index].map(Complex64::from),
            Values::Complex(rows) => rows[index],
        };
        if self.order == Order::Ascending {
            row.reverse();
        }
        row
    }
}

pub const ZERO: Complex64 = Complex64::new(0.0, 0.0);
/// What fills the places that a lower degree leaves.
pub const MISSING: Complex64 = Complex64::new(f64::INFINITY, 0.0);
pub const NO_ROOTS: [Complex64; 5] = [Complex64::new(f64::NAN, f64::NAN); 5];

/// A row without its leading and trailing zeros.
pub struct Trimmed {
    /// Highest power first, then zeros.
    pub padded: [Complex64; 6],
    pub degree: usize,
    zero_roots: usize,
}

impl Trimmed {
    #[inline]
    pub fn new(row: [Complex64; 6]) -> Result<Self, RowError> {
        if !row.iter().all(|coefficient| coefficient.is_finite()) {
            return Err(RowError::NotFinite);
        }
        let first = row.iter().position(|&coefficient| coefficient != ZERO).ok_or(RowError::AllZero)?;
        let zero_roots = row.iter().rev().take_while(|&&coefficient| coefficient == ZERO).count();
        let padded = std::array::from_fn(|k| row.get(first + k).copied().unwrap_or(ZERO));
        Ok(Self { padded, degree: 5 - first - zero_roots, zero_roots })
    }

    pub fn coefficients(&self) -> &[Complex64] {
        &self.padded[..=self.degree]
    }

    /// The row's roots, with the first `degree` places still to be filled.
    pub fn known_roots(&self) -> [Complex64; 5] {
        std::array::from_fn(|place| if place < self.degree + self.zero_roots { ZERO } else { MISSING })
    }
}
