//! Tables as common tools lay them out are read as meant, or get a warning or refusal whose advice works.

use std::path::Path;

use icosolve::Complex64;
use serde_json::json;

use crate::advice::advice;
use crate::support::*;

/// Whether each row of `roots` multiplies out to a multiple of its row of `meant`.
fn are_roots_of(roots: &[Vec<Complex64>], meant: &[Vec<Complex64>]) -> bool {
    let fits = |(roots, row): (&Vec<Complex64>, &Vec<Complex64>)| {
        let mut product = vec![row[0]];
        // The same product without cancellation, which bounds the rounding in multiplying out.
        let mut sizes = vec![row[0].norm()];
        for root in roots.iter().filter(|root| !root.is_infinite()) {
            product.push(Complex64::ZERO);
            sizes.push(0.0);
            for k in (1..product.len()).rev() {
                product[k] = product[k] - product[k - 1] * root;
                sizes[k] += sizes[k - 1] * root.norm();
            }
        }
        let is_near = |k: usize| {
            let rounding = row.len() as f64 * f64::EPSILON * sizes[k];
            let allowed = if row[k] == Complex64::ZERO { rounding.max(1e-9) } else { 1e-9 * row[k].norm() };
            (product[k] - row[k]).norm() < allowed
        };
        product.len() == row.len() && (0..row.len()).all(is_near)
    };
    roots.len() == meant.len() && roots.iter().zip(meant).all(fits)
}

fn rows(text: &str) -> Vec<Vec<Complex64>> {
    text.split_terminator(';').map(|row| row.split_whitespace().map(|term| term.parse().unwrap()).collect()).collect()
}

/// Follows every piece of advice to its end. Each must be accepted, and this returns those that give `meant`.
fn follow(folder: &Folder, command: &str, meant: &[Vec<Complex64>]) -> Vec<String> {
    let run = folder.run(command);
    if run.status != 2 && !run.stderr.contains("warning") {
        return are_roots_of(&run.exits(0).roots(), meant).then(|| command.to_owned()).into_iter().collect();
    }
    assert!(!advice(&run).is_empty() && command.len() < 100, "{command}: {}", run.stderr);
    advice(&run).iter().flat_map(|flags| follow(folder, &format!("{command} {flags}"), meant)).collect()
}

#[test]
fn each_listed_file_gives_the_rows_meant_or_a_refusal_that_names_the_cause() {
    for line in project_file("tests/cases/files/index.tsv").lines().skip(1) {
        let [name, flags, meant, word] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let content =
            std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/files").join(name)).unwrap();
        let run = Folder::with(name, content).run(&format!("solve {name} {flags}"));
        assert!(!run.stderr.contains('\x1b'), "{name}");
        if let Some(word) = word.strip_prefix('~').filter(|_| run.status != 2 && run.stderr.contains("warning")) {
            run.exits(0).says(word);
        } else if run.status == 2 && !word.is_empty() {
            run.says(word.trim_start_matches('~'));
        } else {
            assert!(run.status == 0 && are_roots_of(&run.roots(), &rows(meant)), "{name}: {}", run.stderr);
        }
    }
}

const MEANT: &str = "1 -3 -5 15 4 -12; 2 -1 10 -5 8 -4";

/// `{a}` and `{b}` stand for the two rows with commas, and `{A}` and `{B}` for them with spaces.
fn filled(template: &str) -> String {
    let spelled = |row: usize, separator| SAMPLE[row].map(|term| term.to_string()).join(separator);
    let rows = [("{a}", spelled(0, ",")), ("{b}", spelled(1, ",")), ("{A}", spelled(0, " ")), ("{B}", spelled(1, " "))];
    rows.iter().fold(template.into(), |text, (mark, row)| text.replace(mark, row))
}

