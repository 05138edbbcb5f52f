//! The output appears whole or not at all, and the input is safe.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::sync::Arc;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::support::*;

fn folder_with_earlier_output() -> Folder {
    let folder = Folder::with("out.npy", "earlier");
    folder.run("generate real -n 30000 -o in.csv").exits(0);
    folder
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    assert_eq!((folder.names(), folder.read("out.npy")), (vec!["in.csv".into(), "out.npy".into()], b"earlier".into()));
}

#[test]
fn running_out_of_room_leaves_the_earlier_file() {
    let folder = folder_with_earlier_output();
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -f 500; exec \"$0\" solve in.csv -o out.npy", env!("CARGO_BIN_EXE_icosolve")]);
    limited.current_dir(folder.path(""));
    Run::of(limited, b"").refuses("make room");
    folder.run("solve in.csv -o /dev/full").refuses("No space left");
    folder.run("solve in.csv -o out.npy --report /dev/full").refuses("No space left");
    folder.run("solve in.csv -o out.npy --report nowhere/report.json").refuses("folder does not exist");
    assert_untouched(&folder);
}

#[test]
fn a_truncated_input_leaves_the_earlier_file() {
    let folder = folder_with_earlier_output();
    let packed = gzip(&folder.read("in.csv"));
    Run::of(folder.command("solve -o out.npy"), &packed[..packed.len() - 1000]).refuses("truncated");
    assert_untouched(&folder);
}

#[test]
fn ctrl_c_and_termination_leave_the_earlier_file() {
    for (signal, status) in [(SIGINT, 130), (SIGTERM, 143)] {
        // A background job ignores Ctrl-C and so would the child, whereas a handler is not handed down.
        signal_hook::flag::register_conditional_default(signal, Arc::new(true.into())).unwrap();
        let folder = folder_with_earlier_output();
        let mut child = folder.command("solve -o out.npy").stdin(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        // Once this much has gone through the pipe, the output has been started.
        input.write_all(&folder.read("in.csv")).unwrap();
        assert_eq!(folder.names().len(), 3);
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(status));
        assert_untouched(&folder);
    }
}

#[test]
fn the_input_is_never_overwritten_under_any_name() {
    let folder = Folder::with("in.csv", "1,2,3,4,5,6\n");
    fs::hard_link(folder.path("in.csv"), folder.path("hard.csv")).unwrap();
    std::os::unix::fs::symlink("in.csv", folder.path("soft.csv")).unwrap();
    for flags in ["-o in.csv", "-o ./in.csv", "-o hard.csv", "-o soft.csv", "--report in.csv"] {
        folder.run(&format!("solve in.csv {flags}")).refuses("never overwritten");
    }
    let redirected = folder.command("solve -o in.csv").stdin(fs::File::open(folder.path("in.csv")).unwrap()).output();
    assert_eq!(redirected.unwrap().status.code(), Some(2));
    folder.run("solve in.csv -o same --report ./same").refuses("two outputs");
    assert_eq!(folder.read("in.csv"), b"1,2,3,4,5,6\n");
}

#[test]
fn replacing_a_file_keeps_its_link_and_permissions() {
    let folder = Folder::with("private.csv", "earlier");
    fs::set_permissions(folder.path("private.csv"), fs::Permissions::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink("private.csv", folder.path("link.csv")).unwrap();
    folder.run("solve --poly x-1 -o link.csv").exits(0);
    assert!(folder.read("private.csv").starts_with(b"re1") && folder.path("link.csv").is_symlink());
    assert_eq!(fs::metadata(folder.path("private.csv")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_second_output_never_costs_the_first_in_silence() {
    let folder = Folder::with("in.csv", "1,2,3,4,5,6\n");
    let status_with_closed_pipe = |arguments| {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        folder.command(arguments).stdout(writer).output().unwrap().status.code()
    };
    assert_eq!(status_with_closed_pipe("solve in.csv -o out.csv --report -"), Some(0));
    assert!(folder.read("out.csv").starts_with(b"re1"));
    assert_eq!(status_with_closed_pipe("basins --size 400x400 -o out.png --labels /dev/stdout"), Some(2));
    let report = fs::File::create(folder.path("r.json")).unwrap();
    assert_eq!(folder.command("solve in.csv --report r.json").stdout(report).output().unwrap().status.code(), Some(2));
}

#[test]
fn dev_null_and_named_pipes_work() {
    let folder = folder_with_earlier_output();
    folder.run("solve in.csv -o /dev/null --report /dev/null").exits(0);
    folder.run("solve in.csv -o out.npy").exits(0);
    Command::new("mkfifo").args([folder.path("from.csv"), folder.path("to.npy")]).status().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| fs::write(folder.path("from.csv"), folder.read("in.csv")).unwrap());
        let received = scope.spawn(|| folder.read("to.npy"));
        folder.run("solve from.csv -o to.npy").exits(0);
        assert!(received.join().unwrap() == folder.read("out.npy"));
    });
}
