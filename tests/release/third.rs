//! What the release 73d18f1 added: one row a call, kept reports, discs, lenses, the shader module and high degrees.
#![allow(clippy::type_complexity)]

use std::ops::RangeInclusive;

use icosolve::lens::{self, Counts};
use icosolve::{Argument, Coefficient, Complex64, Error, Options, Report, Roots, RowError, Solver};

use crate::command::{Scratch, assert_close, numbers};

/// (x - 1)(x - 2)(x - 3).
const CUBIC: [f64; 4] = [1.0, -6.0, 11.0, -6.0];

fn solve_one_row<T: Coefficient>(row: &[T]) -> Result<(), Error> {
    let roots: fn(&[T]) -> Result<Roots<Complex64>, Error> = icosolve::roots::<T>;
    let real_roots: fn(&[T], RangeInclusive<f64>) -> Result<Roots<f64>, Error> = icosolve::real_roots::<T>;
    let all = roots(row)?;
    let borrowed: Vec<f64> = (&all).into_iter().map(|root| root.re).collect();
    let owned: Vec<f64> = all.clone().into_iter().map(|root| root.re).collect();
    assert_close(&borrowed, &[1.0, 2.0, 3.0]);
    assert_eq!(owned, borrowed);
    assert_eq!(format!("{all:?}"), format!("{:?}", &all[..]));
    assert_close(&real_roots(row, 1.5..=f64::INFINITY)?, &[2.0, 3.0]);
    assert_eq!(real_roots(row, 1.0..=f64::NAN).unwrap_err().argument(), Some(Argument::Interval));
    Ok(())
}

#[test]
fn one_row_needs_no_solver() -> Result<(), Error> {
    fn plain<T: Clone + std::fmt::Debug + Send + Sync + Unpin + 'static>() {}
    plain::<Roots<f64>>();
    solve_one_row(&CUBIC)?;
    solve_one_row(&CUBIC.map(Complex64::from))?;
    assert_eq!(icosolve::roots(&[0.0, 2.0, -1.0])?.len(), 1);
    assert_eq!(icosolve::roots(&[7.0])?.len(), 0);
    assert_eq!(icosolve::roots(&[1.0; 1001])?.len(), 1000);
    assert!(matches!(icosolve::roots(&[0.0, 0.0]), Err(Error::BadRow(RowError::AllZero))));
    Ok(())
}

fn solve_into_a_kept_report<T: Coefficient>(rows: &[T]) -> Result<(), Error> {
    let solve: fn(&Solver, usize, &[T], &mut [Complex64], &mut Report) -> Result<(), Error> = Solver::solve_rows::<T>;
    let real_roots: fn(&Solver, usize, &[T], &[f64], &[f64], &mut [f64], &mut Report) -> Result<(), Error> =
        Solver::real_roots_of_rows::<T>;
    let enclose: fn(&Solver, usize, &[T], f64, &[f64], &mut [Complex64], &mut [f64]) -> Result<Report, Error> =
        Solver::enclose::<T>;
    let solver = Solver::new(Options::default())?;
    let mut report = Report::default();
    let mut roots = [Complex64::ZERO; 6];
    let mut real = [0.0; 6];

    solve(&solver, 3, rows, &mut roots, &mut report)?;
    assert_close(&roots.map(|root| root.re), &[1.0, 2.0, 3.0, 1.0, 2.0, 3.0]);
    real_roots(&solver, 3, rows, &[2.5, 9.0], &[4.0], &mut real, &mut report)?;
    assert_close(&real[..4], &[3.0, f64::NAN, f64::NAN, f64::NAN]);
    assert_eq!((report.rows, report.invalid_rows), (2, vec![(1, RowError::EmptyInterval)]));

    // An error in the constant term moves the middle root by as much.
    assert_eq!(enclose(&solver, 3, rows, 0.0, &[0.0, 0.0, 0.0, 1e-6], &mut roots, &mut real)?.rows, 2);
    assert!((roots[1] - 2.0).norm() < 1e-11 && (1e-6..2e-6).contains(&real[1]));
    let error = enclose(&solver, 3, rows, 1.0, &[0.0], &mut roots, &mut real).unwrap_err();
    assert_eq!(error.argument(), Some(Argument::Uncertainty));
    Ok(())
}

