//! SIMD lanes, and the choice of instruction set at run time.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use fearless_simd::{Level, prelude::*};

use super::scalar::{DOUBLE_GUARD, SINGLE_GUARD};
use super::{Lane, Mask};

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Isa(pub Level);

impl Isa {
    pub fn best() -> Self {
        Self(Level::new())
    }

    pub fn name(self) -> &'static str {
        #[cfg(target_arch = "x86_64")]
        return match (self.0.as_avx512(), self.0.as_avx2()) {
            (Some(_), _) => "AVX-512",
            (_, Some(_)) => "AVX2+FMA",
            _ => "SSE2",
        };
        #[cfg(not(target_arch = "x86_64"))]
        return if cfg!(target_arch = "aarch64") { "NEON" } else { "portable" };
    }

    /// Every instruction set that can run here.
    #[cfg(test)]
    pub fn all() -> Vec<Self> {
        let mut all = vec![Self::best(), Self(Level::baseline())];
        #[cfg(target_arch = "x86_64")]
        all.extend(Level::new().as_avx2().map(|avx2| Self(Level::Avx2(avx2))));
        all.dedup_by_key(|isa| isa.name());
        all
    }
}

/// Compiles `$body` once per instruction set and runs the copy for `$isa`, with `$simd` as its token.
macro_rules! vectorise {
    ($isa:expr, $simd:ident => $body:expr) => {{
        let level = $isa.0;
        // The library's own dispatch would add an SSE4.2 copy, which gains nothing on floats.
        #[cfg(target_arch = "x86_64")]
        if let Some($simd) = level.as_avx512() {
            fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
        } else if let Some($simd) = level.as_avx2() {
            fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
        } else {
            let $simd = level.as_sse2().expect("x86-64 always has SSE2");
            fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(level, $simd => $body)
    }};
}
pub(crate) use vectorise;

/// A lane that holds several rows and lives in memory as consecutive floats.
pub trait Vector: Lane {
    type Element: Copy;
    const WIDTH: usize;

    fn load(self, source: &[Self::Element]) -> Self;
    fn store(self, target: &mut [Self::Element]);
    /// `self * factor + term` with one rounding on every processor, in software if need be.
    fn fused(self, factor: Self, term: Self) -> Self;
}

/// Applies an expression to each register of a lane.
macro_rules! each {
    ($wrapper:ident, $i:ident => $value:expr) => {
        $wrapper([
            {
                let $i = 0;
                $value
            },
            {
                let $i = 1;
                $value
            },
        ])
    };
}

macro_rules! operators {
    ($name:ident: $($trait:ident $method:ident),*) => {$(
        impl<S: Simd> $trait for $name<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                each!(Self, i => self.0[i].$method(other.0[i]))
            }
        }
    )*};
}

macro_rules! vector_lane {
    ($name:ident, $mask:ident, $float:ty, $register:ident, $mask_register:ident, $guard:expr) => {
        /// Two registers: the formulas are long chains, and a second chain fills their latency.
        #[derive(Clone, Copy)]
        pub struct $name<S: Simd>([S::$register; 2]);

        #[derive(Clone, Copy)]
        pub struct $mask<S: Simd>([S::$mask_register; 2]);

        operators!($name: Add add, Sub sub, Mul mul, Div div);
        operators!($mask: BitAnd bitand, BitOr bitor);

        impl<S: Simd> $name<S> {
            const FRACTION_BITS: u32 = <$float>::MANTISSA_DIGITS - 1;
            const BIAS: $float = (<$float>::MAX_EXP - 1) as $float;
            /// Adding this to a small whole number leaves that number in the low bits.
            const SHIFTER: $float = (1u64 << Self::FRACTION_BITS) as $float;

            #[inline(always)]
            pub fn zero(simd: S) -> Self {
                Self([S::$register::splat(simd, 0.0); 2])
            }
        }

        impl<S: Simd> Neg for $name<S> {
            type Output = Self;
            #[inline(always)]
            fn neg(self) -> Self {
                each!(Self, i => -self.0[i])
            }
        }

        impl<S: Simd> Not for $mask<S> {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                each!(Self, i => !self.0[i])
            }
        }

        impl<S: Simd> Mask for $mask<S> {
            #[inline(always)]
            fn bits(self) -> u32 {
                (self.0[0].to_bitmask() | self.0[1].to_bitmask() << S::$register::LEN) as u32
            }
        }

        impl<S: Simd> Lane for $name<S> {
            type Mask = $mask<S>;
            const UNDERFLOW_GUARD: f64 = $guard;

            #[inline(always)]
            fn constant(self, value: f64) -> Self {
                Self([S::$register::splat(self.0[0].token(), value as $float); 2])
            }
            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                each!(Self, i => self.0[i].mul_add(factor.0[i], term.0[i]))
            }
            #[inline(always)]
            fn abs(self) -> Self {
                each!(Self, i => self.0[i].abs())
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                each!(Self, i => self.0[i].sqrt())
            }
            #[inline(always)]
            fn floor(self) -> Self {
                each!(Self, i => self.0[i].floor())
            }
            #[inline(always)]
            fn max(self, other: Self) -> Self {
                each!(Self, i => self.0[i].max(other.0[i]))
            }
            #[inline(always)]
            fn min(self, other: Self) -> Self {
                each!(Self, i => self.0[i].min(other.0[i]))
            }
            #[inline(always)]
            fn lt(self, other: Self) -> Self::Mask {
                each!($mask, i => self.0[i].simd_lt(other.0[i]))
            }
            #[inline(always)]
            fn le(self, other: Self) -> Self::Mask {
                each!($mask, i => self.0[i].simd_le(other.0[i]))
            }
            #[inline(always)]
            fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self {
                each!(Self, i => mask.0[i].select(if_true.0[i], if_false.0[i]))
            }
            #[inline(always)]
            fn exponent(self) -> Self {
                each!(Self, i => {
                    let biased = (self.0[i].to_bits() >> Self::FRACTION_BITS) | Self::SHIFTER.to_bits();
                    S::$register::from_bits(biased) - (Self::SHIFTER + Self::BIAS)
                })
            }
            #[inline(always)]
            fn power_of_two(self) -> Self {
                each!(Self, i => {
                    let biased = (self.0[i] + (Self::SHIFTER + Self::BIAS)).to_bits();
                    S::$register::from_bits(biased << Self::FRACTION_BITS)
                })
            }
        }

        impl<S: Simd> Vector for $name<S> {
            type Element = $float;
            const WIDTH: usize = 2 * S::$register::LEN;

            #[inline(always)]
            fn load(self, source: &[$float]) -> Self {
                let len = S::$register::LEN;
                each!(Self, i => S::$register::from_slice(self.0[i].token(), &source[i * len..][..len]))
            }
            #[inline(always)]
            fn store(self, target: &mut [$float]) {
                let len = S::$register::LEN;
                self.0[0].store_slice(&mut target[..len]);
                self.0[1].store_slice(&mut target[len..][..len]);
            }
            #[inline(always)]
            fn fused(self, factor: Self, term: Self) -> Self {
                each!(Self, i => self.0[i].mul_add_precise(factor.0[i], term.0[i]))
            }
        }
    };
}

vector_lane!(Singles, SinglesMask, f32, f32s, mask32s, SINGLE_GUARD);
vector_lane!(Doubles, DoublesMask, f64, f64s, mask64s, DOUBLE_GUARD);
