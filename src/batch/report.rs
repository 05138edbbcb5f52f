//! What a solve did, row by row and in total.

use std::fmt;

use super::error::RowError;

/// Outcomes are counted this many at a time.
const RUN: usize = 1024;
/// So few do not repay setting that up.
const FEW: usize = 32;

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

/// The slower ways to a row's roots. Each ends in a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rescue {
    /// The leading or the constant term is zero, so the row took the route of a lower degree.
    LowerDegree,
    /// A quintic was reduced again, in another way.
    SecondTry,
    /// Aberth's iteration found the roots, or needed many sweeps to. Also a quintic whose large and small roots lie so
    /// far apart that the iteration's start finds them.
    Aberth,
    /// The terms leave f64's range, so a wider exponent was used.
    WideExponent,
    /// Exact arithmetic was needed, as for a multiple root.
    Exact,
    /// The interval route left the row in doubt, so all its roots were found.
    AllRoots,
    /// The device gave no verdict, so the host solved the row.
    Host,
}

impl Rescue {
    /// Every one, for [`Report::rescued_by`].
    pub const ALL: &[Self] = &[
        Self::LowerDegree,
        Self::SecondTry,
        Self::Aberth,
        Self::WideExponent,
        Self::Exact,
        Self::AllRoots,
        Self::Host,
    ];
}

/// As the key in a JSON report.
impl fmt::Display for Rescue {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::LowerDegree => "lower_degree",
            Self::SecondTry => "second_try",
            Self::Aberth => "aberth",
            Self::WideExponent => "wide_exponent",
            Self::Exact => "exact",
            Self::AllRoots => "all_roots",
            Self::Host => "host",
        })
    }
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
    rescues: [usize; Rescue::ALL.len()],
}

/// A report on no rows, for [`Solver::run`](crate::Solver::run) to overwrite.
impl Default for Report {
    fn default() -> Self {
        Self {
            rows: 0,
            direct: 0,
            interval: 0,
            rescued: 0,
            proved_on_device: 0,
            invalid: 0,
            invalid_rows: Vec::new(),
            method: "",
            device: DeviceInfo { name: String::new(), kind: DeviceKind::Cpu },
            device_fault: None,
            rescues: Default::default(),
        }
    }
}

impl Report {
    /// How many of the rescued rows ended in this way.
    #[must_use]
    pub fn rescued_by(&self, rescue: Rescue) -> usize {
        self.rescues[rescue as usize]
    }

    /// Adds the counts of another part of the batch, but not its list of invalid rows.
    pub(crate) fn add_counts(&mut self, other: &Self) {
        self.rows += other.rows;
        self.direct += other.direct;
        self.interval += other.interval;
        self.rescued += other.rescued;
        self.proved_on_device += other.proved_on_device;
        self.invalid += other.invalid;
        for (total, count) in self.rescues.iter_mut().zip(other.rescues) {
            *total += count;
        }
    }

    /// Forgets what was counted, but keeps the memory of the device's name.
    #[inline]
    pub(crate) fn restart(&mut self, (device, kind): (&str, DeviceKind), method: &'static str) {
        let mut name = std::mem::take(&mut self.device.name);
        device.clone_into(&mut name);
        *self = Self { device: DeviceInfo { name, kind }, method, ..Self::default() };
    }

    /// Counts the rows that start at index `first`.
    #[inline]
    pub(crate) fn count(&mut self, first: usize, outcomes: &[Outcome]) {
        if outcomes.len() <= FEW && outcomes.iter().all(|&outcome| outcome == Outcome::Direct) {
            self.rows += outcomes.len();
            self.direct += outcomes.len();
        } else {
            self.count_in_runs(first, outcomes);
        }
    }

    fn count_in_runs(&mut self, first: usize, outcomes: &[Outcome]) {
        for (first, run) in (first..).step_by(RUN).zip(outcomes.chunks(RUN)) {
            // Nearly all rows end in a way that has no details, and counting those needs no branches.
            let mut counts = [0u16; 4];
            for outcome in run {
                counts[0] += u16::from(matches!(outcome, Outcome::Direct));
                counts[1] += u16::from(matches!(outcome, Outcome::Interval));
                counts[2] += u16::from(matches!(outcome, Outcome::OnDevice));
                counts[3] += u16::from(matches!(outcome, Outcome::RescuedOnDevice));
            }
            let [direct, interval, on_device, rescued_on_device] = counts.map(usize::from);
            self.interval += interval;
            self.proved_on_device += on_device + rescued_on_device;
            self.rescues[Rescue::Aberth as usize] += rescued_on_device;
            if direct + interval + on_device + rescued_on_device < run.len() {
                for (index, &outcome) in (first..).zip(run) {
                    match outcome {
                        Outcome::Rescued(rescue) => self.rescues[rescue as usize] += 1,
                        Outcome::Invalid(cause) => {
                            self.invalid += 1;
                            self.invalid_rows.push((index, cause));
                        }
                        _ => {}
                    }
                }
            }
        }
        self.rows += outcomes.len();
        self.rescued = self.rescues.iter().sum();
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_outcome_is_counted_across_runs_and_calls() {
        let mut outcomes =
            [Outcome::Direct, Outcome::Interval, Outcome::OnDevice, Outcome::RescuedOnDevice].repeat(700);
        outcomes[1024] = Outcome::Rescued(Rescue::Exact);
        outcomes[2796] = Outcome::Invalid(RowError::AllZero);
        let mut report = Report::default();
        report.count(0, &outcomes);
        report.count(2800, &outcomes);
        assert_eq!([report.rows, report.direct, report.rescued, report.invalid], [5600, 4196, 1402, 2]);
        assert_eq!([report.interval, report.proved_on_device], [1400, 2800]);
        assert_eq!([Rescue::Aberth, Rescue::Exact].map(|rescue| report.rescues[rescue as usize]), [1400, 2]);
        assert_eq!(report.invalid_rows, [(2796, RowError::AllZero), (5596, RowError::AllZero)]);
    }
}
