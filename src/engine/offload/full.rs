//! Runs the whole solve on an adapter, proof included. The host only copies bits and checks their checksum.

use num_complex::Complex64;

use super::assemble::{Precision, budget_log, solver_shader};
use super::buffers::{BufferPool, BufferSet, Phase};
use super::checksum;
use super::spot_check::WRONG;
use super::status::{self, WorkgroupStatus};
use crate::batch::options::Order;
use crate::batch::report::Outcome;
use crate::batch::rows::{Rows, Values};
use crate::engine::plan::Plan;
use crate::engine::stopwatch::{Stage, Stopwatch};
use crate::gpu::{Fault, Shader, WORKGROUP, wgsl};
use crate::system::stream::Stream;

/// The most work in one dispatch, counted in quintics. It keeps a driver's watchdog quiet.
const LONG_DISPATCH_QUINTICS: usize = 1 << 18;
/// The same for an integrated GPU, which is far slower and has the same two seconds on Windows.
const SHORT_DISPATCH_QUINTICS: usize = 3 << 14;

/// As many as fit the buffers and the limit on work.
pub fn dispatch_rows(pool: &BufferPool, degree: usize) -> usize {
    let rows_in_buffers = pool.dispatch_bytes / (32 * (degree + 1));
    rows_in_buffers.min(rows_within_work_limit(degree, pool.gpu.takes_long_dispatches))
}

/// A row's work grows with the square of its degree.
fn rows_within_work_limit(degree: usize, takes_long_dispatches: bool) -> usize {
    let quintics = if takes_long_dispatches { LONG_DISPATCH_QUINTICS } else { SHORT_DISPATCH_QUINTICS };
    quintics * 25 / degree.max(5).pow(2)
}

pub fn shader(plan: &Plan) -> Shader {
    let constants = [&checksum::CONSTANTS[..], &status::CONSTANTS].concat();
    let entry = [wgsl!("engine/offload/full")];
    solver_shader(plan.degree, Precision::Double, plan.route().kernel_shader(), &constants, &entry)
}

/// One chunk's way to the device and back.
pub struct FullOffload<'a> {
    pub pool: &'a BufferPool,
    pub plan: &'a Plan,
    pub rows: Rows<'a>,
    pub roots: &'a mut [Complex64],
    /// Gains one for each row.
    pub outcomes: &'a mut Vec<Outcome>,
    pub stopwatch: &'a mut Stopwatch,
}

impl FullOffload<'_> {
    /// Returns the rows that have no verdict, in order. After a fault, no root or outcome is of any use.
    pub fn run(&mut self) -> Result<Vec<usize>, Fault> {
        let pool = self.pool;
        let size = dispatch_rows(self.pool, self.rows.degree);
        let shader = shader(self.plan);
        let mut unproved = Vec::new();
        let mut result = Ok(());
        pool.run_dispatches(self.rows.len().div_ceil(size), |phase, turn, buffers| {
            let rows = self.rows.slice(turn * size..self.rows.len().min((turn + 1) * size));
            let done = match phase {
                Phase::Submit => self.submit(buffers, &shader, rows),
                Phase::Collect => self.collect(buffers, turn * size, rows.len(), &mut unproved),
            };
            if done.is_err() {
                result = done;
            }
        });
        result.map(|()| unproved)
    }

    fn submit(&mut self, buffers: &mut BufferSet, shader: &Shader, rows: Rows) -> Result<(), Fault> {
        buffers.nonce = checksum::nonce();
        let words = if matches!(rows.values, Values::Real(_)) { 2 } else { 4 };
        let is_ascending = rows.order == Order::Ascending;
        let job =
            [buffers.nonce, rows.len() as u32, words, is_ascending.into(), budget_log(self.plan.budget().0) as u32, 0];
        let workgroups = rows.len().div_ceil(WORKGROUP);
        let output = rows.len() * rows.degree * size_of::<Complex64>() + workgroups * size_of::<WorkgroupStatus>();
        let slot = self.pool.slot(&mut buffers.slot, shader, [size_of_val(&job) + rows.bytes().len(), output])?;

        let fill = |upload: &mut Stream| {
            let settings = checksum::copy(self.plan.isa, &job, buffers.nonce ^ checksum::JOB_SALT, upload);
            let terms = checksum::copy(self.plan.isa, bytemuck::cast_slice(rows.bytes()), buffers.nonce, upload);
            buffers.checksum = settings.wrapping_add(terms);
        };
        slot.submit(&self.pool.gpu, fill, workgroups, output, self.stopwatch.is_running())?;
        self.stopwatch.lap(Stage::Upload);
        Ok(())
    }

    fn collect(
        &mut self,
        buffers: &mut BufferSet,
        first: usize,
        count: usize,
        unproved: &mut Vec<usize>,
    ) -> Result<(), Fault> {
        let nonce = buffers.nonce;
        let mut checksum = buffers.checksum;
        let degree = self.rows.degree;
        let mut is_intact = false;
        let elapsed = buffers.slot.as_mut().ok_or(Fault)?.collect(&self.pool.gpu, |bytes| {
            self.stopwatch.lap(Stage::Kernel);
            let Ok(words) = bytemuck::try_cast_slice::<_, u32>(bytes) else { return };
            let (found, statuses) = words.split_at(count * degree * 4);
            let roots: &mut [u8] = bytemuck::cast_slice_mut(&mut self.roots[first * degree..][..count * degree]);
            checksum = checksum.wrapping_add(checksum::copy(self.plan.isa, found, !nonce, &mut Stream::new(roots)));
            is_intact =
                status::read(bytemuck::cast_slice(statuses), count, nonce, self.outcomes, unproved) == Some(checksum);
        })?;
        self.stopwatch.add_device_time(elapsed);
        self.stopwatch.lap(Stage::ReadBack);
        if is_intact { Ok(()) } else { Err(self.pool.gpu.fail(WRONG)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integrated_gpu_gets_no_more_work_at_any_degree_than_nine_mebibytes_of_quintics() {
        let quintics = (9 << 20) / 192;
        for degree in 1..=20 {
            let rows = rows_within_work_limit(degree, false);
            assert!(rows * degree * degree <= quintics * 25, "degree {degree}");
            assert!(5 * rows <= rows_within_work_limit(degree, true), "degree {degree}");
        }
        assert_eq!([5, 10, 20].map(|degree| rows_within_work_limit(degree, false)), [49_152, 12_288, 3072]);
    }
}
