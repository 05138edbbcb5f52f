//! Limits, signals, names and disks that are not as one would wish.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};

use crate::support::*;

/// Runs the binary from a shell that has first run `setting`.
fn after(setting: &str, arguments: &str, folder: &Folder) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{setting}; exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_icosolve")]);
    command.current_dir(folder.path(""));
    command
}

/// Returns once so much has gone through the pipe that the output has been started.
fn started(mut command: Command) -> Child {
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all("1,-3,-5,15,4,-12\n".repeat(150_000).as_bytes()).unwrap();
    child
}

#[test]
fn a_cap_on_the_address_space_costs_threads_or_gives_a_message() {
    let folder = Folder::new();
    folder.run("generate real -n 600000 -o in.npy").exits(0);
    Run::of(after("ulimit -v 2000000", "solve in.npy -o out.npy --threads 128", &folder), b"")
        .exits(0)
        .says("600,000 rows");
    Run::of(after("ulimit -v 2000000", "bench --sizes 5e7 --device cpu", &folder), b"").refuses("lower --sizes");
}

#[test]
fn control_characters_reach_neither_the_terminal_nor_a_plot() {
    let name = "a\x1b[31m\u{9b}<&.csv";
    let folder = Folder::with(name, "n\x1b[2J,b,c,d,e,f,g\n1,2,3,4,5,6,7\n");
    fs::write(folder.path("b\x07\x1b.csv"), "1,2,3,4,5,6\n").unwrap();
    for arguments in [
        format!("solve {name} --columns z,b,c,d,e,f"),
        format!("solve {name} -o {name}"),
        format!("solve --{name}"),
        format!("radicals --file {name}"),
        "bench --input b\x07\x1b.csv --sizes 10 --device cpu --method agm --plot out.svg".into(),
    ] {
        let Run { stdout, stderr, .. } = folder.run(&arguments);
        assert!(
            !(stdout.clone() + &stderr).contains(['\x1b', '\x07', '\u{9b}']),
            "{arguments:?}: {stdout:?} {stderr:?}"
        );
    }
    let plot = String::from_utf8(folder.read("out.svg")).unwrap();
    assert!(plot.contains("b\\u0007\\u001b.csv") && !plot.contains(['\x1b', '\x07']));
}

#[test]
fn a_name_that_promises_another_format_is_refused_or_remarked_on() {
    for extension in ["jsonl", "arrow", "PNG", "parquet", "xml.gz"] {
        run(&format!("solve --poly x-1 -o out.{extension}")).refuses("use .npy or .csv");
    }
    run("solve --poly x-1 -o out.roots --report out.yaml").exits(0).says("written as CSV").says("written as JSON");
}

#[test]
fn a_result_that_cannot_be_renamed_is_kept_and_named() {
    let folder = Folder::new();
    let child = started(folder.command("solve -o out.csv"));
    fs::create_dir(folder.path("out.csv")).unwrap();
    let output = child.wait_with_output().unwrap();
    let kept = folder.names().remove(0);
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains(&format!("{kept}, so rename"))
    );
    assert_eq!(folder.read(&kept).iter().filter(|&&byte| byte == b'\n').count(), 150_001);
}

#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let folder = Folder::new();
    let child = started(after("trap '' INT", "solve -o out.npy", &folder));
    Command::new("sh").args(["-c", &format!("kill -INT {}; sleep 0.2", child.id())]).status().unwrap();
    assert_eq!((child.wait_with_output().unwrap().status.code(), folder.names()), (Some(0), vec!["out.npy".into()]));
}

#[test]
fn names_that_differ_in_case_are_two_files_on_a_disk_that_tells_them_apart() {
    let folder = Folder::new();
    folder.run("solve --poly x-1 -o out --report OUT").exits(0);
    assert_eq!(folder.names(), ["OUT", "out"]);
}
