//! What the release dd44bb9 added: other degrees, `--offload`, `--follow`, four families and more keys.
#![allow(clippy::type_complexity)]

use std::ops::RangeInclusive;

use icosolve::{Coefficient, Complex64, Error, Follower, Offload, Options, Report, Solver, radicals};

use crate::command::{Scratch, assert_close, numbers};
use crate::outputs::{assert_keys, assert_recorded_rows};

/// (x - 1)(x - 2)(x - 3).
const CUBIC: [f64; 4] = [1.0, -6.0, 11.0, -6.0];

fn solve_a_cubic<T: Coefficient>(row: &[T]) -> Result<(), Error> {
    let solve: fn(&Solver, usize, &[T], &mut [Complex64]) -> Result<Report, Error> = Solver::solve_degree::<T>;
    let real_roots: fn(&Solver, usize, &[T], RangeInclusive<f64>, &mut [f64]) -> Result<Report, Error> =
        Solver::real_roots_of_degree::<T>;
    let (solver, mut roots, mut real) = (Solver::new(Options::default())?, [Complex64::ZERO; 3], [0.0; 3]);
    let method: &'static str = solve(&solver, 3, row, &mut roots)?.method;
    assert_close(&roots.map(|root| root.re), &[1.0, 2.0, 3.0]);
    let Report { interval, proved_on_device, .. } = real_roots(&solver, 3, row, 1.5..=4.0, &mut real)?;
    assert_close(&real, &[2.0, 3.0, f64::NAN]);
    assert_eq!((method, [interval, proved_on_device]), ("closed_form", [1usize, 0]));
    assert!(matches!(solve(&solver, 3, row, &mut []), Err(Error::LengthMismatch { rows: 1, room: 0 })));
    for degree in [0, 2, usize::MAX] {
        assert!(matches!(solve(&solver, degree, row, &mut roots), Err(Error::InvalidOption(_))));
    }
    assert!(matches!(real_roots(&solver, 3, row, 1.0..=f64::NAN, &mut real), Err(Error::InvalidOption(_))));
    Ok(())
}

#[test]
fn the_solver_takes_other_degrees() -> Result<(), Error> {
    solve_a_cubic(&CUBIC)?;
    solve_a_cubic(&CUBIC.map(Complex64::from))
}

#[test]
fn the_offload_the_follower_and_a_factors_group_remain() -> Result<(), Error> {
    fn plain<T: Clone + std::fmt::Debug + Default + Send + Sync + 'static>() {}
    fn choice<T: Copy + Eq + std::hash::Hash>() {}
    let _ = [plain::<Follower>, plain::<Offload>, choice::<Offload>];
    let offload: fn(Options, Offload) -> Options = Options::offload;
    let _: fn(Options, fn() -> bool) -> Options = Options::asking;
    Solver::new(offload(Options::default(), "all".parse()?))?;
    assert_eq!(
        [Offload::default(), Offload::Kernel, Offload::All].map(|of| of.to_string()),
        ["kernel", "kernel", "all"]
    );

    let _: fn(&mut Follower, &mut [Complex64]) = Follower::follow::<Complex64>;
    let (mut follower, mut rows) = (Follower::default(), [[1.0, 5.0], [4.9, 1.2]]);
    rows.iter_mut().for_each(|row| follower.follow::<f64>(row));
    assert_eq!(rows[1], [1.2, 4.9]);

    let transitive: Option<String> = radicals("x^4 - 2")?.factors.remove(0).transitive;
    assert_eq!(transitive.as_deref(), Some("4T3"));
    Ok(())
}

#[test]
fn the_added_flags_still_mean_the_same() {
    let scratch = Scratch::new();
    scratch.write("cubic.csv", "1,-6,11,-6\n");
    scratch.write("powers.csv", "c3,c2,c1,c0\n1,-6,11,-6\n");
    let mut all =
        vec!["cubic.csv --degree 3", "powers.csv", "powers.csv --offload all", "--poly [1,-6,11,-6] --degree 3"];
    if std::env::var_os("ICOSOLVE_SKIP_GPU_TESTS").is_none() {
        all.push("powers.csv --device gpu --offload all");
        scratch.output("solve rows.csv --device gpu --offload kernel");
        scratch.output("bench --sizes 10 --method agm --adapter via --offload all");
    }
    for flags in all {
        let output = scratch.output(&format!("solve {flags}"));
        assert!(output.starts_with("re1,im1,re2,im2,re3,im3\n"), "{flags}");
        assert_close(&numbers(&output), &[1.0, 0.0, 2.0, 0.0, 3.0, 0.0]);
    }
    // The roots 1 and 5, then 4 alone.
    scratch.write("sweep.csv", "1,-6,5\n0,1,-4\n");
    assert_close(&numbers(&scratch.output("solve sweep.csv --degree 2 --real --follow")), &[1.0, 5.0, f64::NAN, 4.0]);
    scratch.output("bench --degree 3 --sizes 10 --device cpu");
}

#[test]
fn a_seed_gives_the_same_rows_in_the_added_families_and_degrees() {
    assert_recorded_rows(include_str!("second_generated.txt"), 12);
}

#[test]
fn json_keeps_the_added_keys() {
    assert_keys(include_str!("second_keys.txt"), 4);
}
