//! Turns what becomes of a call into a return value, and keeps the rest for `icosolve_message`.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use icosolve::{Argument, Error, Report};

pub const ERROR_POINTER: isize = -1;
pub const ERROR_SIZE: isize = -2;
pub const ERROR_DEGREE: isize = -3;
pub const ERROR_INTERVAL: isize = -4;
pub const ERROR_OPTION: isize = -5;
pub const ERROR_NO_ADAPTER: isize = -6;
pub const ERROR_INTERNAL: isize = -7;

/// An error's code and its cause.
pub struct Failure(pub isize, pub String);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match (&error, error.argument()) {
            (_, Some(Argument::Degree)) => ERROR_DEGREE,
            (Error::InvalidOption(_), _) => ERROR_OPTION,
            (Error::NoAdapter(_), _) => ERROR_NO_ADAPTER,
            _ => ERROR_INTERNAL,
        };
        Self(code, error.to_string())
    }
}

#[derive(Default)]
struct LastCall {
    report: Report,
    cause: Option<String>,
    message: CString,
}

thread_local!(static LAST: RefCell<LastCall> = RefCell::default());

/// The number of bad rows in the report that `work` fills, or an error's code. No panic gets out.
#[inline]
pub fn run(mut work: impl FnMut(&mut Report) -> Result<(), Failure>) -> isize {
    let mut run_in = |last: &mut LastCall| {
        let panicked = |_| Err(Failure(ERROR_INTERNAL, "icosolve panicked; please report this as a bug".into()));
        let (code, cause) = match catch_unwind(AssertUnwindSafe(|| work(&mut last.report))).unwrap_or_else(panicked) {
            Ok(()) => (last.report.invalid as isize, None),
            Err(Failure(code, cause)) => (code, Some(cause)),
        };
        last.cause = cause;
        code
    };
    // A destructor may call while its thread ends, when that is gone.
    let code = LAST.try_with(|last| last.try_borrow_mut().ok().map(|mut last| run_in(&mut last)));
    code.ok().flatten().unwrap_or_else(|| run_in(&mut LastCall::default()))
}

/// Why this thread's last call failed, if it did.
pub fn last_cause() -> Option<String> {
    LAST.try_with(|last| last.try_borrow().ok()?.cause.clone()).ok().flatten()
}

pub fn message() -> *const c_char {
    let spell = |last: &mut LastCall| {
        last.message = CString::new(last.cause.clone().unwrap_or_else(|| summary(&last.report))).unwrap_or_default();
        last.message.as_ptr()
    };
    let message = LAST.try_with(|last| last.try_borrow_mut().ok().map(|mut last| spell(&mut last)));
    message.ok().flatten().unwrap_or(c"".as_ptr())
}

fn summary(Report { direct, rescued, invalid, invalid_rows, device, device_fault, .. }: &Report) -> String {
    if device.name.is_empty() {
        return String::new();
    }
    let mut text = format!("on {device}: {direct} direct, {rescued} rescued, {invalid} invalid");
    text.extend(invalid_rows.first().map(|(index, cause)| format!("; the first is at index {index}: {cause}")));
    text.extend(device_fault.iter().map(|fault| format!("; the device failed ({fault}), so the CPU finished")));
    text
}
