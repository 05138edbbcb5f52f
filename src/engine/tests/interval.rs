//! The interval route against Sturm's exact counts, on roots placed to make it stumble.

use proptest::prelude::*;
use proptest::strategy::ValueTree;

use crate::batch::options::{Options, Order};
use crate::batch::report::Outcome;
use crate::batch::rows::{MAX_BLOCK_DEGREE, Rows};
use crate::engine::plan::Plan;
use crate::engine::setup::Engine;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::sturm::roots_below_and_at;
use crate::interval::ends::Interval;
use crate::lanes::Isa;

const INTERVALS: [(f64, f64); 6] = [(0.0, 1.0), (-1.0, 1.0), (0.1, 0.7), (-3.0, 0.0), (1.0, 1.0), (0.5, f64::INFINITY)];

/// A factor whose roots are on, beside or between the ends: simple, double, or nearly double on or off the axis.
pub fn factor((low, high): (f64, f64)) -> impl Strategy<Value = Vec<f64>> {
    let high = high.min(4.0);
    let between = move |share: f64| low + share * (high - low);
    let anchor = prop_oneof![Just(low), Just(high), (0..=8).prop_map(move |k| between(f64::from(k) / 8.0))];
    let tiny = || (1..60, prop::bool::ANY).prop_map(|(bits, up)| 0.5f64.powi(bits) * if up { 1.0 } else { -1.0 });
    let root = prop_oneof![
        anchor.clone(),
        (anchor, tiny()).prop_map(|(anchor, offset)| anchor + offset),
        (-1.0..2.0).prop_map(between),
    ];
    prop_oneof![
        6 => root.clone().prop_map(|root| vec![1.0, -root]),
        1 => root.clone().prop_map(|root| vec![1.0, -2.0 * root, root * root]),
        2 => (root, tiny()).prop_map(|(root, split)| vec![1.0, -2.0 * root, root * root + split]),
    ]
}

/// The product of as many factors as fit, padded with leading zeros.
pub fn multiply(factors: &[Vec<f64>], degree: usize) -> Vec<f64> {
    let mut row = vec![1.0];
    for factor in factors {
        if row.len() + factor.len() <= degree + 2 {
            let mut product = vec![0.0; row.len() + factor.len() - 1];
            for (i, a) in row.iter().enumerate() {
                product[i..].iter_mut().zip(factor).for_each(|(sum, b)| *sum += a * b);
            }
            row = product;
        }
    }
    [vec![0.0; degree + 1 - row.len()], row].concat()
}

fn solve(isa: Isa, terms: &[f64], degree: usize, (low, high): (f64, f64)) -> (Vec<f64>, Vec<Outcome>) {
    let engine = Engine { plan: Plan { isa, ..Plan::new(&Options::default(), degree) }, pool: None };
    let rows = Rows::new(terms, degree, Order::Descending);
    let mut roots = vec![0.0; rows.len() * degree];
    let outcomes = engine.real_roots(rows, Interval::new(low..=high).unwrap().for_every_row(), &mut roots);
    (roots, outcomes)
}

pub fn assert_exact(row: &[f64], (low, high): (f64, f64), places: &[f64]) {
    let polynomial = ExactPolynomial::from_floats(row.iter().map(|&term| term.into()));
    assert_roots_of(&polynomial, row, (low, high), places);
}

/// `row` is only for the messages.
pub fn assert_roots_of(polynomial: &ExactPolynomial, row: &[f64], (low, high): (f64, f64), places: &[f64]) {
    let below = |point: f64| roots_below_and_at(polynomial, point).0;
    let up_to = |point: f64| <[usize; 2]>::from(roots_below_and_at(polynomial, point)).iter().sum::<usize>();
    let found: Vec<_> = places.iter().take_while(|root| !root.is_nan()).collect();
    assert_eq!(found.len(), up_to(high.min(f64::MAX)) - below(low), "{row:?} in {low}..={high}: {places:?}");
    for (rank, &root) in (below(low)..).zip(found) {
        let reach = 1e-12 * root.abs();
        let is_enclosed = below((root - reach).max(f64::MIN)) <= rank && rank < up_to((root + reach).min(f64::MAX));
        assert!(is_enclosed && (low..=high).contains(&root), "{row:?} in {low}..={high}: {places:?}");
    }
}

