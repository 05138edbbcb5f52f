//! Guesses at a greatest common divisor, from its images modulo ever larger primes.
//!
//! The numbers in Euclid's algorithm grow with every step. Modulo a prime they need only be as long as the answer's.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, ExtendedGcd};

use super::dyadic::Dyadic;
use crate::batch::interrupt;

/// 2^e - 1 is prime for each, and leaves 3 on division by 4, so the Gaussian integers modulo it are a field.
const EXPONENTS: [usize; 8] = [127, 521, 1279, 2281, 4423, 9689, 19937, 44497];
/// An image that fills all but so many bits has wrapped around.
const SPARE_BITS: usize = 24;

/// Polynomials whose degree is at least the divisor's, so that one which divides `a` and `b` is the divisor. The
/// coefficients must be whole, with the highest power first.
pub fn gcd_candidates(a: &[Dyadic], b: &[Dyadic]) -> impl Iterator<Item = Vec<Dyadic>> {
    EXPONENTS.into_iter().filter_map(move |exponent| {
        let field = Field((IBig::ONE << exponent) - 1);
        // The divisor's lead divides this one, so its degree does not drop, and its terms are whole at this lead.
        let lead = Some(field.reduced(a.first()?)).filter(|lead| !lead.is_zero())?;
        let terms = field.with_lead(&field.gcd(field.image(a), field.image(b))?, &lead);
        terms.iter().all(|term| term.re.bit_len().max(term.im.bit_len()) < exponent - SPARE_BITS).then_some(terms)
    })
}

/// The Gaussian integers modulo this prime.
struct Field(IBig);

impl Field {
    /// The smallest number with the same residue.
    fn reduced(&self, term: &Dyadic) -> Dyadic {
        let [re, im] = [&term.re, &term.im].map(|part| {
            let rest = part % &self.0;
            if rest.bit_len() < self.0.bit_len() { rest } else { &rest - rest.sign() * self.0.clone() }
        });
        Dyadic::whole(re, im)
    }

    fn image(&self, terms: &[Dyadic]) -> Vec<Dyadic> {
        terms.iter().map(|term| self.reduced(term)).skip_while(Dyadic::is_zero).collect()
    }

    fn with_lead(&self, terms: &[Dyadic], lead: &Dyadic) -> Vec<Dyadic> {
        let conjugate = terms[0].conj();
        let (_, inverse_norm, _) = (&terms[0] * &conjugate).re.gcd_ext(&self.0);
        let factor = self.reduced(&(&(lead * &conjugate) * &Dyadic::integer(inverse_norm)));
        terms.iter().map(|term| self.reduced(&(term * &factor))).collect()
    }

    /// `None` after an interrupt.
    fn gcd(&self, mut a: Vec<Dyadic>, mut b: Vec<Dyadic>) -> Option<Vec<Dyadic>> {
        while !b.is_empty() {
            (!interrupt::is_raised()).then_some(())?;
            let monic = self.with_lead(&b, &Dyadic::integer(1));
            let steps = (a.len() + 1).saturating_sub(b.len());
            for step in 0..steps {
                let factor = self.reduced(&a[step]);
                a[step..].iter_mut().zip(&monic).for_each(|(term, below)| *term = &*term - &(&factor * below));
            }
            b = self.image(&a[steps..]);
            a = monic;
        }
        Some(a)
    }
}
