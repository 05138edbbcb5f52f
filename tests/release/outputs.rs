//! The shape of everything that is written: headers, padding, JSON keys and seeded rows.

use std::io::Read;

use serde_json::Value;

use crate::command::{Scratch, assert_close, numbers};

const NAN: f64 = f64::NAN;
const INFINITY: f64 = f64::INFINITY;
/// The second and third rows of `bad.csv`.
const ALL_ROOTS: [[f64; 10]; 2] = [[0.0, 0.0, 0.0, 0.0, 0.5, 0.0, INFINITY, 0.0, INFINITY, 0.0], [NAN; 10]];
const REAL_ROOTS: [[f64; 5]; 2] = [[0.0, 0.0, 0.5, NAN, NAN], [NAN; 5]];

#[test]
fn text_tables_keep_their_headers_and_padding() {
    let scratch = Scratch::new();
    let all = scratch.run("solve bad.csv").1;
    let lines: Vec<_> = all.lines().collect();
    assert_eq!(lines[0], "re1,im1,re2,im2,re3,im3,re4,im4,re5,im5");
    assert_eq!(lines[2..], ["0.0,0.0,0.0,0.0,0.5,0.0,inf,0.0,inf,0.0", "nan,nan,nan,nan,nan,nan,nan,nan,nan,nan"]);
    let real = scratch.run("solve bad.csv --real").1;
    assert!(real.starts_with("x1,x2,x3,x4,x5\n") && real.ends_with("\n0.0,0.0,0.5,nan,nan\nnan,nan,nan,nan,nan\n"));
    assert_eq!(scratch.output("solve --poly 2x-1 --real"), "x1,x2,x3,x4,x5\n0.5,nan,nan,nan,nan\n");
    assert_close(&numbers(&scratch.output("solve --poly x^2(2x-1)")), &ALL_ROOTS[0]);

    assert_eq!(scratch.run("solve bad.csv --shard 1/2").1 + &scratch.run("solve bad.csv --shard 2/2").1, all);
    for name in ["out.csv", "out.txt", "out.dat", "out"] {
        scratch.run(&format!("solve bad.csv -o {name}"));
        assert_eq!(scratch.read(name), all.as_bytes());
    }
    scratch.run("solve bad.csv -o out.tsv.gz");
    let mut unpacked = String::new();
    flate2::read::MultiGzDecoder::new(&scratch.read("out.tsv.gz")[..]).read_to_string(&mut unpacked).unwrap();
    assert_eq!(unpacked, all.replace(',', "\t"));
}

/// The data of a `.npy` file, which must have this type and shape.
#[track_caller]
fn npy_data<'a>(file: &'a [u8], descr: &str, shape: &str) -> &'a [u8] {
    let entries = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': {shape}, }}");
    assert_eq!(file[..10], *b"\x93NUMPY\x01\x00\x76\x00");
    assert_eq!(String::from_utf8_lossy(&file[10..128]), format!("{entries:117}\n"));
    &file[128..]
}

#[test]
fn npy_tables_keep_their_types_shapes_and_padding() {
    let scratch = Scratch::new();
    let doubles =
        |bytes: &[u8]| bytes.chunks(8).map(|word| f64::from_le_bytes(word.try_into().unwrap())).collect::<Vec<_>>();
    scratch.run("solve bad.csv -o out.npy");
    assert_close(&doubles(npy_data(&scratch.read("out.npy"), "<c16", "(3, 5)"))[10..], ALL_ROOTS.as_flattened());
    scratch.run("solve bad.csv -o out.npy --real");
    assert_close(&doubles(npy_data(&scratch.read("out.npy"), "<f8", "(3, 5)"))[5..], REAL_ROOTS.as_flattened());
    for (family, descr, bytes) in [("real", "<f8", 96), ("complex", "<c16", 192)] {
        scratch.output(&format!("generate {family} -n 2 -o out.npy"));
        assert_eq!(npy_data(&scratch.read("out.npy"), descr, "(2, 6)").len(), bytes);
    }
    scratch.output("basins --size 8x6 -o out.png --labels labels.npy");
    let labels = scratch.read("labels.npy");
    let labels = npy_data(&labels, "<i1", "(6, 8)");
    assert!(labels.len() == 48 && labels.iter().all(|&label| (-1..20).contains(&(label as i8))));
}

#[test]
fn a_seed_gives_the_same_rows() {
    assert_recorded_rows(include_str!("generated.txt"), 13);
}

/// `text` has each of so many commands after a `$`, then the first and last two lines that it printed.
pub fn assert_recorded_rows(text: &str, commands: usize) {
    let scratch = Scratch::new();
    let records: Vec<_> = text.split("$ ").skip(1).collect();
    assert_eq!(records.len(), commands);
    for record in records {
        let recorded: Vec<_> = record.lines().collect();
        let output = scratch.output(recorded[0]);
        let lines: Vec<_> = output.lines().collect();
        assert_eq!([&lines[..2], &lines[lines.len() - 2..]].concat(), recorded[1..], "{}", recorded[0]);
    }
}

#[test]
fn json_keeps_its_keys_and_their_types() {
    assert_keys(include_str!("keys.txt"), 7);
}

/// `text` has each of so many commands after a `$`, then a JSON pointer and a type on each line.
pub fn assert_keys(text: &str, commands: usize) {
    let scratch = Scratch::new();
    let records: Vec<_> = text.split("$ ").skip(1).collect();
    assert_eq!(records.len(), commands);
    for record in records {
        let (arguments, keys) = record.split_once('\n').unwrap();
        let json: Value = serde_json::from_str(&scratch.run(arguments).1).unwrap();
        for (pointer, kind) in keys.lines().map(|line| line.split_once(' ').unwrap()) {
            let found = json.pointer(pointer).map(|value| match value {
                Value::Null => "null",
                Value::Bool(_) => "boolean",
                Value::Number(_) => "number",
                Value::String(_) => "string",
                Value::Array(_) => "array",
                Value::Object(_) => "object",
            });
            assert_eq!(found, Some(kind), "{pointer} of {arguments}");
        }
    }
}

#[test]
fn json_keeps_the_meaning_of_its_words() {
    let scratch = Scratch::new();
    let json = |arguments| serde_json::from_str::<Value>(&scratch.run(arguments).1).unwrap();
    let report = json("solve bad.csv -o out.csv --report -");
    let count = |key: &str| report[key].as_u64().unwrap();
    assert_eq!((count("rows"), count("direct") + count("rescued"), count("invalid")), (3, 2, 1));
    let rescues = report["rescued_by"].as_object().unwrap().values();
    assert_eq!(rescues.map(|rows| rows.as_u64().unwrap()).sum::<u64>(), count("rescued"));
    assert!(report["method"] == "iteration" && report["tolerance"] == 1e-12 && report["proved"] == true);
    assert!(report["device"]["kind"] == "cpu" && report["first_invalid"][0]["place"] == "line 3");
    for (arguments, group, verdict) in [
        ("radicals x^5-2 --format json", "F20".into(), "solvable"),
        ("radicals x^5-x-1 --format json", "S5".into(), "not solvable"),
        ("radicals x^2-1 --format json", "reducible".into(), "solvable"),
        ("radicals x^2-2 --format json", Value::Null, "solvable"),
    ] {
        let answer = json(arguments);
        assert!(answer["group"] == group && answer["verdict"] == verdict, "{answer}");
    }
}
