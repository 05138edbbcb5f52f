//! Which columns of a table are which coefficients.

use num_complex::Complex64;

use super::error::{FormatError, invalid};
use crate::batch::options::{Basis, Order};

/// The highest degree that a table's shape alone may suggest. A wider one is as likely to be transposed.
pub const MAX_GUESSED_DEGREE: usize = 20;

/// Where each coefficient of a row comes from.
#[derive(Clone, Debug, PartialEq)]
pub struct ColumnMap {
    /// Columns in the table.
    pub width: usize,
    /// The columns that are read, in order.
    pub picked: Vec<usize>,
    /// Whether they come as real and imaginary parts.
    pub paired: bool,
    pub monic: bool,
    pub order: Order,
    pub basis: Basis,
    pub degree: usize,
    /// The power of each term that is read, if some are left out.
    pub powers: Option<Vec<usize>>,
    /// Whether the table is one polynomial, which runs down the one column that is read.
    pub runs_down: bool,
}

impl ColumnMap {
    /// Such as `columns 2-7 are the coefficients of degree 5, highest power first`.
    pub fn meaning(&self) -> String {
        let kind = if self.paired { "re,im pairs" } else { "coefficients" };
        let order = order_in_words(self.basis, self.order);
        let noun = if self.basis == Basis::Power { "powers" } else { "terms" };
        let powers = self.powers.iter().flatten().map(usize::to_string).collect::<Vec<_>>().join(",");
        let powers = if powers.is_empty() { powers } else { format!(", for the {noun} {powers}") };
        let monic = if self.monic { ", without the leading 1" } else { "" };
        let columns = spelled(&self.picked);
        let degree = self.degree;
        if self.runs_down {
            return format!("column {columns} is one polynomial of degree {degree}, {order}{monic}");
        }
        format!("columns {columns} are the {kind} of degree {degree}, {order}{powers}{monic}")
    }

    /// Whether every column is read, in the table's order.
    pub fn reads_all(&self) -> bool {
        self.picked.iter().copied().eq(0..self.width)
    }

    /// Room for the values of the columns that are read.
    pub fn blank_values(&self) -> Vec<Complex64> {
        vec![Complex64::ZERO; self.picked.len()]
    }

    /// Appends a row, in the file's order of powers, from the picked columns' values.
    #[inline]
    pub fn assemble(&self, values: &[Complex64], rows: &mut Vec<Complex64>) {
        let start = rows.len();
        if self.monic && self.order == Order::Descending {
            rows.push(Complex64::ONE);
        }
        if let Some(powers) = &self.powers {
            rows.resize(rows.len() + self.degree + 1 - usize::from(self.monic), Complex64::ZERO);
            for (parts, power) in values.chunks_exact(1 + usize::from(self.paired)).zip(powers) {
                let place = if self.order == Order::Ascending { *power } else { self.degree - power };
                rows[start + place] = if self.paired { Complex64::new(parts[0].re, parts[1].re) } else { parts[0] };
            }
        } else if self.paired {
            rows.extend(values.chunks_exact(2).map(|pair| Complex64::new(pair[0].re, pair[1].re)));
        } else {
            rows.extend(values.iter().copied());
        }
        if self.monic && self.order == Order::Ascending {
            rows.push(Complex64::ONE);
        }
    }
}

/// Such as `highest power first`, or `in the basis bernstein, term 0 first`.
pub fn order_in_words(basis: Basis, order: Order) -> String {
    match (basis, order) {
        (Basis::Power, Order::Ascending) => "lowest power first".into(),
        (Basis::Power, Order::Descending) => "highest power first".into(),
        (_, Order::Ascending) => format!("in the basis {basis}, term 0 first"),
        (_, Order::Descending) => format!("in the basis {basis}, term 0 last"),
    }
}

/// As `--columns` takes them: `2-7` or `1,7,2,8`.
pub fn spelled(columns: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    columns.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}

/// The columns that `--columns` lists.
pub fn pick(list: &[String], width: usize, names: &[String]) -> Result<Vec<usize>, FormatError> {
    // In x^2,x,1 the last is a name as well.
    let is_name = |item: &str| names.iter().any(|name| name == item.trim());
    let are_names = list.iter().all(|item| is_name(item)) && list.iter().any(|item| item.contains(char::is_alphabetic));
    let position = |text: &str| text.trim().parse::<usize>().ok().filter(|_| !are_names);
    let mut picked = Vec::new();
    for item in list {
        let (from, to) = item.split_once('-').unwrap_or((item, item));
        if let (Some(from), Some(to)) = (position(from), position(to)) {
            if from.min(to) == 0 || from.max(to) > width {
                return invalid(format!("--columns names {item}, but the columns are numbered from 1 to {width}"));
            }
            if from <= to {
                picked.extend(from - 1..to)
            } else {
                picked.extend((to - 1..from).rev())
            }
            continue;
        }
        let matches: Vec<_> = (0..names.len().min(width)).filter(|&column| names[column] == item.trim()).collect();
        picked.push(match matches[..] {
            [_] if names.len() != width => {
                let count = names.len();
                return invalid(format!("the header has {count} names for {width} columns; give --columns positions"));
            }
            [column] => column,
            [] if names.is_empty() => {
                return invalid(format!("--columns names '{item}', but there is no header; use positions"));
            }
            [] => return invalid(format!("--columns names '{item}', but the header has only {}", names.join(", "))),
            _ => {
                return invalid(format!(
                    "--columns names '{item}', which the header has more than once; use positions"
                ));
            }
        });
    }
    Ok(picked)
}
