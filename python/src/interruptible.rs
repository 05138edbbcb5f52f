//! Runs a solve without the GIL, while still letting Python's signal handlers stop it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::prelude::*;

/// The solver looks at its flag only between chunks of this many rows, so fewer need no watching.
const UNWATCHED_ROWS: usize = 4096;
const SIGNAL_CHECK_PERIOD: Duration = Duration::from_millis(50);

/// If a signal handler raises, this raises `interrupt`, waits for `job` to stop and returns the exception.
pub fn run<T: Send>(py: Python, rows: usize, interrupt: &AtomicBool, job: impl FnOnce() -> T + Send) -> PyResult<T> {
    if rows <= UNWATCHED_ROWS {
        return Ok(py.detach(job));
    }
    // Handlers run only on the main thread, so the caller watches while another thread works.
    py.detach(|| {
        std::thread::scope(|scope| {
            let (running, ended) = channel::<()>();
            let worker = std::thread::Builder::new().spawn_scoped(scope, move || {
                let _until_dropped = running;
                job()
            })?;
            while ended.recv_timeout(SIGNAL_CHECK_PERIOD) == Err(RecvTimeoutError::Timeout) {
                // A daemon thread can find the interpreter shutting down.
                if let Some(Err(exception)) = Python::try_attach(|py| py.check_signals()) {
                    interrupt.store(true, Ordering::Relaxed);
                    return Err(exception);
                }
            }
            Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })
}
