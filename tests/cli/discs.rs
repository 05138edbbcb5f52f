//! `solve --uncertainty`.

use crate::support::*;

/// A double root at 1 that rounding has turned into 1 ± 7e-9i.
const POSE: &str = "0.6000000000000001,0.15999999999999998,-1.52,0.15999999999999998,0.6000000000000001\n";

#[test]
fn a_double_root_that_rounding_made_complex_comes_back_as_a_real_disc() {
    let real = |flags: &str| table(&solve(POSE, &format!("--degree 4 --real {flags}")).exits(0).stdout).remove(0);
    assert!(real("--between 0 2").iter().all(|root| root.is_nan()));
    for ends in ["0 2", "1.0000001 2"] {
        let row = real(&format!("--between {ends} --uncertainty 1e-14"));
        assert!(row[0] == row[1] && (row[0] - 1.0).abs() < 1e-14 && row[2].is_nan() && row[6].is_nan(), "{row:?}");
        assert!(row[4] == row[5] && (1e-7..3e-7).contains(&row[4]), "{row:?}");
    }
    assert!(real("--between 1.000001 2 --uncertainty 1e-14")[0].is_nan());
}

#[test]
fn the_radii_come_after_the_centres_and_move_with_them() {
    // The roots ±0.1i become 0.05 ± 0.1i and pass the root 0.02, whose disc is the smallest.
    let folder = Folder::with("in.csv", "1,-0.02,0.01,-0.0002\n1,-0.12,0.0145,-0.00025\n0,0,0,0\n");
    let run = folder.run("solve in.csv --degree 3 --uncertainty 1e-9 --follow --report report.json").exits(1);
    assert!(run.stdout.starts_with("re1,im1,re2,im2,re3,im3,radius1,radius2,radius3\n"));
    let rows = table(&run.stdout);
    assert!(rows[..2].iter().all(|row| (row[4] - 0.02).abs() < 1e-9 && row[8] < row[6] / 2.0), "{rows:?}");
    assert!(rows[2].iter().all(|value| value.is_nan()) && folder.json("report.json")["uncertainty"] == 1e-9);
    folder.run("solve in.csv --degree 3 --uncertainty 0 -o out.npy").exits(1);
    assert!(
        String::from_utf8_lossy(&folder.read("out.npy")).contains("'<f8', 'fortran_order': False, 'shape': (3, 9)")
    );
    folder.run("solve in.csv --uncertainty -1").refuses("from 0 to 0.5");
}

#[test]
fn a_typed_polynomials_own_rounding_is_allowed_for() {
    let row = table(&run("solve --poly (x-0.1)^2 --real --uncertainty 0").exits(0).stdout).remove(0);
    assert!(row[0] == row[1] && (row[0] - 0.1).abs() < row[5] && row[5] < 1e-8 && row[2].is_nan(), "{row:?}");
}
