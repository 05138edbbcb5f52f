//! SIMD lanes.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub};

use fearless_simd::prelude::*;

use super::isa::Isa;
use super::lane::{Lane, Mask};
use super::scalar::{DOUBLE_GUARD, SINGLE_GUARD};

/// Rows per block: the widest lane, two AVX-512 registers of f32.
pub const BLOCK: usize = 32;

/// A lane that holds several rows and lives in memory as consecutive floats.
pub trait Vector: Lane {
    type Element: Copy + Default;
    const WIDTH: usize;

    fn load(self, source: &[Self::Element]) -> Self;
    fn store(self, target: &mut [Self::Element]);
    /// Stores the rows of `mask` side by side and counts them. A whole lane of `target` may be overwritten.
    fn store_picked(self, mask: Self::Mask, target: &mut [Self::Element]) -> usize;
    /// What rounding `self * factor` loses: exactly unless that underflows, or NaN for a factor next to overflow.
    fn product_error(self, factor: Self) -> Self;
    /// A positive normal number to a power from 0 to 1, within 5%. A float's bits are nearly its logarithm.
    fn power_by_bits(self, power: f64) -> Self;

    /// Its rows, and then zeros.
    #[cfg_attr(optimised, inline(always))]
    fn to_array(self) -> [Self::Element; BLOCK] {
        let mut array = [Self::Element::default(); BLOCK];
        self.store(&mut array);
        array
    }
}

/// What rounding a product of floats with so many `digits` loses, by Dekker's splitting. The C library's `fma` will
/// not do, since MinGW's is inexact. Lemma 1.7.
#[cfg_attr(optimised, inline(always))]
pub fn dekkers_error<L: Lane>(a: L, b: L, digits: u32) -> L {
    let splitter = f64::from((1 << digits.div_ceil(2)) + 1);
    let a_scaled = a.times(splitter);
    let b_scaled = b.times(splitter);
    let a_high = a_scaled - (a_scaled - a);
    let b_high = b_scaled - (b_scaled - b);
    let a_low = a - a_high;
    let b_low = b - b_high;
    a_high * b_high - a * b + a_high * b_low + a_low * b_high + a_low * b_low
}

/// Applies an expression to each register of a lane. A loop here would triple the compile time.
macro_rules! each {
    ($wrapper:ident, $i:ident => $value:expr) => {{
        let $i = 0;
        let mut registers = [$value; R];
        if const { R > 1 } {
            let $i = const { R - 1 };
            registers[$i] = $value;
        }
        if const { R > 2 } {
            let $i = const { R / 4 };
            registers[$i] = $value;
            let $i = const { R / 2 };
            registers[$i] = $value;
        }
        $wrapper(registers)
    }};
}

macro_rules! operators {
    ($name:ident: $($trait:ident $method:ident),*) => {$(
        impl<S: Simd, const R: usize> $trait for $name<S, R> {
            type Output = Self;
            #[cfg_attr(optimised, inline(always))]
            fn $method(self, other: Self) -> Self {
                each!(Self, i => self.0[i].$method(other.0[i]))
            }
        }
    )*};
}

