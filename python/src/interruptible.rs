//! Runs a solve without the GIL, while still letting Python's signal handlers stop it.

use std::cell::Cell;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

const SIGNAL_CHECK_PERIOD: Duration = Duration::from_millis(50);

thread_local! {
    /// On the thread that Python called: when signals were last checked, or what a handler raised.
    static WATCH: Cell<Option<PyResult<Instant>>> = const { Cell::new(None) };
}

/// Whether a signal handler has raised.
pub fn should_stop() -> bool {
    let check = |checked: Instant| {
        if checked.elapsed() < SIGNAL_CHECK_PERIOD {
            return Ok(checked);
        }
        // A daemon thread can find the interpreter shutting down.
        Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(())).map(|()| Instant::now())
    };
    let state = WATCH.take().map(|state| state.and_then(check));
    let has_raised = matches!(state, Some(Err(_)));
    WATCH.set(state);
    has_raised
}

/// `job` must ask [`should_stop`] now and then. If a signal handler raises, this returns its exception.
pub fn run<T: Send>(py: Python, job: impl FnOnce() -> T + Send) -> PyResult<T> {
    WATCH.set(Some(Ok(Instant::now())));
    let result = py.detach(job);
    WATCH.take().transpose().map(|_| result)
}
