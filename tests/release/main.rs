//! Holds the releases f1158fb, dd44bb9 and 73d18f1 in place: whatever a program written against them relies on.
//!
//! These tests, and the files beside them, are never edited to pass. They share no code with the other
//! tests for that reason. They ask only that what was there still is, so new flags and keys are welcome.

mod command;
mod flags;
mod library;
mod outputs;
mod second;
mod third;
