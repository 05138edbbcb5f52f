//! What `solve` does with each chunk, on any thread.

use num_complex::Complex64;

use super::discs;
use super::summary::{explain_gap, explain_row};
use crate::batch::error::{Error, RowError};
use crate::batch::follow::Follower;
use crate::batch::options::Boundary;
use crate::batch::report::{Outcome, Report, Rescue};
use crate::batch::rows::Rows;
use crate::engine::count::NO_COUNT;
use crate::engine::request::{Request, Wanted};
use crate::engine::solver::Solver;
use crate::formats::chunk::Chunk;
use crate::formats::source::Decoder;
use crate::formats::table::Encoder;
use crate::interval::ends::Interval;

/// One thread's buffers, from the input's bytes to the output's.
#[derive(Default)]
pub struct Buffers {
    pub chunk: Chunk,
    pub values: Vec<f64>,
    pub report: Report,
    pub encoded: Vec<u8>,
}

/// What every thread does with a chunk.
pub struct Job {
    pub solver: Solver,
    /// About how many rows the input has, or 0 if that is not known.
    pub stream_rows: u64,
    pub decoder: Decoder,
    pub encoder: Encoder,
    pub interval: Option<Interval>,
    /// What was found beforehand for a typed polynomial.
    pub answer: Option<Result<Vec<f64>, RowError>>,
    /// The relative one, if discs are wanted. It has been checked.
    pub uncertainty: Option<f64>,
    /// If counts are wanted in place of roots.
    pub count: Option<Boundary>,
    pub strict: bool,
    pub follow: bool,
}

impl Job {
    /// Chunks must come here in order, so one thread at a time does this.
    pub fn follow_and_encode(&self, follower: &mut Follower, buffers: &mut Buffers) {
        for row in buffers.values.chunks_exact_mut(self.encoder.width()) {
            match self.interval {
                _ if self.uncertainty.is_some() => {
                    discs::follow(follower, 1 + usize::from(self.interval.is_none()), row)
                }
                Some(_) => follower.follow(row),
                None => follower.follow::<Complex64>(bytemuck::cast_slice_mut(row)),
            }
        }
        self.encoder.encode(&buffers.values, &mut buffers.encoded);
    }

    /// Decodes, solves and encodes. Under `--strict`, keeps only the rows before a fault, and returns its place
    /// and cause.
    pub fn work(&self, buffers: &mut Buffers) -> Result<Option<(String, String)>, Error> {
        let rows = self.decoder.decode(&mut buffers.chunk);
        let no_answer = if self.count.is_some() { NO_COUNT as f64 } else { f64::NAN };
        buffers.values.resize(rows.len() * self.encoder.width(), no_answer);
        match &self.answer {
            Some(answer) => copy_answer(answer, &mut buffers.values, &mut buffers.report),
            None => self.solve(rows, &mut buffers.values, &mut buffers.report)?,
        }
        let stop = self.strict.then(|| first_fault(&buffers.chunk, &buffers.report)).flatten();
        if let Some((row, _)) = stop {
            buffers.values.truncate(row * self.encoder.width());
        }
        if !self.follow {
            self.encoder.encode(&buffers.values, &mut buffers.encoded);
        }
        Ok(stop.map(|(_, fault)| fault))
    }

    fn solve(&self, rows: Rows, values: &mut [f64], report: &mut Report) -> Result<(), Error> {
        let mut run =
            |wanted: Wanted| self.solver.run(Request::chunk_of_stream(rows, wanted, self.stream_rows), report);
        if let Some(boundary) = self.count {
            let mut counts = vec![[0; 3]; rows.len()];
            run(Wanted::Counts { boundary, counts: &mut counts })?;
            for (value, &count) in values.iter_mut().zip(counts.as_flattened()) {
                *value = count as f64;
            }
            return Ok(());
        }
        match (self.uncertainty, self.interval) {
            (None, None) => run(Wanted::Roots(bytemuck::cast_slice_mut(values))),
            (None, Some(Interval { low, high })) => {
                run(Wanted::RealRoots { lows: &[low], highs: &[high], roots: values })
            }
            (Some(rtol), interval) => {
                let mut centres = vec![Complex64::ZERO; rows.len() * rows.degree];
                let mut radii = vec![0.0; centres.len()];
                run(Wanted::Discs { rtol, atol: &[0.0], centres: &mut centres, radii: &mut radii })?;
                discs::lay_out(rows, &centres, &radii, interval, values);
                Ok(())
            }
        }
    }
}

fn copy_answer(answer: &Result<Vec<f64>, RowError>, values: &mut [f64], report: &mut Report) {
    let outcome = match answer {
        Ok(found) => {
            values.copy_from_slice(found);
            Outcome::Rescued(Rescue::Exact)
        }
        Err(cause) => Outcome::Invalid(*cause),
    };
    *report = Report::default();
    report.count(0, &[outcome]);
}

/// How many of a chunk's rows come before its first bad row or gap, and the place and cause of that.
fn first_fault(chunk: &Chunk, report: &Report) -> Option<(usize, (String, String))> {
    let gap = chunk.gaps.first().map(|gap| (gap.before_row, explain_gap(gap)));
    let bad_row = report.invalid_rows.first().map(|&(row, cause)| (row, explain_row(chunk, row, cause)));
    gap.into_iter().chain(bad_row).min_by_key(|(row, _)| *row)
}
