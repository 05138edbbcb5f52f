//! Turns what becomes of a call into a return value, and keeps the rest for `icosolve_message` and `icosolve_status`.

use std::cell::{Cell, RefCell};
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use icosolve::{Argument, Error, Report, short_path};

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
        let code = match error {
            Error::InvalidArgument { argument: Argument::Degree, .. } => ERROR_DEGREE,
            Error::InvalidArgument { .. } | Error::InvalidOption(_) => ERROR_OPTION,
            Error::NoAdapter(_) => ERROR_NO_ADAPTER,
            _ => ERROR_INTERNAL,
        };
        Self(code, error.to_string())
    }
}

#[derive(Default)]
struct LastCall {
    report: Report,
    failure: Option<Failure>,
    message: CString,
}

impl LastCall {
    fn cause(&self) -> Option<String> {
        self.failure.as_ref().map(|Failure(_, cause)| cause.clone())
    }

    fn status(&self, row: usize) -> isize {
        if let Some(Failure(code, _)) = self.failure {
            return code;
        }
        if row >= self.report.rows {
            return ERROR_SIZE;
        }
        let bad_rows = &self.report.invalid_rows;
        match bad_rows.binary_search_by_key(&row, |&(index, _)| index) {
            Ok(place) => bad_rows[place].1.code().into(),
            Err(_) => 0,
        }
    }
}

thread_local! {
    static LAST: RefCell<LastCall> = RefCell::default();
    /// If set, the last call was for one row and proved it, and [`LAST`] is about an earlier one.
    static TOOK_SHORT_PATH: Cell<bool> = const { Cell::new(false) };
}

/// Records such a call, and returns its number of bad rows.
#[inline(always)]
pub fn took_short_path() -> isize {
    // Unlike `set`, this is inlined.
    TOOK_SHORT_PATH.with(|flag| flag.set(true));
    0
}

/// The number of bad rows in the report that `work` fills, or an error's code. No panic gets out.
#[inline]
pub fn run(mut work: impl FnMut(&mut Report) -> Result<(), Failure>) -> isize {
    TOOK_SHORT_PATH.set(false);
    let mut run_in = |last: &mut LastCall| {
        let panicked = |_| Err(Failure(ERROR_INTERNAL, "icosolve panicked; please report this as a bug".into()));
        last.failure = catch_unwind(AssertUnwindSafe(|| work(&mut last.report))).unwrap_or_else(panicked).err();
        match last.failure {
            None => last.report.invalid as isize,
            Some(Failure(code, _)) => code,
        }
    };
    // A destructor may call while its thread ends, when that is gone.
    let code = LAST.try_with(|last| last.try_borrow_mut().ok().map(|mut last| run_in(&mut last)));
    code.ok().flatten().unwrap_or_else(|| run_in(&mut LastCall::default()))
}

/// Records a call that fails before any work, and returns its code.
#[cold]
pub fn refuse(code: isize, cause: String) -> isize {
    run(|_| Err(Failure(code, cause.clone())))
}

/// What became of one row of this thread's last call.
pub fn status(row: usize) -> isize {
    if TOOK_SHORT_PATH.get() {
        return if row == 0 { 0 } else { ERROR_SIZE };
    }
    let status = LAST.try_with(|last| last.try_borrow().ok().map(|last| last.status(row)));
    status.ok().flatten().unwrap_or(ERROR_SIZE)
}

/// Why this thread's last call failed, if it did.
pub fn last_cause() -> Option<String> {
    LAST.try_with(|last| last.try_borrow().ok()?.cause()).ok().flatten()
}

pub fn message() -> *const c_char {
    let spell = |last: &mut LastCall| {
        let text = match TOOK_SHORT_PATH.get() {
            true => format!("on {}: 1 direct, 0 rescued, 0 invalid", short_path::device_name()),
            false => last.cause().unwrap_or_else(|| summary(&last.report)),
        };
        last.message = CString::new(text).unwrap_or_default();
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
