//! Traces rows of samples on an adapter, or on the CPU in either precision.

use std::ops::Range;

use super::dynamics::Dynamics;
use super::job::{Job, shader};
use super::orbit::{BACKGROUND, trace};
use super::view::Grid;
use crate::gpu::{Fault, Gpu, Slot, WORKGROUP};
use crate::lanes::{BLOCK, Cx, Doubles, Isa, Singles, Vector, vectorise};

/// A label, and the smoothed number of steps that it took.
pub type Sample = [f32; 2];

/// The most samples in one dispatch, which must hold the widest row and stay short.
const DISPATCH_SAMPLES: usize = 1 << 18;
/// One sample in so many is traced again on the CPU, to notice a device that returns garbage.
const AUDIT_STRIDE: usize = 1021;

/// Each step near a boundary magnifies rounding errors up to tenfold. After this many, those of f32 may
/// have decided where the orbit ends.
const TRUSTED_STEPS: f32 = 8.0;

#[derive(Clone, Copy)]
pub enum Hardware<'a> {
    Adapter(&'a Gpu),
    CpuSingle,
    CpuDouble,
}

/// One thread's buffers.
pub struct Tracer<'a> {
    dynamics: &'a Dynamics,
    hardware: Hardware<'a>,
    slot: Option<Slot>,
    samples: Vec<Sample>,
}

impl<'a> Tracer<'a> {
    pub fn new(dynamics: &'a Dynamics, hardware: Hardware<'a>) -> Self {
        Self { dynamics, hardware, slot: None, samples: Vec::new() }
    }

    /// The samples of these rows. If the adapter fails, the CPU does its work.
    pub fn trace(&mut self, grid: &Grid, rows: Range<usize>) -> &[Sample] {
        self.samples.clear();
        let step = (DISPATCH_SAMPLES / grid.width).max(1);
        for rows in rows.clone().step_by(step).map(|first| first..rows.end.min(first + step)) {
            let done = self.samples.len();
            if let Hardware::Adapter(gpu) = self.hardware
                && self.on_adapter(gpu, grid, rows.clone()).is_ok()
            {
                continue;
            }
            self.samples.truncate(done);
            let offsets: Vec<_> =
                rows.flat_map(|row| (0..grid.width).map(move |column| grid.offset(column, row))).collect();
            on_cpu(self.dynamics, grid, &offsets, matches!(self.hardware, Hardware::CpuDouble), &mut self.samples);
        }
        &self.samples
    }

    /// The labels of these rows, and how many of them had to be traced again in f64.
    ///
    /// The basins are so finely mixed that f32 alone mislabels about 1% of the plane, and differently on
    /// each device. A picture averages that away, but labels are for measuring.
    pub fn labels(&mut self, grid: &Grid, rows: Range<usize>) -> (Vec<i8>, usize) {
        let is_single = !matches!(self.hardware, Hardware::CpuDouble);
        self.trace(grid, rows.clone());
        let doubtful: Vec<_> = (0..self.samples.len())
            .filter(|&at| is_single && self.samples[at][1] > TRUSTED_STEPS && self.samples[at][0] != BACKGROUND as f32)
            .collect();
        let offsets: Vec<_> =
            doubtful.iter().map(|at| grid.offset(at % grid.width, rows.start + at / grid.width)).collect();
        let mut again = Vec::new();
        on_cpu(self.dynamics, grid, &offsets, true, &mut again);
        doubtful.iter().zip(again).for_each(|(&at, sample)| self.samples[at] = sample);
        (self.samples.iter().map(|[label, _]| (*label as i8).max(-1)).collect(), doubtful.len())
    }

    fn on_adapter(&mut self, gpu: &Gpu, grid: &Grid, rows: Range<usize>) -> Result<(), Fault> {
        let slot = match &mut self.slot {
            Some(slot) => slot,
            empty => empty.insert(Slot::new(gpu, &shader(), size_of::<Job>(), DISPATCH_SAMPLES * size_of::<Sample>())?),
        };
        let count = rows.len() * grid.width;
        let done = self.samples.len();
        let job = Job::new(self.dynamics, grid, rows.clone());
        slot.submit(gpu, |upload| upload.write(&[job]), count.div_ceil(WORKGROUP), count * size_of::<Sample>(), false)?;
        self.samples.resize(done + count, Sample::default());
        slot.collect(gpu, |bytes| bytemuck::cast_slice_mut(&mut self.samples[done..]).copy_from_slice(bytes))?;

        let checked = (0..count).step_by(AUDIT_STRIDE);
        let offsets: Vec<_> =
            checked.clone().map(|at| grid.offset(at % grid.width, rows.start + at / grid.width)).collect();
        let mut expected = Vec::new();
        on_cpu(self.dynamics, grid, &offsets, false, &mut expected);
        // Samples on a boundary may rightly differ, so only a large share counts.
        let wrong = checked.zip(&expected).filter(|(at, [label, _])| self.samples[done + at][0] != *label).count();
        if wrong > 3 + expected.len() / 4 { Err(gpu.fail("it returned wrong results")) } else { Ok(()) }
    }
}

impl Drop for Tracer<'_> {
    fn drop(&mut self) {
        if let Hardware::Adapter(gpu) = self.hardware {
            gpu.release(self.slot.take());
        }
    }
}

fn on_cpu(dynamics: &Dynamics, grid: &Grid, offsets: &[[f64; 2]], in_double: bool, samples: &mut Vec<Sample>) {
    if in_double {
        vectorise!(Isa::best(), simd => in_lanes(Doubles::<_, 1>::zero(simd), |x| x, dynamics, grid, offsets, samples));
    } else {
        vectorise!(Isa::best(), simd => {
            in_lanes(Singles::<_, 2>::zero(simd), |x| x as f32, dynamics, grid, offsets, samples)
        });
    }
}

#[inline(always)]
fn in_lanes<L: Vector<Element: Into<f64>>>(
    like: L,
    convert: impl Fn(f64) -> L::Element,
    dynamics: &Dynamics,
    grid: &Grid,
    offsets: &[[f64; 2]],
    samples: &mut Vec<Sample>,
) {
    let traps = dynamics.traps();
    let mut g = Vec::new();
    for term in &dynamics.g {
        g.push(Cx::real(like).constant(term.re, term.im));
    }
    for group in offsets.chunks(L::WIDTH) {
        let mut first = [convert(0.0); BLOCK];
        let mut second = [convert(0.0); BLOCK];
        for (lane, &[x, y]) in group.iter().enumerate() {
            first[lane] = convert(x);
            second[lane] = convert(y);
        }
        let (labels, steps) =
            trace(&g, dynamics.is_newton, &traps, &grid.camera, Cx::new(like.load(&first), like.load(&second)));
        labels.store(&mut first);
        steps.store(&mut second);
        samples.extend(
            first
                .iter()
                .zip(&second)
                .take(group.len())
                .map(|(&label, &steps)| [label.into() as f32, steps.into() as f32]),
        );
    }
}