#[test]
fn layouts_that_have_one_reading_are_read() {
    for (template, flags) in [
        (",,a,b,c,d,e,f\n7,1,{a}\n7,2,{b}\n", ""),
        (",5,4,3,2,1,0\n0,{a}\n1,{b}\n", ""),
        (",1,2,3,4,5,6\nx,{a}\ny,{b}\n", ""),
        ("kind,c,c,c,c,c,c\npower,0,1,2,3,4,5\nid,,,,,,\nx,{a}\ny,{b}\n", "--columns 2-7"),
        ("c,c,c,c,c,c\n0,1,2,3,4,5\n{a}\n{b}\n", ""),
        (",c,c,c,c,c,c\n,a,b,c,d,e,f\n0,{a}\n1,{b}\n", ""),
        ("a,b,c,d,e,f\n{a}\n\u{feff}a,b,c,d,e,f\n{b}\n", ""),
        ("lead,b,c,d,e,const\n{a}\n{b}\n", ""),
        ("x5,x4,x3,x2,x,c\n{a}\n{b}\n", ""),
        ("Roots of the run for today\n{A}\n{B}\n", ""),
        ("# index of the first two quintics\n{A}\n{B}\n", ""),
        ("# a0*x^5 + a1*x^4 + a2*x^3 + a3*x^2 + a4*x + a5\n{A}\n{B}\n", ""),
        ("alpha beta gamma delta eps zeta\n1 {A}\n2 {B}\n", ""),
        ("a b c d e f\n=== === === === === ===\n{A}\n{B}\n=== === === === === ===\n", ""),
        ("+--+--+\n|a|b|c|d|e|f|\n|:-|--|--|--|--|-:|\n|1|-3|-5|15|4|-12|\n|2|-1|10|-5|8|-4|\n+--+--+\n", ""),
        ("Fit\n2 6\n{A}\n{B}\n", ""),
        ("```csv\n{a}\n{b}\n```\n", ""),
        ("A = [{A};\n{B}];\n", ""),
        ("2×6 Matrix{Float64}:\n 1.0e+03 *\n{A}\n{B}\n", ""),
        (",,c,c,c,c,c,c\n,,a,b,c,d,e,f\ng,k,,,,,,\n1,1,{a}\n1,2,{b}\n", ""),
        ("   0 1 2 3 4 5\nT\n10 {A}\n20 {B}\n", "--columns 2-7"),
        ("({a})\n({b})\n", ""),
        ("[[{A}]\n [{B}]]\n", ""),
        ("[\n  [{a}],\n  [{b}]\n]\n", ""),
        ("{{a}}\n{{b}} # last\n", ""),
        ("1/2,-3/2,-5/2,15/2,2,-6\n2//3,-1//3,10//3,-5//3,8//3,-4//3\n", ""),
        ("0.1+101 -0.3+101 -0.5+101 1.5+101 0.4+101 -1.2+101\n2*I -I 10*I -5*I 8*I -4*I\n", ""),
        ("note,a,b,c,d,e,f\r\n\"say \"\"hi\"\"\r\n\r\n# 1,2,3,4,5,6\",{a}\r\n\"x\",{b}\r\n", "--columns 2-7"),
        ("# an \"open quote\n{a}\n# and \" another\n{b}\n", ""),
        ("#ff0000,{a}\n#00ff00,{b}\n", "--columns 2-7"),
        (",a,b,c,d,e,f\n0,{a}\n#1,9,9,9,9,9,9\n2,{b}\n", ""),
        ("Alpha beta gamma delta eps zeta\n1 {A}\n2 {B}\n", ""),
        ("# T, in, out, on, off, to, from\n7,{a}\n9,{b}\n", "--columns in,out,on,off,to,from"),
        ("T x^5 x^4 x^3 x^2 x 1\n7 {A}\n9 {B}\n", "--columns x^5,x^4,x^3,x^2,x,1"),
        ("x^5,x^4,x^3,x^2,x,\n{a}\n{b}\n", ""),
        ("c1,c2,c3,c4,c5,const\n{a}\n{b}\n", ""),
        ("b5,a4,a3,a2,a1,a0\n{a}\n{b}\n", ""),
        ("sigma,tau,rho,se,phi,var\n{a}\n{b}\n", ""),
        ("a,b,c,d,e,f\n<dbl>,<dbl>,<int>,<int>,<dbl>,<dbl>\n{a}\n{b}\n", ""),
        ("x,{a}\n# y,9,9,9,9,9,9\nz,{b}\n", "--columns 2-7"),
    ] {
        let run = solve(filled(template), flags);
        assert!(run.status == 0 && are_roots_of(&run.roots(), &rows(MEANT)), "{template}: {}", run.stderr);
    }
}

