//! The three tests for discs against exact arithmetic.
//!
//! Some nearby polynomial vanishes at z exactly when the errors can add |p(z)| there. So all round a disc, the share of
//! |p| that they add must be below 1. It must also come near 1, or a bound that was too small would pass.

use std::f64::consts::TAU;

use num_complex::Complex64;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::circle::{self, Offset};
use super::errors::Errors;
use super::perturbation::Perturbation;
use super::row::{Disc, Row};
use super::sizes::modulus;
use super::{isolated, simple};
use crate::batch::block::Block;
use crate::batch::options::{Basis, Order};
use crate::batch::rows::Rows;
use crate::exact::dyadic::Dyadic;
use crate::lanes::{BLOCK, Isa, Lane, Wide};

/// The relative error of the computed roots.
const ACCURACY: f64 = 1e-12;

pub fn draw(runner: &mut TestRunner, range: std::ops::Range<f64>) -> f64 {
    range.new_tree(runner).unwrap().current()
}

pub fn exactly(z: Complex64) -> Dyadic {
    Dyadic::exactly(z.into())
}

/// A monic polynomial, by its roots.
struct Case {
    exact: Vec<Complex64>,
    /// Each is nearly as far off as `ACCURACY` allows.
    computed: Vec<Complex64>,
    scale: f64,
}

impl Case {
    /// The roots are scattered about the circle of radius `scale`.
    fn new(runner: &mut TestRunner, degree: usize, scale: f64) -> Self {
        let mut case = Self { exact: Vec::new(), computed: Vec::new(), scale };
        for k in 0..degree {
            let size = 1.0 + draw(runner, -0.5..0.5) / degree as f64;
            let angle = TAU * (k as f64 + draw(runner, 0.0..0.9)) / degree as f64;
            let root = Complex64::from_polar(size * scale, angle);
            let error = Complex64::from_polar(0.999 * ACCURACY, draw(runner, 0.0..TAU));
            case.exact.push(root);
            case.computed.push(root + root * error);
        }
        case
    }

    /// Errors of this size in the units of the roots, highest power first.
    fn errors(&self, size: f64) -> Vec<Wide> {
        let powers = std::iter::successors(Some(Wide::from(size)), |error| Some(error.times(self.scale)));
        powers.take(self.exact.len() + 1).collect()
    }

    fn row(&self, size: f64) -> Row<'_> {
        let perturbation = Perturbation::new(Basis::Power, self.errors(size));
        Row { lead: 1.0.into(), perturbation, roots: &self.computed, accuracy: ACCURACY, is_real: false }
    }

    /// The largest share of |p| that errors of this size add, at so many points of the disc's edge.
    fn share(&self, size: f64, disc: Disc, points: usize) -> f64 {
        let errors = self.errors(size);
        let share_at = |k: usize| {
            let step = Complex64::from_polar(disc.radius, TAU * k as f64 / points as f64);
            let z = &exactly(disc.centre) + &exactly(step);
            let value = self.exact.iter().fold(Dyadic::integer(1), |product, &root| &product * &(&z - &exactly(root)));
            let size = modulus(z.to_wide());
            let added = errors.iter().fold(Wide::ZERO, |sum, &error| sum * size + error);
            (added / modulus(value.to_wide())).to_f64()
        };
        (0..points).map(share_at).fold(0.0, f64::max)
    }

    /// How far the first root is from its computed one, as a share of this radius.
    fn share_of_radius(&self, radius: f64) -> f64 {
        (self.exact[0] - self.computed[0]).norm() / radius
    }
}

fn assert_tight(shares: &[f64], floor: f64) {
    let largest = shares.iter().copied().fold(0.0, f64::max);
    assert!(shares.iter().all(|&share| share < 1.0), "{largest} of the bound");
    assert!(largest > floor, "only {largest} of the bound");
}

/// About the largest size of errors that is accepted, where a bound has least to spare.
fn largest_accepted(is_accepted: impl Fn(f64) -> bool) -> f64 {
    let mut accepted = 1e-20f64;
    let mut refused = 1e3;
    assert!(is_accepted(accepted));
    for _ in 0..15 {
        let middle = (accepted * refused).sqrt();
        if is_accepted(middle) {
            accepted = middle;
        } else {
            refused = middle;
        }
    }
    accepted
}

