//! The bounds of `docs/proof/interval.md`, against exact arithmetic at every degree and at both ends of the range.

use num_complex::Complex64;
use proptest::test_runner::TestRunner;

use super::scaling::draw;
use super::tightness::{
    Tightness, exact, exact_value, modulus, row_that_rounds_down, row_whose_compensation_rounds_down, row_with_roots,
};
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::sturm::roots_below_and_at;
use crate::interval::ends::Interval;
use crate::interval::evaluate::{Terms, bernstein};
use crate::lanes::{Doubles, Isa, Lane, Vector, vectorise};
use crate::proof::budget::ROUNDOFF;

const TERMS: usize = MAX_BLOCK_DEGREE + 1;

/// A row, and a piece whose lower end is where it is evaluated.
struct Case {
    row: Vec<f64>,
    low: f64,
    high: f64,
}

/// Rows whose terms cancel at the lower end and rows whose terms all add up. Some underflow, and some come near the
/// largest size that is judged.
fn cases() -> Vec<Case> {
    let mut runner = TestRunner::deterministic();
    let mut cases = Vec::new();
    for row in [row_that_rounds_down(MAX_BLOCK_DEGREE), row_whose_compensation_rounds_down(MAX_BLOCK_DEGREE)] {
        cases.push(Case { row, low: 1.0, high: 1.0 });
    }
    for degree in 1..=MAX_BLOCK_DEGREE {
        // Low degrees are cheap, and come nearest to their bounds.
        for turn in 0..24 + 1200 / (degree * degree) {
            let (size, stretch) = [(1.0, 1.0), (1e-315, 1.0), (1e280, 1.0), (1e140, 1e-7), (1e-140, 1e7)][turn % 5];
            let roots: Vec<_> = (0..degree).map(|_| Complex64::from(stretch * draw(&mut runner, 0.9..1.1))).collect();
            let lead = size * draw(&mut runner, 1.0..1.3);
            let row = row_with_roots(&roots).iter().map(|term| lead * term.re).collect();
            let low = if turn % 2 == 0 { roots[0].re } else { -roots[0].re };
            let high = low + stretch * 0.5f64.powi(draw(&mut runner, -1..20));
            cases.push(Case { row, low, high });
        }
    }
    cases
}

/// What the route computes for a case, each with its bound.
struct Computed {
    value: (f64, f64),
    compensated_value: (f64, f64),
    bernstein: ([f64; TERMS], f64),
}

#[inline(always)]
pub fn first<L: Vector<Element = f64>>(lane: L) -> f64 {
    let mut values = [0.0; 8];
    lane.store(&mut values);
    values[0]
}

#[inline(always)]
fn compute<L: Vector<Element = f64>>(like: L, case: &Case) -> Computed {
    let mut lanes = [like; TERMS];
    for k in 0..case.row.len() {
        lanes[k] = like.constant(case.row[k]);
    }
    let terms = Terms(&lanes[..case.row.len()]);
    let low = like.constant(case.low);
    let high = like.constant(case.high);
    let size = terms.size(low);
    let control = bernstein::<L, TERMS>(terms, low, high);
    let mut coefficients = [0.0; TERMS];
    for j in 0..TERMS {
        coefficients[j] = first(control[j]);
    }
    Computed {
        value: (first(terms.value(low)), first(terms.error(size))),
        compensated_value: (first(terms.compensated_value(low)), first(terms.compensated_error(size))),
        bernstein: (coefficients, first(terms.bernstein_error(size.max(terms.size(high))))),
    }
}

fn on_each_instruction_set(case: &Case) -> impl Iterator<Item = Computed> {
    Isa::all().into_iter().map(|isa| vectorise!(isa, simd => compute(Doubles::<_, 1>::zero(simd), case)))
}

/// A polynomial in y, lowest power first, times a + b y.
fn times_linear(polynomial: &[Dyadic], a: f64, b: f64) -> Vec<Dyadic> {
    let a = exact(a);
    let b = exact(b);
    let mut product: Vec<_> = polynomial.iter().map(|term| term * &a).collect();
    product.push(Dyadic::default());
    for (sum, term) in product[1..].iter_mut().zip(polynomial) {
        *sum = &*sum + &(term * &b);
    }
    product
}

/// The coefficients of (1 + y)^n p((low + high y) / (1 + y)), and those of (1 + y)^n.
fn exact_bernstein_and_binomials(case: &Case) -> (Vec<Dyadic>, Vec<Dyadic>) {
    let mut sums = vec![exact(case.row[0])];
    let mut binomials = vec![exact(1.0)];
    for &term in &case.row[1..] {
        sums = times_linear(&sums, case.low, case.high);
        binomials = times_linear(&binomials, 1.0, 1.0);
        for (sum, binomial) in sums.iter_mut().zip(&binomials) {
            *sum = &*sum + &(binomial * &exact(term));
        }
    }
    (sums, binomials)
}

#[test]
fn each_bernstein_coefficient_is_within_its_bound() {
    let mut tightness = Tightness::default();
    for case in cases() {
        let degree = case.row.len() - 1;
        let (sums, binomials) = exact_bernstein_and_binomials(&case);
        for Computed { bernstein: (coefficients, bound), .. } in on_each_instruction_set(&case) {
            for j in 0..=degree {
                let excess = &(&exact(coefficients[j]) * &binomials[j]) - &sums[j];
                tightness.record(degree, modulus(&excess) / modulus(&binomials[j]), bound);
            }
        }
    }
    tightness.assert_reaches(0.3, 0.3);
}

#[test]
fn a_real_value_is_within_its_bound() {
    let mut tightness = Tightness::default();
    for case in cases() {
        let truth = exact_value(&case.row, case.low);
        for Computed { value: (value, bound), .. } in on_each_instruction_set(&case) {
            tightness.record(case.row.len() - 1, modulus(&(&truth - &exact(value))), bound);
        }
    }
    tightness.assert_reaches(0.45, 0.45);
}

#[test]
fn a_compensated_real_value_is_within_its_bound() {
    let mut tightness = Tightness::default();
    for case in cases() {
        let truth = exact_value(&case.row, case.low);
        for Computed { compensated_value: (value, bound), .. } in on_each_instruction_set(&case) {
            let error = modulus(&(&truth - &exact(value))) - modulus(&truth).times(ROUNDOFF);
            tightness.record(case.row.len() - 1, error, bound);
        }
    }
    tightness.assert_reaches(0.024, 0.024);
}

#[test]
fn a_narrowed_interval_keeps_a_root_that_half_of_it_would_lose() {
    for degree in [3, 8, MAX_BLOCK_DEGREE] {
        for stretch in [-25, 0, 45] {
            // Every term pulls the one positive root outward, as far as it can without raising the bound.
            let mut row = vec![1.0];
            row.extend((1..=degree as i32).map(|k| -0.99 * 2f64.powi((2 + stretch) * k - 1)));
            let bound = Interval::ALL.narrowed(row.iter().copied()).high;
            let polynomial = ExactPolynomial::from_floats(row.iter().map(Complex64::from));
            let below = |point: f64| roots_below_and_at(&polynomial, point).0;
            assert_eq!(below(bound), below(0.0) + 1, "{row:?}");
            assert_eq!(below(bound / 2.0), below(0.0), "{row:?}");
        }
    }
}
