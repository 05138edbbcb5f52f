//! What a solve did, row by row and in total.

use std::fmt;
use std::mem::discriminant;

use super::error::RowError;

/// Outcomes are counted this many at a time.
const RUN: usize = 32;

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
    /// The device gave no verdict, so the host solved the row.
    Host,
}

impl Rescue {
    /// In the order of the variants.
    pub const NAMES: [&str; 7] =
        ["lower_degree", "second_try", "aberth", "wide_exponent", "exact", "all_roots", "host"];
}

/// How one row ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Direct,
    /// Direct too, but by the interval route.
    Interval,
    /// Direct too, and proved by the device.
    OnDevice,
    /// Proved by the device, but found by Aberth's iteration and not by the named kernel.
    RescuedOnDevice,
    Rescued(Rescue),
    Invalid(RowError),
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
    /// The direct and rescued rows whose proof ran on a GPU, under [`Offload::All`](crate::Offload::All).
    pub proved_on_device: usize,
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
            proved_on_device: 0,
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
        for (first, outcomes) in (first..).step_by(RUN).zip(outcomes.chunks(RUN)) {
            // Nearly all rows end alike, and these counts need no branches.
            let count = |usual: Outcome| {
                outcomes
                    .iter()
                    .map(|outcome| u8::from(discriminant(outcome) == discriminant(&usual)))
                    .sum::<u8>()
                    .into()
            };
            let on_device: usize = count(Outcome::OnDevice);
            self.proved_on_device += on_device;
            if on_device < outcomes.len() && count(Outcome::Direct) < outcomes.len() {
                (first..).zip(outcomes).for_each(|(index, &outcome)| self.count_one(index, outcome));
            }
        }
        self.rows += outcomes.len();
        self.direct = self.rows - self.rescued - self.invalid;
    }

    #[inline]
    fn count_one(&mut self, index: usize, outcome: Outcome) {
        let rescue = match outcome {
            Outcome::Direct | Outcome::OnDevice => return,
            Outcome::Interval => return self.interval += 1,
            Outcome::Invalid(cause) => {
                self.invalid += 1;
                return self.invalid_rows.push((index, cause));
            }
            Outcome::Rescued(rescue) => rescue,
            Outcome::RescuedOnDevice => {
                self.proved_on_device += 1;
                Rescue::Aberth
            }
        };
        self.rescued += 1;
        self.rescues[rescue as usize] += 1;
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
