//! Decides which columns of a table are which coefficients, and refuses to guess.

use num_complex::Complex64;

use super::error::{FormatError, invalid};
use super::names::check_names;
use super::selection::Selection;
use crate::batch::options::Order;

/// Where each coefficient of a row comes from.
#[derive(Clone, Debug)]
pub struct ColumnMap {
    /// Columns in the table.
    pub width: usize,
    /// The columns that are read, in order.
    pub picked: Vec<usize>,
    /// Whether they come as real and imaginary parts.
    pub paired: bool,
    monic: bool,
    pub order: Order,
}

impl ColumnMap {
    /// For a table whose first `skipped` columns are an index, and whose header, if any, is `names`.
    pub fn new(selection: &Selection, width: usize, skipped: usize, names: &[String]) -> Result<Self, FormatError> {
        let picked = match &selection.columns {
            Some(list) => pick(list, width, names)?,
            None => (skipped..width).collect(),
        };
        let wanted = if selection.monic { 5 } else { 6 };
        if picked.len() != wanted && picked.len() != 2 * wanted {
            return invalid(count_advice(selection, picked.len()));
        }
        let paired = picked.len() == 2 * wanted;
        let picked_names: Option<Vec<_>> = picked.iter().map(|&column| names.get(column).map(String::as_str)).collect();
        if let Some(picked_names) = picked_names {
            check_names(selection, &picked_names, paired)?;
        }
        Ok(Self { width, picked, paired, monic: selection.monic, order: selection.order.unwrap_or_default() })
    }

    /// Whether every column is read, in the table's order.
    pub fn reads_all(&self) -> bool {
        self.picked.iter().copied().eq(0..self.width)
    }

    /// Builds a row, in the file's order of powers, from the picked columns' values.
    #[inline]
    pub fn assemble(&self, values: &[Complex64; 12]) -> [Complex64; 6] {
        let mut row = [Complex64::ONE; 6];
        let first = usize::from(self.monic && self.order == Order::Descending);
        for (k, place) in row[first..].iter_mut().take(6 - usize::from(self.monic)).enumerate() {
            *place = if self.paired { Complex64::new(values[2 * k].re, values[2 * k + 1].re) } else { values[k] };
        }
        row
    }
}

fn pick(list: &[String], width: usize, names: &[String]) -> Result<Vec<usize>, FormatError> {
    let position = |text: &str| text.trim().parse::<usize>().ok();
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

fn count_advice(selection: &Selection, count: usize) -> String {
    let needed = if selection.monic { "5 with --monic (or 10 as re,im pairs)" } else { "6 (or 12 as re,im pairs)" };
    let found = match (&selection.columns, count) {
        (Some(_), _) => format!("--columns picks {count} columns"),
        (None, 1) => "it has 1 column".into(),
        (None, _) => format!("it has {count} columns"),
    };
    let advice = match count {
        5 | 10 => "if the leading coefficient 1 is left out, add --monic; for a lower degree, add columns of zeros",
        6 | 12 => "drop --monic, or pick five columns with --columns",
        ..5 => "each row must hold all of a polynomial's coefficients, with zeros for a lower degree",
        _ => "pick the coefficients with --columns, such as --columns 2-7",
    };
    format!("{found}, but a quintic needs {needed}; {advice}")
}
