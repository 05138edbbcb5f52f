//! Runs the binary in a scratch folder and judges what it prints.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use icosolve::Complex64;

pub const ICOSAHEDRAL: [&str; 3] = ["iteration", "theta", "agm"];

/// Tests of the shaders fail without an adapter, unless this setting skips them.
pub fn gpu_is_skipped() -> bool {
    std::env::var_os("ICOSOLVE_SKIP_GPU_TESTS").is_some()
}

pub fn devices() -> &'static [&'static str] {
    if gpu_is_skipped() { &["cpu"] } else { &["cpu", "gpu"] }
}

pub fn project_file(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        fs::write(folder.path(name), content).unwrap();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<_> =
            fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Arguments are split at spaces, except between single quotes.
    pub fn command(&self, arguments: &str) -> Command {
        // An emulator, when the binary is for another processor.
        let runner = std::env::var("ICOSOLVE_TEST_RUNNER").unwrap_or_default();
        let mut words = runner.split_whitespace().chain([env!("CARGO_BIN_EXE_icosolve")]);
        let mut command = Command::new(words.next().unwrap());
        command.args(words);
        for (index, piece) in arguments.split('\'').enumerate() {
            if index % 2 == 1 {
                command.arg(piece)
            } else {
                command.args(piece.split_whitespace())
            };
        }
        command.current_dir(&self.0);
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(self.command(arguments), b"")
    }
}

impl Run {
    pub fn of(command: Command, stdin: &[u8]) -> Self {
        let output = assert_cmd::Command::from_std(command).write_stdin(stdin).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code().unwrap_or(-1), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "expected {words:?} in {:?}", self.stderr);
        self
    }

    #[track_caller]
    pub fn refuses(self, words: &str) {
        self.exits(2).says(words);
    }

    pub fn roots(&self) -> Vec<Vec<Complex64>> {
        complex_table(&self.stdout)
    }
}

pub fn run(arguments: &str) -> Run {
    Folder::new().run(arguments)
}

/// Solves `content` as the file `in.csv`.
pub fn solve(content: impl AsRef<[u8]>, flags: &str) -> Run {
    Folder::with("in.csv", content).run(&format!("solve in.csv {flags}"))
}

pub fn table(csv: &str) -> Vec<Vec<f64>> {
    csv.lines().skip(1).map(|line| line.split(',').map(|field| field.parse().unwrap()).collect()).collect()
}

pub fn complex_table(csv: &str) -> Vec<Vec<Complex64>> {
    table(csv).iter().map(|row| row.chunks(2).map(|pair| Complex64::new(pair[0], pair[1])).collect()).collect()
}

/// The worst relative error under the best one-to-one pairing.
pub fn pairing_error(found: &[Complex64], exact: &[Complex64]) -> f64 {
    assert_eq!(found.len(), exact.len());
    let error = |(a, b): (&Complex64, &Complex64)| {
        if a == b {
            0.0
        } else {
            Some((a - b).norm() / b.norm()).filter(|error| !error.is_nan()).unwrap_or(f64::INFINITY)
        }
    };
    let table: Vec<Vec<f64>> = found.iter().map(|a| exact.iter().map(|b| error((a, b))).collect()).collect();
    let pairs_off = |limit: f64| {
        let mut owners = vec![None; exact.len()];
        (0..found.len()).all(|root| claim(&table, limit, root, &mut owners, &mut vec![false; exact.len()]))
    };
    let mut limits = [table.concat(), vec![0.0]].concat();
    limits.sort_by(f64::total_cmp);
    limits[limits.partition_point(|&limit| !pairs_off(limit))]
}

/// Finds `root` a partner within the limit, by moving others on if need be.
fn claim(errors: &[Vec<f64>], limit: f64, root: usize, owners: &mut [Option<usize>], tried: &mut [bool]) -> bool {
    (0..owners.len()).any(|partner| {
        let is_open = errors[root][partner] <= limit && !std::mem::replace(&mut tried[partner], true);
        let is_won = is_open && owners[partner].is_none_or(|owner| claim(errors, limit, owner, owners, tried));
        owners[partner] = if is_won { Some(root) } else { owners[partner] };
        is_won
    })
}

#[track_caller]
pub fn assert_roots(found: &[Vec<Complex64>], exact: &[Vec<Complex64>], tolerance: f64) {
    assert_eq!(found.len(), exact.len());
    for (row, (found, exact)) in found.iter().zip(exact).enumerate() {
        assert!(pairing_error(found, exact) <= tolerance, "row {row}: {found:?} is not {exact:?}");
    }
}

/// Two quintics with small whole coefficients, and their roots.
pub const SAMPLE: [[i32; 6]; 2] = [[1, -3, -5, 15, 4, -12], [2, -1, 10, -5, 8, -4]];

pub fn sample_roots() -> Vec<Vec<Complex64>> {
    let imaginary = [-2.0, -1.0, 1.0, 2.0].map(|im| Complex64::new(0.0, im));
    vec![[-2.0, -1.0, 1.0, 2.0, 3.0].map(Complex64::from).to_vec(), [&imaginary[..], &[0.5.into()]].concat()]
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
