//! One polynomial in one column of text.

use serde_json::json;

use crate::support::*;

/// (x - 1)(x - 2)(x - 3)
const CUBIC: &str = "1\n-6\n11\n-6\n";

#[track_caller]
fn assert_cubic(run: &Run) {
    assert_roots(&run.roots(), &[[1.0, 2.0, 3.0].map(Into::into).to_vec()], 1e-12);
}

#[test]
fn a_column_is_read_however_it_is_saved() {
    for (text, flags) in [
        (CUBIC, ""),
        (CUBIC, "--degree 3"),
        ("taps\r\n1\r\n-6\r\n11\r\n-6", ""),
        ("Taps of my filter\n# made today\n1.0e+00\n-6.0e+00\n1.1e+01\n-6.0e+00\n\n", ""),
        ("1,\n-6,\n11,\n-6\n", ""),
        ("1\n\n-6\n\n11\n\n-6\n", ""),
        ("[[ 1.]\n [-6.]\n [11.]\n [-6.]]\n", ""),
        ("(0+1j)\n(0-6j)\n(0+11j)\n(0-6j)\n", ""),
        ("-6\n11\n-6\n1\n", "--order ascending"),
        ("-6\n11\n-6\n", "--monic"),
        ("-6\n11\n-6\n", "--monic --order ascending"),
        (",taps\n0,1\n1,-6\n2,11\n3,-6\n", "--order descending"),
        ("year,flow\n2020,1\n2021,-6\n2022,11\n2023,-6\n", "--columns flow --order descending"),
    ] {
        let run = solve(text, flags).exits(0).says("is one polynomial of degree 3");
        assert!(!run.stderr.contains("warning"), "{text}: {}", run.stderr);
        assert_cubic(&run);
    }
}

#[test]
fn what_could_shift_the_powers_is_named() {
    for top in ["4", "3", "0"] {
        let text = format!("{top}\n1.0\n-6.0\n11.0\n-6.0\n");
        solve(&text, "").exits(0).says("warning: in.csv: line 1").says("--header");
        assert_cubic(&solve(&text, "--header").exits(0));
        assert!(!solve(&text, "--no-header").exits(0).says("degree 4").stderr.contains("warning"));
    }
    solve("1\n-6\n\n11\n-6\n", "").exits(0).says("line 3 is empty");
    solve(format!("taps\n\n{CUBIC}"), "").exits(0).says("line 2 is empty");
    solve(format!("taps\nabout 2\n{CUBIC}"), "").exits(0).says("line 2, 'about 2', is taken as a heading");
    solve("power,c\n0,3\n11,-2\n30,1\n", "--columns c").exits(0).says("may give powers");
    solve(format!("# constant term first\n{CUBIC}"), "").refuses("--order ascending");
    solve(format!("taps\n{CUBIC}taps\n{CUBIC}"), "").refuses("line 6 repeats a heading");
    solve("1\n-6\nabc\n-6\n", "").refuses("line 3: column 1, 'abc', is not a number");
    solve("0,5\n-1,25\n3,5\n", "").refuses("decimal commas");
    solve(CUBIC, "--degree 5").refuses("--degree 3");
    solve("7\n", "").refuses("fewer than the two coefficients");
}

#[test]
fn each_number_is_a_row_if_the_flags_make_it_one() {
    assert_eq!(table(&solve(CUBIC, "--degree 1 --monic --real").exits(0).stdout), [[-1.0], [6.0], [-11.0], [6.0]]);
}

#[test]
fn the_column_is_one_row_to_the_report_and_to_shards() {
    let folder = Folder::with("in.csv", CUBIC);
    let whole = folder.run("solve in.csv --report report.json").exits(0).stdout;
    let report = folder.json("report.json");
    assert_eq!(json!(["rows", "degree", "columns", "monic"].map(|key| &report[key])), json!([1, 3, [1], false]));
    let parts = [1, 2, 3].map(|part| folder.run(&format!("solve in.csv --shard {part}/3")).exits(0).stdout);
    assert_eq!(parts.concat(), whole);
}