macro_rules! vector_lane {
    ($name:ident, $mask:ident, $float:ty, $register:ident, $mask_register:ident, $guard:expr) => {
        /// One register, two or four. More fill the latency of a long chain, but crowd a wide formula.
        #[derive(Clone, Copy)]
        pub struct $name<S: Simd, const R: usize>([S::$register; R]);

        #[derive(Clone, Copy)]
        pub struct $mask<S: Simd, const R: usize>([S::$mask_register; R]);

        operators!($name: Add add, Sub sub, Mul mul, Div div);
        operators!($mask: BitAnd bitand, BitOr bitor, BitXor bitxor);

        impl<S: Simd, const R: usize> $name<S, R> {
            const FRACTION_BITS: u32 = <$float>::MANTISSA_DIGITS - 1;
            const BIAS: $float = (<$float>::MAX_EXP - 1) as $float;
            /// Adding this to a small whole number leaves that number in the low bits.
            const SHIFTER: $float = (1u64 << Self::FRACTION_BITS) as $float;

            #[cfg_attr(optimised, inline(always))]
            pub fn zero(simd: S) -> Self {
                const { assert!(R == 1 || R == 2 || R == 4) };
                Self([S::$register::splat(simd, 0.0); R])
            }
        }

        impl<S: Simd, const R: usize> Neg for $name<S, R> {
            type Output = Self;
            #[cfg_attr(optimised, inline(always))]
            fn neg(self) -> Self {
                each!(Self, i => -self.0[i])
            }
        }

        impl<S: Simd, const R: usize> Not for $mask<S, R> {
            type Output = Self;
            #[cfg_attr(optimised, inline(always))]
            fn not(self) -> Self {
                each!(Self, i => !self.0[i])
            }
        }

        impl<S: Simd, const R: usize> Mask for $mask<S, R> {
            #[cfg_attr(optimised, inline(always))]
            fn bits(self) -> u32 {
                let mut bits = 0;
                for i in 0..R {
                    bits |= (self.0[i].to_bitmask() as u32) << (i * S::$register::LEN);
                }
                bits
            }
        }

        impl<S: Simd, const R: usize> Lane for $name<S, R> {
            type Mask = $mask<S, R>;
            const UNDERFLOW_GUARD: f64 = $guard;

            #[cfg_attr(optimised, inline(always))]
            fn constant(self, value: f64) -> Self {
                Self([S::$register::splat(self.0[0].token(), value as $float); R])
            }
            #[cfg_attr(optimised, inline(always))]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                each!(Self, i => self.0[i].mul_add(factor.0[i], term.0[i]))
            }
            #[cfg_attr(optimised, inline(always))]
            fn abs(self) -> Self {
                each!(Self, i => self.0[i].abs())
            }
            #[cfg_attr(optimised, inline(always))]
            fn sqrt(self) -> Self {
                each!(Self, i => self.0[i].sqrt())
            }
            #[cfg_attr(optimised, inline(always))]
            fn floor(self) -> Self {
                each!(Self, i => self.0[i].floor())
            }
            #[cfg_attr(optimised, inline(always))]
            fn max(self, other: Self) -> Self {
                each!(Self, i => self.0[i].max(other.0[i]))
            }
            #[cfg_attr(optimised, inline(always))]
            fn min(self, other: Self) -> Self {
                each!(Self, i => self.0[i].min(other.0[i]))
            }
            #[cfg_attr(optimised, inline(always))]
            fn lt(self, other: Self) -> Self::Mask {
                each!($mask, i => self.0[i].simd_lt(other.0[i]))
            }
            #[cfg_attr(optimised, inline(always))]
            fn le(self, other: Self) -> Self::Mask {
                each!($mask, i => self.0[i].simd_le(other.0[i]))
            }
            #[cfg_attr(optimised, inline(always))]
            fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self {
                each!(Self, i => mask.0[i].select(if_true.0[i], if_false.0[i]))
            }
            #[cfg_attr(optimised, inline(always))]
            fn exponent(self) -> Self {
                each!(Self, i => {
                    let biased = (self.0[i].to_bits() >> Self::FRACTION_BITS) | Self::SHIFTER.to_bits();
                    S::$register::from_bits(biased) - (Self::SHIFTER + Self::BIAS)
                })
            }
            #[cfg_attr(optimised, inline(always))]
            fn power_of_two(self) -> Self {
                each!(Self, i => {
                    let biased = (self.0[i] + (Self::SHIFTER + Self::BIAS)).to_bits();
                    S::$register::from_bits(biased << Self::FRACTION_BITS)
                })
            }
        }

        impl<S: Simd, const R: usize> Vector for $name<S, R> {
            type Element = $float;
            const WIDTH: usize = R * S::$register::LEN;

            #[cfg_attr(optimised, inline(always))]
            fn load(self, source: &[$float]) -> Self {
                let len = S::$register::LEN;
                each!(Self, i => S::$register::from_slice(self.0[i].token(), &source[i * len..][..len]))
            }
            #[cfg_attr(optimised, inline(always))]
            fn store(self, target: &mut [$float]) {
                let len = S::$register::LEN;
                for i in 0..R {
                    self.0[i].store_slice(&mut target[i * len..][..len]);
                }
            }
            #[cfg_attr(optimised, inline(always))]
            fn store_picked(self, mask: Self::Mask, target: &mut [$float]) -> usize {
                let len = S::$register::LEN;
                let mut count = 0;
                let target = &mut target[..R * len];
                for i in 0..R {
                    self.0[i].compress(mask.0[i]).store_slice(&mut target[count..][..len]);
                    count += (mask.0[i].to_bitmask() & ((1 << len) - 1)).count_ones() as usize;
                }
                count
            }
            #[cfg_attr(optimised, inline(always))]
            fn power_by_bits(self, power: f64) -> Self {
                // Shifted down by the sign and the exponent, the bits fit in the fraction of the shifter.
                let shift = 8 * size_of::<$float>() as u32 - Self::FRACTION_BITS;
                // What 1 turns into, lowered a little to balance the error.
                let octave = (1u64 << (Self::FRACTION_BITS - shift)) as f64;
                let origin = f64::from(Self::SHIFTER) + (f64::from(Self::BIAS) - 0.05) * octave;
                let bits = each!(Self, i => {
                    S::$register::from_bits((self.0[i].to_bits() >> shift) | Self::SHIFTER.to_bits())
                });
                let scaled = bits.mul_add(self.constant(power), self.constant(origin * (1.0 - power)));
                each!(Self, i => S::$register::from_bits(scaled.0[i].to_bits() << shift))
            }
            #[cfg_attr(optimised, inline(always))]
            fn product_error(self, factor: Self) -> Self {
                if Isa(self.0[0].token().level()).has_fma() {
                    return self.mul_add(factor, -(self * factor));
                }
                dekkers_error(self, factor, <$float>::MANTISSA_DIGITS)
            }
        }
    };
}

