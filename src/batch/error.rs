//! Why a call, or one row, has no answer.

use std::fmt::Display;

/// Why a call has no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option or argument is out of range, or contradicts another. [`Error::argument`] tells which.
    #[error("{0}")]
    InvalidOption(String),
    /// One argument of a [`Request`](crate::Request) is out of range, or does not suit the options.
    #[error("{message}")]
    #[non_exhaustive]
    InvalidArgument {
        /// The one to change.
        argument: Argument,
        /// What is wrong with it, and a fix.
        message: String,
    },
    /// A GPU was demanded and none could be opened.
    #[error("{0}")]
    NoAdapter(String),
    /// The text is not a polynomial that [`radicals`](crate::radicals()) takes.
    #[error("{0}")]
    InvalidPolynomial(String),
    /// An exact answer failed its final check and was withheld. No such polynomial is known.
    #[error("the answer failed its check against the polynomial; please report this as a bug")]
    Unverified,
    /// The flag given to [`Options::interrupt`](crate::Options::interrupt) was raised before the last row.
    #[error("the solve was interrupted")]
    Interrupted,
    /// The output has another number of rows than the input.
    #[error("{}", mismatch(*rows, *room))]
    LengthMismatch {
        /// Rows of coefficients.
        rows: usize,
        /// Whole rows of output.
        room: usize,
    },
    /// The one polynomial that was given has no answer. In a batch, such a row is no error.
    #[error(transparent)]
    BadRow(#[from] RowError),
}

fn mismatch(rows: usize, room: usize) -> String {
    let counted = |count: usize| if count == 1 { "1 row".into() } else { format!("{count} rows") };
    let room = if room == rows { "that and a part of another row".into() } else { counted(room) };
    format!("the input has {}, and the output has room for {room}; size it for exactly those rows", counted(rows))
}

/// What an [`Error`] finds fault with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Argument {
    /// It is zero or past the limit.
    Degree,
    /// They are not whole rows.
    Coefficients,
    /// It is empty, or its ends are not as many as the rows.
    Interval,
    /// It is out of range.
    Tolerance,
    /// Their number is out of range.
    Threads,
    /// It does not suit the degree or the device.
    Method,
    /// A mass is negative, or there are too many, or the lenses are not as many as the sources.
    Lens,
    /// It is out of range, or its absolute values are not as many as the coefficients.
    Uncertainty,
}

impl Argument {
    /// How each one's message begins, in the order of the variants.
    const SUBJECTS: [(Self, &str); 8] = [
        (Self::Degree, "the degree "),
        (Self::Coefficients, "the coefficients "),
        (Self::Interval, "the interval "),
        (Self::Tolerance, "the tolerance "),
        (Self::Threads, "the number of threads "),
        (Self::Method, "the method "),
        (Self::Lens, "the lens "),
        (Self::Uncertainty, "the uncertainty "),
    ];

    /// The error whose message goes on with `complaint`.
    #[cold]
    pub(crate) fn invalid(self, complaint: impl Display) -> Error {
        let (_, subject) = Self::SUBJECTS[self as usize];
        Error::InvalidArgument { argument: self, message: format!("{subject}{complaint}") }
    }
}

impl Error {
    /// The argument at fault, if there is one alone.
    ///
    /// ```
    /// use icosolve::{Argument, Options, Solver};
    ///
    /// let error = Solver::new(Options::default().tolerance(0.5)).unwrap_err();
    /// assert_eq!(error.argument(), Some(Argument::Tolerance));
    /// ```
    pub fn argument(&self) -> Option<Argument> {
        match self {
            Self::InvalidArgument { argument, .. } => Some(*argument),
            // This variant cannot gain a field, so for it alone the subject of the message has to tell.
            Self::InvalidOption(message) => {
                let found = Argument::SUBJECTS.iter().find(|(_, subject)| message.starts_with(subject));
                found.map(|&(argument, _)| argument)
            }
            _ => None,
        }
    }

    /// For the functions that promise an [`Error::InvalidOption`], which programs match on.
    #[cold]
    pub(crate) fn into_released(self) -> Self {
        match self {
            Self::InvalidArgument { message, .. } => Self::InvalidOption(message),
            other => other,
        }
    }
}

/// Why a row's roots are NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RowError {
    /// Every coefficient is zero.
    #[error("every coefficient is zero, so every number is a root")]
    AllZero,
    /// A coefficient is NaN or infinite.
    #[error("a coefficient is NaN or infinite")]
    NotFinite,
    /// A root is outside f64's normal range.
    #[error("a root is outside f64's normal range, 2.2e-308 to 1.8e308; rescale the variable")]
    OutOfRange,
    /// Polishing is off, and the kernel alone cannot solve this row.
    #[error("the method alone gives no finite roots for this row, and only polishing can rescue it; leave that on")]
    Degenerate,
    /// Even exact arithmetic ran out of attempts. No such row is known.
    #[error("the roots could not be proved; please report this row as a bug")]
    Unproved,
    /// The row's own interval has its ends the wrong way round, or one of them is NaN.
    #[error("its interval is empty; give the lower end first, and for an open end inf and not NaN")]
    EmptyInterval,
}

impl RowError {
    /// The row's status in C and Python, where a solved row has 0. The numbers never change.
    #[must_use]
    pub fn code(self) -> u8 {
        match self {
            Self::AllZero => 1,
            Self::NotFinite => 2,
            Self::OutOfRange => 3,
            Self::Degenerate => 4,
            Self::Unproved => 5,
            Self::EmptyInterval => 6,
        }
    }
}
