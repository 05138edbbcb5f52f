//! Perfect powers in whole numbers, as far as they can be found without factoring.

use dashu_int::ops::{SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

pub fn small_primes() -> impl Iterator<Item = u32> {
    (2..500u32).filter(|&n| (2..n).take_while(|d| d * d <= n).all(|d| n % d != 0))
}

pub fn exact_sqrt(value: &IBig) -> Option<IBig> {
    let root = IBig::from(value.unsigned_abs().sqrt());
    (&root * &root == *value).then_some(root)
}

pub fn is_square(value: &IBig) -> bool {
    exact_sqrt(value).is_some()
}

pub fn exact_rational_sqrt(value: &RBig) -> Option<RBig> {
    let denominator = exact_sqrt(&value.denominator().clone().into())?;
    Some(RBig::from_parts_signed(exact_sqrt(value.numerator())?, denominator))
}

/// `outside` and `inside` with value = outside^n inside, for a positive value.
pub fn split_power(mut value: UBig, n: usize) -> (UBig, UBig) {
    let mut outside = UBig::ONE;
    let mut inside = UBig::ONE;
    for prime in small_primes() {
        let mut count = 0;
        while &value % prime == 0 {
            value /= prime;
            count += 1;
        }
        outside *= UBig::from(prime).pow(count / n);
        inside *= UBig::from(prime).pow(count % n);
    }
    let root = value.nth_root(n);
    if root.pow(n) == value { (outside * root, inside) } else { (outside, inside * value) }
}
