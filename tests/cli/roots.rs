//! The promise, against FLINT's roots and published values.

use crate::support::*;

fn check_cases(name: &str, flags: &str, tolerance: f64) {
    let rows = project_file(&format!("tests/cases/{name}.csv"));
    let exact = complex_table(&project_file(&format!("tests/cases/{name}.roots.csv")));
    let found = solve(&rows, flags).exits(0).roots();
    assert_roots(&found, &exact, tolerance);
    for ((found, exact), row) in found.iter().zip(&exact).zip(rows.lines().filter(|line| !line.starts_with('#'))) {
        assert!(found.is_sorted_by_key(|root| (root.re, root.im)), "{row}");
        if !row.contains('j') {
            let count_real = |roots: &[icosolve::Complex64]| roots.iter().filter(|root| root.im == 0.0).count();
            assert_eq!(count_real(found), count_real(exact), "{row}");
            assert!(found.iter().all(|root| found.contains(&root.conj())), "{row}");
        }
    }
}

#[test]
fn every_method_and_device_matches_flint_on_hard_cases_and_all_families() {
    for name in ["hard", "families"] {
        check_cases(name, "--method aberth", 1e-12);
        for method in ICOSAHEDRAL {
            for device in devices() {
                check_cases(name, &format!("--method {method} --device {device}"), 1e-12);
            }
            if !gpu_is_skipped() {
                check_cases(name, &format!("--method {method} --device gpu --offload all"), 1e-12);
            }
        }
    }
}

#[test]
fn both_ends_of_the_tolerance_range_are_met() {
    for name in ["hard", "families"] {
        check_cases(name, "--tolerance 1e-15", 1e-15);
        check_cases(name, "--tolerance 1e-3", 1e-3);
        if !gpu_is_skipped() {
            check_cases(name, "--tolerance 1e-15 --device gpu --offload all", 1e-15);
            check_cases(name, "--tolerance 1e-3 --device gpu --offload all", 1e-3);
        }
    }
    for tolerance in ["1e-16", "0.01", "nan", "-1e-9"] {
        run(&format!("solve --poly x-1 --tolerance {tolerance}")).refuses("from 1e-15 to 1e-3");
    }
}

#[test]
fn the_kernels_themselves_find_the_roots() {
    for family in ["real", "complex", "lens", "planet", "bezier"] {
        let folder = Folder::new();
        folder.run(&format!("generate {family} -n 4000 -o in.npy")).exits(0);
        let control = folder.run("solve in.npy --method aberth").exits(0).roots();
        for method in ICOSAHEDRAL {
            for device in devices() {
                let flags = format!("solve in.npy --method {method} --device {device} --report report.json");
                folder.run(&format!("{flags} -o out.npy")).exits(0);
                let report = folder.json("report.json");
                assert!(report["direct"].as_u64().unwrap() >= 3960, "{family}: {report}");
                assert!(report["device_fault"].is_null());

                let raw = folder.run(&format!("{flags} --no-polish")).says("NOT polished").roots();
                let close = raw.iter().zip(&control).step_by(8).filter(|(raw, roots)| pairing_error(raw, roots) < 1e-4);
                assert!(close.count() > 250, "{family} by {method} on {device}");
                assert!(folder.json("report.json")["device_fault"].is_null());
            }
        }
    }
}

#[test]
fn the_earth_moon_l1_point_is_where_it_is_published() {
    let distance = table(&solve(project_file("data/lagrange.csv"), "--real").exits(0).stdout)[0][0];
    assert!((1.0 - 0.01215058560962404 - distance - 0.83691513).abs() < 5e-9);
}

#[test]
fn each_source_on_the_lens_track_has_three_or_five_images() {
    let mut counts = std::collections::BTreeSet::new();
    for (step, roots) in solve(project_file("data/lens_track.csv"), "").exits(0).roots().iter().enumerate() {
        let source = icosolve::Complex64::new(step as f64 / 20.0 - 1.5, 0.1);
        let miss =
            |z: &icosolve::Complex64| (z - (1.0 / 3.0) / z.conj() - (2.0 / 3.0) / (z.conj() + 1.0) - source).norm();
        counts.insert(roots.iter().filter(|z| miss(z) < 1e-9).count());
    }
    assert_eq!(Vec::from_iter(counts), [3, 5]);
}

#[test]
fn rows_without_an_answer_are_nan_and_named_and_counted() {
    let rows =
        "0,0,0,0,0,0\n1,nan,0,0,0,1\n0,0,0,0,1e-300,1e300\n0,0,0,0,1e300,1e-300\n1,-3,-5,15,4,-12\n1,-5,10,-10,5,-1\n";
    let folder = Folder::with("in.csv", rows);
    let run = folder.run("solve in.csv --report report.json").exits(1);
    assert!(run.roots()[..4].iter().flatten().all(|root| root.re.is_nan() && root.im.is_nan()));
    assert_roots(&run.roots()[4..5], &sample_roots()[..1], 1e-12);
    run.says("line 1: every coefficient is zero")
        .says("line 2: a coefficient is NaN")
        .says("line 3: a root is outside")
        .says("line 4: a root is outside");
    let report = folder.json("report.json");
    assert_eq!(["rows", "direct", "rescued", "invalid"].map(|key| report[key].as_u64().unwrap()), [6, 1, 1, 4]);
    assert_eq!((&report["rescued_by"]["exact"], &report["device"]["kind"]), (&1.into(), &"cpu".into()));
}

