//! Degrees other than five, against FLINT's roots.

use icosolve::{Complex64, Error, Options, Solver};

use crate::support::*;

/// The rows of each degree as one file, with their roots.
fn cases() -> Vec<(usize, String, Vec<Vec<Complex64>>)> {
    let text = project_file("tests/cases/degrees.csv");
    let exact = project_file("tests/cases/degrees.roots.csv");
    let all: Vec<_> = text.lines().filter(|line| !line.starts_with('#')).zip(complex_table(&exact)).collect();
    let of_degree = |degree: usize| {
        let rows = all.iter().filter(|(_, roots)| roots.len() == degree);
        let (text, roots): (String, _) = rows.map(|(row, roots)| (format!("{row}\n"), roots.clone())).unzip();
        (degree, text, roots)
    };
    [1, 2, 3, 4, 6, 10, 20].map(of_degree).into()
}

#[test]
fn every_degree_matches_flint_in_all_roots_and_in_real_ones() {
    for (degree, rows, exact) in cases() {
        for (flags, tolerance) in [("", 1e-12), ("--method aberth", 1e-12), ("--tolerance 1e-15", 1e-15)] {
            assert_roots(&solve(&rows, &format!("--degree {degree} {flags}")).exits(0).roots(), &exact, tolerance);
        }
        if !gpu_is_skipped() {
            assert_roots(&solve(&rows, &format!("--degree {degree} --device gpu")).exits(0).roots(), &exact, 1e-12);
        }
        for (flags, low, high) in [("", f64::MIN, f64::MAX), ("--between -0.7 1.3", -0.7, 1.3)] {
            let found = table(&solve(&rows, &format!("--degree {degree} --real {flags}")).exits(0).stdout);
            for ((found, exact), row) in
                found.iter().zip(&exact).zip(rows.lines()).filter(|(_, row)| !row.contains('j'))
            {
                let inside: Vec<_> =
                    exact.iter().copied().filter(|root| root.im == 0.0 && (low..=high).contains(&root.re)).collect();
                let found: Vec<_> = found.iter().filter(|root| !root.is_nan()).map(Complex64::from).collect();
                assert!(pairing_error(&found, &inside) <= 1e-12, "{row}");
            }
        }
    }
}

#[test]
fn each_degrees_own_route_finds_the_roots_and_is_named() {
    for (family, degree) in
        (1..=20).flat_map(|degree| [("real", degree), ("complex", degree)]).chain([("triple-lens", 10)])
    {
        let folder = Folder::new();
        // The header names the powers, so the degree need not be given again.
        folder.run(&format!("generate {family} --degree {degree} -n 1000 -o in.csv")).exits(0);
        assert_eq!(folder.run("solve in.csv --report report.json").exits(0).roots()[999].len(), degree);
        let report = folder.json("report.json");
        let method = ["closed_form", "iteration", "aberth"][degree.clamp(4, 6) - 4];
        assert!(
            report["direct"].as_u64() >= Some(990) && report["method"] == method && report["degree"] == degree,
            "{report}"
        );
    }
}

#[test]
fn the_triple_lens_family_has_its_crowded_roots() {
    let folder = Folder::new();
    folder.run("generate triple-lens -n 3000 -o in.npy").exits(0);
    // A planet at the origin holds three roots close to it.
    let roots = folder.run("solve in.npy").exits(0).roots();
    assert!(roots.iter().filter(|row| row.iter().filter(|root| root.norm() < 0.2).count() >= 3).count() > 2700);
    folder.run("generate lens --degree 3 -n 1").refuses("only degree 5");
}

#[test]
fn a_file_states_its_degree_by_a_flag_a_shape_or_the_names_of_powers() {
    let exact = [[1.0, 2.0, 3.0].map(Complex64::from).to_vec()];
    for (text, flags) in [
        ("1 -6 11 -6 # a note", "--degree 3"),
        ("-6,11,-6", "--degree 3 --monic"),
        ("7;-6;11;-6;1", "--degree 3 --columns 2-5 --order ascending"),
        ("1,0,-6,0,11,0,-6,0", "--degree 3"),
        ("x^3,x^2,x,1\n1,-6,11,-6", ""),
        ("c0,c1,c2,c3\n-6,11,-6,1", "--order ascending"),
        ("1,x,x^2,x^3\n-6,11,-6,1", ""),
        ("x,x^3,1,x^2\n11,1,-6,-6", ""),
        ("3,2,1,0\n1,-6,11,-6", "--header"),
        ("id,a3,a2,a1,a0\n7,1,-6,11,-6", "--columns a3,a2,a1,a0"),
        ("a3_re,a3_im,a2_re,a2_im,a1_re,a1_im,a0_re,a0_im\n1,0,-6,0,11,0,-6,0", ""),
    ] {
        assert_roots(&solve(text, flags).exits(0).roots(), &exact, 1e-12);
    }
    solve("1,-6,11,-6", "").refuses("--degree 3");
    let twelve = "1,2,3,4,5,6,7,8,9,10,11,13";
    solve(twelve, "").exits(0).says("--degree 11");
    assert!(!solve(twelve, "--degree 5").stderr.contains("warning"));
    assert_eq!(["", "--degree 11"].map(|flags| solve(twelve, flags).exits(0).roots()[0].len()), [5, 11]);
    assert_eq!(
        ["x^2-1", "x^2-1 --degree 2", "x^9-1/3"]
            .map(|text| run(&format!("solve --poly {text}")).exits(0).roots()[0].len()),
        [5, 2, 9]
    );
}

