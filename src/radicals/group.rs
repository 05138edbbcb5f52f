//! The Galois group of an irreducible quintic or septic, and the ordering of its roots that shows it.

use std::cell::LazyCell;
use std::fmt;

use dashu_int::IBig;

use super::integers::is_square;
use super::normal_form::{NormalForm, from_integers};
use super::numeric::{GUARD, Numeric};
use super::surd::Surd;
use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;

/// The Galois group of an irreducible quintic or septic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(clippy::upper_case_acronyms)]
pub enum GaloisGroup {
    /// Cyclic, of order 5.
    C5,
    /// Dihedral, of order 10.
    D5,
    /// Frobenius, of order 20.
    F20,
    /// Alternating, of order 60. Not solvable.
    A5,
    /// Symmetric, of order 120. Not solvable.
    S5,
    /// Cyclic, of order 7.
    C7,
    /// Dihedral, of order 14.
    D7,
    /// Frobenius, of order 21.
    F21,
    /// Frobenius, of order 42.
    F42,
    /// The simple group of order 168. Not solvable.
    PSL32,
    /// Alternating, of order 2520. Not solvable.
    A7,
    /// Symmetric, of order 5040. Not solvable.
    S7,
}

impl fmt::Display for GaloisGroup {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&format!("{self:?}"))
    }
}

/// Faggal and Lazard's f1 + f2 and sqrt(kappa) (f1 - f2) for one ordering of the roots.
pub struct Halves {
    pub e: Vec<IBig>,
    pub d: Vec<Dyadic>,
}

