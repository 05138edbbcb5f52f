//! `solve --count`, and `Wanted::Counts`.

use std::io::Read;

use icosolve::{Boundary, Error, Options, Report, Request, Solver, Wanted};

use crate::support::*;

/// z^2 + 1, (2z + 1)(z + 3), a bad row, and z - 10.
const ROWS: &str = "1,0,1\n2,7,3\n0,0,0\n0,1,-10\n";

#[test]
fn the_columns_are_named_integers_and_exact_rows_are_reported() {
    for device in devices() {
        let folder = Folder::with("in.csv", ROWS);
        let run = folder.run(&format!("solve in.csv --degree 2 --count unit-circle --device {device} --report r.json"));
        assert_eq!(run.exits(1).stdout, "inside,on,outside\n0,2,0\n1,0,1\n-1,-1,-1\n0,0,1\n");
        assert_eq!(folder.json("r.json")["rescued_by"]["exact"], 1);
    }
    let run = solve(ROWS, "--degree 2 --count imaginary-axis").exits(1);
    assert_eq!(run.stdout, "left,on,right\n0,2,0\n2,0,0\n-1,-1,-1\n0,0,1\n");
}

#[test]
fn an_npy_output_holds_int64_whether_or_not_it_is_compressed() {
    let folder = Folder::with("in.csv", ROWS);
    folder.run("solve in.csv --degree 2 --count unit-circle -o out.npy").exits(1);
    let plain = folder.read("out.npy");
    assert!(String::from_utf8_lossy(&plain).contains("'<i8', 'fortran_order': False, 'shape': (4, 3)"));
    assert_eq!(plain[128..], [0i64, 2, 0, 1, 0, 1, -1, -1, -1, 0, 0, 1].map(i64::to_le_bytes).concat());

    folder.run("solve in.csv --degree 2 --count unit-circle -o out.npy.gz").exits(1);
    let mut unpacked = Vec::new();
    flate2::read::MultiGzDecoder::new(&folder.read("out.npy.gz")[..]).read_to_end(&mut unpacked).unwrap();
    assert_eq!(unpacked, plain);
}

#[test]
fn a_typed_polynomial_is_counted_as_it_was_typed() {
    for (typed, counts) in [
        ("(x-1)(x-0.9)", "1,1,0"),
        ("(x-1)^2(x-1-1e-40)(x-1+1e-40)x", "2,2,1"),
        ("(x-0.6-0.8i)(x-1e400)", "0,1,1"),
        ("x^100-1", "0,100,0"),
    ] {
        let run = run(&format!("solve --poly {typed} --count unit-circle")).exits(0);
        assert_eq!(run.stdout, format!("inside,on,outside\n{counts}\n"), "{typed}");
    }
}

#[test]
fn flags_that_do_not_suit_a_count_are_refused() {
    solve(ROWS, "--degree 2 --count unit-circle --basis chebyshev").refuses("--count is only for rows of powers");
    solve(ROWS, "--degree 2 --count circle").refuses("unit-circle");
    for flag in ["--real", "--follow", "--no-polish", "--uncertainty 1e-9", "--tolerance 1e-9"] {
        solve(ROWS, &format!("--degree 2 --count unit-circle {flag}")).refuses("cannot be used with");
    }
}

#[test]
fn the_library_needs_one_triple_for_each_row_and_the_proof() {
    let count = |options: Options, counts: &mut [[i64; 3]]| {
        let wanted = Wanted::Counts { boundary: Boundary::UnitCircle, counts };
        Solver::new(options)?.run(Request::new(1, &[1.0, 2.0], wanted), &mut Report::default())
    };
    assert!(matches!(count(Options::default(), &mut [[0; 3]; 2]), Err(Error::LengthMismatch { rows: 1, room: 2 })));
    assert!(matches!(count(Options::default().polish(false), &mut [[0; 3]]), Err(Error::InvalidOption(_))));
}
