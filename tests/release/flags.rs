//! Every subcommand, flag and named value, and the exit statuses.

use crate::command::{Scratch, assert_close, numbers};

const ROOTS: [f64; 10] = [-2.0, 0.0, -1.0, 0.0, 1.0, 0.0, 2.0, 0.0, 3.0, 0.0];

#[test]
fn every_flag_of_solve_still_means_the_same() {
    let scratch = Scratch::new();
    scratch.write("monic.csv", "-3,-5,15,4,-12\n");
    scratch.write("rising.csv", "-12,4,15,-5,-3,1\n");
    scratch.write("named.csv", "run,a,b,c,d,e,f\n7,1,-3,-5,15,4,-12\n");
    scratch.write("numbered.csv", "0,1,2,3,4,5\n1,-3,-5,15,4,-12\n");
    scratch.write("hashed.csv", "#1,1,-3,-5,15,4,-12\n");
    scratch.write("pairs.csv", "1,0,-3,0,-5,0,15,0,4,0,-12,0\n");
    let mut all = vec![
        "",
        "-",
        "rows.csv -o -",
        "rows.csv --output - --report report.json --strict --tolerance 1e-15 --threads 3",
        "rows.csv --method iteration --device auto --order descending --no-header",
        "rows.csv --method theta --device cpu",
        "rows.csv --method agm",
        "rows.csv --method aberth",
        "rows.csv --shard 1/2",
        "monic.csv --monic",
        "rising.csv --order ascending",
        "named.csv --columns 2-7",
        "named.csv --columns a,b,c,d,e,f",
        "numbered.csv --header",
        "hashed.csv --no-comments --columns 2,3,4-7",
        "pairs.csv",
        "--poly -(x^2-1)(x**2-4)(x-3)=0",
    ];
    if std::env::var_os("ICOSOLVE_SKIP_GPU_TESTS").is_none() {
        all.extend(["rows.csv --device gpu", "rows.csv --adapter via"]);
    }
    for flags in all {
        assert_close(&numbers(&scratch.output(&format!("solve {flags}")))[..10], &ROOTS);
    }
    let raw = numbers(&scratch.output("solve rows.csv --no-polish --shard 1/2"));
    assert!(raw.iter().zip(ROOTS).all(|(found, exact)| (found - exact).abs() < 1e-3), "{raw:?}");
    let inside = numbers(&scratch.output("solve rows.csv --real --between -1 2"));
    assert_close(&inside[..5], &[-1.0, 1.0, 2.0, f64::NAN, f64::NAN]);
}

#[test]
fn every_flag_of_the_other_subcommands_is_still_taken() {
    let mut all: Vec<String> = [
        "--version",
        "-V",
        "--help",
        "-h",
        "help solve",
        "man",
        "devices",
        "generate real --rows 1_000 --seed 3 --output out.npy",
        "generate lens -n 1e1 -o out.csv",
        "bench --json --plot plot.svg --family lens --sizes 10,20 --method iteration,theta,agm,aberth --device cpu",
        "bench --input rows.csv --sizes 10 --method agm --device cpu --threads 1",
        "explain x^5-x-1",
        "explain --poly x^5-x-1 --json",
        "radicals --poly x^5-2",
        "radicals --file polynomials.txt --threads 2",
        "basins --size 8x6 --output out.png --labels labels.npy --device cpu --threads 1 --supersample 1",
        "basins --size 8x6 -o out.png --view plane --center 0.3,0.1 --zoom 2 --poly x^5-x-1",
        "basins --size 8x6 -o out.png --view sphere --rotate 25,20,5 --brioschi 0.1+0.2i",
        "basins --size 8x6 -o out.png --map newton --poly x^3-1",
    ]
    .map(String::from)
    .into();
    all.extend(["f11", "f19", "f29"].map(|map| format!("basins --size 8x6 -o out.png --map {map}")));
    all.extend(
        ["jewel", "ember", "lagoon", "colorblind", "ink"]
            .map(|palette| format!("basins --size 8x6 -o out.png --palette {palette}")),
    );
    all.extend(["text", "latex", "sympy", "json"].map(|format| format!("radicals x^2-2 --format {format}")));
    all.extend(["bash", "zsh", "fish", "elvish", "powershell"].map(|shell| format!("completions {shell}")));
    if std::env::var_os("ICOSOLVE_SKIP_GPU_TESTS").is_none() {
        all.extend(
            ["bench --sizes 10 --method agm", "basins --size 8x6 -o out.png"].map(|on| format!("{on} --adapter via")),
        );
    }
    let scratch = Scratch::new();
    all.iter().for_each(|arguments| drop(scratch.output(arguments)));
}

#[test]
fn exit_statuses_tell_complete_from_incomplete_from_failed() {
    let scratch = Scratch::new();
    scratch.write("unreadable.txt", "x^2 - 2\nx +\n");
    for (arguments, status) in [
        ("solve rows.csv", 0),
        ("solve bad.csv", 1),
        ("solve bad.csv --real", 1),
        ("solve bad.csv --strict", 2),
        ("solve missing.csv", 2),
        ("solve rows.csv --no-such-flag", 2),
        ("solve rows.csv --tolerance 1", 2),
        ("solve rows.csv --adapter no-such-adapter", 2),
        ("solve --poly x+", 2),
        ("radicals x^5-x-1", 0),
        ("radicals --file unreadable.txt", 1),
        ("radicals x+", 2),
    ] {
        assert_eq!(scratch.run(arguments).0, status, "{arguments}");
    }
}

#[cfg(unix)]
#[test]
fn a_request_to_terminate_gives_the_status_143() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_icosolve"));
    let mut child =
        command.args(["solve", "-o", "out.npy"]).current_dir(&folder).stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // Once this much has gone through the pipe, the run is under way.
    input.write_all("1,-3,-5,15,4,-12\n".repeat(300_000).as_bytes()).unwrap();
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(143));
}