#[test]
fn all_advice_is_accepted_and_leads_to_the_rows_meant() {
    for (template, first) in [
        ("0.5,{a}\n0.7,{b}\n", "--columns 2-7"),
        ("{a},x\n{b},y\n", "--columns 1-6"),
        ("i,j,a,b,c,d,e,f,weight\n1,1,{a},5\n1,2,{b},5\n", "--columns 3-8"),
        ("mass,radius,temp,x,y,z,c5,c4,c3,c2,c1,c0\n{b},{a}\n{a},{b}\n", "--columns 7-12"),
        ("a2,a0,a1,a5,a4,a3\n15,-12,4,1,-3,-5\n-5,-4,8,2,-1,10\n", "--columns 4-6,1,3,2"),
        (
            "r5,r4,r3,r2,r1,r0,i5,i4,i3,i2,i1,i0\n{a},0,0,0,0,0,0\n{b},0,0,0,0,0,0\n",
            "--columns 1,7,2,8,3,9,4,10,5,11,6,12",
        ),
        ("id,c0,c1,c2,c3,c4,c5\n7,-12,4,15,-5,-3,1\n9,-4,8,-5,10,-1,2\n", "--columns 2-7 --order ascending"),
        ("# c + b x + a x^2 + d x^3\n-12,4,15,-5,-3,1\n-4,8,-5,10,-1,2\n", "--order ascending"),
        ("b,a,c,d,e,f\n-3,1,-5,15,4,-12\n-1,2,10,-5,8,-4\n", "--columns 2,1,3-6"),
        ("   c5 c4 c3 c2 c1 c0\n10 {A}\n20 {B}\n", "--columns 2-7"),
        ("1 & -3 & -5 & 15 & 4 & -12 \\\\\n2 & -1 & 10 & -5 & 8 & -4 \\\\\n", "--columns 1,3,5,7,9,11"),
        ("5,4,3,2,1,0\n{a}\n{b}\n", "--header"),
        ("1,2,3,4,5,6\n{a}\n{b}\n", "--header"),
        ("2020,2025,2030,2035,2040,2045\n{a}\n{b}\n", "--header"),
        ("1,2,3,4,5,6\n1.0,-3.0,-5.0,15.0,4.0,-12.0\n2.0,-1.0,10.0,-5.0,8.0,-4.0\n", "--header"),
    ] {
        let folder = Folder::with("in.csv", filled(template));
        let meant = rows(MEANT);
        let working = follow(&folder, "solve in.csv", &meant);
        assert_eq!(working.first(), Some(&format!("solve in.csv {first}")), "{template}");
    }
}

#[test]
fn a_suspicion_leaves_the_reading_as_it_is_and_names_the_other() {
    for (top, other) in [
        ("T,a,b,c,d,e", "--columns 2-6 --degree 4"),
        ("time,mass,x,y,z,w", "--columns 2-6 --degree 4"),
        ("f,e,d,c,b,a", "--columns 6,5,4,3,2,1"),
        ("offset,gain,k,m,n,p", "--order ascending"),
        ("# in ascending order of mass", "--order ascending"),
        ("# areas in m^2, volumes in m^3", "--order ascending"),
    ] {
        let folder = Folder::with("in.csv", filled(&format!("{top}\n{{a}}\n{{b}}\n")));
        let run = folder.run("solve in.csv --report report.json").exits(0).says("warning: in.csv: ");
        assert!(are_roots_of(&run.roots(), &rows(MEANT)) && advice(&run).contains(&other), "{}", run.stderr);
        assert_eq!(folder.json("report.json")["warnings"].as_array().unwrap().len(), 1);
        assert!(!follow(&folder, "solve in.csv", &rows(MEANT)).is_empty(), "{top}");
    }
}

