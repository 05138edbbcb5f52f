//! Uses every exported item with its exact signature. Most of this test is that it compiles.
#![allow(clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use icosolve::{
    Coefficient, Complex64, Device, DeviceInfo, DeviceKind, Error, Factor, GaloisGroup, Method, Options, Order,
    Radicals, Report, Root, RowError, Solution, Solver, radicals,
};

/// (x^2 - 1)(x^2 - 4)(x - 3), and a row with no answer.
const ROWS: [[f64; 6]; 2] = [[1.0, -3.0, -5.0, 15.0, 4.0, -12.0], [0.0; 6]];
const ROOTS: [f64; 5] = [-2.0, -1.0, 1.0, 2.0, 3.0];

fn solve_every_way<T: Coefficient>(rows: &[[T; 6]]) -> Result<(), Error> {
    let new: fn(Options) -> Result<Solver, Error> = Solver::new;
    let solve: fn(&Solver, &[[T; 6]]) -> Result<Solution<Complex64>, Error> = Solver::solve::<T>;
    let solve_into: fn(&Solver, &[[T; 6]], &mut [[Complex64; 5]]) -> Result<Report, Error> = Solver::solve_into::<T>;
    let real_roots: fn(&Solver, &[[T; 6]], RangeInclusive<f64>) -> Result<Solution<f64>, Error> =
        Solver::real_roots::<T>;
    let real_roots_into: fn(&Solver, &[[T; 6]], RangeInclusive<f64>, &mut [[f64; 5]]) -> Result<Report, Error> =
        Solver::real_roots_into::<T>;
    // Callers rely on the bound alone for these.
    let _: &(dyn Sync + '_) = &[rows[0][0], rows[0][0]];

    let solver = new(Options::default())?;
    let Solution { roots, report, .. } = solve(&solver, rows)?;
    let (roots, report): (Vec<[Complex64; 5]>, Report) = (roots, report);
    assert!(roots[0].iter().zip(ROOTS).all(|(root, exact)| (root - exact).norm() <= 1e-12 * exact.abs()));
    assert!(roots[1].iter().all(|root| root.re.is_nan() && root.im.is_nan()));
    let mut buffer = [[Complex64::ZERO; 5]; 2];
    assert_eq!((solve_into(&solver, rows, &mut buffer)?.rows, buffer[0]), (2, roots[0]));
    assert!(matches!(solve_into(&solver, rows, &mut []), Err(Error::LengthMismatch { rows: 2, room: 0 })));

    let real: Vec<[f64; 5]> = real_roots(&solver, rows, 2.5..=f64::INFINITY)?.roots;
    assert!((real[0][0] - 3.0).abs() <= 3e-12 && real[0][1..].iter().all(|root| root.is_nan()));
    let mut buffer = [[0.0; 5]; 2];
    assert_eq!(
        (real_roots_into(&solver, rows, 2.5..=f64::INFINITY, &mut buffer)?.invalid, buffer[0][0]),
        (1, real[0][0])
    );

    let Report { rows, direct, rescued, invalid, invalid_rows, device, device_fault, .. } = report;
    let counts: [usize; 3] = [rows, direct + rescued, invalid];
    let (invalid_rows, device_fault): (Vec<(usize, RowError)>, Option<String>) = (invalid_rows, device_fault);
    assert_eq!((counts, invalid_rows, device_fault), ([2, 1, 1], vec![(1, RowError::AllZero)], None));
    let DeviceInfo { name, kind, .. } = device;
    let (name, kind): (String, DeviceKind) = (name, kind);
    assert!(name.starts_with("CPU") && kind == DeviceKind::Cpu);
    Ok(())
}

#[test]
fn the_solver_takes_real_and_complex_rows() -> Result<(), Error> {
    solve_every_way(&ROWS)?;
    solve_every_way(&ROWS.map(|row| row.map(num_complex::Complex::<f64>::from)))
}

#[test]
fn every_option_can_be_set() -> Result<(), Error> {
    let method: fn(Options, Method) -> Options = Options::method;
    let device: fn(Options, Device) -> Options = Options::device;
    let order: fn(Options, Order) -> Options = Options::order;
    let tolerance: fn(Options, f64) -> Options = Options::tolerance;
    let polish: fn(Options, bool) -> Options = Options::polish;
    let threads: fn(Options, usize) -> Options = Options::threads;
    let interrupt: fn(Options, Arc<AtomicBool>) -> Options = Options::interrupt;
    let _: (fn(Options, String) -> Options, fn(Options, &'static str) -> Options) =
        (Options::adapter, Options::adapter);

    let options = order(device(method(Options::default(), Method::Theta), Device::Cpu), Order::Ascending);
    let options = threads(polish(tolerance(options, 1e-15), true), 2);
    assert_eq!(Solver::new(options.clone())?.solve(&[[-1.0, 2.0, 0.0, 0.0, 0.0, 0.0]])?.roots[0][0], 0.5.into());
    assert!(matches!(Solver::new(interrupt(options, Arc::new(true.into())))?.solve(&ROWS), Err(Error::Interrupted)));
    assert!(matches!(Solver::new(Options::default().threads(0)), Err(Error::InvalidOption(_))));
    assert!(matches!(Solver::new(Options::default().adapter("no such adapter")), Err(Error::NoAdapter(_))));
    Ok(())
}

/// The first of `all` must be the default.
fn assert_names<T>(all: &[T], names: &str)
where
    T: Copy + Debug + Default + Display + Eq + Hash + FromStr<Err = Error> + Send + Sync,
{
    assert_eq!(all.iter().map(T::to_string).collect::<Vec<_>>().join(" "), names);
    assert_eq!(names.split(' ').map(|name| name.parse().unwrap()).collect::<Vec<T>>(), all);
    assert!(T::default() == all[0] && matches!("nonsense".parse::<T>(), Err(Error::InvalidOption(_))));
}

#[test]
fn choices_keep_their_names_and_defaults() {
    use GaloisGroup::*;
    assert_names(&[Method::Iteration, Method::Theta, Method::Agm, Method::Aberth], "iteration theta agm aberth");
    assert_names(&[Device::Auto, Device::Gpu, Device::Cpu], "auto gpu cpu");
    assert_names(&[Order::Descending, Order::Ascending], "descending ascending");
    let kinds = [DeviceKind::Gpu, DeviceKind::Software, DeviceKind::Cpu];
    assert_eq!(kinds.map(|kind| kind.to_string()), ["gpu", "software", "cpu"]);
    let groups = [C5, D5, F20, A5, S5, C7, D7, F21, F42, PSL32, A7, S7];
    assert_eq!(groups.map(|group| group.to_string()).join(" "), "C5 D5 F20 A5 S5 C7 D7 F21 F42 PSL32 A7 S7");
    assert_eq!(groups.map(|group| group as usize), std::array::from_fn(|place| place));
}

#[test]
fn radicals_keep_their_fields() -> Result<(), Error> {
    let find: fn(&str) -> Result<Radicals, Error> = radicals;
    let Radicals { solvable, mut factors, definitions, .. } = find("x^5 - 2")?;
    let _: (&Vec<Factor>, Vec<(String, String)>) = (&factors, definitions);
    let Factor { polynomial, multiplicity, group, mut roots, .. } = factors.remove(0);
    let found: (Option<bool>, String, usize, Option<GaloisGroup>) = (solvable, polynomial, multiplicity, group);
    assert_eq!(found, (Some(true), "x**5 - 2".into(), 1, Some(GaloisGroup::F20)));
    let _: &Vec<Root> = &roots;
    let Root { expression, decimal, value, .. } = roots.remove(4);
    let (expression, decimal, value): (Option<String>, String, Complex64) = (expression, decimal, value);
    assert!(expression.unwrap() == "2**(1/5)" && decimal.starts_with("1.1486983549970350"));
    assert!((value - 2f64.powf(0.2)).norm() < 1e-15);
    assert!(matches!(find("x +"), Err(Error::InvalidPolynomial(_))));
    Ok(())
}

#[test]
fn types_keep_their_traits_and_errors_their_variants() {
    fn plain<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn word<T: Copy + Debug + Display + Eq + Send + Sync>() {}
    fn compared<T: Clone + Debug + Display + Eq>() {}
    fn hashed<T: Hash>() {}
    fn shared<T: Debug + Send + Sync + 'static>() {}
    fn unwind_safe<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    let _ = [plain::<Options>, plain::<Report>, plain::<Solution<f64>>, plain::<Solution<Complex64>>];
    let _ = [plain::<Radicals>, plain::<Factor>, plain::<Root>, compared::<DeviceInfo>, shared::<Solver>];
    let _ = [word::<DeviceKind>, word::<RowError>, word::<GaloisGroup>, hashed::<GaloisGroup>, unwind_safe::<Options>];

    let errors: [Box<dyn std::error::Error + Send + Sync>; 11] = [
        Error::InvalidOption(String::from("cause")).into(),
        Error::NoAdapter(String::from("cause")).into(),
        Error::InvalidPolynomial(String::from("cause")).into(),
        Error::Unverified.into(),
        Error::Interrupted.into(),
        Error::LengthMismatch { rows: 1usize, room: 0usize }.into(),
        RowError::AllZero.into(),
        RowError::NotFinite.into(),
        RowError::OutOfRange.into(),
        RowError::Degenerate.into(),
        RowError::Unproved.into(),
    ];
    assert!(errors.iter().all(|error| !error.to_string().is_empty()));
}
