//! Every route against exact arithmetic, with the coefficients and the variable scaled out to both ends of f64's range.

use std::sync::Arc;

use num_complex::Complex64;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::interval::assert_exact;
use crate::batch::error::RowError;
use crate::batch::options::{Method, Offload, Options, Order};
use crate::batch::report::Outcome;
use crate::batch::rows::{MISSING, NO_ROOT, Rows};
use crate::engine::offload::buffers::BufferPool;
use crate::engine::offload::spot_check::agree;
use crate::engine::plan::Plan;
use crate::engine::setup::Engine;
use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::sturm::roots_below_and_at;
use crate::gpu::{AdapterChoice, Gpu};
use crate::interval::ends::Interval;
use crate::lanes::{Cx, Isa, Lane, Wide};

/// Each degree with how many rows it gets.
const DEGREES: [(usize, usize); 8] = [(1, 150), (2, 150), (3, 150), (4, 150), (5, 200), (6, 60), (10, 30), (20, 15)];

pub fn draw<T: Strategy>(runner: &mut TestRunner, strategy: T) -> T::Value {
    strategy.new_tree(runner).unwrap().current()
}

/// Powers of two for a coefficient: mostly near an end of the range, or near where a route gives up.
fn exponent() -> impl Strategy<Value = i64> {
    prop_oneof![-1074i64..-1000, -1000i64..-860, -860i64..900, -40i64..40, 900i64..1000, 1000i64..1024]
}

/// Each way to solve rows of this degree, with its name.
pub fn engines(degree: usize) -> Vec<(String, Engine)> {
    let named = if degree == 5 { Method::ALL } else { &[Method::Aberth] };
    let all = [Options::default()].into_iter().chain(named.iter().map(|&method| Options::default().method(method)));
    let on_each_isa =
        |plan: Plan| Isa::all().into_iter().map(move |isa| Engine { plan: Plan { isa, ..plan }, pool: None });
    let mut engines: Vec<_> = all.flat_map(|options| on_each_isa(Plan::new(&options, degree))).collect();
    if std::env::var_os("ICOSOLVE_SKIP_GPU_TESTS").is_none() && [2, 5].contains(&degree) {
        let pool = Arc::new(BufferPool::new(Gpu::open(&AdapterChoice::Any).unwrap(), 1));
        for &offload in if degree == 5 { Offload::ALL } else { &[Offload::All] } {
            let plan = Plan { may_isolate: false, ..Plan::new(&Options::default().offload(offload), degree) };
            engines.push(Engine { plan, pool: Some(pool.clone()) });
        }
    }
    engines
        .into_iter()
        .map(|engine| (format!("{:?} on {}", engine.plan.named_method, engine.report().device), engine))
        .collect()
}

fn nearest(z: &Dyadic) -> Complex64 {
    Complex64::new(z.to_wide().re.to_f64(), z.to_wide().im.to_f64())
}

/// A row that is exactly the product of its roots' factors, which may repeat, be zero or be fewer than the degree.
fn planted(runner: &mut TestRunner, degree: usize) -> (Vec<Complex64>, Vec<Dyadic>) {
    loop {
        let reach = if degree > 6 { 3i64 } else { 24 };
        let count = draw(runner, prop_oneof![3 => Just(degree), 1 => 1..=degree]);
        let height = if draw(runner, any::<bool>()) { reach } else { 0 };
        let mut roots: Vec<_> = (0..count)
            .map(|_| Dyadic::whole(draw(runner, -reach..=reach).into(), draw(runner, -height..=height).into()))
            .collect();
        let (top, bottom) = draw(runner, (exponent(), exponent()));
        roots.iter_mut().for_each(|root| root.exponent = (bottom - top) / count as i64 - 2);
        let mut terms = vec![Dyadic { exponent: top, ..Dyadic::integer(1) }];
        for root in &roots {
            terms.push(Dyadic::default());
            (1..terms.len()).rev().for_each(|k| terms[k] = &terms[k] - &(&terms[k - 1] * root));
        }
        let is_float =
            |term: &Dyadic| nearest(term).is_finite() && (term - &Dyadic::exactly(nearest(term).into())).is_zero();
        if terms.iter().all(is_float) {
            return (
                std::iter::repeat_n(Complex64::ZERO, degree - count).chain(terms.iter().map(nearest)).collect(),
                roots,
            );
        }
    }
}

#[test]
fn planted_roots_are_found_at_every_scale_and_only_those_outside_the_range_are_refused() {
    let mut runner = TestRunner::deterministic();
    for (degree, count) in DEGREES {
        let (rows, exact): (Vec<_>, Vec<_>) = (0..count).map(|_| planted(&mut runner, degree)).unzip();
        let terms = rows.concat();
        for (name, engine) in engines(degree) {
            let mut found = vec![NO_ROOT; count * degree];
            let outcomes = engine.solve(Rows::new(&terms, degree, Order::Descending), &mut found);
            for (((row, exact), found), &outcome) in rows.iter().zip(&exact).zip(found.chunks(degree)).zip(&outcomes) {
                let is_in_range = |root: &Dyadic| {
                    root.is_zero() || nearest(root).is_finite() && nearest(root).norm() >= f64::MIN_POSITIVE
                };
                let mut expected: Vec<_> = exact.iter().map(nearest).collect();
                expected.resize(degree, MISSING);
                match exact.iter().all(is_in_range) {
                    true => assert!(agree(found, &expected, 1e-12), "{name}: {row:?} gives {found:?}"),
                    false => assert_eq!(outcome, Outcome::Invalid(RowError::OutOfRange), "{name}: {row:?}"),
                }
            }
            assert_eq!(engine.device_fault(), None, "{name}");
        }
    }
}

