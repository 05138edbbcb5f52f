//! Exact arithmetic in a quadratic field.

use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;

use super::integers::{exact_rational_sqrt, split_power};

/// a + b sqrt(delta). A rational has b = 0 and delta = 1; irrational operands must share their delta.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Surd {
    pub a: RBig,
    pub b: RBig,
    pub delta: IBig,
}

impl<T: Into<RBig>> From<T> for Surd {
    fn from(a: T) -> Self {
        Self { a: a.into(), b: RBig::ZERO, delta: IBig::ONE }
    }
}

impl Surd {
    /// `delta` must be 1 or not a square.
    pub fn new(a: RBig, b: RBig, delta: &IBig) -> Self {
        if b.is_zero() || delta.is_one() { (a + b).into() } else { Self { a, b, delta: delta.clone() } }
    }

    /// The principal square root of a rational, in a field of its own.
    pub fn sqrt_of(value: &RBig) -> Self {
        if value.is_zero() {
            return 0.into();
        }
        let (outside, inside) = split_power(value.numerator().unsigned_abs() * value.denominator(), 2);
        Self::new(
            RBig::ZERO,
            RBig::from_parts(outside.into(), value.denominator().clone()),
            &(value.sign() * IBig::from(inside)),
        )
    }

    pub fn is_zero(&self) -> bool {
        self.a.is_zero() && self.b.is_zero()
    }

    pub fn rational(&self) -> Option<&RBig> {
        self.b.is_zero().then_some(&self.a)
    }

    pub fn conjugate(&self) -> Self {
        Self { b: -&self.b, ..self.clone() }
    }

    fn norm(&self) -> RBig {
        &self.a * &self.a - &self.b * &self.b * &self.delta
    }

    pub fn pow(&self, exponent: i32) -> Self {
        let power = (0..exponent.abs()).fold(Self::from(1), |product, _| product * self);
        if exponent < 0 { Self::from(1) / power } else { power }
    }

    /// A square root that can be combined with the numbers of Q(sqrt(field)), if there is one.
    pub fn sqrt_within(&self, field: &IBig) -> Option<Self> {
        if let Some(value) = self.rational() {
            let root = Self::sqrt_of(value);
            return (field.is_one() || root.delta.is_one() || root.delta == *field).then_some(root);
        }
        let norm_root = exact_rational_sqrt(&self.norm())?;
        let a = [&self.a + &norm_root, &self.a - &norm_root]
            .into_iter()
            .find_map(|twice| exact_rational_sqrt(&(twice / RBig::from(2))))?;
        let b = &self.b / (&a + &a);
        Some(Self::new(a, b, &self.delta))
    }

    fn field_with<'a>(&'a self, other: &'a Self) -> &'a IBig {
        debug_assert!(self.b.is_zero() || other.b.is_zero() || self.delta == other.delta);
        if self.b.is_zero() { &other.delta } else { &self.delta }
    }
}

/// Implements an operator for every mix of values and references, and for a small integer on the right.
macro_rules! operator {
    ($type:ty, $trait:ident $method:ident: |$x:ident, $y:ident| $value:expr) => {
        impl $trait<&$type> for &$type {
            type Output = $type;
            #[allow(clippy::suspicious_arithmetic_impl)]
            fn $method(self, $y: &$type) -> $type {
                let $x = self;
                $value
            }
        }
        operator!(@forward $type, $trait $method, ($type, $type), ($type, &$type), (&$type, $type));
        operator!(@integer $type, $trait $method, $type, &$type);
    };
    (@forward $type:ty, $trait:ident $method:ident, $(($left:ty, $right:ty)),*) => {$(
        impl $trait<$right> for $left {
            type Output = $type;
            fn $method(self, other: $right) -> $type {
                <&$type as $trait<&$type>>::$method(&self, &other)
            }
        }
    )*};
    (@integer $type:ty, $trait:ident $method:ident, $($left:ty),*) => {$(
        impl $trait<i32> for $left {
            type Output = $type;
            fn $method(self, other: i32) -> $type {
                self.$method(<$type>::from(other))
            }
        }
    )*};
}
pub(super) use operator;

operator!(Surd, Add add: |x, y| Surd::new(&x.a + &y.a, &x.b + &y.b, x.field_with(y)));
operator!(Surd, Sub sub: |x, y| Surd::new(&x.a - &y.a, &x.b - &y.b, x.field_with(y)));
operator!(Surd, Mul mul: |x, y| {
    let delta = x.field_with(y);
    Surd::new(&x.a * &y.a + &x.b * &y.b * delta, &x.a * &y.b + &x.b * &y.a, delta)
});
operator!(Surd, Div div: |x, y| x * y.conjugate() * Surd::from(RBig::ONE / y.norm()));

impl Neg for Surd {
    type Output = Self;
    fn neg(self) -> Self {
        Self { a: -self.a, b: -self.b, delta: self.delta }
    }
}
