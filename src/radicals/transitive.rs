//! Galois groups by their places in the standard list of transitive groups.

use dashu_int::IBig;

use super::factor::irreducible_factors;
use super::group::GaloisGroup;
use super::integers::is_square;
use super::normal_form::{NormalForm, from_integers};

/// The usual names, for each degree from 2.
const NAMES: [&[&str]; 6] = [
    &["C2"],
    &["C3", "S3"],
    &["C4", "V4", "D4", "A4", "S4"],
    &["C5", "D5", "F20", "A5", "S5"],
    &[
        "C6",
        "S3",
        "D6",
        "A4",
        "C3 x S3",
        "C2 x A4",
        "S4",
        "S4",
        "S3 x S3",
        "(C3 x C3):C4",
        "C2 x S4",
        "A5",
        "S3 wr C2",
        "S5",
        "A6",
        "S6",
    ],
    &["C7", "D7", "F21", "F42", "PSL32", "A7", "S7"],
];

/// The group nTk, whose degree is n.
#[derive(Clone, Copy)]
pub struct Transitive {
    pub degree: usize,
    pub number: u8,
}

impl Transitive {
    pub fn label(self) -> String {
        format!("{}T{}", self.degree, self.number)
    }

    pub fn name(self) -> &'static str {
        NAMES[self.degree - 2][usize::from(self.number) - 1]
    }
}

/// The variants of each degree are declared in the order of the list.
pub fn number_of(group: GaloisGroup) -> u8 {
    let first = if group as u8 >= GaloisGroup::C7 as u8 { GaloisGroup::C7 } else { GaloisGroup::C5 };
    group as u8 - first as u8 + 1
}

/// For an irreducible polynomial of degree up to four.
pub fn low_degree_number(form: &NormalForm) -> Option<u8> {
    let discriminant = form.discriminant();
    let by_parity = |even, odd| if is_square(&discriminant) { even } else { odd };
    let [_, _, b, c, d] = &form.a[..] else { return Some(if form.degree() == 3 { by_parity(1, 2) } else { 1 }) };
    // Its roots are y1 y2 + y3 y4 and the like.
    let factors = irreducible_factors(from_integers([IBig::ONE, -b, d * -4, b * d * 4 - c * c]))?;
    let Some(linear) = factors.iter().find(|factor| factor.form.degree() == 1) else { return Some(by_parity(4, 5)) };
    // Kappe and Warren's test for the cyclic group.
    let root = linear.form.shift.numerator();
    let splits = |value: IBig| is_square(&value) || is_square(&(value * &discriminant));
    Some(by_parity(2, if splits(root * root - d * 4) && splits(root - b) { 1 } else { 3 }))
}
