//! What `solve` does with each chunk, on any thread.

use num_complex::Complex64;

use super::discs;
use super::summary::{explain_gap, explain_row};
use crate::batch::error::RowError;
use crate::batch::follow::Follower;
use crate::batch::report::{Outcome, Rescue};
use crate::engine::worker::Worker;
use crate::formats::chunk::Chunk;
use crate::formats::source::Decoder;
use crate::formats::table::Encoder;
use crate::interval::ends::Interval;
use crate::uncertainty::errors::Errors;

/// One thread's buffers, from the input's bytes to the output's.
pub struct Buffers {
    pub worker: Worker,
    pub chunk: Chunk,
    pub values: Vec<f64>,
    pub outcomes: Vec<Outcome>,
    pub encoded: Vec<u8>,
}

impl Buffers {
    pub fn new(worker: Worker) -> Self {
        Self { worker, chunk: Chunk::default(), values: Vec::new(), outcomes: Vec::new(), encoded: Vec::new() }
    }
}

/// What every thread does with a chunk.
pub struct Job {
    pub decoder: Decoder,
    pub encoder: Encoder,
    pub interval: Option<Interval>,
    /// What was found beforehand for a typed polynomial.
    pub answer: Option<Result<Vec<f64>, RowError>>,
    /// The relative one, if discs are wanted. It has been checked.
    pub uncertainty: Option<f64>,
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
    pub fn work(&self, buffers: &mut Buffers) -> Option<(String, String)> {
        let rows = self.decoder.decode(&mut buffers.chunk);
        buffers.values.resize(rows.len() * self.encoder.width(), f64::NAN);
        let errors = self
            .uncertainty
            .and_then(|relative| Errors::new(relative, &[0.0], (rows.len(), rows.degree), rows.order).ok());
        let outcomes = match (errors, &self.answer, self.interval) {
            (Some(errors), _, interval) => {
                discs::enclose(&mut buffers.worker, rows, errors, interval, &mut buffers.values)
            }
            (_, Some(Ok(values)), _) => {
                buffers.values.copy_from_slice(values);
                &[Outcome::Rescued(Rescue::Exact)]
            }
            (_, Some(Err(cause)), _) => &[Outcome::Invalid(*cause)],
            (_, None, Some(interval)) => buffers.worker.real_roots(rows, interval.for_every_row(), &mut buffers.values),
            (_, None, None) => buffers.worker.solve(rows, bytemuck::cast_slice_mut(&mut buffers.values)),
        };
        outcomes.clone_into(&mut buffers.outcomes);
        let stop = self.strict.then(|| first_fault(&buffers.chunk, &buffers.outcomes)).flatten();
        if let Some((row, _)) = stop {
            buffers.values.truncate(row * self.encoder.width());
        }
        if !self.follow {
            self.encoder.encode(&buffers.values, &mut buffers.encoded);
        }
        stop.map(|(_, fault)| fault)
    }
}

/// How many of a chunk's rows come before its first bad row or gap, and the place and cause of that.
fn first_fault(chunk: &Chunk, outcomes: &[Outcome]) -> Option<(usize, (String, String))> {
    let invalid = |(row, outcome): (usize, &Outcome)| {
        if let Outcome::Invalid(cause) = *outcome { Some((row, explain_row(chunk, row, cause))) } else { None }
    };
    let gap = chunk.gaps.first().map(|gap| (gap.before_row, explain_gap(gap)));
    gap.into_iter().chain(outcomes.iter().enumerate().find_map(invalid)).min_by_key(|(row, _)| *row)
}
