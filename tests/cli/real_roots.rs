//! `--real` and `--between`.

use crate::support::*;

#[track_caller]
fn assert_real(polynomial: &str, flags: &str, exact: &[f64]) {
    let found = table(&run(&format!("solve --poly '{polynomial}' --real {flags}")).exits(0).stdout).remove(0);
    assert!(found[exact.len()..].iter().all(|root| root.is_nan()), "{found:?}");
    assert!(found.iter().zip(exact).all(|(found, exact)| (found - exact).abs() <= 1e-12 * exact.abs()), "{found:?}");
}

#[test]
fn a_double_root_is_kept_and_a_near_miss_is_not_invented() {
    assert_real("(x^2 - 2)^2 (x - 3)", "", &[-2f64.sqrt(), -2f64.sqrt(), 2f64.sqrt(), 2f64.sqrt(), 3.0]);
    assert_real("(x - 1)^2 + 2^-52", "", &[]);
    assert_real("(x - 1)^2 - 2^-52", "", &[1.0 - 2f64.powi(-26), 1.0 + 2f64.powi(-26)]);
    // Mignotte's pairs differ in about the 200th digit.
    assert_real("x^5 - (2^300 x - 1)^2", "", &[2f64.powi(-300), 2f64.powi(-300), 2f64.powi(200)]);
    assert_real("x^5 + (2^300 x - 1)^2", "", &[-2f64.powi(200)]);
}

#[test]
fn the_ends_of_the_interval_are_decided_exactly() {
    let quintic = "x(x - 1)^2 (x + 2)(x - 3)";
    assert_real(quintic, "--between 0 1", &[0.0, 1.0, 1.0]);
    assert_real(quintic, "--between -2 0.9999999999999999", &[-2.0, 0.0]);
    assert_real(quintic, "--between 1.0000000000000002 inf", &[3.0]);
    // The float 0.1 is a little more than a tenth.
    assert_real("10x - 1", "--between 0.1 1", &[]);
    assert_real("10x - 1", "--between -inf 0.1", &[0.1]);
    assert_real("x^5 - (2^300 x - 1)^2", &format!("--between 0 {:e}", 2f64.powi(-300)), &[2f64.powi(-300)]);
}

#[test]
fn the_report_counts_the_interval_route_which_a_named_method_turns_off() {
    // Simple roots, a double root, and a complex row.
    let folder = Folder::with("in.csv", "1,-3,-5,15,4,-12\n0,0,0,9,-6,1\n0,0,0,0,2j,-1j\n");
    let counts = |flags: &str| {
        let roots = table(&folder.run(&format!("solve in.csv --real {flags} --report report.json")).exits(0).stdout);
        assert!((roots[1][1] - 1.0 / 3.0).abs() < 1e-12 && roots[2][0] == 0.5);
        let report = folder.json("report.json");
        [&report["interval"], &report["rescued_by"]["all_roots"]].map(|count| count.as_u64().unwrap())
    };
    assert_eq!(counts("--between 0 1"), [1, 1]);
    assert_eq!(counts("--between 0 1 --method iteration"), [0, 0]);
    if !gpu_is_skipped() {
        assert_eq!(counts("--between 0 1 --device gpu"), [0, 0]);
    }
}

#[test]
fn complex_rows_have_exactly_their_real_roots() {
    assert_real("x(x^2 - 2)(x - i)(x + 3 + i)", "", &[-2f64.sqrt(), 0.0, 2f64.sqrt()]);
    assert_real("i(x - 1)^2", "--between 1 1", &[1.0, 1.0]);
    assert_real("x - 1 - 1e-200i", "", &[]);
}

#[test]
fn flags_that_make_no_sense_are_refused() {
    run("solve --poly x --real --between 1 0").refuses("lower end first");
    run("solve --poly x --real --between nan 0").refuses("use inf");
    run("solve --poly x --between 0 1").refuses("--real");
    run("solve --poly x --real --no-polish").refuses("--no-polish");
}

#[test]
fn a_root_outside_the_range_makes_a_row_bad_only_if_it_is_asked_for() {
    for route in ["", "--method aberth"] {
        // The roots are near 1 and 1e-310, in a real row and in a complex one.
        for row in ["1,-1,1e-310", "1j,-1j,1e-310j"] {
            let between = |ends| solve(row, &format!("--degree 2 --real --between {ends} {route}"));
            assert_eq!(between("0.5 2").exits(0).stdout, "x1,x2\n1.0,nan\n");
            between("0 2").exits(1).says("normal range");
        }
        // The root 2^-1030 is exactly an end.
        let tiny = f64::MIN_POSITIVE / 256.0;
        let lead = 2f64.powi(900);
        solve(format!("{lead:e},{:e}", -lead * tiny), &format!("--degree 1 --real --between {tiny:e} 1 {route}"))
            .exits(1);
    }
    assert_real("(x - 1/3)(x^2 + 1e-700)", "", &[1.0 / 3.0]);
    assert_real("(x - 1/3)(x - 1e-400)", "--between 1e-399 1", &[1.0 / 3.0]);
    run("solve --poly (x-1/3)(x-1e-400) --real --between 1e-401 1").refuses("range");
}
