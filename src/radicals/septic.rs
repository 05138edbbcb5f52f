//! A solvable septic's roots, by equations (6) to (19) of Faggal and Lazard.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::formula::Formula;
use super::group::{Halves, halves};
use super::low_degree::{cubic, from_resolvents, root_of_unity};
use super::normal_form::NormalForm;
use super::numeric::Numeric;
use super::surd::Surd;
use crate::exact::dyadic::Dyadic;

/// Symmetric functions of the Lagrange resolvents u1 to u6, scaled so that those add up to x - shift.
struct Invariants {
    field: IBig,
    /// u1 u2 u4, then the cyclic sums of u1 u2^3, u1^3 u2^2, u1^5 u2 and u1^7.
    p: [Surd; 5],
    /// The right sides of the four equations that are linear in u3, u5 and u6.
    h: [Surd; 4],
    /// Candidates for u1^7 within the field.
    guesses: Vec<Surd>,
}

pub fn solve(form: &NormalForm, ordered: &Numeric) -> Option<Vec<Formula>> {
    let mut found = invariants(form, ordered)?;
    if found.p.iter().all(Surd::is_zero) {
        // Then u1, u2 and u4 all vanish. Reversing the cycle exchanges them with the other three.
        found = invariants(form, &ordered.reordered(&[0, 6, 5, 4, 3, 2, 1]))?;
    }
    let [u1, u2, u4] = first_resolvents(&found);
    let [u3, u5, u6] = other_resolvents(&found, [&u1, &u2, &u4])?;
    Some(from_resolvents(form.shift.clone().into(), &[u1, u2.named("u2"), u3, u4.named("u4"), u5, u6]))
}

fn invariants(form: &NormalForm, numeric: &Numeric) -> Option<Invariants> {
    let Halves { e, d } = halves(numeric)?;
    let w = numeric.constant(root_of_unity(7));
    let powers: Vec<_> = (0..7).map(|k| numeric.product(vec![&w; k])).collect();
    let turned = |value: &Dyadic, turns: usize| numeric.times(value, &powers[turns % 7]);
    let u: Vec<Dyadic> = (0..7).map(|j| (0..7).map(|i| turned(numeric.y(i), i * j)).sum()).collect();
    let [b, c] = [[1, 2, 4], [3, 5, 6]]
        .map(|half| numeric.expand((0..7).map(|i| half.iter().map(|&j| turned(&u[j], i * j)).sum())));
    let partial_sum = |i: usize, half: [usize; 3]| half.iter().map(|j| numeric.y(i + j).clone()).sum::<Dyadic>();
    let f3 = numeric.expand((0..7).map(|i| &partial_sum(i, [1, 2, 4]) - &partial_sum(i, [3, 5, 6])));

    let sums = numeric.integers(b.iter().zip(&c).map(|(b, c)| b + c))?;
    let t5 = numeric.times(&f3[5], &numeric.constant(Surd::sqrt_of(&(-7).into())));
    let irrational: Vec<_> = d.into_iter().chain(b.iter().zip(&c).map(|(b, c)| b - c)).chain([t5]).collect();
    let (multiples, field) = numeric.pure(&irrational)?;
    let pure = |at: usize| Surd::new(RBig::ZERO, multiples[at].clone().into(), &field);
    let a = |i: usize| Surd::from(form.a[i].clone());
    let e = |i: usize| Surd::from(e[i].clone());
    let d = pure;
    let t5 = pure(16);
    let b = |i: usize| (Surd::from(sums[i].clone()) + pure(8 + i)) / 2;
    let c = |i: usize| (Surd::from(sums[i].clone()) - pure(8 + i)) / 2;

    let scaled = |value: Surd, weight: i32| value * (Surd::from(form.scale.clone()) / 7).pow(weight);
    let guesses = seventh_powers_in_field(numeric, &u, &field).into_iter().map(|guess| scaled(guess, 7)).collect();
    let p = [
        scaled(b(3) / -14, 3),
        scaled(b(4) / -7, 4),
        scaled(b(5) / -14, 5),
        scaled(b(6) / -7 - b(3).pow(2) / 196, 6),
        scaled(-b(7) - b(3) * b(4) / 14, 7),
    ];
    let h = [
        scaled(a(2) * -7, 2),
        scaled(b(3) / -14 + (e(3) * 21 - d(3) * 7) / 4 - a(3) * 14, 3),
        scaled(c(4) / 21 - b(4) / 42 + (e(4) + d(4)) * 49 / 12 - a(4) * 98 / 3, 4),
        scaled(t5 * 7 + c(5) / 7 - b(5) * 3 / 14 - (e(5) + d(5)) * 343 / 4 + a(2) * b(3) - a(5) * 343, 5),
    ];
    Some(Invariants { field, p, h, guesses })
}

