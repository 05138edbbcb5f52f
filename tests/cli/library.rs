//! Seeded properties of the public API, on polynomials built exactly from their roots.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use icosolve::{Argument, Complex64, Device, Error, Method, Options, Order, Report, RowError, Solver};
use proptest::prelude::*;

use crate::support::pairing_error;

/// Exact, as long as the roots have few bits.
fn from_roots(roots: &[Complex64], lead: f64) -> [Complex64; 6] {
    let mut row = [Complex64::ZERO; 6];
    row[5] = lead.into();
    for root in roots {
        row = std::array::from_fn(|k| row.get(k + 1).copied().unwrap_or_default() - root * row[k]);
    }
    row
}

fn small_roots(spread: i32) -> impl Strategy<Value = Vec<Complex64>> {
    let root = (-spread..=spread, -spread..=spread).prop_map(|(re, im)| Complex64::new(re.into(), im.into()));
    prop::collection::vec(root, 0..=5)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: prop::test_runner::RngSeed::Fixed(5),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn planted_roots_come_back_at_any_scale(
        offsets in prop_oneof![small_roots(1), small_roots(60)],
        centre in prop_oneof![Just(0.0f64), Just(500.0)],
        scale in prop_oneof![Just(0i32), -150..150i32],
        lead in -200..200i32,
    ) {
        let size = 2f64.powi(scale);
        let place = |offset: &Complex64| Complex64::new(offset.re + centre, offset.im).scale(size);
        let mut exact: Vec<_> = offsets.iter().map(place).collect();
        let solution = Solver::new(Options::default())?.solve(&[from_roots(&exact, 2f64.powi(lead))])?;
        exact.resize(5, f64::INFINITY.into());
        prop_assert!(pairing_error(&solution.roots[0], &exact) <= 1e-12, "{:?}", solution.roots);
    }

    #[test]
    fn planted_real_roots_in_an_interval_come_back(
        roots in prop::collection::vec(-4..=4i32, 0..=5),
        low in -4..=0i32,
        high in 0..=4i32,
    ) {
        let planted: Vec<_> = roots.iter().map(|&root| f64::from(root).into()).collect();
        let row = from_roots(&planted, 3.0).map(|term| term.re);
        let found = Solver::new(Options::default())?.real_roots(&[row], f64::from(low)..=f64::from(high))?.roots[0];
        let mut inside: Vec<_> = roots.into_iter().filter(|root| (low..=high).contains(root)).collect();
        inside.sort_unstable();
        let found: Vec<_> = found.iter().filter(|root| !root.is_nan()).map(|root| root.round() as i32).collect();
        prop_assert_eq!(found, inside);
    }

    #[test]
    fn any_bits_are_solved_or_refused_for_a_stated_reason(row in prop::array::uniform6(prop::num::f64::ANY)) {
        let solution = Solver::new(Options::default())?.solve(&[row])?;
        let cause = solution.report.invalid_rows.first().map(|&(_, cause)| cause);
        prop_assert_ne!(cause, Some(RowError::Unproved));
        prop_assert_eq!(cause == Some(RowError::NotFinite), row.iter().any(|term| !term.is_finite()));
        prop_assert!(solution.roots[0].iter().all(|root| root.is_nan() == cause.is_some()));
    }
}

