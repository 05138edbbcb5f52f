//! One polynomial in one line, and calls from an inner loop.

use icosolve::{Argument, Complex64, Error, Options, Report, RowError, Solver, real_roots, roots};

#[test]
fn one_polynomial_gives_as_many_roots_as_it_has() -> Result<(), Error> {
    let found: Vec<_> = roots(&[0.0, 2.0, -1.0, 0.0])?.into_iter().collect();
    assert_eq!(found, [0.0, 0.5].map(Complex64::from));
    assert_eq!(format!("{:?}", real_roots(&[Complex64::I, -Complex64::I], 0.0..=1.0)?), "[1.0]");
    assert!(roots(&[3.0])?.is_empty() && real_roots(&[1.0, 0.0, 1.0], -9.0..=9.0)?.is_empty());
    let unity = roots(&[&[1.0][..], &[0.0; 19], &[-1.0]].concat())?;
    assert!(unity.len() == 20 && unity.iter().all(|root| (root.powi(20) - 1.0).norm() < 2e-11));
    Ok(())
}

#[test]
fn one_polynomial_without_an_answer_is_an_error_that_says_why() {
    for (row, cause) in [
        (&[][..], RowError::AllZero),
        (&[0.0], RowError::AllZero),
        (&[f64::NAN], RowError::NotFinite),
        (&[1e-300, 1e300], RowError::OutOfRange),
    ] {
        assert!(matches!(roots(row), Err(Error::BadRow(found)) if found == cause), "{row:?}");
    }
    assert_eq!(roots(&[1.0; 2000]).unwrap_err().argument(), Some(Argument::Degree));
    assert_eq!(real_roots(&[1.0, 1.0], 1.0..=f64::NAN).unwrap_err().argument(), Some(Argument::Interval));
}

#[test]
fn a_warm_call_that_needs_no_rescue_allocates_nothing() -> Result<(), Error> {
    let solver = Solver::new(Options::default())?;
    let mut report = Report::default();
    // The second needs a compensated sweep, which is no rescue: its roots are 100 to 104.
    let rows = [
        [1.0, -3.0, -5.0, 15.0, 4.0, -12.0],
        [1.0, -510.0, 104_035.0, -10_610_550.0, 541_060_024.0, -11_035_502_400.0],
    ];
    let mut call = |row: [f64; 6]| {
        assert_eq!(roots(&row).unwrap().len() + roots(&row[..4]).unwrap().len(), 8);
        assert_eq!(real_roots(&row, -2.5..=104.5).unwrap().len(), 5);
        solver.solve_rows(5, [row; 8].as_flattened(), &mut [Complex64::ZERO; 40], &mut report).unwrap();
        assert_eq!(report.direct, 8);
        solver
            .real_roots_of_rows(5, [row; 8].as_flattened(), &[-2.5; 8], &[104.5], &mut [0.0; 40], &mut report)
            .unwrap();
        assert_eq!(report.interval, 8);
    };
    assert!(allocation_counter::measure(|| call(rows[0])).count_total > 0);
    assert_eq!(allocation_counter::measure(|| rows.into_iter().for_each(&mut call)).count_total, 0);
    Ok(())
}

#[test]
fn messages_name_the_true_cause() -> Result<(), Error> {
    let solver = Solver::new(Options::default().polish(false))?;
    let refusal = |places| solver.solve_degree(2, &[1.0; 3], &mut vec![Complex64::ZERO; places]).unwrap_err();
    assert!(refusal(1).to_string().starts_with("the input has 1 row, and the output has room for 0 rows;"));
    assert!(refusal(3).to_string().contains("room for that and a part of another row;"));

    let report = solver.solve_degree(2, &[0.0, 1.0, 1.0], &mut [Complex64::ZERO; 2])?;
    let (_, cause) = report.invalid_rows[0];
    assert!(cause == RowError::Degenerate && !cause.to_string().contains("Brioschi"), "{cause}");
    Ok(())
}