#[test]
fn counts_and_roots_are_exact_on_beside_and_between_the_ends() {
    let mut runner = prop::test_runner::TestRunner::deterministic();
    for (degree, count) in [(1, 40), (2, 100), (3, 200), (4, 200), (5, 600), (9, 20), (14, 2), (20, 2)] {
        for ends in INTERVALS {
            let factors = prop::collection::vec(factor(ends), degree.max(2) - 1..=degree);
            let mut draw = || multiply(&factors.new_tree(&mut runner).unwrap().current(), degree);
            let rows: Vec<_> = (0..count).map(|_| draw()).collect();
            for isa in Isa::all() {
                let (roots, outcomes) = solve(isa, &rows.concat(), degree, ends);
                rows.iter().zip(roots.chunks(degree)).for_each(|(row, places)| assert_exact(row, ends, places));
                // Otherwise this would test only the fallback.
                let isolated = outcomes.iter().filter(|&&outcome| outcome == Outcome::Interval).count();
                assert!(isolated * 4 > count || degree > 5 || ends.0 == ends.1, "{isolated} at {degree} in {ends:?}");
            }
        }
    }
}

#[test]
fn random_rows_up_to_the_highest_degree_are_settled_by_the_route_itself() {
    let mut runner = prop::test_runner::TestRunner::deterministic();
    for degree in 6..=MAX_BLOCK_DEGREE {
        for ends in [(-1.0, 1.0), (0.5, f64::INFINITY)] {
            let row = prop::collection::vec(-1.0..1.0, degree + 1).new_tree(&mut runner).unwrap().current();
            for isa in Isa::all() {
                let (roots, outcomes) = solve(isa, &row, degree, ends);
                assert_exact(&row, ends, &roots);
                assert_eq!(outcomes, [Outcome::Interval], "{row:?} in {ends:?}");
            }
        }
    }
}

#[test]
fn rows_whose_partial_sums_overflow_keep_their_roots() {
    let padded = [&[0.0; 18][..], &[3.8e303, -1.14e295, 7.6e285]].concat();
    for (ends, row) in [
        ((5e-11, 3e-10), &[1.0, 0.0, 1e308, -3e298, 2e288][..]),
        ((5e-11, 4e-10), &[0.0, 0.0, 1e308, -6e298, 1.1e289, -6e278]),
        ((1e-20, 2e-20), &[0.0, 0.0, 1e308, -1e289]),
        ((1e-10, 2e-10), &[1.0, 0.0, 1e308, 0.0, -1e289]),
        ((5e-10, 3e-9), &padded),
    ] {
        for isa in Isa::all() {
            assert_exact(row, ends, &solve(isa, row, row.len() - 1, ends).0);
        }
    }
}

#[test]
fn a_row_has_the_same_bits_and_route_alone_as_among_others() {
    let mut runner = prop::test_runner::TestRunner::deterministic();
    let ends = INTERVALS[0];
    let factors = prop::collection::vec(factor(ends), 5);
    let rows: Vec<_> = (0..1000).map(|_| multiply(&factors.new_tree(&mut runner).unwrap().current(), 5)).collect();
    let (roots, outcomes) = solve(Isa::best(), &rows.concat(), 5, ends);
    for ((row, places), outcome) in rows.iter().zip(roots.chunks(5)).zip(outcomes) {
        let (alone, own_outcome) = solve(Isa::best(), row, 5, ends);
        assert_eq!((format!("{alone:?}"), own_outcome[0]), (format!("{places:?}"), outcome), "{row:?}");
    }
}
