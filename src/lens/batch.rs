//! The entry points: they check a call, and share its sources among threads.

use std::ops::Range;

use num_complex::Complex64;

use super::attempts::Attempts;
use super::bounds::budget_for;
use super::masses::{MAX_MASSES, Masses, places_for};
use super::output::{Counts, Output};
use super::worker::{Chunk, Lease};
use crate::batch::error::{Argument, Error};
use crate::batch::interrupt;
use crate::batch::options::Options;
use crate::batch::parallel::{Delivery, schedule};
use crate::engine::solver::Solver;
use crate::lanes::Isa;
use crate::system::float_mode::with_default_mode;

const DEFAULT_TOLERANCE: f64 = 1e-8;
const LEAST_TOLERANCE: f64 = 1e-14;
/// The polynomial is rounded, so more digits of its roots would be of no use.
const SOLVER_TOLERANCE: f64 = 1e-7;
/// The polynomials and roots of so many sources stay in cache.
const CHUNK_SOURCES: usize = 512;
/// Fewer do not repay starting a thread.
const THREAD_SOURCES: usize = 2048;

/// The total magnification of each source.
///
/// `positions` and `masses` each hold one entry for all sources, or one for each. Of the options it takes the
/// tolerance, from 1e-14 on, the threads and the interrupt. A source on a caustic gives infinity. One that is not
/// finite, or whose lens is not, gives NaN and is counted as invalid.
///
/// # Errors
/// [`Error::InvalidOption`] for a negative mass, more than three masses, another number of lenses or an option that
/// does not apply; [`Error::LengthMismatch`] unless there is a total for each source; or [`Error::Interrupted`].
pub fn magnification<const N: usize>(
    sources: &[Complex64],
    positions: &[[Complex64; N]],
    masses: &[[f64; N]],
    options: &Options,
    totals: &mut [f64],
) -> Result<Counts, Error> {
    let call = Call { sources, count: N, positions: positions.as_flattened(), masses: masses.as_flattened(), options };
    call.check_room(totals.len(), 1)?;
    call.run(Output::Totals(totals))
}

/// The images of each source, and their signed magnifications. Otherwise it is like [`magnification`].
///
/// Each source has N² + 1 places in both outputs, which are sorted by the images' real and then imaginary parts, and
/// padded with NaN. Before it is rounded, a position is within the tolerance times its distance from the nearest mass.
/// Images that merge on a caustic count as one.
///
/// # Errors
/// Those of [`magnification`].
pub fn images<const N: usize>(
    sources: &[Complex64],
    positions: &[[Complex64; N]],
    masses: &[[f64; N]],
    options: &Options,
    images: &mut [Complex64],
    magnifications: &mut [f64],
) -> Result<Counts, Error> {
    let call = Call { sources, count: N, positions: positions.as_flattened(), masses: masses.as_flattened(), options };
    call.check_room(images.len(), places_for(N))?;
    call.check_room(magnifications.len(), places_for(N))?;
    call.run(Output::Images { places: places_for(N), images, magnifications })
}

struct Call<'a> {
    sources: &'a [Complex64],
    /// How many masses each lens has.
    count: usize,
    positions: &'a [Complex64],
    masses: &'a [f64],
    options: &'a Options,
}

impl Call<'_> {
    fn check_room(&self, room: usize, places: usize) -> Result<(), Error> {
        let rows = self.sources.len();
        if room == rows * places { Ok(()) } else { Err(Error::LengthMismatch { rows, room: room / places }) }
    }

    fn check_lenses(&self) -> Result<(), Error> {
        let count = self.count;
        let sources = self.sources.len();
        let is_wrong = |values: &usize| *values != count && *values != count * sources;
        Err(Argument::Lens.invalid(if !(1..=MAX_MASSES).contains(&count) {
            format!("has {count} masses; it must have one, two or three")
        } else if let Some(values) = [self.positions.len(), self.masses.len()].into_iter().find(is_wrong) {
            format!(
                "is given {} times, and there are {sources} sources; give one for all, or one for each",
                values / count
            )
        } else if let Some(place) = self.masses.iter().position(|&mass| mass < 0.0) {
            format!(
                "at index {} has a mass of {:e}; masses must be zero or positive",
                place / count,
                self.masses[place]
            )
        } else {
            return Ok(());
        }))
    }

    fn tolerance(&self) -> Result<f64, Error> {
        let options = self.options;
        let tolerance = self.options.named_tolerance.unwrap_or(DEFAULT_TOLERANCE);
        if !(LEAST_TOLERANCE..=1e-3).contains(&tolerance) {
            return Err(
                Argument::Tolerance.invalid(format!("is {tolerance:e}; for a lens it must be from 1e-14 to 1e-3"))
            );
        }
        if options.named_method.is_some() || options.demands_gpu() || options.offload.is_some() || !options.polish {
            let problem = "a lens is always proved on the CPU; name no method, GPU or offload, and leave polishing on";
            return Err(Error::InvalidOption(problem.into()));
        }
        options.validate().map(|()| tolerance)
    }

    fn lens(&self, source: usize) -> Option<Masses> {
        let start = |length: usize| (source * self.count).min(length - self.count);
        let positions = &self.positions[start(self.positions.len())..][..self.count];
        Masses::new(positions, &self.masses[start(self.masses.len())..][..self.count])
    }

    fn run(&self, mut output: Output) -> Result<Counts, Error> {
        let tolerance =
            with_default_mode(|| self.check_lenses().and(self.tolerance())).map_err(Error::into_released)?;
        let budget = with_default_mode(|| budget_for(tolerance));
        let attempts = Attempts { isa: Isa::best(), budget, count: self.count, distinct: self.count };
        let solver = Solver::new(Options::default().tolerance(SOLVER_TOLERANCE).threads(1))?;
        let threads = match self.sources.len() / THREAD_SOURCES {
            0 | 1 => 1,
            most => self.options.thread_count().min(most),
        };

        let total = self.sources.len();
        let mut parts = (0..total).step_by(CHUNK_SOURCES).map(|first| first..total.min(first + CHUNK_SOURCES));
        let mut counts = Counts::default();
        self.options.interrupt.watch(|_| {
            schedule(
                threads,
                Delivery::AsFinished,
                || (Lease::of_this_thread(), Vec::new()),
                |_| Ok(parts.next().map(|part| (output.split_off(part.len()), part))),
                |(worker, lenses), (output, part)| {
                    if interrupt::is_raised() {
                        return Err(Error::Interrupted);
                    }
                    self.gather_lenses(part.clone(), lenses);
                    let first = part.start;
                    worker.run(attempts, Chunk { solver: &solver, first, sources: &self.sources[part], lenses, output })
                },
                |_, chunk_counts| chunk_counts.map(|chunk_counts| counts.add(&chunk_counts)),
            )
        })?;
        Ok(counts)
    }

    /// Sets `lenses` to one for all sources of the part, or one for each.
    fn gather_lenses(&self, part: Range<usize>, lenses: &mut Vec<Option<Masses>>) {
        let lens_moves = self.positions.len().max(self.masses.len()) > self.count;
        let lens_count = if lens_moves { part.len() } else { 1 };
        lenses.clear();
        lenses.extend(part.take(lens_count).map(|source| self.lens(source)));
    }
}
