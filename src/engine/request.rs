//! What a caller asks of [`Solver::run`](crate::Solver::run), and the one place where that is checked.

use num_complex::Complex64;

use super::task::{Goal, Task};
use crate::batch::error::{Argument, Error};
use crate::batch::options::{Basis, Boundary, Options, Order};
use crate::batch::rows::{Coefficient, Rows, Values};
use crate::interval::ends::Intervals;
use crate::system::float_mode::with_default_mode;
use crate::uncertainty::errors::Errors;

/// Some rows, what is wanted of them, and where it goes. [`Solver::run`](crate::Solver::run) takes one.
#[derive(Debug)]
#[must_use]
pub struct Request<'a> {
    degree: usize,
    coefficients: Values<'a>,
    wanted: Wanted<'a>,
    /// A file can say in which order its own rows are.
    order: Option<Order>,
    /// If the rows are one chunk of a stream, about how many the whole stream has.
    pub(super) stream_rows: Option<u64>,
}

/// What is wanted of each row, with the arrays that it goes to. In each but the counts, a row gets as many places as
/// its degree, and a row without an answer gets NaN.
#[derive(Debug)]
#[non_exhaustive]
pub enum Wanted<'a> {
    /// All roots, sorted by real part and then imaginary part, and repeated by multiplicity. Leading zeros leave
    /// infinity in the last places.
    Roots(&'a mut [Complex64]),

    /// The real roots in a closed interval. Whether a root is real, and whether it is inside, is decided exactly.
    ///
    /// Real rows take a faster route that finds no other roots, unless the options name a method or demand a GPU, or
    /// both ends are infinite. A row whose interval is empty is a bad row.
    ///
    /// ```
    /// # use icosolve::{Options, Report, Request, Solver, Wanted};
    /// // x^2 - 4 in [-5, 5], and then in [0, 5]
    /// let rows = [1.0, 0.0, -4.0, 1.0, 0.0, -4.0];
    /// let mut roots = [0.0; 4];
    /// let wanted = Wanted::RealRoots { lows: &[-5.0, 0.0], highs: &[5.0], roots: &mut roots };
    /// Solver::new(Options::default())?.run(Request::new(2, &rows, wanted), &mut Report::default())?;
    /// assert!((roots[0] + 2.0).abs() < 1e-11 && (roots[2] - 2.0).abs() < 1e-11 && roots[3].is_nan());
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    RealRoots {
        /// The lower end: one for all rows, or one for each.
        lows: &'a [f64],
        /// The upper end, likewise.
        highs: &'a [f64],
        /// Ascending, repeated by multiplicity and padded with NaN.
        roots: &'a mut [f64],
    },

    /// Discs that hold the roots of every polynomial whose coefficients are each within `atol + rtol |c|` of a row's.
    ///
    /// Each disc holds exactly as many roots as it is repeated, and different finite discs do not meet. Roots that
    /// cannot be told apart share a disc around their mean. In a real row, a disc that reaches the real axis has a real
    /// centre. The roots that could escape to infinity, and the places that leading zeros leave, get an infinite centre
    /// and radius. The options' tolerance plays no part.
    ///
    /// ```
    /// # use icosolve::{Complex64, Options, Report, Request, Solver, Wanted};
    /// // Rounding has turned the double root of (x - 0.1)^2 into two.
    /// let mut centres = [Complex64::ZERO; 2];
    /// let mut radii = [0.0; 2];
    /// let wanted = Wanted::Discs { rtol: 1e-15, atol: &[0.0], centres: &mut centres, radii: &mut radii };
    /// Solver::new(Options::default())?.run(Request::new(2, &[1.0, -0.2, 0.01], wanted), &mut Report::default())?;
    /// assert!(centres[0] == centres[1] && (centres[0] - 0.1).norm() < 1e-16 && radii[0] < 1e-8);
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    Discs {
        /// From 0 to below 1.
        rtol: f64,
        /// Finite and not negative: one for all, one for each place in a row, or one for each coefficient.
        atol: &'a [f64],
        /// Sorted as roots are.
        centres: &'a mut [Complex64],
        /// In the order of the centres.
        radii: &'a mut [f64],
    },

    /// How many roots lie on each side of a boundary and on it, exactly and with multiplicity.
    ///
    /// Leading zeros lower the degree, and a root may be outside f64's range. The rows must be in powers, and the
    /// options' tolerance plays no part.
    ///
    /// ```
    /// # use icosolve::{Boundary, Options, Report, Request, Solver, Wanted};
    /// // (s^2 + 2)(s^2 + s + 3) oscillates for ever.
    /// let row = [1.0, 1.0, 5.0, 2.0, 6.0];
    /// let mut counts = [[0; 3]];
    /// let wanted = Wanted::Counts { boundary: Boundary::ImaginaryAxis, counts: &mut counts };
    /// Solver::new(Options::default())?.run(Request::new(4, &row, wanted), &mut Report::default())?;
    /// assert_eq!(counts, [[2, 2, 0]]);
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    Counts {
        /// The unit circle or the imaginary axis.
        boundary: Boundary,
        /// For each row: inside, on and outside, or left, on and right. A row without an answer gets -1 three times.
        counts: &'a mut [[i64; 3]],
    },
}