/// If a seventh power lies in the field, its conjugate is one of the other half's, and the two round.
fn seventh_powers_in_field(numeric: &Numeric, u: &[Dyadic], field: &IBig) -> Vec<Surd> {
    let sevenths: Vec<_> = u.iter().map(|u| numeric.product([u; 7])).collect();
    let root = numeric.constant(Surd::sqrt_of(&field.clone().into()));
    let rounded = |(own, conjugate): (usize, usize)| {
        let (own, conjugate) = (&sevenths[own], &sevenths[if field.is_one() { own } else { conjugate }]);
        let sum = numeric.integer(&(own + conjugate))?;
        let difference = numeric.integer(&numeric.times(&(own - conjugate), &root))?;
        Some(Surd::new(sum.into(), RBig::from_parts_signed(difference, field.clone()), field) / 2)
    };
    [1, 2, 4].into_iter().flat_map(|own| [3, 5, 6].map(|conjugate| (own, conjugate))).filter_map(rounded).collect()
}

/// u1 is a seventh root of a root z of the cubic (12), and u2 and u4 are rational in it.
fn first_resolvents(Invariants { field, p: [p3, p4, p5, p6, p7], guesses, .. }: &Invariants) -> [Formula; 3] {
    let q2 = p4 * p5.pow(2) - p3 * p5 * p6 - (p3 * p4).pow(2) - p3.pow(3) * p5 * 2;
    let is_root = |z: &&Surd| !z.is_zero() && (((*z - p7) * *z + &q2) * *z - p3.pow(7)).is_zero();
    let z = guesses.iter().filter(is_root).min_by_key(|z| z.a.numerator().to_string().len()).map_or_else(
        || {
            let differences = p4.pow(4) * p5 - p5.pow(3) * p6 - p3 * p4.pow(2) * (p5.pow(2) * 2 + p4 * p6)
                + p3.pow(2) * p4 * p5 * p6 * 4
                - (p3 * p4).pow(3) * 3
                + p3.pow(4) * p4 * p5 * 7
                - p3.pow(5) * p6 * 2
                - p3.pow(7) * 3;
            cubic([p7, &q2, &p3.pow(7)], field, Some(differences)).swap_remove(0).named("z")
        },
        Formula::from,
    );
    let in_z = |[a, b, c]: [Surd; 3]| Formula::from(a) * z.pow(2) + Formula::from(b) * &z + Formula::from(c);
    let u1 = z.clone().root(7, "u1");
    let slope = in_z([3.into(), p7 * -2, q2.clone()]).named("dz");
    let top2 =
        in_z([p6.clone(), p3 * p5.pow(2) * 4 - p4.pow(2) * p5 - p3 * p4 * p6 * 3 + p3.pow(2) * p7 * 4, p3.pow(5) * p5]);
    let top4 = in_z([p4.clone(), p5 * (p3.pow(2) - p6), p3.pow(3) * (p4 * p5 - p3 * p6 - p3.pow(3) * 3)]);
    let u2 = top2.named("n2") / (&slope * u1.pow(5));
    let u4 = top4.named("n4") / (&slope * u1.pow(3));
    [u1, u2.named_unless_simple("u2"), u4.named_unless_simple("u4")]
}

/// Cramer's rule on the first three of the equations (16) to (19) whose determinant is not zero.
fn other_resolvents(
    Invariants { p: [p3, p4, p5, p6, p7], h, .. }: &Invariants,
    [u1, u2, u4]: [&Formula; 3],
) -> Option<[Formula; 3]> {
    let matrix = [
        [u4.clone(), u2.clone(), u1.clone()],
        [u2.pow(2), u1.pow(2), u4.pow(2)],
        [u1.pow(2) * u2, u4.pow(2) * u1, u2.pow(2) * u4],
        [u1.pow(4), u4.pow(4), u2.pow(4)],
    ];
    let choices = [([0, 1, 2], p3.pow(2) * 3 - p6), ([0, 1, 3], p3 * p4 - p7), ([0, 2, 3], p3 * p5 * 3 - p4.pow(2))];
    let (rows, determinant) = choices.into_iter().find(|(_, determinant)| !determinant.is_zero())?;
    let entry = |row: usize, column: usize| &matrix[rows[row % 3]][column % 3];
    let unknown = |(column, name): (usize, &'static str)| {
        let term = |row: usize| {
            let cofactor = entry(row + 1, column + 1) * entry(row + 2, column + 2)
                - entry(row + 1, column + 2) * entry(row + 2, column + 1);
            Formula::from(&h[rows[row]] / &determinant) * cofactor.named_unless_simple("c")
        };
        (term(0) + term(1) + term(2)).named(name)
    };
    Some([(0, "u3"), (1, "u5"), (2, "u6")].map(unknown))
}
