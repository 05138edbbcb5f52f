//! An irreducible sextic's group, and its roots if it is solvable, which it is exactly when they fall into blocks.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::blocks::{self, Blocks, Element, splits};
use super::formula::Formula;
use super::integers::{exact_rational_sqrt, is_square};
use super::low_degree::cubic;
use super::normal_form::NormalForm;
use super::numeric::{GUARD, Numeric};
use super::print::{Printer, Style};
use super::surd::Surd;
use crate::exact::dyadic::Dyadic;

/// The k of its group 6Tk, and the shortest of the formulas that its blocks give.
pub fn solve(form: &NormalForm, numeric: &Numeric) -> Option<(u8, Vec<Formula>)> {
    let [pairs, triples] = [2, 3].map(|size| blocks::find(form, numeric, size));
    let group = group(form, numeric, pairs.first(), triples.first())?;
    if (1..6).all(|i| form.a[i].is_zero()) {
        return Some((group, shifted(form, sixth_roots(-form.centred(6)))));
    }
    let by_pairs = pairs.iter().map(|blocks| from_pairs(form, blocks));
    let candidates = triples.iter().map(|blocks| from_triples(form, blocks)).chain(by_pairs);
    Some((group, candidates.min_by_key(|roots| printed_length(roots)).unwrap_or_default()))
}

fn printed_length(roots: &[Formula]) -> usize {
    let printer = Printer::new(Style::Text, roots);
    let definitions = printer.definitions().into_iter().map(|(_, value)| value);
    definitions.chain(roots.iter().map(|root| printer.formula(root))).map(|text| text.len()).sum()
}

/// The groups with blocks differ in which square roots their fields hold.
fn group(form: &NormalForm, numeric: &Numeric, pairs: Option<&Blocks>, triples: Option<&Blocks>) -> Option<u8> {
    let discriminant = form.discriminant();
    let by_parity = |even, odd| if is_square(&discriminant) { even } else { odd };
    let gives_the_parity = |blocks: &Blocks| is_square(&(blocks.discriminant() * &discriminant));
    Some(match (pairs, triples) {
        (Some(pairs), Some(_)) if is_square(&pairs.discriminant()) => 1,
        (Some(pairs), Some(triples)) if is_square(&(pairs.discriminant() * triples.discriminant())) => 2,
        (Some(_), Some(_)) => 3,
        (Some(pairs), None) if is_square(&pairs.discriminant()) => by_parity(4, 6),
        (Some(pairs), None) => by_parity(7, if gives_the_parity(pairs) { 8 } else { 11 }),
        (None, Some(triples)) if has_cyclic_cubic(triples) => 5,
        (None, Some(triples)) => by_parity(10, if gives_the_parity(triples) { 9 } else { 13 }),
        (None, None) if keeps_a_total(form, numeric)? => by_parity(12, 14),
        (None, None) => by_parity(15, 16),
    })
}

/// A triple's coefficients, and the radicand of their field.
fn as_surds(triples: &Blocks) -> ([Surd; 3], IBig) {
    let t = (Surd::sqrt_of(&triples.discriminant().into()) - Surd::from(triples.field[1].clone())) / 2;
    let value = |element: &Element| Surd::from(element[1].clone()) * &t + Surd::from(element[0].clone());
    (std::array::from_fn(|k| value(&triples.factor[k])), t.delta.clone())
}

/// Whether the discriminant of a triple's cubic is a square in its field.
fn has_cyclic_cubic(triples: &Blocks) -> bool {
    let ([b, c, d], field) = as_surds(triples);
    let discriminant = (&b * &c).pow(2) - c.pow(3) * 4 - b.pow(3) * &d * 4 - d.pow(2) * 27 + b * c * d * 18;
    match discriminant.rational() {
        Some(value) => exact_rational_sqrt(value).or(exact_rational_sqrt(&(value * field))).is_some(),
        None => discriminant.sqrt_within(&field).is_some(),
    }
}