#[test]
fn the_solver_keeps_a_report_takes_an_interval_for_each_row_and_encloses() -> Result<(), Error> {
    solve_into_a_kept_report(&CUBIC.repeat(2))?;
    solve_into_a_kept_report(&CUBIC.map(Complex64::from).repeat(2))
}

#[test]
fn an_error_names_its_argument() -> Result<(), Error> {
    let refusal = |options| Solver::new(options).unwrap_err().argument();
    assert_eq!(refusal(Options::default().tolerance(1.0)), Some(Argument::Tolerance));
    assert_eq!(refusal(Options::default().threads(0)), Some(Argument::Threads));
    let solver = Solver::new(Options::default().method("agm".parse()?))?;
    for (degree, argument) in [(0, Argument::Degree), (3, Argument::Method), (5, Argument::Coefficients)] {
        let error = solver.solve_degree(degree, &CUBIC, &mut []).unwrap_err();
        assert!(matches!(error, Error::InvalidOption(_)) && error.argument() == Some(argument), "{error}");
    }
    Ok(())
}

#[test]
fn the_lens_keeps_its_functions_and_counts() -> Result<(), Error> {
    let (positions, masses): ([Complex64; 2], [f64; 2]) = lens::binary(1.0, 1.0);
    let sources = [Complex64::ZERO, f64::NAN.into()];
    let options = Options::default().tolerance(1e-13);
    let mut totals = [0.0; 2];
    let counts: Counts = lens::magnification::<2>(&sources, &[positions], &[masses], &options, &mut totals)?;
    assert_close(&totals, &[13.0 / 3.0, f64::NAN]);
    let Counts { direct, compensated, exact, invalid, first_invalid, rescued_polynomials: 0.., .. } = counts;
    assert_eq!((direct + compensated + exact, invalid, first_invalid), (1usize, 1, Some((1, RowError::NotFinite))));

    let mut images = [Complex64::ZERO; 5];
    let mut magnifications = [0.0; 5];
    lens::images::<2>(&sources[..1], &[positions], &[masses], &options, &mut images, &mut magnifications)?;
    assert_close(&[images[4].re, magnifications[4]], &[1.25f64.sqrt(), -0.8]);
    let error = lens::magnification(&sources, &[positions], &[[1.0, -1.0]], &options, &mut totals).unwrap_err();
    assert_eq!(error.argument(), Some(Argument::Lens));
    Ok(())
}

#[test]
fn a_users_shader_still_compiles_after_the_module() -> Result<(), Error> {
    const USER: &str = "
        @group(0) @binding(0) var<storage, read_write> out: array<f32>;
        @compute @workgroup_size(1) fn main() {
            let real: IcosolveRealRoots = icosolve_real_roots(array<f32, 4>(1, -6, 11, -6), 0f, 9f);
            let every: IcosolveRoots = icosolve_roots(array<vec2<f32>, 4>());
            let real_roots: array<f32, 3> = real.roots;
            let roots: array<vec2<f32>, 3> = every.roots;
            let count: u32 = real.count + every.count;
            let verdict: bool = real.proved && every.proved && every.direct;
            out[count] = select(real_roots[0], roots[0].y, verdict);
        }";
    let shader: fn(usize) -> Result<String, Error> = icosolve::shader;
    assert_eq!(Scratch::new().output("shader --degree 3").trim(), shader(3)?.trim());
    let module = naga::front::wgsl::parse_str(&(shader(3)? + USER)).unwrap();
    naga::valid::Validator::new(Default::default(), naga::valid::Capabilities::empty()).validate(&module).unwrap();
    Ok(())
}

#[test]
fn the_added_flags_and_columns_still_mean_the_same() {
    let scratch = Scratch::new();
    let discs = scratch.output("solve --poly x-2 --degree 1 --uncertainty 1e-6");
    assert!(discs.starts_with("re1,im1,radius1\n"), "{discs}");
    assert!(numbers(&discs)[0] == 2.0 && (4e-6..8e-6).contains(&numbers(&discs)[2]));
    let report = scratch.output("solve rows.csv -o out.csv --uncertainty 1e-6 --report -");
    assert_eq!(serde_json::from_str::<serde_json::Value>(&report).unwrap()["uncertainty"], 1e-6);
    assert_close(&numbers(&scratch.output("solve --poly x^30-1 --real"))[..3], &[-1.0, 1.0, f64::NAN]);
    scratch.output("basins -o page.html");
    assert!(scratch.read("page.html").to_ascii_lowercase().starts_with(b"<!doctype html>"));
}
