//! `--poly` gives the roots of exactly what was typed, and a mistyped command gets the one that was meant.

use icosolve::Complex64;

use crate::support::*;

fn real_roots(polynomial: &str, flags: &str) -> Vec<f64> {
    let places = table(&run(&format!("solve --poly '{polynomial}' --real {flags}")).exits(0).stdout).remove(0);
    places.into_iter().filter(|root| !root.is_nan()).collect()
}

#[test]
fn multiple_and_real_roots_survive_coefficients_that_are_no_floats() {
    assert_eq!(real_roots("(x - 1/3)^2 (x + 2)", ""), [-2.0, 1.0 / 3.0, 1.0 / 3.0]);
    assert_eq!(real_roots("x^3 - 0.7x^2 + 0.11x - 0.005", ""), [0.1, 0.1, 0.5]);
    assert_eq!(
        real_roots("(x - 0.123456789012345)^4 x", ""),
        [0.0, 0.123456789012345, 0.123456789012345, 0.123456789012345, 0.123456789012345]
    );
    assert_eq!(real_roots("(x - 1)^2 - 1e-40", ""), [1.0, 1.0]);
    assert!(real_roots("(x - 1)^2 + 1e-40", "").is_empty());
    assert_eq!(real_roots("1e400x - 2e400", ""), [2.0]);
    let pair = run("solve --poly (x-1)^2+1e-40").exits(0).says("1 rescued").roots();
    assert_roots(
        &pair,
        &[[Complex64::new(1.0, -1e-20), Complex64::new(1.0, 1e-20)]
            .into_iter()
            .chain([f64::INFINITY.into(); 3])
            .collect()],
        1e-21,
    );
}

#[test]
fn the_ends_of_an_interval_are_as_exact_as_the_polynomial() {
    assert_eq!(real_roots("(x - 0.1)^2 (x - 0.3)", "--between 0.1 0.3"), [0.1, 0.1, 0.3]);
    assert_eq!(real_roots("(x - 0.1)(x - 0.3 - 1e-30)", "--between -inf 0.3"), [0.1]);
    assert_eq!(real_roots("(x - 0.1)(x - 5)", "--between +.1 5.E+0"), [0.1, 5.0]);
    // The second root is 1e309.
    assert_eq!(real_roots("(x - 0.1)(0.1x - 1e308)", "--between 0 2e308"), [0.1]);
    run("solve --poly 0.1x-1e308 --real --between 2e308 1e310").exits(1).says("normal range");
    run("solve --poly x(x-0.1) --real --between 1e-20000 1").refuses("too long to be read exactly");
}

#[test]
fn what_had_to_be_rounded_or_assumed_is_said() {
    run("solve --poly x^2-sqrt(5)x+pi").exits(0).says("pi, sqrt(5) had to be rounded");
    assert!(!run("solve --poly (x-1/3)^2-sqrt(4)").exits(0).stderr.contains("rounded"));
    run("solve --poly x^5-x/3-1 --no-polish").exits(0).says("rounded to f64");
    run("explain x^5-x/3-1").exits(0).says("rounded to f64");
    run("radicals x^5-sqrt(2)").refuses("irrational constant sqrt(2)");
    run("solve --poly '2 -1'").exits(0).says("highest power first").says("itself has degree 1");
    assert_eq!(
        (real_roots("[2, -1, 0]", ""), real_roots("[2, -1, 0]", "--order ascending")),
        (vec![0.0, 0.5], vec![2.0])
    );
    for flags in ["", "--order ascending"] {
        assert_eq!(real_roots("polyroot(c(2, -1, 0))", flags), [2.0]);
    }
    run("solve --poly Polynomial([2,-1]) --order descending").refuses("constant term first");
    run("solve --poly 2x-1 --order ascending").refuses("--order is for a list");
}

#[test]
fn the_command_that_was_meant_is_given_and_works() {
    let folder = Folder::with("rows.csv", "1,0,0,0,-1,-1\n");
    for (typed, meant) in [
        ("rows.csv", "solve rows.csv"),
        ("rows.csv --real -o out.csv", "solve rows.csv --real -o out.csv"),
        ("solve rows.csv roots.csv", "solve rows.csv -o roots.csv"),
        ("solve 1 0 0 0 -1 -1", "solve --poly '1 0 0 0 -1 -1'"),
        ("x^5-x-1", "solve --poly 'x^5-x-1'"),
        ("solve --poly x^5 - x - 1 --real", "solve --poly 'x^5 - x - 1' --real"),
        ("radicals x^5 - 2", "radicals --poly 'x^5 - 2'"),
    ] {
        folder.run(typed).refuses(&format!("\n  icosolve {meant}\n"));
        folder.run(meant).exits(0);
    }
    folder.run("solve x^5-1").refuses("--poly");
    folder.run("solve 1,0,-2").refuses("--poly");
}
