//! An irreducible polynomial's roots, with the real and the imaginary part of each known to many digits.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::refine::{CertifiedRoots, SEPARATION_BITS, certified_roots};

/// Each formula must match its root to this many bits, which is over 60 digits.
pub const CHECKED_BITS: i64 = 208;
/// Each part that is not zero is known to this many, however small it is beside the other.
const PART_BITS: i64 = 128;

/// The certified roots, and each again with a part of exactly zero where it has one.
pub fn values(polynomial: &ExactPolynomial) -> Option<(CertifiedRoots, Vec<Dyadic>)> {
    // A root on the imaginary axis has its negative for a root too, so the polynomial is x or even. A root of that
    // within its error of the axis is on it, or its mirror image would be nearer than the roots are apart.
    let may_be_imaginary = polynomial.coefficients().iter().skip(1).step_by(2).all(Dyadic::is_zero);
    let mut bits = CHECKED_BITS + SEPARATION_BITS;
    loop {
        let certified = certified_roots(polynomial, |smallest| smallest - bits)?;
        // Cutting at a coarser place lets equal real parts sort as equal.
        let cleaned = |point: &Dyadic| {
            let whole = point.at_exponent(certified.exponent + SEPARATION_BITS / 4);
            let part = |part: IBig| if (&part).unsigned_abs() <= 2u8.into() { IBig::ZERO } else { part };
            Dyadic { re: part(whole.re), im: part(whole.im), exponent: whole.exponent }
        };
        let values: Vec<_> = certified.points.iter().map(cleaned).collect();
        let is_known = |part: &IBig, may_be_zero: bool| {
            Dyadic::integer(part.clone()).magnitude() > PART_BITS || (may_be_zero && part.is_zero())
        };
        if values.iter().all(|value| is_known(&value.re, may_be_imaginary) && is_known(&value.im, true)) {
            return Some((certified, values));
        }
        bits *= 2;
    }
}
