//! Why a file cannot be read.

use std::io;

/// Why a file cannot be used at all.
#[derive(Debug, thiserror::Error)]
pub enum FormatError {
    #[error("{0}")]
    Invalid(String),
    #[error("{}", describe_io(.0))]
    Io(#[from] io::Error),
}

fn describe_io(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => "the file is truncated; copy or save it again".into(),
        io::ErrorKind::NotFound => "there is no such file; check the path".into(),
        _ => format!("cannot read it: {error}"),
    }
}

pub fn invalid<T>(message: impl Into<String>) -> Result<T, FormatError> {
    Err(FormatError::Invalid(message.into()))
}