/// A real row with its roots near 2 to the power that is returned. Some terms are zero or of quite another size.
fn scaled(runner: &mut TestRunner, degree: usize) -> (Vec<f64>, i64) {
    let span = draw(runner, 1..=degree) as i64;
    let (top, bottom) = draw(runner, (exponent(), exponent()));
    let slope = (bottom - top) / span;
    let offset = draw(runner, 0..=degree as i64 - span);
    let mut term = |k: i64| {
        let on_line = top + (k - offset) * slope;
        let height = draw(runner, prop_oneof![8 => Just(on_line), 1 => exponent(), 1 => Just(-2000)]);
        let value = Wide::new(draw(runner, -2.0..2.0), height).to_f64();
        if value.is_finite() { value } else { 0.0 }
    };
    ((0..=degree as i64).map(&mut term).collect(), slope)
}

#[test]
fn real_roots_match_sturms_counts_at_every_scale() {
    let mut runner = TestRunner::deterministic();
    let mut isolated = 0;
    for (degree, count) in [(1, 150), (2, 300), (3, 200), (4, 150), (5, 100), (7, 10)] {
        let engines = engines(degree);
        for _ in 0..count {
            let (row, size) = scaled(&mut runner, degree);
            let mut end = || Wide::new(draw(&mut runner, prop_oneof![Just(0.0), -4.0..4.0, 0.0..1.0]), size).to_f64();
            let one = end().clamp(f64::MIN, f64::MAX);
            let other = end().clamp(f64::MIN, f64::MAX);
            let low = one.min(other);
            let high = one.max(other);
            let polynomial = ExactPolynomial::from_floats(row.iter().map(Into::into));
            let count_in = |from: f64, to: f64| {
                let (below, at) = roots_below_and_at(&polynomial, to.min(high));
                (below + at).saturating_sub(roots_below_and_at(&polynomial, from.max(low)).0)
            };
            let tiny = f64::MIN_POSITIVE.next_down();
            let is_bad = polynomial.is_zero() || count_in(-tiny, tiny) > count_in(0.0, 0.0);
            let mut checked = Vec::new();
            for (name, engine) in engines.iter().filter(|(_, engine)| engine.pool.is_none()) {
                let mut found = vec![0.0; degree];
                let rows = Rows::new(&row, degree, Order::Descending);
                let outcome = engine.real_roots(rows, Interval { low, high }.for_every_row(), &mut found)[0];
                assert_eq!(matches!(outcome, Outcome::Invalid(_)), is_bad, "{name}: {row:?} in {low:e}..={high:e}");
                isolated += usize::from(outcome == Outcome::Interval);
                let bits: Vec<_> = found.iter().map(|root| root.to_bits()).collect();
                if !is_bad && !checked.contains(&bits) {
                    assert_exact(&row, (low, high), &found);
                    checked.push(bits);
                }
            }
        }
    }
    assert!(isolated > 200, "the interval route took only {isolated} rows");
}

/// By the enclosure's theorem, with each Weierstrass correction taken from exact values.
fn are_simple_roots_of(row: &[f64], roots: &[Complex64]) -> bool {
    let (polynomial, _) = ExactPolynomial::from_floats(row.iter().map(Into::into)).without_zero_roots();
    let is_used = |root: &&Complex64| **root != MISSING && **root != Complex64::ZERO;
    let points: Vec<_> = roots.iter().filter(is_used).map(|&root| Dyadic::exactly(root.into())).collect();
    let modulus = |z: Cx<Wide>| z.norm_sqr().sqrt();
    let is_enclosed = |i: usize| {
        let gaps = || (0..points.len()).filter(|&j| j != i).map(|j| modulus((&points[i] - &points[j]).to_wide()));
        let divisor = gaps().fold(modulus(polynomial.coefficients()[0].to_wide()), |product, gap| product * gap);
        let step = modulus(polynomial.value(&points[i]).to_wide()) / divisor;
        step.le(modulus(points[i].to_wide()).times(1e-12)) && gaps().all(|gap| step.times(1e6).lt(gap))
    };
    points.len() == polynomial.degree() && (0..points.len()).all(is_enclosed)
}

#[test]
fn the_roots_of_lopsided_rows_are_enclosed_at_every_scale() {
    let mut runner = TestRunner::deterministic();
    for (degree, count) in DEGREES {
        let rows: Vec<_> = (0..count).map(|_| scaled(&mut runner, degree).0).collect();
        let terms = rows.concat();
        let mut first_refusals = None;
        for (name, engine) in engines(degree) {
            let mut found = vec![NO_ROOT; count * degree];
            let outcomes = engine.solve(Rows::new(&terms, degree, Order::Descending), &mut found);
            let refusals: Vec<_> = outcomes.iter().map(|outcome| matches!(outcome, Outcome::Invalid(_))).collect();
            for ((row, found), _) in
                rows.iter().zip(found.chunks(degree)).zip(&refusals).filter(|(_, is_bad)| !**is_bad)
            {
                assert!(are_simple_roots_of(row, found), "{name}: {row:?} gives {found:?}");
            }
            assert!(2 * refusals.iter().filter(|is_bad| **is_bad).count() < count, "{name}");
            assert_eq!(first_refusals.get_or_insert(refusals.clone()), &refusals, "{name}");
        }
    }
}
