//! Reads a polynomial such as `x^5 - 5x + 12`, `Solve[x^3 == Sqrt[2], x]` or `[1, 0, -1/3]`, exactly.

mod arithmetic;
mod brackets;
mod framing;
mod lists;
mod names;
mod parser;
mod tokens;
mod typed;
mod typeset;

pub use typed::{Typed, parse, parse_number, parse_row};
