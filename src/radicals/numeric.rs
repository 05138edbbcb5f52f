//! A normal form's roots, precise enough that rounding their polynomials to integers is a proof.
//!
//! With roots below R = 2^L known to R / 2^(14L + 80 + guard), anything of degree up to 14 in them that
//! is rounded here is off by less than 2^-guard. So a true integer always rounds, and a value that does
//! not round is no integer.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::evaluate::Evaluator;
use super::formula::Formula;
use super::integers::exact_sqrt;
use super::normal_form::NormalForm;
use super::surd::Surd;
use crate::exact::dyadic::Dyadic;
use crate::exact::refine::certified_roots;

pub const GUARD: i64 = 64;

#[derive(Clone)]
pub struct Numeric {
    pub roots: Vec<Dyadic>,
    guard: i64,
    /// Bits kept after the binary point.
    places: i64,
}

impl Numeric {
    pub fn new(form: &NormalForm, guard: i64) -> Option<Self> {
        let precision = 14 * form.root_bits() + 80 + guard;
        let roots = certified_roots(&form.polynomial(), |_| form.root_bits() - precision)?;
        Some(Self { roots: roots.points, guard, places: form.root_bits() - roots.exponent + 64 })
    }

    pub fn reordered(&self, order: &[usize]) -> Self {
        Self { roots: order.iter().map(|&k| self.roots[k].clone()).collect(), guard: self.guard, places: self.places }
    }

    /// Root i, counted around the cycle.
    pub fn y(&self, i: usize) -> &Dyadic {
        &self.roots[i % self.roots.len()]
    }

    pub fn times(&self, a: &Dyadic, b: &Dyadic) -> Dyadic {
        (a * b).cut_at(-self.places)
    }

    pub fn product<'a>(&self, factors: impl IntoIterator<Item = &'a Dyadic>) -> Dyadic {
        factors.into_iter().fold(Dyadic::integer(1), |product, factor| self.times(&product, factor))
    }

    /// The value of a formula in which little cancels.
    pub fn constant(&self, formula: impl Into<Formula>) -> Dyadic {
        Evaluator::new(self.places + 32).value(&formula.into())
    }

    /// The monic polynomial with these roots, highest power first.
    pub fn expand(&self, roots: impl IntoIterator<Item = Dyadic>) -> Vec<Dyadic> {
        let mut coefficients = vec![Dyadic::integer(1)];
        for root in roots {
            coefficients.push(Dyadic::default());
            for k in (1..coefficients.len()).rev() {
                coefficients[k] = &coefficients[k] - &self.times(&coefficients[k - 1], &root);
            }
        }
        coefficients
    }

    /// The polynomial of the sums y(i + a) + y(i + b) + ... over all i, for the offsets a, b, ...
    pub fn orbit(&self, offsets: &[usize]) -> Vec<Dyadic> {
        self.expand((0..self.roots.len()).map(|i| offsets.iter().map(|offset| self.y(i + offset).clone()).sum()))
    }

    pub fn integer(&self, value: &Dyadic) -> Option<IBig> {
        value.near_integer(self.guard)
    }

    pub fn integers(&self, values: impl IntoIterator<Item = Dyadic>) -> Option<Vec<IBig>> {
        values.into_iter().map(|value| self.integer(&value)).collect()
    }

    /// The values as whole multiples of one square root, and its radicand, if that is what they are.
    pub fn pure(&self, values: &[Dyadic]) -> Option<(Vec<IBig>, IBig)> {
        let squares = self.integers(values.iter().map(|value| self.times(value, value)))?;
        let nonzero = || squares.iter().filter(|square| !square.is_zero());
        let common = nonzero().next()?.sign()
            * IBig::from(nonzero().fold(UBig::ZERO, |common, square| common.gcd(square.unsigned_abs())));
        let delta = Surd::sqrt_of(&RBig::from(common)).delta;
        let multiple = |(value, square): (&Dyadic, &IBig)| {
            Some(if delta > IBig::ZERO { &value.re } else { &value.im }.sign() * exact_sqrt(&(square / &delta))?)
        };
        Some((values.iter().zip(&squares).map(multiple).collect::<Option<_>>()?, delta))
    }
}