/// The offsets of the orbits f1 and f2, and kappa.
fn layout(degree: usize) -> ([&'static [usize]; 2], i32) {
    if degree == 5 { ([&[0, 1], &[0, 2]], 5) } else { ([&[0, 1, 3], &[0, 2, 3]], -7) }
}

pub fn halves(numeric: &Numeric) -> Option<Halves> {
    let (offsets, kappa) = layout(numeric.roots.len());
    let [first, second] = offsets.map(|offsets| numeric.orbit(offsets));
    let e = numeric.integers(first.iter().zip(&second).map(|(a, b)| a + b))?;
    let root = numeric.constant(Surd::sqrt_of(&kappa.into()));
    Some(Halves { e, d: first.iter().zip(&second).map(|(a, b)| numeric.times(&root, &(a - b))).collect() })
}

/// What is left of `sums` after dividing by f1 f2, if that is an exact factor. This proves solvability.
fn cofactor(
    numeric: &Numeric,
    sums: &LazyCell<ExactPolynomial, impl FnOnce() -> ExactPolynomial>,
) -> Option<ExactPolynomial> {
    let Halves { e, d } = halves(numeric)?;
    let (m, delta) = numeric.pure(&d)?;
    let n = numeric.roots.len();
    let squared = |p: &[IBig], k: usize| (k.saturating_sub(n)..=k.min(n)).map(|i| &p[i] * &p[k - i]).sum::<IBig>();
    let (rest, remainder) =
        sums.divide(&from_integers((0..=2 * n).map(|k| squared(&e, k) * layout(n).1 - squared(&m, k) * &delta)));
    remainder.is_zero().then_some(rest)
}

/// Every ordering that keeps the first two roots in place: one for each conjugate of F20 or F42.
fn orderings(n: usize) -> Vec<Vec<usize>> {
    let mut orders = vec![vec![0, 1]];
    for next in 2..n {
        let mut longer = Vec::new();
        for order in &orders {
            for at in 2..=next {
                longer.push([&order[..at], &[next], &order[at..]].concat());
            }
        }
        orders = longer;
    }
    orders
}

/// For each ordering and each of its two orbits, the sum over the orbit of the roots' products. A group
/// that keeps an orbit, or the pair, makes that sum an integer, so this cheaply rules out most orderings.
fn orbit_products(numeric: &Numeric) -> Vec<(Vec<usize>, [Dyadic; 2])> {
    let n = numeric.roots.len();
    let mut known = std::collections::HashMap::new();
    let with_sums = |order: Vec<usize>| {
        let mut product = |offsets: &[usize], i: usize| {
            let members = || offsets.iter().map(|offset| order[(i + offset) % n]);
            let entry = known.entry(members().map(|k| 1u8 << k).sum::<u8>());
            entry.or_insert_with(|| numeric.product(members().map(|k| numeric.y(k)))).clone()
        };
        let sums = layout(n).0.map(|offsets| (0..n).map(|i| product(offsets, i)).sum());
        (order, sums)
    };
    orderings(n).into_iter().map(with_sums).collect()
}

/// Only one ordering can be right, so the guard doubles while rounding lets several pass.
fn at_most_one<T>(mut accepted_at: impl FnMut(i64) -> Option<Vec<T>>) -> Option<Option<T>> {
    for doublings in 0..16 {
        let mut accepted = accepted_at(GUARD << doublings)?;
        if accepted.len() <= 1 {
            return Some(accepted.pop());
        }
    }
    None
}

/// The group, and for a solvable one the roots in an order that its cycle of length n follows.
pub fn classify(form: &NormalForm, numeric: &Numeric) -> Option<(GaloisGroup, Option<Numeric>)> {
    use GaloisGroup::*;
    let sums = LazyCell::new(|| form.sums_polynomial());
    let accepted = at_most_one(|guard| {
        let numeric = if guard == GUARD { numeric.clone() } else { Numeric::new(form, guard)? };
        let likely = orbit_products(&numeric)
            .into_iter()
            .filter(|(_, [first, second])| numeric.integer(&(first + second)).is_some());
        let ordered = likely.map(|(order, _)| numeric.reordered(&order));
        Some(ordered.filter_map(|ordered| Some((cofactor(&ordered, &sums)?, ordered))).collect())
    })?;

    let is_factor = |numeric: &Numeric, offsets: &[usize], of: &ExactPolynomial| {
        numeric.integers(numeric.orbit(offsets)).is_some_and(|factor| of.divide(&from_integers(factor)).1.is_zero())
    };
    let keeps_a_fano_plane = || {
        orbit_products(numeric).iter().any(|(order, products)| {
            let mut orbits = products.iter().zip(layout(7).0);
            orbits.any(|(product, offsets)| {
                numeric.integer(product).is_some() && is_factor(&numeric.reordered(order), offsets, &sums)
            })
        })
    };
    let by_parity = |even, odd| if is_square(&form.discriminant()) { even } else { odd };
    let group = match (form.degree(), &accepted) {
        (5, None) => by_parity(A5, S5),
        (5, Some((_, ordered))) => {
            let differences: Vec<_> = (0..5).map(|i| ordered.y(i) - ordered.y(i + 1)).collect();
            let square = ordered.integer(&ordered.product(differences.iter().chain(&differences)));
            by_parity(if square.is_some_and(|square| is_square(&square)) { C5 } else { D5 }, F20)
        }
        (_, None) => by_parity(if keeps_a_fano_plane() { PSL32 } else { A7 }, S7),
        (_, Some((rest, ordered))) if is_factor(ordered, &[0, 1, 6], rest) => by_parity(C7, D7),
        (_, Some(_)) => by_parity(F21, F42),
    };
    Some((group, accepted.map(|(_, ordered)| ordered)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn several_accepted_orderings_double_the_guard_until_one_is_left() {
        // No polynomial is known on which a wrong ordering passes, so one is let through below 256 bits.
        let form = NormalForm::new(&from_integers([1, 0, 0, 0, -5, 12].map(IBig::from)));
        let sums = LazyCell::new(|| form.sums_polynomial());
        let mut guards = Vec::new();
        let chosen = at_most_one(|guard| {
            guards.push(guard);
            let numeric = Numeric::new(&form, guard)?;
            let all = orderings(5).into_iter().map(|order| cofactor(&numeric.reordered(&order), &sums).is_some());
            Some(all.filter(|&is_right| is_right || guard < 256).collect())
        });
        assert_eq!((chosen, guards), (Some(Some(true)), vec![64, 128, 256]));
    }
}
