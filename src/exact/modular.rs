//! Polynomials over the Gaussian integers modulo a prime, where repeated factors are found without long numbers.

use dashu_int::IBig;
use num_complex::Complex;

use super::dyadic::Dyadic;

/// It leaves 3 on division by 4, so the Gaussian integers modulo it are a field.
const PRIME: u64 = (1 << 61) - 1;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Residue(u64, u64);

fn reduced(value: u128) -> u64 {
    let folded = (value & u128::from(PRIME)) + (value >> 61);
    let folded = (folded as u64 & PRIME) + (folded >> 61) as u64;
    if folded >= PRIME { folded - PRIME } else { folded }
}

impl Residue {
    const ZERO: Self = Self(0, 0);

    pub fn new(whole: Complex<i64>) -> Self {
        Self(whole.re.rem_euclid(PRIME as i64) as u64, whole.im.rem_euclid(PRIME as i64) as u64)
    }

    /// The smallest number with this residue.
    pub fn lifted(self) -> Complex<i64> {
        let [re, im] = [self.0, self.1].map(|part| part as i64 - if part > PRIME / 2 { PRIME as i64 } else { 0 });
        Complex::new(re, im)
    }

    /// `self * factor - other * other_factor`.
    fn cross(self, factor: Self, other: Self, other_factor: Self) -> Self {
        let by = |a: u64, b: u64| u128::from(a) * u128::from(b);
        let Self(a, b) = self;
        let Self(c, d) = factor;
        let Self(e, f) = other;
        let Self(g, h) = other_factor;
        if b | d | f | h == 0 {
            return Self(reduced(by(a, c) + by(PRIME - e, g)), 0);
        }
        let re = by(a, c) + by(PRIME - b, d) + by(PRIME - e, g) + by(f, h);
        Self(reduced(re), reduced(by(a, d) + by(b, c) + by(PRIME - e, h) + by(PRIME - f, g)))
    }

    fn times(self, factor: Self) -> Self {
        self.cross(factor, Self::ZERO, Self::ZERO)
    }

    /// By Euclid's algorithm on the norm.
    fn inverse(self) -> Self {
        let conjugate = Self(self.0, (PRIME - self.1) % PRIME);
        let mut remainders = (PRIME as i64, self.times(conjugate).0 as i64);
        let mut weights = (0, 1);
        while remainders.1 > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 - quotient * remainders.1);
            weights = (weights.1, weights.0 - quotient * weights.1);
        }
        conjugate.times(Self::new(weights.1.into()))
    }
}

/// Highest power first, without leading zeros, and known only up to a factor.
type Polynomial = Vec<Residue>;

/// Leaves the quotient at the front of `terms`, up to a factor, and the remainder behind it. Returns where that starts.
fn divide(terms: &mut [Residue], divisor: &[Residue], wants_quotient: bool) -> usize {
    let steps = (terms.len() + 1).saturating_sub(divisor.len());
    for step in 0..steps {
        // Scaling everything else by the divisor's lead stands in for dividing this term by it.
        let factor = terms[step];
        for place in (if wants_quotient { 0 } else { step }..terms.len()).filter(|&place| place != step) {
            let below = divisor.get(place.wrapping_sub(step)).copied().unwrap_or_default();
            terms[place] = terms[place].cross(divisor[0], factor, below);
        }
    }
    steps
}

fn quotient(mut terms: Polynomial, divisor: &[Residue]) -> Polynomial {
    let length = divide(&mut terms, divisor, true);
    terms.truncate(length);
    terms
}

/// The greatest common divisor with the derivative.
fn repeated_part(terms: &[Residue]) -> Polynomial {
    let powers = (1..terms.len() as u64).rev();
    gcd(terms.to_vec(), terms.iter().zip(powers).map(|(term, power)| term.times(Residue(power, 0))).collect())
}

fn gcd(mut a: Polynomial, mut b: Polynomial) -> Polynomial {
    while !b.is_empty() {
        let start = divide(&mut a, &b, false);
        a.drain(..start + a[start..].iter().take_while(|&&term| term == Residue::ZERO).count());
        std::mem::swap(&mut a, &mut b);
    }
    a
}

/// For each multiplicity that occurs, the factor with those roots and the same leading term. `None` if there is no
/// multiple root. The leading term must not be zero.
pub fn repeated_factors(terms: &[Residue]) -> Option<Vec<(Polynomial, usize)>> {
    let mut rest = Some(repeated_part(terms)).filter(|repeated| repeated.len() > 1)?;
    // A layer has, once each, the roots of at least some multiplicity.
    let mut layer = quotient(terms.to_vec(), &rest);
    let mut factors = Vec::new();
    for multiplicity in 1.. {
        let repeated = repeated_part(&rest);
        let next = quotient(std::mem::replace(&mut rest, repeated), &rest);
        if next.len() < layer.len() {
            let mut factor = quotient(layer, &next);
            let scale = terms[0].times(factor[0].inverse());
            factor.iter_mut().for_each(|term| *term = term.times(scale));
            factors.push((factor, multiplicity));
        }
        if next.len() == 1 {
            break;
        }
        layer = next;
    }
    Some(factors)
}

/// False if there is a common root, and by rare chance if there is none. The coefficients must be whole, with the
/// highest power first.
pub fn are_surely_coprime(a: &[Dyadic], b: &[Dyadic]) -> bool {
    let residue = |part: &IBig| part % PRIME as i64;
    let [a, b]: [Polynomial; 2] = [a, b].map(|terms| {
        terms.iter().map(|term| Residue::new(Complex::new(residue(&term.re), residue(&term.im)))).collect()
    });
    // A common factor stays one as long as the degrees do not drop.
    [&a, &b].iter().all(|terms| terms.first().is_some_and(|&lead| lead != Residue::ZERO)) && gcd(a, b).len() == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_polynomials_without_a_common_root_pass() {
        let whole = |terms: &[(i64, i64)]| {
            terms.iter().map(|&(re, im)| Dyadic::whole(re.into(), im.into())).collect::<Vec<_>>()
        };
        let passes = |a, b| are_surely_coprime(&whole(a), &whole(b));
        const P: i64 = PRIME as i64;
        assert!(passes(&[(1, 0), (0, 0), (0, 0), (-2, 7)], &[(3, 0), (0, 1)]));
        // x^2 + 1 and x - i; then (px + 1)(x + 1) and px + 1, whose images are x + 1 and 1
        assert!(!passes(&[(1, 0), (0, 0), (1, 0)], &[(1, 0), (0, -1)]));
        assert!(!passes(&[(P, 0), (P + 1, 0), (1, 0)], &[(P, 0), (1, 0)]));
    }
}
