//! Keeps solvers between calls, and with them their buffers on the host and on a device.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use icosolve::{Error, Options, Solver};
use pyo3::prelude::*;

use crate::interruptible::should_stop;

/// Each may hold a few hundred megabytes for a device.
const MOST_KEPT: usize = 4;

#[derive(Clone, FromPyObject, PartialEq)]
pub struct Settings {
    method: Option<String>,
    device: String,
    basis: String,
    order: Option<String>,
    tolerance: f64,
    threads: Option<usize>,
    offload: Option<String>,
    adapter: Option<String>,
}

struct Kept {
    process: u32,
    /// The one that was used last is last.
    solvers: Vec<(Settings, Arc<Solver>)>,
}

/// Only a thread that holds the GIL takes this lock, so a fork never finds it taken.
fn kept() -> MutexGuard<'static, Kept> {
    static KEPT: Mutex<Kept> = Mutex::new(Kept { process: 0, solvers: Vec::new() });
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    if kept.process != process {
        // A forked child must not touch its parent's device, even to free its buffers.
        std::mem::forget(std::mem::replace(&mut *kept, Kept { process, solvers: Vec::new() }));
    }
    kept
}

impl Settings {
    pub fn solver(&self, py: Python) -> Result<Arc<Solver>, Error> {
        {
            let solvers = &mut kept().solvers;
            if let Some(place) = solvers.iter().position(|(settings, _)| settings == self) {
                solvers[place..].rotate_left(1);
                return Ok(solvers[solvers.len() - 1].1.clone());
            }
        }
        let solver = Arc::new(py.detach(|| Solver::new(self.options()?.asking(should_stop)))?);
        let solvers = &mut kept().solvers;
        solvers.push((self.clone(), solver.clone()));
        solvers.drain(..solvers.len().saturating_sub(MOST_KEPT));
        Ok(solver)
    }

    /// So that the next call opens a failed device afresh.
    pub fn forget_solver(&self) {
        kept().solvers.retain(|(settings, _)| settings != self);
    }

    fn options(&self) -> Result<Options, Error> {
        let mut options =
            Options::default().device(self.device.parse()?).basis(self.basis.parse()?).tolerance(self.tolerance);
        if let Some(order) = &self.order {
            options = options.order(order.parse()?);
        }
        if let Some(method) = &self.method {
            options = options.method(method.parse()?);
        }
        if let Some(offload) = &self.offload {
            options = options.offload(offload.parse()?);
        }
        if let Some(adapter) = &self.adapter {
            options = options.adapter(adapter);
        }
        if let Some(threads) = self.threads {
            options = options.threads(threads);
        }
        Ok(options)
    }
}
