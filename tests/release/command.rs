//! Runs the binary in a scratch folder that holds a few small inputs.

use std::fs;
use std::process::Command;

/// (x^2 - 1)(x^2 - 4)(x - 3), and x^2 (2x - 1).
const ROWS: &str = "1,-3,-5,15,4,-12\n0,0,2,-1,0,0\n";

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        scratch.write("rows.csv", ROWS);
        scratch.write("bad.csv", &format!("{ROWS}0,0,0,0,0,0\n"));
        scratch.write("polynomials.txt", "x^5 - 2\nx^2 - 2\n");
        scratch
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// The exit status, standard output and standard error. Standard input holds the rows of `rows.csv`.
    pub fn run(&self, arguments: &str) -> (i32, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_icosolve"));
        command.args(arguments.split_whitespace()).current_dir(&self.0).env("NODEVICE_SELECT", "1");
        let output = assert_cmd::Command::from_std(command).write_stdin(ROWS).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }

    /// Standard output of a command that must succeed.
    #[track_caller]
    pub fn output(&self, arguments: &str) -> String {
        let (status, output, messages) = self.run(arguments);
        assert_eq!(status, 0, "{arguments}: {messages}");
        output
    }
}

/// The numbers in a CSV table below its header.
pub fn numbers(table: &str) -> Vec<f64> {
    table.lines().skip(1).flat_map(|line| line.split(',')).map(|field| field.parse().unwrap()).collect()
}

#[track_caller]
pub fn assert_close(found: &[f64], exact: &[f64]) {
    let is_close =
        |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= 1e-12 * b.abs().min(1e300) || a.is_nan() && b.is_nan();
    assert!(found.len() == exact.len() && found.iter().zip(exact).all(is_close), "{found:?} is not {exact:?}");
}