impl<'a> Request<'a> {
    /// The rows lie end to end, each with `degree + 1` coefficients, for a degree from 1 to 1,000.
    #[inline]
    pub fn new<T: Coefficient>(degree: usize, rows: &'a [T], wanted: Wanted<'a>) -> Self {
        Self { degree, coefficients: Values::new(rows), wanted, order: None, stream_rows: None }
    }

    /// For a caller that reads a stream of about `stream_rows` rows, and schedules its chunks itself. The device is
    /// chosen for the whole stream, and the chunk is solved on the calling thread.
    pub(crate) fn chunk_of_stream(rows: Rows<'a>, wanted: Wanted<'a>, stream_rows: u64) -> Self {
        let Rows { degree, values, order, .. } = rows;
        Self { degree, coefficients: values, wanted, order: Some(order), stream_rows: Some(stream_rows) }
    }

    #[inline(always)]
    pub(super) fn check(self, options: &Options) -> Result<Task<'a>, Error> {
        if !options.polish && !matches!(self.wanted, Wanted::Roots(_)) {
            let problem = "only the proof can tell which roots are real, or enclose or count them; turn polishing on";
            return Err(Error::InvalidOption(problem.into()));
        }
        let rows = self.whole_rows(options)?;
        let goal = match self.wanted {
            Wanted::Roots(roots) => Goal::Roots(fitted(rows, roots)?),
            Wanted::RealRoots { lows, highs, roots } => {
                let intervals = Intervals::new(lows, highs, rows.len())?;
                Goal::RealRoots { intervals, roots: fitted(rows, roots)? }
            }
            Wanted::Discs { rtol, atol, centres, radii } => {
                let errors = with_default_mode(|| Errors::new(rtol, atol, rows.len(), rows.degree, rows.order))?;
                Goal::Discs { errors, centres: fitted(rows, centres)?, radii: fitted(rows, radii)? }
            }
            Wanted::Counts { boundary, counts } => {
                if rows.basis != Basis::Power {
                    return Err(Error::InvalidOption("counts are only for rows of powers; name no other basis".into()));
                }
                if counts.len() != rows.len() {
                    return Err(Error::LengthMismatch { rows: rows.len(), room: counts.len() });
                }
                Goal::Counts { boundary, counts }
            }
        };
        Ok(Task { rows, goal })
    }

    #[inline(always)]
    fn whole_rows(&self, options: &Options) -> Result<Rows<'a>, Error> {
        let degree = self.degree;
        options.validate_degree(degree)?;
        let rows = Rows::of_values(self.coefficients, degree, self.order.unwrap_or(options.row_order()));
        let rows = rows.in_basis(options.basis);
        let count = self.coefficients.count();
        let width = degree + 1;
        if rows.len() * width != count {
            let problem =
                format!("are not whole rows of degree {degree}; there are {count}, and each row needs {width}");
            return Err(Argument::Coefficients.invalid(problem));
        }
        Ok(rows)
    }
}

/// The output, if it has exactly the places that the rows need.
#[inline(always)]
fn fitted<'a, T>(rows: Rows, output: &'a mut [T]) -> Result<&'a mut [T], Error> {
    if output.len() != rows.len() * rows.degree {
        return Err(Error::LengthMismatch { rows: rows.len(), room: output.len() / rows.degree });
    }
    Ok(output)
}
