//! `explain` shows values that fit together, and says when the reduction is degenerate.

use icosolve::Complex64;
use serde_json::Value;

use crate::support::*;

fn explained(polynomial: &str) -> Value {
    serde_json::from_str(&run(&format!("explain '{polynomial}' --json")).exits(0).stdout).unwrap()
}

fn number(pair: &Value) -> Complex64 {
    Complex64::new(pair[0].as_f64().unwrap(), pair[1].as_f64().unwrap())
}

fn roots(section: &Value) -> Vec<Complex64> {
    section["roots"].as_array().unwrap().iter().map(|root| number(&root["x"])).collect()
}

#[test]
fn each_method_reaches_the_roots_through_the_same_curve() {
    let stages = explained("(x^2 - 1)(x^2 - 4)(x - 3)");
    assert_eq!(stages["degenerate"], false);
    for section in ICOSAHEDRAL.into_iter().chain(["proved"]) {
        assert!(pairing_error(&roots(&stages[section]), &sample_roots()[0]) < 1e-6);
    }
    // The nome is exp(pi i tau), and j has its famous expansion in the nome's square.
    let nome = number(&stages["theta"]["nome"]);
    let j = number(&stages["brioschi"]["j"]);
    assert!(((number(&stages["agm"]["tau"]) * Complex64::I * std::f64::consts::PI).exp() / nome - 1.0).norm() < 1e-5);
    let terms = [1.0, 744.0, 196884.0, 21493760.0, 864299970.0, 20245856256.0, 333202640600.0, 4252023300096.0];
    let series: Complex64 = terms.iter().zip(-1..).map(|(term, power)| term * nome.powi(2 * power)).sum();
    assert!((series - j).norm() < 0.05 + 1e-5 * j.norm(), "{series} against {j}");
}

#[test]
fn a_degenerate_reduction_is_named_and_the_second_try_shown() {
    let stages = explained("x^5 - x - 1");
    assert!(stages["degenerate"] == true && stages["moebius"].is_object());
    for section in ICOSAHEDRAL {
        assert!((roots(&stages[section])[4] - 1.1673039782614187).norm() < 1e-6);
    }
    let text = run("explain 'x^5 - x - 1'").exits(0).stdout;
    assert!(text.starts_with("The reduction is degenerate") && text.contains("1.167303978261"));
    let fivefold = explained("(x - 1)^5");
    assert!(fivefold["degenerate"] == true && roots(&fivefold["proved"]) == [Complex64::ONE; 5]);
    let quadratic = explained("x^2 - 2");
    assert!(quadratic["degenerate"] == true && quadratic["theta"].is_null() && roots(&quadratic["proved"]).len() == 2);
    run("explain 0").refuses("every coefficient is zero");
}

#[test]
fn a_zero_or_tiny_root_does_not_spoil_the_second_try() {
    for quintic in ["x^5 - 16x", "x^5 - 16x + 1e-30"] {
        assert!((roots(&explained(quintic)["iteration"])[4] - 2.0).norm() < 1e-6);
        run(&format!("basins --poly '{quintic}' --size 8x8 -o out.png")).exits(0);
    }
    assert_eq!(run("explain --poly x^5-16x").exits(0).stdout, run("explain x^5-16x").stdout);
}
