//! How `radicals` reads and prints. `tests/test_radicals.py` has SymPy judge the formulas.

use serde_json::{Value, json};

use crate::support::*;

fn answer(polynomial: &str) -> Value {
    serde_json::from_str(&run(&format!("radicals '{polynomial}' --format json")).exits(0).stdout).unwrap()
}

#[test]
fn simple_input_gets_a_simple_answer() {
    let pure = answer("x^5 - 2");
    assert_eq!(pure["roots"], json!(["w**3*2**(1/5)", "w**2*2**(1/5)", "w**4*2**(1/5)", "w*2**(1/5)", "2**(1/5)"]));
    assert_eq!((pure["definitions"].as_array().unwrap().len(), &pure["definitions"][0][0]), (1, &json!("w")));
    for (polynomial, last_root) in [
        ("x^2 - x - 1", "(1 + sqrt(5))/2"),
        ("x^3 - 16", "2*2**(1/3)"),
        ("x^4 - 2", "2**(1/4)"),
        ("3x^7 - 5", "(5/3)**(1/7)"),
        ("(x - 1)^5 - 3", "1 + 3**(1/5)"),
        ("(x - 0.1)^3", "1/10"),
        ("x^2 + 4", "2*I"),
        ("x^6 - 2", "2**(1/6)"),
    ] {
        assert_eq!(answer(polynomial)["roots"].as_array().unwrap().last().unwrap(), last_root);
    }
}

#[test]
fn sextics_with_a_plain_structure_get_short_formulas() {
    for polynomial in
        ["x^7 - 1", "x^6 + 3", "x^6 - x^2 - 1", "x^6 + x^3 + 7", "x^6 + 2x^5 + 3x^4 + 5x^3 + 3x^2 + 2x + 1"]
    {
        let found = answer(polynomial);
        assert!(
            found["solvable"] == true && (found["roots"].to_string() + &found["definitions"].to_string()).len() < 450,
            "{found}"
        );
    }
}

#[test]
fn verdicts_come_with_exit_status_zero_and_numeric_roots() {
    // The real root of x^5 - x - 1 is sequence A160155 in the OEIS.
    let text = run("radicals x^5-x-1").exits(0).stdout;
    assert!(
        text.contains("Galois group S5") && text.contains("Not solvable") && text.contains("≈ 1.1673039782614186843")
    );
    let sextic = answer("(x^6 + x + 1)(x - 2)");
    assert_eq!(
        (&sextic["group"], &sextic["solvable"], &sextic["verdict"]),
        (&json!("reducible"), &json!(false), &json!("not solvable"))
    );
    assert_eq!(sextic["factors"][0]["roots"][0]["expression"], "2");
    assert!(sextic["transitive"].is_null() && sextic["factors"][1]["transitive"] == "6T16");
}

#[test]
fn decimals_have_twenty_digits_at_any_size() {
    for (polynomial, decimal) in [
        ("3x + 2", "-0.66666666666666666667"),
        ("x^2 - 2e900", "1.4142135623730950488e450"),
        ("1e30x^2 + 4", "2e-15i"),
        ("x - 100", "100"),
        ("x^2 - 6x + 9 + 3e-110", "3 + 1.7320508075688772935e-55i"),
        ("x^2 - 2e-300x/3 + 1", "3.3333333333333333333e-301 + 1i"),
        ("x^4 + 3x^2 + 1", "1.6180339887498948482i"),
    ] {
        assert_eq!(answer(polynomial)["factors"][0]["roots"].as_array().unwrap().last().unwrap()["decimal"], decimal);
    }
}

#[test]
fn latex_is_balanced() {
    let latex = run("radicals x^7-14x^5+56x^3-56x+22 --format latex").exits(0).stdout;
    assert!(
        latex.contains("\\sqrt[7]{")
            && latex.ends_with("\\end{align*}\n")
            && !latex.replace("align*", "").contains('*')
    );
    for (open, close) in [("{", "}"), ("\\left(", "\\right)")] {
        assert_eq!(latex.matches(open).count(), latex.matches(close).count());
    }
}

#[test]
fn a_file_is_answered_in_order_with_a_bad_line_in_its_place() {
    let lines: String = (1..40)
        .map(|k| if k == 20 { "x^5 +\r\n".into() } else { format!("x^{} - {k}\r\n", [7, 1, 5][k % 3]) })
        .collect();
    let folder = Folder::with("in.txt", format!("\u{feff}# pure equations\n\n{lines}"));
    let run = folder.run("radicals --file in.txt --format json --threads 3").exits(1).says("in.txt: line 22");
    let answers: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(answers.iter().map(|answer| answer["input"].as_str().unwrap()).eq(lines.lines()));
    assert!(answers.iter().enumerate().all(|(k, answer)| answer["error"].is_string() == (k == 19)));
}

#[test]
fn what_is_out_of_scope_is_refused() {
    for (polynomial, cause) in
        [("x^8 - 1", "degree 8"), ("5", "degree 0"), ("x - i", "complex"), ("x^5 - 1e1000", "1000 digits")]
    {
        run(&format!("radicals '{polynomial}'")).refuses(cause);
    }
    assert_eq!(answer("x^5 - 7e999")["group"], "F20");
}

#[test]
fn roots_that_agree_to_over_a_thousand_digits_are_told_apart() {
    // By Descartes' rule there are at most three real roots, and the signs at 0, 1e-400, 1 and infinity alternate.
    let found = answer("x^7 - 2(10^400 x - 1)^2");
    let roots = found["factors"][0]["roots"].as_array().unwrap();
    assert_eq!(roots.iter().filter(|root| root["decimal"] == "1e-400").count(), 2);
    assert_eq!(found["solvable"], false);
}

#[test]
fn a_comment_may_follow_a_polynomial_in_a_file() {
    let from_file = Folder::with("in.txt", "x^5 - 2 # a binomial\n").run("radicals --file in.txt").exits(0).stdout;
    assert_eq!(from_file.trim_end(), run("radicals --poly 'x^5 - 2'").exits(0).stdout.trim_end());
}
