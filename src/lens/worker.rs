//! One thread's way through a chunk of sources. Each step takes only what the last one left.

use std::cell::Cell;

use num_complex::Complex64;

use super::attempts::{Attempts, Found, Scenes, Start};
use super::exact;
use super::far_field::anchor_of;
use super::masses::{MAX_IMAGES, MAX_MASSES, Masses};
use super::output::{Counts, Image, Output};
use crate::batch::block::padded;
use crate::batch::error::{Error, RowError};
use crate::batch::interrupt;
use crate::batch::report::Report;
use crate::batch::rows::{NO_ROOT, ZERO};
use crate::engine::request::{Request, Wanted};
use crate::engine::solver::Solver;
use crate::lanes::{BLOCK, Plane};

thread_local!(static SPARE: Cell<Option<Box<Worker>>> = const { Cell::new(None) });

pub struct Chunk<'a> {
    /// For the polynomials.
    pub solver: &'a Solver,
    /// The index of its first source in the call.
    pub first: usize,
    pub sources: &'a [Complex64],
    /// One for all sources, or one for each.
    pub lenses: &'a [Option<Masses>],
    pub output: Output<'a>,
}

impl Chunk<'_> {
    #[inline(always)]
    fn lens(&self, index: usize) -> Option<&Masses> {
        self.lenses[index.min(self.lenses.len() - 1)].as_ref()
    }
}

struct Worker {
    attempts: Attempts,
    counts: Counts,
    /// The sources that are not yet proved, and where the points of each start.
    open: Vec<usize>,
    starts: Vec<Start>,
    /// The sources that wait for their polynomials.
    near_caustics: Vec<usize>,
    /// Those sources, their polynomials and the roots, in whole blocks.
    scenes: Vec<Scenes>,
    rows: Vec<Complex64>,
    roots: Vec<Complex64>,
    planes: Vec<Plane<f64>>,
    found: Box<Found>,
    report: Report,
}

/// The worker that a thread keeps between calls, since making one takes longer than a few sources do.
pub struct Lease(Option<Box<Worker>>);

impl Lease {
    pub fn of_this_thread() -> Self {
        Self(SPARE.try_with(Cell::take).ok().flatten())
    }

    pub fn run(&mut self, attempts: Attempts, chunk: Chunk) -> Result<Counts, Error> {
        // An error or a panic drops the worker, with the sources that it still had open.
        let mut worker = self.0.take().unwrap_or_else(|| Box::new(Worker::new(attempts)));
        worker.attempts = attempts;
        let counts = worker.run(chunk)?;
        self.0 = Some(worker);
        Ok(counts)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let _ = SPARE.try_with(|spare| spare.set(self.0.take()));
    }
}

impl Worker {
    fn new(attempts: Attempts) -> Self {
        Self {
            attempts,
            counts: Counts::default(),
            open: Vec::new(),
            starts: Vec::new(),
            near_caustics: Vec::new(),
            scenes: Vec::new(),
            rows: Vec::new(),
            roots: Vec::new(),
            planes: vec![Plane::default(); 2 * MAX_IMAGES],
            found: Box::default(),
            report: Report::default(),
        }
    }

    fn run(&mut self, mut chunk: Chunk) -> Result<Counts, Error> {
        let mut is_present = [false; MAX_MASSES + 1];
        for (index, &source) in chunk.sources.iter().enumerate() {
            match chunk.lens(index).filter(|_| source.is_finite()).map(|lens| lens.distinct) {
                None => self.fail(&mut chunk, index, RowError::NotFinite),
                Some(0) => {
                    chunk.output.set(index, 1.0, [Image { position: source, magnification: 1.0 }].into_iter());
                    self.counts.direct += 1;
                }
                Some(distinct) => is_present[distinct] = true,
            }
        }
        for distinct in (1..=MAX_MASSES).filter(|&distinct| is_present[distinct]) {
            let is_due = |&index: &usize| {
                chunk.sources[index].is_finite() && chunk.lens(index).is_some_and(|lens| lens.distinct == distinct)
            };
            self.attempts.distinct = distinct;
            self.open.extend((0..chunk.sources.len()).filter(is_due));
            self.far_field(&mut chunk);
            self.compensated(&mut chunk);
            self.open.append(&mut self.near_caustics);
            if self.open.is_empty() {
                continue;
            }
            self.plain(&mut chunk)?;
            self.compensated(&mut chunk);
            if distinct > 1 && !self.open.is_empty() {
                self.start_about_every_mass(&chunk)?;
                self.compensated(&mut chunk);
            }
            self.exact(&mut chunk)?;
        }
        Ok(std::mem::take(&mut self.counts))
    }

    /// Leaves open only the sources whose points have settled, but need more digits.
    fn far_field(&mut self, chunk: &mut Chunk) {
        self.pack(chunk);
        self.starts.clear();
        let degree = self.attempts.degree();
        let mut kept = 0;
        for block in 0..self.open.len().div_ceil(BLOCK) {
            let settled = self.attempts.far_field(&self.scenes[block], &mut self.planes, &mut self.found);
            for row in 0..self.scenes[block].rows {
                let index = self.open[block * BLOCK + row];
                if self.found.proved >> row & 1 == 1 {
                    chunk.output.set(index, self.found.totals[row], self.found.images(row, degree));
                    self.counts.direct += 1;
                } else if settled >> row & 1 == 0 {
                    self.near_caustics.push(index);
                } else if let Some(lens) = chunk.lens(index) {
                    let start = |i: usize| [lens.positions[anchor_of(i, lens.distinct)], self.planes[i].get(row)];
                    self.starts.extend((0..degree).map(start));
                    self.open[kept] = index;
                    kept += 1;
                }
            }
        }
        self.open.truncate(kept);
    }