#[test]
fn a_transposed_table_is_refused_at_once() {
    let line = |cell: fn(usize) -> String| (0..20_000).map(cell).collect::<Vec<_>>().join(",") + "\n";
    let started = std::time::Instant::now();
    let rows = line(|k| format!("{k}.5")).repeat(6);
    for header in [String::new(), line(|k| k.to_string()), line(|k| format!("run{k}"))] {
        solve(header + &rows, "").refuses("transpose");
    }
    assert!(started.elapsed().as_secs() < 10);
}

#[test]
fn the_closing_line_and_the_report_state_the_reading() {
    for (text, flags, words, keys) in [
        (
            "{a}",
            "",
            "1-6 are the coefficients of degree 5, highest",
            json!([5, [1, 2, 3, 4, 5, 6], "descending", false]),
        ),
        (
            "{a}",
            "--columns 3-6 --degree 1 --order ascending",
            "3-6 are the re,im pairs of degree 1, lowest",
            json!([1, [3, 4, 5, 6], "ascending", true]),
        ),
        ("1,x^3\n1,2", "", "degree 3, lowest power first, for the powers 0,3", json!([3, [1, 2], "ascending", false])),
    ] {
        let folder = Folder::with("in.csv", filled(text));
        folder.run(&format!("solve in.csv {flags} --report report.json")).exits(0).says(words);
        let report = folder.json("report.json");
        assert_eq!(json!(["degree", "columns", "order", "pairs"].map(|key| &report[key])), keys);
    }
}

#[test]
fn a_line_of_only_separators_between_rows_is_named_counted_and_stops_a_strict_run() {
    for separator in [",", "\t"] {
        let text = filled("a,b,c,d,e,f\n{a}\n,,,,,\n,,,,,\n{b}\n,,,,,\n").replace(',', separator);
        let folder = Folder::with("in.csv", text);
        let run = folder.run("solve in.csv --report report.json").exits(0).says("warning: in.csv: line 3");
        assert!(are_roots_of(&run.roots(), &rows(MEANT)) && folder.json("report.json")["skipped_lines"] == 2);
        assert_eq!(folder.run("solve in.csv --strict").exits(2).says("line 3").roots().len(), 1);
        folder.run("solve in.csv --strict --shard 1/2").exits(0);
        folder.run("solve in.csv --strict --shard 2/2").refuses("line 3");
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    for (text, cause) in [
        ("[{\"a\": 1, \"b\": 2}]", "JSON"),
        ("[\n  [\n    1,\n    2\n  ]\n]", "JSON"),
        ("1.0 0.0 0.0 0.0 -1.0\n-1.0\n2.0 0.0 0.0 0.0 -1.0\n-1.0\n", "wrapped"),
        ("   c4 c3 c2 c1 c0\n10 2 -3 4 7 -5\n20 3 1 -8 2 9\n", "--columns 2-6 --degree 4"),
        ("x**5 - 1\nx**5 - 2\n", "--poly"),
        ("BZh41AY&SY", "bzip2"),
    ] {
        solve(text, "").refuses(cause);
    }
    solve(format!("5000\n{}", filled("{a}\n").repeat(3000)), "").refuses("count 5000 rows, but 3000 follow");
    solve(filled("0,1,2,3,4,5\n{a}\n0,1,2,3,4,5\n{b}\n"), "--header").exits(1).says("line 3: it is the header again");
    solve(filled("\"stray,{a}\nx,{a}\n\"y\",{b}\n"), "--columns 2-7 --no-header").exits(1).says("3 rows");
}
