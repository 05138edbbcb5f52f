//! How a command ended.

use std::io::{self, ErrorKind};
use std::path::Path;

use crate::formats::error::FormatError;

/// How a command that ran to its end went.
pub enum Status {
    Complete,
    /// Some rows or parts have no answer.
    Incomplete,
}

#[derive(Debug)]
pub enum Failure {
    Message(String),
    /// Whoever was reading the output has seen enough, which is no error.
    ClosedPipe,
}

pub fn is_closed_pipe(error: &io::Error) -> bool {
    /// Windows has a second code for it, which Rust does not know.
    const ERROR_PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == ErrorKind::BrokenPipe || cfg!(windows) && error.raw_os_error() == Some(ERROR_PIPE_NOT_CONNECTED)
}

impl Failure {
    /// A failure to write to `path`, or to standard output for `None`.
    pub fn writing(path: Option<&Path>) -> impl Fn(io::Error) -> Self + Copy {
        move |error| {
            let name = path.map_or("standard output".into(), |path| path.to_string_lossy().replace('\n', " "));
            let cause = match error.kind() {
                _ if is_closed_pipe(&error) => return Self::ClosedPipe,
                ErrorKind::NotFound => "its folder does not exist; create it first".into(),
                ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => format!("{error}; choose another place"),
                ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
                    format!("{error}; make room or choose another place")
                }
                _ => error.to_string(),
            };
            Self::Message(format!("cannot write {name}: {cause}"))
        }
    }

    /// The same for one of several outputs, where a quiet end would hide that the others were not written.
    pub fn writing_beside(path: Option<&Path>) -> impl Fn(io::Error) -> Self + Copy {
        move |error| match is_closed_pipe(&error) {
            true => Self::writing(path)(io::Error::other("its reader closed the pipe too soon")),
            false => Self::writing(path)(error),
        }
    }

    pub fn reading(name: &str) -> impl Fn(FormatError) -> Self + Copy {
        move |error| Self::Message(format!("{name}: {error}"))
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

impl From<crate::batch::error::Error> for Failure {
    fn from(error: crate::batch::error::Error) -> Self {
        Self::Message(match error {
            crate::batch::error::Error::NoAdapter(cause) => format!("{cause}; to do without one, use --device cpu"),
            other => other.to_string(),
        })
    }
}
