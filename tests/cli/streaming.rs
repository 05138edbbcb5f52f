//! Output does not depend on how the work is cut up.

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
