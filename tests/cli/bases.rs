//! `solve --basis`: what files and typed lists mean in another basis than powers.

use crate::support::{Folder, Run, run, solve, table};

/// 3(1 - t)^2 - 6t(1 - t). Read the other way round, its roots are 0 and 2/3.
const BEZIER_ROOTS: [f64; 2] = [1.0 / 3.0, 1.0];

#[track_caller]
fn assert_real_roots(run: Run, exact: &[f64]) {
    let rows = table(&run.exits(0).stdout);
    let found: Vec<_> = rows[0].iter().filter(|root| !root.is_nan()).collect();
    assert_eq!(found.len(), exact.len(), "{found:?}");
    assert!(found.iter().zip(exact).all(|(&root, exact)| (root - exact).abs() <= 1e-12 * exact.abs()), "{found:?}");
}

#[test]
fn a_row_starts_with_term_zero_unless_a_flag_or_the_subscripts_say_otherwise() {
    for (file, flags) in [
        ("3,-3,0\n", "--degree 2"),
        ("0,-3,3\n", "--degree 2 --order descending"),
        ("b0,b1,b2\n3,-3,0\n", ""),
        ("b2,b1,b0\n0,-3,3\n", ""),
        ("# constant term first\n3,-3,0\n", "--degree 2"),
        ("1,x,x^2\n3,-3,0\n", "--columns 1-3 --degree 2"),
        ("3\n-3\n0\n", ""),
    ] {
        assert_real_roots(solve(file, &format!("--basis bernstein --real --between 0 1 {flags}")), &BEZIER_ROOTS);
    }
}

#[test]
fn subscripts_give_the_degree_and_missing_terms_are_zero() {
    let node = 0.6_f64.sqrt();
    assert_real_roots(solve("P0,P1,P3\n0,0,1\n", "--basis legendre --real"), &[-node, 0.0, node]);

    let header: Vec<_> = (0..12).map(|term| format!("T{term}")).collect();
    let file = header.join(",") + "\n0,0,0,0,0,0,0,0,0,0,0,1\n";
    let largest = (std::f64::consts::PI / 22.0).cos();
    assert_real_roots(solve(file, "--basis chebyshev --real --between 0.95 1"), &[largest]);
}

#[test]
fn what_speaks_of_powers_is_refused() {
    solve("1,x,x^2\n3,-3,0\n", "--basis bernstein").refuses("names powers, but the basis is bernstein");
    solve("b3,b2,b1\n0,-3,3\n", "--basis bernstein --degree 2").refuses("--order descending");
    solve("3,-3\n", "--basis chebyshev --degree 2 --monic").refuses("--monic is only for rows of powers");
    assert!(!solve("3,1,4,1,5\n", "--basis chebyshev").exits(2).says("--degree 4").stderr.contains("--monic"));
    for typed in ["x^2 - 1", "np.roots([1, 0, -1])", "Polynomial([1, 0, -1])"] {
        run(&format!("solve --basis legendre --poly '{typed}'")).refuses("give a plain list");
    }
}

#[test]
fn a_typed_list_keeps_its_zeros_and_is_read_exactly() {
    let typed = |list: &str, flags: &str| run(&format!("solve --basis bernstein --real --poly '{list}' {flags}"));
    assert_real_roots(typed("[3, -3, 0]", "").says("degree 2").says("term 0 first"), &BEZIER_ROOTS);
    assert_real_roots(typed("[0, -0.1, 0.1]", "--order descending"), &BEZIER_ROOTS);
    // 3(1 - t)(t - 1/3)^2, whose double root any rounding would split.
    assert_real_roots(typed("[1/3, -4/9, 4/9, 0]", ""), &[1.0 / 3.0, 1.0 / 3.0, 1.0]);
    // An end that is no f64 takes the list to exact arithmetic.
    assert_real_roots(typed("[0.9, -0.45, 0]", "--between 0.1 1").says("1 rescued"), &[0.5, 1.0]);
    typed("[3, -3, 0]", "--degree 5").refuses("the list has degree 2, not 5");
}

#[test]
fn the_closing_line_and_the_report_name_the_basis() {
    let folder = Folder::with("in.csv", "b0,b1,b2\n3,-3,0\n");
    let run = folder.run("solve in.csv --basis bernstein --report report.json");
    run.exits(0).says("of degree 2, in the basis bernstein, term 0 first");
    let report = folder.json("report.json");
    assert_eq!([&report["basis"], &report["order"]], ["bernstein", "ascending"]);
}
