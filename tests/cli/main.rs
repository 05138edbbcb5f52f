//! Tests that drive the real binary and the public API.

mod advice;
mod architecture;
mod bases;
mod basins;
mod bench;
mod degrees;
mod devices;
mod discs;
mod explain;
mod faults;
mod help;
mod lemmas;
mod library;
mod npy_files;
mod one_column;
mod radicals;
mod readings;
mod real_roots;
mod roots;
mod small_calls;
mod streaming;
mod support;
mod surroundings;
mod text_files;
mod typed;
mod widths;
