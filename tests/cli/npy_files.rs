//! `.npy` files of every numeric type and layout, built here by the format's specification.

use crate::support::*;

fn npy(version: u8, descr: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!(
        "{{'descr': '{descr}', 'fortran_order': {}, 'shape': {shape}, }}\n",
        if fortran { "True" } else { "False" }
    );
    let length = &(header.len() as u32).to_le_bytes()[..if version == 1 { 2 } else { 4 }];
    [b"\x93NUMPY", &[version, 0][..], length, header.as_bytes(), data].concat()
}

fn element(kind: &str, value: i32, big_endian: bool) -> Vec<u8> {
    let mut bytes = match kind {
        "c8" => return [element("f4", value, big_endian), element("f4", 2 * value, big_endian)].concat(),
        "c16" => return [element("f8", value, big_endian), element("f8", 2 * value, big_endian)].concat(),
        "f2" => half::f16::from_f64(value.into()).to_le_bytes().to_vec(),
        "f4" => (value as f32).to_le_bytes().to_vec(),
        "f8" => f64::from(value).to_le_bytes().to_vec(),
        whole => i64::from(value).to_le_bytes()[..whole[1..].parse().unwrap()].to_vec(),
    };
    if big_endian {
        bytes.reverse();
    }
    bytes
}

fn doubles(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| element("f8", value, false)).collect()
}

fn solve_npy(file: &[u8], flags: &str) -> Run {
    Folder::with("in.npy", file).run(&format!("solve in.npy {flags}"))
}

#[test]
fn every_type_byte_order_memory_order_and_version_is_read() {
    for (turn, kind) in ["f2", "f4", "f8", "c8", "c16", "i1", "i2", "i4", "i8"].into_iter().enumerate() {
        for (mark, fortran) in [('<', false), ('<', true), ('>', false), ('>', true)] {
            let value = |k: usize| if fortran { SAMPLE[k % 2][k / 2] } else { SAMPLE[k / 6][k % 6] };
            let data: Vec<_> = (0..12).flat_map(|k| element(kind, value(k), mark == '>')).collect();
            let file = npy(1 + turn as u8 % 3, &format!("{mark}{kind}"), fortran, "(2, 6)", &data);
            assert_roots(&solve_npy(&file, "").exits(0).roots(), &sample_roots(), 1e-12);
            assert_roots(
                &Run::of(Folder::new().command("solve -"), &gzip(&file)).exits(0).roots(),
                &sample_roots(),
                1e-12,
            );
        }
    }
}

#[test]
fn numpys_other_names_for_a_type_are_read() {
    for (descr, kind) in
        [("<d", "f8"), ("float64", "f8"), (">f", "f4"), ("complex128", "c16"), ("=F", "c8"), ("<i", "i4")]
    {
        let data: Vec<_> =
            SAMPLE.as_flattened().iter().flat_map(|&value| element(kind, value, descr == ">f")).collect();
        assert_roots(&solve_npy(&npy(1, descr, false, "(2, 6)", &data), "").exits(0).roots(), &sample_roots(), 1e-12);
    }
}