    fn plain(&mut self, chunk: &mut Chunk) -> Result<(), Error> {
        self.pack(chunk);
        self.solve_about(chunk.solver, 0)?;
        self.starts.clear();
        let degree = self.attempts.degree();
        let mut kept = 0;
        for (block, roots) in self.roots.chunks_exact(BLOCK * degree).enumerate() {
            self.attempts.plain(&self.scenes[block], roots, &mut self.planes, &mut self.found);
            for row in 0..self.scenes[block].rows.min(BLOCK) {
                let index = self.open[block * BLOCK + row];
                if self.found.proved >> row & 1 == 1 {
                    chunk.output.set(index, self.found.totals[row], self.found.images(row, degree));
                } else if let Some(lens) = chunk.lens(index) {
                    self.starts.extend(roots[row * degree..][..degree].iter().map(|&root| [lens.positions[0], root]));
                    self.open[kept] = index;
                    kept += 1;
                }
            }
        }
        self.counts.direct += self.open.drain(kept..).len();
        Ok(())
    }

    fn compensated(&mut self, chunk: &mut Chunk) {
        self.pack(chunk);
        let degree = self.attempts.degree();
        let mut kept = 0;
        for (block, starts) in self.starts.chunks(BLOCK * degree).enumerate() {
            self.attempts.compensated(&self.scenes[block], starts, &mut self.planes, &mut self.found);
            for row in 0..self.scenes[block].rows {
                let index = self.open[block * BLOCK + row];
                if self.found.proved >> row & 1 == 1 {
                    chunk.output.set(index, self.found.totals[row], self.found.images(row, degree));
                } else {
                    self.open[kept] = index;
                    kept += 1;
                }
            }
        }
        self.counts.compensated += self.open.drain(kept..).len();
    }

    /// Roots crowd around each mass, and only a polynomial with its origin there keeps them apart. So each root is
    /// taken from that of the nearest mass. Should that give too many or too few, the proof fails.
    fn start_about_every_mass(&mut self, chunk: &Chunk) -> Result<(), Error> {
        let degree = self.attempts.degree();
        let distinct = self.attempts.distinct;
        let mut taken = vec![0; self.open.len()];
        self.pack(chunk);
        self.starts.clear();
        self.starts.resize(self.open.len() * degree, [NO_ROOT; 2]);
        for origin in 0..distinct {
            self.solve_about(chunk.solver, origin)?;
            for (place, lens) in self.open.iter().filter_map(|&index| chunk.lens(index)).enumerate() {
                let anchor = lens.positions[origin];
                for &root in &self.roots[place * degree..][..degree] {
                    // The weights keep the roots of a symmetric lens off the borders.
                    let distance = |k: usize| (root - (lens.positions[k] - anchor)).norm_sqr() * [1.0, 1.13, 1.29][k];
                    if taken[place] < degree && (0..distinct).all(|k| distance(origin) <= distance(k)) {
                        self.starts[place * degree + taken[place]] = [anchor, root];
                        taken[place] += 1;
                    }
                }
            }
        }
        Ok(())
    }

    fn exact(&mut self, chunk: &mut Chunk) -> Result<(), Error> {
        while let Some(index) = self.open.pop() {
            match chunk.lens(index).and_then(|lens| exact::images(chunk.sources[index], lens)) {
                _ if interrupt::is_raised() => return Err(Error::Interrupted),
                Some(images) => {
                    let total = images.iter().map(|image| image.magnification.abs()).sum();
                    chunk.output.set(index, total, images.into_iter());
                    self.counts.exact += 1;
                }
                None => self.fail(chunk, index, RowError::Unproved),
            }
        }
        Ok(())
    }

    fn fail(&mut self, chunk: &mut Chunk, index: usize, cause: RowError) {
        chunk.output.set(index, f64::NAN, std::iter::empty());
        self.counts.count_invalid(chunk.first + index, cause);
    }

    /// Puts the open sources in blocks.
    fn pack(&mut self, chunk: &Chunk) {
        self.scenes.resize_with(self.scenes.len().max(self.open.len().div_ceil(BLOCK)), Scenes::default);
        for (scenes, group) in self.scenes.iter_mut().zip(self.open.chunks(BLOCK)) {
            scenes.rows = group.len();
            for row in 0..padded(self.attempts.isa, group.len()).min(BLOCK) {
                let index = group[row.min(group.len() - 1)];
                if let Some(lens) = chunk.lens(index) {
                    scenes.set(row, chunk.sources[index], lens);
                }
            }
        }
    }

    /// Finds the roots of each packed source's polynomial, with the origin on the mass of that index.
    fn solve_about(&mut self, solver: &Solver, origin: usize) -> Result<(), Error> {
        let degree = self.attempts.degree();
        let count = self.open.len();
        self.rows.resize(count.next_multiple_of(BLOCK) * (degree + 1), ZERO);
        self.roots.resize(count.next_multiple_of(BLOCK) * degree, ZERO);
        for (scenes, rows) in self.scenes.iter().zip(self.rows.chunks_exact_mut(BLOCK * (degree + 1))) {
            self.attempts.write_rows(scenes, origin, &mut self.planes, rows);
        }
        let rows = &self.rows[..count * (degree + 1)];
        let roots = &mut self.roots[..count * degree];
        solver.run(Request::new(degree, rows, Wanted::Roots(roots)), &mut self.report)?;
        self.counts.rescued_polynomials += self.report.rescued;
        Ok(())
    }
}
