//! A quick proof that a polynomial has no multiple root, from its image modulo a prime.

use dashu_int::IBig;

use super::dyadic::Dyadic;

const PRIME: u64 = 998_244_353;
/// A square root of -1 modulo the prime.
const I: u64 = 911_660_635;

/// False if there is a multiple root, and by rare chance if there is none. The coefficients must be whole, with the
/// highest power first.
pub fn is_surely_square_free(coefficients: &[Dyadic]) -> bool {
    let residue = |part: &IBig| (part % PRIME as i64).rem_euclid(PRIME as i64) as u64;
    let mut a: Vec<_> = coefficients.iter().map(|term| (residue(&term.re) + I * residue(&term.im)) % PRIME).collect();
    // A repeated factor stays one as long as the degree does not drop.
    if a.first().is_none_or(|&lead| lead == 0) {
        return false;
    }
    let mut b: Vec<_> = a.iter().zip((1..a.len() as u64).rev()).map(|(term, power)| term * power % PRIME).collect();
    while let Some(&lead) = b.first() {
        while a.len() >= b.len() {
            let factor = PRIME - a[0];
            let below = b.iter().chain(std::iter::repeat(&0));
            a.iter_mut().zip(below).for_each(|(term, below)| *term = (*term * lead + factor * below) % PRIME);
            a.drain(..a.iter().take_while(|&&term| term == 0).count());
        }
        std::mem::swap(&mut a, &mut b);
    }
    a.len() == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_polynomial_without_multiple_roots_passes() {
        let passes = |terms: &[(i64, i64)]| {
            is_surely_square_free(
                &terms.iter().map(|&(re, im)| Dyadic::whole(re.into(), im.into())).collect::<Vec<_>>(),
            )
        };
        let prime = PRIME as i64;
        assert!(passes(&[(1, 0), (0, 0), (0, 0), (-2, 7)]));
        // (x - i)^2 (x + 2), and (px + 1)^2 (x + 1), whose image is x + 1
        assert!(!passes(&[(1, 0), (2, -2), (-1, -4), (-2, 0)]));
        assert!(!passes(&[(prime * prime, 0), (prime * prime + 2 * prime, 0), (2 * prime + 1, 0), (1, 0)]));
    }
}
