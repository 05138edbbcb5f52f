//! Plain floats as lanes, to follow one row through the same formulas as a batch.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use super::complex::Cx;
use super::lane::Lane;

macro_rules! scalar_lane {
    ($name:ident, $float:ty, $guard:expr) => {
        #[derive(Clone, Copy, Debug)]
        pub struct $name(pub $float);

        scalar_lane!(@operators $name, Add add, Sub sub, Mul mul, Div div);

        impl Neg for $name {
            type Output = Self;
            fn neg(self) -> Self {
                Self(-self.0)
            }
        }

        impl Lane for $name {
            type Mask = bool;
            const UNDERFLOW_GUARD: f64 = $guard;

            fn constant(self, value: f64) -> Self {
                Self(value as $float)
            }
            fn mul_add(self, factor: Self, term: Self) -> Self {
                Self(self.0.mul_add(factor.0, term.0))
            }
            fn abs(self) -> Self {
                Self(self.0.abs())
            }
            fn sqrt(self) -> Self {
                Self(self.0.sqrt())
            }
            fn floor(self) -> Self {
                Self(self.0.floor())
            }
            fn max(self, other: Self) -> Self {
                Self(self.0.max(other.0))
            }
            fn min(self, other: Self) -> Self {
                Self(self.0.min(other.0))
            }
            fn lt(self, other: Self) -> bool {
                self.0 < other.0
            }
            fn le(self, other: Self) -> bool {
                self.0 <= other.0
            }
            fn select(mask: bool, if_true: Self, if_false: Self) -> Self {
                if mask { if_true } else { if_false }
            }
            fn exponent(self) -> Self {
                let biased = self.0.abs().to_bits() >> (<$float>::MANTISSA_DIGITS - 1);
                Self(biased as $float - (<$float>::MAX_EXP - 1) as $float)
            }
            fn power_of_two(self) -> Self {
                Self(self.0.exp2())
            }
        }

        impl From<Complex64> for Cx<$name> {
            fn from(z: Complex64) -> Self {
                Cx::new($name(z.re as $float), $name(z.im as $float))
            }
        }

        impl From<Cx<$name>> for Complex64 {
            fn from(z: Cx<$name>) -> Self {
                Complex64::new(z.re.0.into(), z.im.0.into())
            }
        }
    };
    (@operators $name:ident, $($trait:ident $method:ident),*) => {$(
        impl $trait for $name {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

pub(super) const SINGLE_GUARD: f64 = 1e-30;
/// Above 2^-900, so even its product with the squared unit roundoff exceeds what underflow loses. Lemma 1.6.
pub(super) const DOUBLE_GUARD: f64 = 2e-271;

scalar_lane!(Single, f32, SINGLE_GUARD);
scalar_lane!(Double, f64, DOUBLE_GUARD);