#[test]
fn without_polish_a_degenerate_row_is_not_rescued() {
    run("solve --poly x^4-1 --no-polish").exits(1).says("only polishing can rescue it");
}

#[test]
fn symmetric_quintics_and_a_planets_crowded_roots_need_no_rescue() {
    let folder = Folder::with("in.csv", "1,0,0,0,-1,-1\n1,0,0,0,0,-1\n1,0,0,0,-5,12\n");
    folder.run("generate caustic -n 20000 -o in.npy").exits(0);
    for method in ICOSAHEDRAL {
        folder.run(&format!("solve in.csv --method {method}")).exits(0).says("3 direct");
        folder.run(&format!("solve in.npy --method {method} -o out.npy --report report.json")).exits(0);
        assert!(folder.json("report.json")["direct"].as_u64().unwrap() >= 19_800, "{method}");
    }
}

#[test]
fn a_polynomial_can_be_written_in_many_ways() {
    for text in [
        "x^5 - 3x^4 - 5x^3 + 15x^2 + 4x - 12",
        "-(z**2 - 1)*(z**2 - 4)*(z - 3)/7",
        "t⁵ − 3t⁴ − 5t³ + 15t² = 12 − 4t",
        "(2 + i)(x^2 - 1)(0.25x^{2} - 1e0)(x - 6*2^-1) = 0",
    ] {
        assert_roots(&run(&format!("solve --poly '{text}'")).exits(0).roots(), &sample_roots()[..1], 1e-12);
    }
    let header = "re1,im1,re2,im2,re3,im3,re4,im4,re5,im5";
    assert_eq!(run("solve --poly x^2(2x-1)").stdout, format!("{header}\n0.0,0.0,0.0,0.0,0.5,0.0,inf,0.0,inf,0.0\n"));
}

#[test]
fn a_bad_polynomial_is_refused_with_its_place_and_cause() {
    let deep = "(".repeat(200);
    let long = "x+".repeat(51_000);
    for (text, cause) in [
        ("x^5 + ", "at character 7"),
        ("x^1001", "limit of 1000"),
        ("x + y", "second variable"),
        ("x^2 3", "operator is missing"),
        ("x^1.5", "whole number"),
        ("1/x", "divisor"),
        ("(x + 1", "closing parenthesis"),
        ("1e400x + 1", "range"),
        ("1e-400x + 1", "range"),
        ("9^999999999", "10,000 digits"),
        ("(x+1)^999999999", "limit of 1000"),
        (&deep, "limit of 100"),
        (&long, "limit of 100000"),
    ] {
        // Windows cannot pass so long an argument.
        if text.len() < 32_000 || !cfg!(windows) {
            run(&format!("solve --poly '{text}'")).refuses(cause);
        }
    }
}

#[test]
fn roots_and_leading_terms_at_the_ends_of_the_range_are_proved() {
    let least = f64::MIN_POSITIVE;
    let most = 2f64.powi(1023);
    for (row, exact) in [
        ([1.0 / least, -2.5, 1.5 * least], [least, 1.5 * least]),
        ([1.0 / least, 0.0, -least], [-least, least]),
        ([1.0 / most, -2.5, 1.5 * most], [most, 1.5 * most]),
        ([most, -1.5 * most, 0.5 * most], [0.5, 1.0]),
    ] {
        let found = solve(format!("0,0,0,{:e},{:e},{:e}", row[0], row[1], row[2]), "--real").exits(0);
        assert_eq!(table(&found.stdout)[0][..2], exact);
    }
}

#[test]
fn the_families_from_lenses_and_fonts_have_their_hard_features() {
    let roots = |family: &str| {
        let folder = Folder::new();
        folder.run(&format!("generate {family} -n 20000 -o in.npy")).exits(0);
        folder.run("solve in.npy").exits(0).roots()
    };
    // Near its caustic a planet has at least two images close to it, wherever the origin is.
    let crowded = |roots: &&Vec<icosolve::Complex64>| roots.iter().filter(|root| root.norm() < 0.1).count() >= 2;
    assert!(roots("caustic").iter().filter(crowded).count() > 19_000);
    assert!(roots("off-centre").iter().filter(crowded).count() < 100);
    let rows = table(&run("generate font -n 2000").exits(0).stdout);
    let count = |test: fn(f64) -> bool| rows.iter().filter(|row| test((row[0] / row[3]).abs())).count();
    assert!(count(|lead| lead == 0.0) > 20 && count(|lead| lead > 0.0 && lead < 1e-20) > 500);
}