vector_lane!(Singles, SinglesMask, f32, f32s, mask32s, SINGLE_GUARD);
vector_lane!(Doubles, DoublesMask, f64, f64s, mask64s, DOUBLE_GUARD);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::isa::vectorise;

    #[test]
    fn powers_by_bits_are_as_close_as_they_say() {
        for isa in Isa::all() {
            for x in (-3000..3000).map(|step| (f64::from(step) * 0.337).exp2()) {
                for power in [1.0 / 3.0, 0.5, 2.0 / 3.0] {
                    let rough = vectorise!(isa, simd => {
                        Doubles::<_, 1>::zero(simd).constant(x).power_by_bits(power).to_array()[0]
                    });
                    assert!((rough / x.powf(power) - 1.0).abs() < 0.05, "{x:e} to the power {power}");
                }
            }
        }
    }

    #[test]
    fn every_instruction_set_finds_a_products_error_exactly() {
        // (1 + e)(1 - 3e) = 1 - 2e - 3e², where the last term is lost.
        let e = 0.5f64.powi(40);
        for (isa, [left, right]) in
            Isa::all().into_iter().flat_map(|isa| [[0, 0], [-450, -450], [990, -1000]].map(|both| (isa, both)))
        {
            let mut errors = [0.0; 8];
            let [left, right] = [left, right].map(|power| 2f64.powi(power));
            vectorise!(isa, simd => {
                let like = Doubles::<_, 1>::zero(simd);
                let factor = like.constant((1.0 - 3.0 * e) * right);
                like.constant((1.0 + e) * left).product_error(factor).store(&mut errors);
            });
            assert_eq!(errors[0], -3.0 * e * e * (left * right), "{}", isa.name());
        }
    }
}