/// Whether the group lies in PGL(2, 5), which keeps one of the six ways to deal all fifteen pairs into five splits.
///
/// Each way has a value. A6 and S6 make the six conjugate, and they are never all equal for distinct roots: they
/// differ as the squares of Joubert's cubics do. So an integer among them decides.
fn keeps_a_total(form: &NormalForm, numeric: &Numeric) -> Option<bool> {
    let all = splits(&[0, 1, 2, 3, 4, 5], 2);
    let totals = totals(&all);
    let values = |numeric: &Numeric| {
        let cube = |&split: &usize| {
            let sum: Dyadic = all[split].iter().map(|pair| numeric.times(numeric.y(pair[0]), numeric.y(pair[1]))).sum();
            numeric.product([&sum; 3])
        };
        totals.iter().map(|total| total.iter().map(cube).sum()).collect::<Vec<Dyadic>>()
    };

    let candidates: Vec<_> = values(numeric).iter().filter_map(|value| numeric.integer(value)).collect();
    if candidates.is_empty() {
        return Some(false);
    }

    // The values' polynomial has degree 36 in the roots, 22 more than the usual precision covers.
    let fine = Numeric::new(form, GUARD + 22 * form.root_bits())?;
    let resolvent: Vec<_> =
        fine.expand(values(&fine)).iter().map(|term| term.near_integer(GUARD)).collect::<Option<_>>()?;
    let resolvent_at = |value: &IBig| resolvent.iter().fold(IBig::ZERO, |sum, term| sum * value + term);
    Some(candidates.iter().any(|value| resolvent_at(value).is_zero()))
}

/// Each choice of five splits that share no pair, by their places in `all`.
fn totals(all: &[Vec<Vec<usize>>]) -> Vec<Vec<usize>> {
    let is_apart = |a: usize, b: usize| all[a].iter().all(|pair| !all[b].contains(pair));
    let mut choices: Vec<Vec<usize>> = vec![Vec::new()];
    for _ in 0..5 {
        let mut longer = Vec::new();
        for chosen in &choices {
            for next in 0..all.len() {
                if chosen.iter().all(|&split| split < next && is_apart(split, next)) {
                    longer.push([&chosen[..], &[next]].concat());
                }
            }
        }
        choices = longer;
    }
    choices
}

fn shifted(form: &NormalForm, centred: impl IntoIterator<Item = Formula>) -> Vec<Formula> {
    centred.into_iter().map(|root| Formula::from(form.shift.clone()) + root).collect()
}

fn sixth_roots(value: Surd) -> Vec<Formula> {
    let is_negative = value.a < RBig::ZERO;
    let size = Formula::from(if is_negative { -value } else { value }).root(6, "r");
    let i = Formula::i();
    let root_3 = Formula::from(Surd::sqrt_of(&3.into()));
    let turns = match is_negative {
        true => [(&root_3 + &i) / 2, (&root_3 - &i) / 2, i],
        false => [(&root_3 * &i + 1) / 2, (&root_3 * &i - 1) / 2, 1.into()],
    };
    turns.into_iter().map(|turn| turn.named("w") * &size).flat_map(|root| [&root * -1, root]).collect()
}

/// Cardano's formula over the quadratic field, for the triple and its conjugate.
fn from_triples(form: &NormalForm, triples: &Blocks) -> Vec<Formula> {
    let (coefficients, field) = as_surds(triples);
    let sums: [_; 3] = std::array::from_fn(|k| &coefficients[k] * Surd::from(-&form.scale).pow(k as i32 + 1));
    let both = [sums.each_ref().map(Surd::conjugate), sums];
    shifted(form, both.iter().flat_map(|sums| cubic(sums.each_ref(), &field, None)))
}

/// The quadratic formula over the cubic field. Its generator u is a pair's sum, or if all pairs have the same sum,
/// the square of half their difference.
fn from_pairs(form: &NormalForm, pairs: &Blocks) -> Vec<Formula> {
    let shift = Surd::from(form.shift.clone());
    let scale = Surd::from(form.scale.clone());
    // u = offset - slope t
    let (offset, slope) = if pairs.generator == 0 { (&shift * 2, scale.clone()) } else { (0.into(), scale.pow(2)) };
    let [e1, e2, e3] = [1, 2, 3].map(|k| Surd::from(pairs.field[k].clone()) * slope.pow(k as i32));
    let sums = [
        &offset * 3 + &e1,
        offset.pow(2) * 3 + &offset * &e1 * 2 + &e2,
        offset.pow(3) + offset.pow(2) * e1 + &offset * e2 + e3,
    ];

    let square = pairs.times(&pairs.factor[0], &pairs.factor[0]);
    let pair = |u: Formula| {
        let u = u.named("u");
        if pairs.generator == 1 {
            let root = u.root(2, "r");
            return shifted(form, [&root * -1, root]);
        }
        let t = (Formula::from(&offset) - &u) / Formula::from(&slope);
        let terms = square.iter().zip(&pairs.factor[1]).map(|(square, product)| square - product * RBig::from(4));
        let discriminant = terms.rev().fold(Formula::default(), |sum, term| sum * &t + Formula::from(term));
        let root = (discriminant * Formula::from(scale.pow(2))).root(2, "r");
        vec![(&u - &root) / 2, (u + root) / 2]
    };
    cubic(sums.each_ref(), &IBig::ONE, None).into_iter().flat_map(pair).collect()
}
