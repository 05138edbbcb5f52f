//! A solvable quintic's roots, by equations (1) to (4) of Faggal and Lazard.

use dashu_ratio::RBig;

use super::formula::Formula;
use super::group::{Halves, halves};
use super::low_degree::{SquareRoot, from_resolvents};
use super::normal_form::NormalForm;
use super::numeric::Numeric;
use super::surd::Surd;

pub fn solve(form: &NormalForm, ordered: &Numeric) -> Option<Vec<Formula>> {
    let Halves { e, d } = halves(ordered)?;
    let (multiples, field) = ordered.pure(&d)?;
    let a = |i: usize| Surd::from(form.a[i].clone());
    let e = |i: usize| Surd::from(e[i].clone());
    // Scaling by weight makes the resolvents add up to x - shift with no factor left over.
    let scaled = |value: Surd, weight: i32| value * (Surd::from(form.scale.clone()) / 5).pow(weight);
    let invariants = |sign: i32| {
        let d = |i: usize| Surd::new(RBig::ZERO, (&multiples[i] * sign).into(), &field);
        [
            // u1 u4
            scaled((d(2) + a(2) * 5) / -2, 2),
            // u1^5 + u4^5
            scaled(
                (d(5) * 250 + e(5) * 500 - a(2) * d(3) * 25 - a(3) * d(2) * 75 - a(2) * a(3) * 250 - a(5) * 750) / 4,
                5,
            ),
            // u4^2 u2 + u1^2 u3
            scaled((d(3) * 5 + a(3) * 25) / -2, 3),
            // u1^3 u2 + u4^3 u3
            scaled((d(4) * 25 + e(4) * 15 - a(2) * d(2) * 15 - a(4) * 80 - a(2).pow(2) * 5) / 2, 4),
        ]
    };
    // If u1 and u4 both vanish, the other sign of d exchanges them with u2 and u3.
    let [h1, h2, h3, h4] = [1, -1].map(invariants).into_iter().find(|[h1, h2, ..]| !h1.is_zero() || !h2.is_zero())?;

    let mut v = if h1.is_zero() {
        SquareRoot { number: h2.clone(), radical: 1.into() }
    } else {
        SquareRoot::new(&(h2.pow(2) - h1.pow(5) * 4), &field)
    };
    let u1 = v.half_sum_with(&h2).root(5, "u1");
    let u4 = (Formula::from(h1) / &u1).named_unless_simple("u4");
    let h3 = Formula::from(h3 / &v.number);
    let h4 = Formula::from(h4 / &v.number);
    let u2 = ((&h4 * u1.pow(2) - &h3 * u4.pow(3)) / &v.radical).named("u2");
    let u3 = ((&h3 * u1.pow(3) - &h4 * u4.pow(2)) / &v.radical).named("u3");
    Some(from_resolvents(form.shift.clone().into(), &[u1, u2, u3, u4.named("u4")]))
}
