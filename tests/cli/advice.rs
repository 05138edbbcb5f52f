//! Every fix that a message offers is accepted when it is followed.

use std::fs;
use std::path::Path;

use crate::support::*;

/// A refusal may lead to a question about the header, and that to one about the order.
const MAX_STEPS: usize = 3;

/// The flags of each reading that a refusal or warning lists.
pub fn advice(run: &Run) -> Vec<&str> {
    run.stderr.lines().filter_map(|line| Some(line.strip_prefix("  ")?.split_once("  if ")?.0)).collect()
}

/// The flags after a user has done as the message says.
fn amended(flags: &str, offered: &str, message: &str) -> String {
    let is_of_columns = |name: &str| ["columns", "degree", "monic"].contains(&name);
    let offers_columns = ["--columns", "--degree", "--monic"].iter().any(|flag| offered.contains(flag));
    let replaces_columns = offers_columns && message.contains("in place of the flags that you gave for the columns");
    let is_kept = |flag: &&str| {
        let name = flag.split_whitespace().next().unwrap_or_default();
        let is_replaced = offered.contains(&format!("--{name}")) || replaces_columns && is_of_columns(name);
        !is_replaced
    };
    let kept: String = flags.split("--").skip(1).filter(is_kept).map(|flag| format!("--{flag} ")).collect();
    kept + offered
}

/// Follows each piece of advice in `run` until no more is given, and returns those last runs. None may be a refusal.
pub fn readings_offered(folder: &Folder, file: &str, flags: &str, run: &Run) -> Vec<Run> {
    follow(folder, file, flags, run, MAX_STEPS)
}

fn follow(folder: &Folder, file: &str, flags: &str, run: &Run, steps_left: usize) -> Vec<Run> {
    let mut ends = Vec::new();
    for offered in advice(run) {
        let flags = amended(flags, offered, &run.stderr);
        let next = folder.run(&format!("solve {file} {flags}"));
        let context = format!("{file} {flags:.200}, after {:.600}\ngave {:.600}", run.stderr, next.stderr);
        if advice(&next).is_empty() {
            assert!(next.status != 2, "{context}");
            ends.push(next);
        } else {
            assert!(steps_left > 1, "the advice does not end: {context}");
            ends.extend(follow(folder, file, &flags, &next, steps_left - 1));
        }
    }
    ends
}

#[test]
fn the_flags_offered_for_any_listed_file_are_accepted() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/files");
    let mut followed = 0;
    for line in project_file("tests/cases/files/index.tsv").lines().skip(1) {
        let name = line.split('\t').next().unwrap();
        let folder = Folder::with(name, fs::read(cases.join(name)).unwrap());
        for flags in ["", "--degree 2", "--degree 300", "--monic", "--columns 1-3", "--order ascending"] {
            let run = folder.run(&format!("solve {name} {flags}"));
            followed += readings_offered(&folder, name, flags, &run).len();
        }
    }
    assert!(followed > 100, "{followed}");
}

#[test]
fn the_flags_offered_for_any_width_are_accepted() {
    for width in [2, 3, 5, 7, 10, 12, 13, 22, 257, 1024] {
        let row = format!("1.5{},-2", ",0".repeat(width - 2));
        let folder = Folder::with("in.csv", row);
        let run = folder.run("solve in.csv");
        assert!(!readings_offered(&folder, "in.csv", "", &run).is_empty(), "{width}: {}", run.stderr);
    }
}

#[test]
fn a_fix_that_a_sentence_offers_is_accepted() {
    let folder = Folder::with("in.csv", "a,a,b,c,d,e\n1,0,0,0,-1,-1\n");
    fs::write(folder.path("pairs.csv"), "2020,-100\n2021,60\n2022,70\n").unwrap();
    for (refused, fix, amended) in [
        ("solve x^2-2", "--poly 'x^2-2'", "solve --poly 'x^2-2'"),
        ("solve in.csv --follow --shard 1/2", "drop --shard", "solve in.csv --follow"),
        ("solve in.csv --columns a,a,b,c,d,e", "use positions", "solve in.csv --columns 1-6"),
        ("solve pairs.csv", "--columns 2.", "solve pairs.csv --columns 2"),
        ("solve --poly x^3-2 --degree 2", "drop --degree", "solve --poly x^3-2"),
        ("solve --poly Polynomial([6,-5,1]) --order descending", "drop --order", "solve --poly Polynomial([6,-5,1])"),
        ("generate lens --degree 3 -n 1", "drop --degree", "generate lens -n 1"),
        ("generate lens --degree 3 -n 1", "such as real", "generate real --degree 3 -n 1"),
    ] {
        folder.run(refused).refuses(fix);
        folder.run(amended).exits(0);
    }
}
