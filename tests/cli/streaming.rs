//! Output does not depend on how the work is cut up.

use std::io::Read;
use std::process::Stdio;

use crate::support::*;

#[test]
fn threads_formats_pipes_and_shards_all_give_the_same_bytes() {
    let folder = Folder::new();
    for name in ["in.npy", "in.csv", "in.csv.gz", "in.npy.gz"] {
        folder.run(&format!("generate planet -n 10007 --seed 3 -o {name}")).exits(0);
    }
    let whole = folder.run("solve in.npy --threads 1").exits(0).stdout;
    assert_eq!(whole.lines().count(), 10008);
    for name in folder.names() {
        assert!(folder.run(&format!("solve {name} --threads 5")).exits(0).stdout == whole, "{name}");
        assert!(Run::of(folder.command("solve -"), &folder.read(&name)).exits(0).stdout == whole, "{name}");
        let parts = [1, 2, 3].map(|part| folder.run(&format!("solve {name} --shard {part}/3")).exits(0).stdout);
        assert!(parts.concat() == whole && parts.iter().all(|part| part.lines().count() > 3300), "{name}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    folder.run("generate real -n 30000 -o in.csv").exits(0);
    let mut child = folder.command("solve in.csv").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn shards_keep_line_numbers_and_may_be_empty() {
    let text = "a,b,c,d,e,f\n1,2,3,4,5,6\n\n1,x,3,4,5,6\n";
    solve(text, "--shard 2/2").exits(1).says("line 4");
    assert_eq!(solve(text, "--shard 2/9").exits(0).stdout, "");
    solve(text, "--shard 0/2").refuses("from 1 to N");
    Run::of(Folder::new().command("solve --shard 1/2"), text.as_bytes()).refuses("needs a file");
}

#[test]
fn a_seed_decides_the_generated_rows() {
    let rows = |seed: u32| run(&format!("generate lens -n 3 --seed {seed}")).exits(0).stdout;
    assert_eq!((rows(1) == rows(1), rows(1) == rows(2), rows(1).lines().count()), (true, false, 4));
}

#[test]
fn followed_roots_move_smoothly_across_chunks_on_any_number_of_threads() {
    let row = |step: u32| {
        let k = f64::from(step) / 50.0;
        if step == 5000 { "nan,0,0,0,0,0\n".into() } else { format!("1,9,30,{},{},{}\n", 40.0 + k, 20.0 + k, 3.0 * k) }
    };
    let folder = Folder::with("in.csv", (0..=10_000).map(row).collect::<String>());
    let longest_step = |run: &Run| {
        let rows: Vec<_> = run.roots().into_iter().filter(|row| !row[0].is_nan()).collect();
        rows.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]).map(|(a, b)| (a - b).norm())).fold(0.0, f64::max)
    };
    let sorted = folder.run("solve in.csv").exits(1);
    let followed = folder.run("solve in.csv --follow --threads 1").exits(1);
    assert!(longest_step(&sorted) > 2.0 && longest_step(&followed) < 0.25);
    assert!(
        sorted
            .roots()
            .iter()
            .zip(followed.roots())
            .take(5000)
            .all(|(sorted, followed)| sorted.iter().all(|root| followed.contains(root)))
    );
    assert!(folder.run("solve in.csv --follow --threads 3").stdout == followed.stdout);
    folder.run("solve in.csv --follow --shard 1/2").refuses("across shards");
}
