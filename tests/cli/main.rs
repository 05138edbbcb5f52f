//! Tests that drive the real binary and the public API.

mod basins;
mod bench;
mod devices;
mod explain;
mod faults;
mod library;
mod npy_files;
mod radicals;
mod real_roots;
mod roots;
mod streaming;
mod support;
mod text_files;