/// The first root's radius by Lemma 6.2. The errors are absolute, so only the leading coefficient is read.
fn radius_in_lanes(case: &Case, size: f64) -> Option<f64> {
    let isa = Isa::best();
    let degree = case.exact.len();
    let absolute: Vec<_> = case.errors(size).into_iter().map(Wide::to_f64).collect();
    let errors = Errors::new(0.0, &absolute, 1, degree, Order::Descending).unwrap();
    let mut block = Block::default();
    block.load(isa, Rows::new(&vec![Complex64::ONE; degree + 1], degree, Order::Descending));
    block.load_roots(isa, &case.computed);
    let mut table: simple::Table = [[0.0; BLOCK]; _];
    simple::fill_errors(&mut table, errors, 0, &block);
    let held = simple::radii(isa, &block, 0.0, ACCURACY, &mut table);
    (held & 1 == 1).then_some(table[0][0])
}

#[test]
fn the_discs_of_a_row_whose_roots_stay_apart_hold_with_little_to_spare() {
    let mut runner = TestRunner::deterministic();
    let mut shares = Vec::new();
    let mut root_shares = Vec::new();
    for trial in 0..36 {
        let degree = [2, 3, 5, 20][trial % 4];
        let exponent = [0, -200, 200][trial % 3] / degree as i32;
        let case = Case::new(&mut runner, degree, 2f64.powi(exponent));
        let size = largest_accepted(|size| radius_in_lanes(&case, size).is_some());
        let radius = radius_in_lanes(&case, size).unwrap();
        shares.push(case.share(size, Disc { centre: case.computed[0], radius }, 32));
        root_shares.push(case.share_of_radius(radius_in_lanes(&case, 0.0).unwrap()));
    }
    assert_tight(&shares, 0.88);
    assert_tight(&root_shares, 0.99);
}

#[test]
fn the_disc_of_a_root_that_stands_apart_holds_with_little_to_spare() {
    let mut runner = TestRunner::deterministic();
    let mut shares = Vec::new();
    let mut root_shares = Vec::new();
    for (trial, degree) in [1, 2, 5, 21].repeat(9).into_iter().chain([1000]).enumerate() {
        // A lone root has no distances, which have a narrower range.
        let exponent = [0, -1, 1][trial % 3] * if degree == 1 { 330 } else { 90 };
        let case = Case::new(&mut runner, degree, 2f64.powi(exponent));
        let disc_for = |size: f64| isolated::disc(&case.row(size), 0);
        let size = largest_accepted(|size| disc_for(size).is_some());
        shares.push(case.share(size, disc_for(size).unwrap(), 16));
        root_shares.push(case.share_of_radius(disc_for(0.0).unwrap().radius));
    }
    assert_tight(&shares, 0.93);
    assert_tight(&root_shares, 0.98);
}

#[test]
fn a_circle_passes_only_where_the_row_exceeds_the_errors_and_nearly_wherever_it_does() {
    let mut runner = TestRunner::deterministic();
    let mut shares = Vec::new();
    for (trial, degree) in [1, 2, 5, 12].repeat(9).into_iter().chain([1000]).enumerate() {
        let scale = 2f64.powi([0, -1000, 1000][trial % 3]);
        let case = Case::new(&mut runner, degree, scale);
        let centre = case.computed[0] * (1.0 + draw(&mut runner, 0.0..0.5) / degree as f64);
        let radius = scale * draw(&mut runner, 0.1..4.0) / degree as f64;
        let offsets: Vec<_> = case.computed.iter().map(|&root| Offset::new(root, centre, ACCURACY)).collect();
        if offsets.iter().any(|offset| (offset.distance.to_f64() / radius - 1.0).abs() < 2e-3) {
            continue;
        }
        let size = largest_accepted(|size| circle::test(&case.row(size), centre, radius.into(), &offsets).is_ok());
        shares.push(case.share(size, Disc { centre, radius }, if degree == 1000 { 16 } else { 256 }));
    }
    assert_tight(&shares, 0.99);
}