#[test]
fn leading_axes_are_flattened_as_reshape_would_in_either_memory_order() {
    // The row at [i, j] is x - (3i + j + 1).
    let term = |i: i32, j: i32, k: i32| [0, 0, 0, 0, 1, -(3 * i + j + 1)][k as usize];
    for fortran in [false, true] {
        let value =
            |at: i32| if fortran { term(at % 2, at / 2 % 3, at / 6) } else { term(at / 18, at / 6 % 3, at % 6) };
        let file = npy(1, "<f8", fortran, "(2, 3, 6)", &doubles(&(0..36).map(value).collect::<Vec<_>>()));
        let roots = table(&solve_npy(&file, "--real").exits(0).stdout);
        assert_eq!(roots.iter().map(|row| row[0]).collect::<Vec<_>>(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    }
}

#[test]
fn unsigned_values_are_not_taken_as_negative() {
    for (kind, most) in [("u1", 255.0), ("u2", 65535.0), ("u4", 4294967295.0), ("u8", 2f64.powi(64))] {
        let data = [0, 0, 0, 0, 1, -1].map(|value| element(kind, value, true)).concat();
        assert_eq!(solve_npy(&npy(1, &format!(">{kind}"), false, "(6,)", &data), "").exits(0).roots()[0][0].re, -most);
    }
}

#[test]
fn no_rows_and_picked_columns_work() {
    assert!(solve_npy(&npy(1, "<f8", false, "(0, 6)", &[]), "").exits(0).roots().is_empty());
    let wide = npy(1, "<f8", false, "(1, 7)", &doubles(&[9, 1, -3, -5, 15, 4, -12]));
    solve_npy(&wide, "").exits(0).says("of degree 6");
    solve_npy(&wide, "--degree 5").refuses("--columns 2-7");
    for flags in ["--columns 2-7", "--columns 3-7 --monic"] {
        assert_roots(&solve_npy(&wide, flags).exits(0).roots(), &sample_roots()[..1], 1e-12);
    }
}

#[test]
fn a_vector_or_one_column_is_one_polynomial() {
    // (x - 1)(x - 2)(x - 3)
    let data = doubles(&[1, -6, 11, -6]);
    let roots = [[1.0, 2.0, 3.0].map(Into::into).to_vec()];
    for (shape, fortran) in [("(4,)", false), ("(4,)", true), ("(4, 1)", false), ("(4, 1)", true)] {
        let file = npy(1, "<f8", fortran, shape, &data);
        assert_roots(&solve_npy(&file, "").exits(0).roots(), &roots, 1e-12);
        assert_roots(&Run::of(Folder::new().command("solve"), &gzip(&file)).exits(0).roots(), &roots, 1e-12);
        solve_npy(&file, "--degree 1").refuses("--degree 3");
    }
    let linear = solve_npy(&npy(1, "<f8", false, "(4, 1)", &data), "--monic --real").exits(0);
    assert_eq!(table(&linear.stdout), [[-1.0], [6.0], [-11.0], [6.0]]);
    let two_quintics = npy(1, "<f8", false, "(12,)", &doubles(SAMPLE.as_flattened()));
    solve_npy(&two_quintics, "").exits(0).says("warning").says("reshape(-1, 6)").says("--degree 11");
}

#[test]
fn unusable_files_are_refused_with_the_cause() {
    let data = doubles(SAMPLE.as_flattened());
    for (file, cause) in [
        (npy(1, "<f8", false, "(3, 6)", &data), "truncated"),
        (npy(1, "<f8", false, "(1, 6)", &data), "more data follows"),
        (npy(1, "<f8", false, "(6, 100)", &data), "transpose"),
        (npy(1, "<f8", false, "(4, 20000)", &data), "transpose"),
        (npy(1, "<f8", false, "(1, 6, 2)", &data), "reshape(-1, 12)"),
        (npy(1, "<f8", false, "(1200,)", &data.repeat(100)), "reshape(-1, 6)"),
        (npy(1, "<f8", false, "(9999999999999999999, 6)", &data), "claims"),
        (npy(1, "<f16", false, "(1, 6)", &data), "astype"),
        (npy(1, "|O", false, "(2, 6)", &data), "astype"),
        (npy(4, "<f8", false, "(2, 6)", &data), "version"),
        (b"\x93NUMPY\x02\0\xff\xff\xff\xff".to_vec(), "limit"),
        (b"\x93NUMPY\x01".to_vec(), "truncated"),
    ] {
        solve_npy(&file, "").refuses(cause);
        Run::of(Folder::new().command("solve"), &file).refuses(cause);
    }
    solve_npy(b"1,2,3,4,5,6", "").refuses("does not start as a .npy file");
}

#[test]
fn npy_output_holds_the_same_doubles_as_text() {
    let folder = Folder::with("in.csv", project_file("data/bezier.csv"));
    for (flags, descr) in [("", "<c16"), ("--real", "<f8")] {
        folder.run(&format!("solve in.csv -o out.npy {flags}")).exits(0);
        let file = folder.read("out.npy");
        let (header, data) = file.split_at(10 + usize::from(u16::from_le_bytes([file[8], file[9]])));
        let entries = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': (12, 5), }}");
        assert_eq!((header.len() % 64, header[10..].trim_ascii_end()), (0, entries.as_bytes()));
        let text = table(&folder.run(&format!("solve in.csv {flags}")).stdout).concat();
        assert_eq!(data, text.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>());

        folder.run(&format!("solve in.csv -o out.npy.gz {flags}")).exits(0);
        let mut unpacked = Vec::new();
        std::io::copy(&mut flate2::read::MultiGzDecoder::new(&folder.read("out.npy.gz")[..]), &mut unpacked).unwrap();
        assert_eq!(unpacked, file);
    }
}