#[test]
fn powers_that_a_header_leaves_out_are_zero() {
    for (text, flags, full) in [
        ("x^4,x^2,1\n1,-5,4", "", "1,0,-5,0,4"),
        ("const,z²,z⁴\n4,-5,1", "", "1,0,-5,0,4"),
        ("x^5,x^3,x\n1,-5,4", "", "1,0,-5,0,4,0"),
        ("c4,c2,c0\n1,-5,4", "", "1,0,-5,0,4"),
        ("c0,c2,c4\n4,-5,1", "--order ascending", "1,0,-5,0,4"),
        ("x^2,1\n-5,4", "--monic --degree 4", "1,0,-5,0,4"),
        ("re3,im3,re1,im1,re0,im0\n1,0,2,3,4,5", "", "1,0,2+3j,4+5j"),
    ] {
        let degree = format!("--degree {}", full.matches(',').count());
        assert_eq!(solve(text, flags).exits(0).stdout, solve(full, &degree).exits(0).stdout, "{text}");
    }
    solve("x^2500,x^20,x^15,x^10,x^5,1\n1,2,3,4,5,7", "").refuses("other powers");
    solve("x^4,x^2,1\n1,-5,4", "--order ascending").refuses("--order descending");
}

#[test]
fn what_no_route_takes_is_refused_with_the_limit_or_the_method() {
    solve("1,2,3", "--degree 1001").refuses("limit of 1000");
    solve(["1.5"; 2003].join(","), "--columns 1-2003").refuses("limit of 1000");
    solve("1,2,4", "--degree 2 --method theta").refuses("solves only quintics");
    let solver = Solver::new(Options::default()).unwrap();
    for (degree, terms) in [(0, 1), (1001, 1002), (3, 5), (usize::MAX, 0)] {
        assert!(matches!(solver.solve_degree(degree, &vec![1.0; terms], &mut []), Err(Error::InvalidOption(_))));
    }
}

#[test]
fn other_degrees_give_the_same_bytes_however_they_are_cut_up_and_can_be_timed() {
    let folder = Folder::new();
    for (family, degree) in [("sparse", 4), ("clustered", 7), ("sparse", 10)] {
        folder.run(&format!("generate {family} --degree {degree} -n 4500 -o in.npy")).exits(0);
        let parts =
            [1, 2, 3].map(|part| folder.run(&format!("solve in.npy --shard {part}/3 --threads 1")).exits(0).stdout);
        assert!(parts.concat() == folder.run("solve in.npy --threads 3").exits(0).stdout, "{family}");
    }
    assert!(folder.run("bench --degree 3 --sizes 100 --device cpu").exits(0).stdout.contains("closed_form"));
    assert!(folder.run("bench --input in.npy --sizes 100 --device cpu").exits(0).stdout.contains("degree 10"));
}

#[test]
fn above_degree_20_a_file_needs_the_flag_or_a_header_of_powers() {
    // x^30 - 1
    let row = format!("1,{}-1\n", "0,".repeat(29));
    let falling = (0..=30).rev().map(|power| format!("c{power}")).collect::<Vec<_>>().join(",");
    for (text, flags) in
        [(row.clone(), "--degree 30"), (format!("{falling}\n{row}"), ""), ("x^30,1\n1,-1\n".into(), "")]
    {
        let found = table(&solve(text, &format!("{flags} --real")).exits(0).says("of degree 30").stdout);
        assert!((found[0][0] + 1.0).abs() <= 1e-12 && (found[0][1] - 1.0).abs() <= 1e-12 && found[0][2].is_nan());
    }
    solve(&row, "").exits(2).says("--degree 30").says("transpose");
    let folder = Folder::new();
    folder.run("generate complex --degree 21 -n 700 -o in.npy").exits(0);
    folder.run("solve in.npy").refuses("--degree 21");
    let run_on =
        |threads: u32| folder.run(&format!("solve in.npy --degree 21 --threads {threads}")).exits(0).says("700 direct");
    assert!(run_on(1).stdout == run_on(3).stdout);
    if !gpu_is_skipped() {
        folder.run("solve in.npy --degree 21 --device gpu").refuses("the CPU must do the work");
    }
}

#[test]
fn a_cluster_thousands_of_digits_deep_is_resolved() {
    // The roots are 1 - 1e-1800 w, for each fifth root of unity w.
    let found = run("solve --poly (x-1)^5+1e-9000").exits(0).roots();
    assert!(found[0].iter().all(|root| root.re == 1.0) && found[0].iter().filter(|root| root.im == 0.0).count() == 1);
    assert_eq!(run("solve --poly x^1000-x-1 --real --between 1 2").exits(0).stdout.matches(",nan").count(), 999);
}
