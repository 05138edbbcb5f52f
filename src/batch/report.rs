//! What a solve did, row by row and in total.

use std::fmt;

use super::error::RowError;

/// What kind of processor ran the kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeviceKind {
    /// A hardware GPU.
    Gpu,
    /// An adapter that emulates a GPU on the CPU. Its speed says nothing about a GPU's.
    Software,
    /// The CPU twin of the shader.
    Cpu,
}

impl fmt::Display for DeviceKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Gpu => "gpu",
            Self::Software => "software",
            Self::Cpu => "cpu",
        })
    }
}

/// The processor that ran the kernel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeviceInfo {
    /// The adapter and its backend, or the CPU's instruction set.
    pub name: String,
    /// Whether it is a GPU, an emulation of one, or the CPU.
    pub kind: DeviceKind,
}

impl fmt::Display for DeviceInfo {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let label = if self.kind == DeviceKind::Software { ", a software adapter" } else { "" };
        write!(formatter, "{}{label}", self.name)
    }
}

/// The slower ways to a row's roots, in the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rescue {
    LowerDegree,
    SecondTry,
    Aberth,
    WideExponent,
    Exact,
    /// The interval route left the row in doubt, so all its roots were found.
    AllRoots,
}

impl Rescue {
    /// In the order of the variants.
    pub const NAMES: [&str; 6] = ["lower_degree", "second_try", "aberth", "wide_exponent", "exact", "all_roots"];
}

/// How one row ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Direct,
    /// Direct too, but by the interval route.
    Interval,
    Rescued(Rescue),
    Invalid(RowError),
}

impl Outcome {
    fn is_direct(self) -> bool {
        matches!(self, Self::Direct | Self::Interval)
    }
}

/// The totals of a solve. `direct`, `rescued` and `invalid` add up to `rows`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Rows in the batch.
    pub rows: usize,
    /// Rows whose roots came from the chosen kernel and were proved within three polishing sweeps, or
    /// from the interval route.
    pub direct: usize,
    /// Those of the direct rows that took the interval route.
    pub interval: usize,
    /// Rows that were solved and proved in any other way.
    pub rescued: usize,
    /// Rows that came out as NaN.
    pub invalid: usize,
    /// The index and cause of each invalid row, in order.
    pub invalid_rows: Vec<(usize, RowError)>,
    /// What found all roots of a row, where they were needed: a [`Method`](crate::Method)'s name, or `closed_form`.
    pub method: &'static str,
    /// Where the kernel ran.
    pub device: DeviceInfo,
    /// What went wrong, if the device failed and the CPU finished the work. The roots are still proved.
    pub device_fault: Option<String>,
    pub(crate) rescues: [usize; Rescue::NAMES.len()],
}

impl Report {
    pub(crate) fn new(device: DeviceInfo, method: &'static str) -> Self {
        let (invalid_rows, rescues) = Default::default();
        Self {
            rows: 0,
            direct: 0,
            interval: 0,
            rescued: 0,
            invalid: 0,
            invalid_rows,
            method,
            device,
            device_fault: None,
            rescues,
        }
    }

    /// Counts the rows that start at index `first`.
    pub(crate) fn count(&mut self, first: usize, outcomes: &[Outcome]) {
        self.interval += outcomes.iter().filter(|outcome| matches!(outcome, Outcome::Interval)).count();
        for (index, outcome) in (first..).zip(outcomes).filter(|(_, outcome)| !outcome.is_direct()) {
            match *outcome {
                Outcome::Direct | Outcome::Interval => {}
                Outcome::Rescued(rescue) => {
                    self.rescued += 1;
                    self.rescues[rescue as usize] += 1;
                }
                Outcome::Invalid(cause) => {
                    self.invalid += 1;
                    self.invalid_rows.push((index, cause));
                }
            }
        }
        self.rows += outcomes.len();
        self.direct = self.rows - self.rescued - self.invalid;
    }
}

/// Roots and the report on them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution<T> {
    /// Five places for each row of the input.
    pub roots: Vec<[T; 5]>,
    /// How the rows were solved.
    pub report: Report,
}
