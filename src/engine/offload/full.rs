//! Runs the whole solve on an adapter, proof included. The host only copies bits and checks their seal.

use num_complex::Complex64;

use super::buffers::{Flight, Leg, Pool};
use super::checksum;
use super::spot_check::WRONG;
use super::status::{self, Receipt};
use crate::batch::options::Order;
use crate::batch::report::Outcome;
use crate::batch::rows::{Rows, Values};
use crate::engine::plan::Plan;
use crate::engine::stopwatch::{Stage, Stopwatch};
use crate::gpu::{Fault, Shader, WORKGROUP, wgsl};
use crate::proof::budget::Budget;
use crate::system::stream::Stream;

/// The proof in integers. It needs the constant `DEGREE`.
pub const PROOF: [&str; 4] =
    [wgsl!("proof/fixed"), wgsl!("proof/size"), wgsl!("proof/enclose"), wgsl!("proof/arrange")];

/// Rows per submission: as many as fit a flight, but no more work than in the most quintics that one can take.
pub fn flight_rows(pool: &Pool, degree: usize) -> usize {
    (pool.flight_bytes / (32 * (degree + 1))).min((25 << 18) / degree.max(5).pow(2))
}

pub fn shader(plan: &Plan) -> Shader {
    let twin = plan.route().twin();
    let route = twin.map_or(vec![wgsl!("general/route")], |twin| [twin.files, &twin.around].concat());
    let sizes = [("DEGREE", plan.degree), ("ROOTS", twin.map_or(0, |twin| twin.roots))];
    let constants = [&checksum::CONSTANTS[..], &status::CONSTANTS, &sizes].concat();
    Shader::new(&constants, &[&PROOF[..], &route, &[wgsl!("general/aberth"), wgsl!("engine/offload/full")]].concat())
}

/// At most the budget's logarithm, in the shader's steps.
pub fn budget_log(budget: Budget) -> i32 {
    (budget.0.log2() * 256.0).floor() as i32 - 1
}

/// One chunk's way to the device and back.
pub struct Trip<'a> {
    pub pool: &'a Pool,
    pub plan: &'a Plan,
    pub rows: Rows<'a>,
    pub roots: &'a mut [Complex64],
    /// Gains one for each row.
    pub outcomes: &'a mut Vec<Outcome>,
    pub stopwatch: &'a mut Stopwatch,
}

impl Trip<'_> {
    /// Returns the rows that have no verdict, in order. After a fault, no root or outcome is of any use.
    pub fn run(&mut self) -> Result<Vec<usize>, Fault> {
        let (pool, size, shader, mut unproved) =
            (self.pool, flight_rows(self.pool, self.rows.degree), shader(self.plan), Vec::new());
        let mut result = Ok(());
        pool.fly(self.rows.len().div_ceil(size), |leg, turn, flight| {
            let rows = self.rows.slice(turn * size..self.rows.len().min((turn + 1) * size));
            let done = match leg {
                Leg::Send => self.send(flight, &shader, rows),
                Leg::Receive => self.receive(flight, turn * size, rows.len(), &mut unproved),
            };
            if done.is_err() {
                result = done;
            }
        });
        result.map(|()| unproved)
    }

    fn send(&mut self, flight: &mut Flight, shader: &Shader, rows: Rows) -> Result<(), Fault> {
        flight.nonce = checksum::nonce();
        let (words, is_ascending) =
            (if matches!(rows.values, Values::Real(_)) { 2 } else { 4 }, rows.order == Order::Ascending);
        let job = [
            flight.nonce,
            rows.len() as u32,
            words,
            is_ascending.into(),
            budget_log(self.plan.budget()) as u32,
            rows.degree as u32,
        ];
        let workgroups = rows.len().div_ceil(WORKGROUP);
        let output = rows.len() * rows.degree * size_of::<Complex64>() + workgroups * size_of::<Receipt>();
        let slot = self.pool.slot(&mut flight.slot, shader, [size_of_val(&job) + rows.bytes().len(), output])?;

        let fill = |upload: &mut Stream| {
            let settings = checksum::copy(self.plan.isa, &job, flight.nonce ^ checksum::JOB_SALT, upload);
            let terms = checksum::copy(self.plan.isa, bytemuck::cast_slice(rows.bytes()), flight.nonce, upload);
            flight.seal = settings.wrapping_add(terms);
        };
        slot.submit(&self.pool.gpu, fill, workgroups, output, self.stopwatch.is_running())?;
        self.stopwatch.lap(Stage::Upload);
        Ok(())
    }

    fn receive(
        &mut self,
        flight: &mut Flight,
        first: usize,
        count: usize,
        unproved: &mut Vec<usize>,
    ) -> Result<(), Fault> {
        let (nonce, mut seal, degree, mut is_sealed) = (flight.nonce, flight.seal, self.rows.degree, false);
        let elapsed = flight.slot.as_mut().ok_or(Fault)?.collect(&self.pool.gpu, |bytes| {
            self.stopwatch.lap(Stage::Kernel);
            let Ok(words) = bytemuck::try_cast_slice::<_, u32>(bytes) else { return };
            let (found, receipts) = words.split_at(count * degree * 4);
            let roots: &mut [u8] = bytemuck::cast_slice_mut(&mut self.roots[first * degree..][..count * degree]);
            seal = seal.wrapping_add(checksum::copy(self.plan.isa, found, !nonce, &mut Stream::new(roots)));
            is_sealed =
                status::read(bytemuck::cast_slice(receipts), count, nonce, self.outcomes, unproved) == Some(seal);
        })?;
        self.stopwatch.add_device_time(elapsed);
        self.stopwatch.lap(Stage::ReadBack);
        if is_sealed { Ok(()) } else { Err(self.pool.gpu.fail(WRONG)) }
    }
}