#[test]
fn a_row_has_the_same_bits_alone_as_among_others() {
    let text = crate::support::project_file("tests/cases/families.csv");
    let parse =
        |line: &str| line.split(',').map(|field| field.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap();
    let rows: Vec<[Complex64; 6]> = text.lines().filter(|line| !line.starts_with('#')).map(parse).collect();
    let mixed: Vec<_> = (0..9000).map(|k| rows[k * 37 % rows.len()]).collect();
    for method in crate::support::ICOSAHEDRAL.into_iter().chain(["aberth"]) {
        let solver = Solver::new(Options::default().method(method.parse().unwrap()).threads(3)).unwrap();
        let alone: Vec<_> = rows.iter().map(|row| solver.solve(&[*row]).unwrap().roots[0]).collect();
        for (k, roots) in solver.solve(&mixed).unwrap().roots.iter().enumerate() {
            assert_eq!(*roots, alone[k * 37 % rows.len()]);
        }
    }
}

#[test]
fn ascending_order_and_bad_arguments_are_honoured() {
    let solver = Solver::new(Options::default().order(Order::Ascending)).unwrap();
    assert_eq!(solver.solve(&[[-1.0, 2.0, 0.0, 0.0, 0.0, 0.0]]).unwrap().roots[0][0], 0.5.into());
    assert!(matches!(solver.solve_into(&[[1.0; 6]], &mut []), Err(Error::LengthMismatch { rows: 1, room: 0 })));
    assert!(matches!(Solver::new(Options::default().threads(0)), Err(Error::InvalidOption(_))));
}

#[test]
fn pairs_of_any_closeness_are_real_or_not_by_their_sign() {
    // x^5 - s (a x - 1)^2 has a pair near 1/a, which is real exactly when s is positive.
    let sizes = (10..500).step_by(7).flat_map(|bits| [1.0, 3.0, 11.0].map(|odd| odd * 2f64.powi(bits)));
    let rows: Vec<_> = sizes.flat_map(|a| [2.0, -2.0].map(|s| [1.0, 0.0, 0.0, -s * a * a, 2.0 * s * a, -s])).collect();
    let found = Solver::new(Options::default()).unwrap().real_roots(&rows, f64::MIN..=f64::MAX).unwrap().roots;
    for (row, roots) in rows.iter().zip(found) {
        assert_eq!(roots.iter().filter(|root| !root.is_nan()).count(), if row[5] < 0.0 { 3 } else { 1 }, "{row:?}");
    }
}

#[test]
fn a_fourfold_root_split_by_a_tiny_leading_term_is_proved_at_every_scale() {
    // e x^5 + (x - 1)^4 has four roots within |e|^(1/4) of 1, and one at -1/e to as many digits.
    let leads = (200..1000).step_by(3).flat_map(|bits| [1.0, -5.0].map(|odd| odd * 0.5f64.powi(bits)));
    let rows: Vec<_> = leads.map(|lead| [lead, 1.0, -4.0, 6.0, -4.0, 1.0]).collect();
    for (row, roots) in rows.iter().zip(Solver::new(Options::default()).unwrap().solve(&rows).unwrap().roots) {
        let exact = [1.0, 1.0, 1.0, 1.0, -1.0 / row[0]].map(Complex64::from);
        assert!(pairing_error(&roots, &exact) <= 1e-12, "{row:?}");
    }
}

#[test]
fn a_raised_flag_stops_a_solve_until_it_is_lowered() {
    let flag = Arc::new(AtomicBool::new(true));
    let solver = Solver::new(Options::default().interrupt(flag.clone())).unwrap();
    assert!(matches!(solver.solve(&[[1.0; 6]]), Err(Error::Interrupted)));
    flag.store(false, Ordering::Relaxed);
    assert_eq!(solver.solve(&[[1.0; 6]]).unwrap().report.rows, 1);
}

fn wilkinson() -> Vec<f64> {
    (1..=20).fold(vec![1.0], |row, root| {
        (0..=row.len())
            .map(|k| row.get(k).unwrap_or(&0.0) - f64::from(root) * if k > 0 { row[k - 1] } else { 0.0 })
            .collect()
    })
}

#[test]
fn a_caller_needs_only_a_small_stack_in_any_build() {
    for method in crate::support::ICOSAHEDRAL {
        let solve = move || Solver::new(Options::default().method(method.parse()?))?.solve(&[[1.0; 6]]);
        let solution = std::thread::Builder::new().stack_size(256 << 10).spawn(solve).unwrap().join().unwrap();
        assert!((solution.unwrap().roots[0][0] + 1.0).norm() <= 1e-12);
    }
    let solve = || Solver::new(Options::default())?.solve_degree(20, &wilkinson(), &mut [Complex64::ZERO; 20]);
    std::thread::Builder::new().stack_size(256 << 10).spawn(solve).unwrap().join().unwrap().unwrap();
}

#[test]
fn each_row_may_have_its_own_interval_and_gets_what_it_would_get_alone() -> Result<(), Error> {
    // (x^2 - 1)(x - 2), and (x - 1)^2 x with its double root.
    let rows = [[1.0, -2.0, -1.0, 2.0], [1.0, -2.0, 1.0, 0.0]].repeat(2500);
    let infinity = f64::INFINITY;
    let nan = f64::NAN;
    let ends = [(-1.0, 1.5), (1.0, 100.0), (-infinity, infinity), (2.0, 2.0), (1.0, 0.0), (nan, 1.0), (-infinity, 0.0)];
    let (lows, highs): (Vec<_>, Vec<_>) = ends.into_iter().cycle().take(rows.len()).unzip();
    let solver = Solver::new(Options::default().threads(2))?;
    let mut report = Report::default();
    let mut roots = vec![[0.0; 3]; rows.len()];
    solver.real_roots_of_rows(3, rows.as_flattened(), &lows, &highs, roots.as_flattened_mut(), &mut report)?;
    for (index, found) in roots.iter().enumerate() {
        let between = lows[index]..=highs[index];
        let mut alone = [0.0; 3];
        let exact = [[-1.0, 1.0, 2.0], [0.0, 1.0, 1.0]][index % 2].into_iter().filter(|root| between.contains(root));
        assert!(found.iter().filter(|root| !root.is_nan()).map(|root| root.round()).eq(exact), "{index}: {found:?}");
        match solver.real_roots_of_degree(3, &rows[index], between, &mut alone) {
            Ok(_) => assert_eq!(alone.map(f64::to_bits), found.map(f64::to_bits)),
            Err(_) => assert!(report.invalid_rows.contains(&(index, RowError::EmptyInterval))),
        }
    }
    assert!(report.invalid == 2 * 714 && report.interval > 1400, "{report:?}");
    let outcome = solver.real_roots_of_rows(3, rows.as_flattened(), &lows[..2], &[1.0], &mut [], &mut report);
    assert!(matches!(outcome, Err(Error::InvalidOption(_))));
    Ok(())
}

#[test]
fn an_error_names_the_argument_at_fault() {
    let fault = |options: Options, degree: usize, low: f64| {
        let solve = |solver: Solver| solver.real_roots_of_degree(degree, &[1.0; 4], low..=1.0, &mut [0.0; 3]);
        Solver::new(options).and_then(solve).unwrap_err().argument()
    };
    let plain = Options::default;
    assert_eq!(fault(plain(), 0, 0.0), Some(Argument::Degree));
    assert_eq!(fault(plain(), 2, 0.0), Some(Argument::Coefficients));
    assert_eq!(fault(plain(), 3, 2.0), Some(Argument::Interval));
    assert_eq!(fault(plain().tolerance(1.0), 3, 0.0), Some(Argument::Tolerance));
    assert_eq!(fault(plain().threads(0), 3, 0.0), Some(Argument::Threads));
    assert_eq!(fault(plain().method(Method::Agm), 3, 0.0), Some(Argument::Method));
    assert_eq!(fault(plain().device(Device::Cpu).adapter("any"), 3, 0.0), None);
}
