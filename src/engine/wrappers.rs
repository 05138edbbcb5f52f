//! Shorthands for [`Solver::run`].

use std::ops::RangeInclusive;

use num_complex::Complex64;

use super::request::{Request, Wanted};
use super::solver::Solver;
use crate::batch::error::Error;
use crate::batch::report::{Report, Solution};
use crate::batch::rows::Coefficient;
use crate::interval::ends::Interval;
use crate::system::float_mode::with_default_mode;

/// Shorthands for [`Solver::run`]. Where it gives an [`Error::InvalidArgument`], they give an [`Error::InvalidOption`].
impl Solver {
    /// [`Wanted::Roots`] of quintics, in a new array.
    ///
    /// # Errors
    /// Only [`Error::Interrupted`]. A bad row is no error, and never affects other rows.
    pub fn solve<T: Coefficient>(&self, rows: &[[T; 6]]) -> Result<Solution<Complex64>, Error> {
        into_new_array(rows.len(), |roots| self.solve_into(rows, roots))
    }

    /// [`Wanted::Roots`] of quintics.
    ///
    /// # Errors
    /// Those of [`Self::run`].
    pub fn solve_into<T: Coefficient>(&self, rows: &[[T; 6]], roots: &mut [[Complex64; 5]]) -> Result<Report, Error> {
        self.solve_degree(5, rows.as_flattened(), roots.as_flattened_mut())
    }

    /// [`Wanted::Roots`], with a new report.
    ///
    /// # Errors
    /// Those of [`Self::run`].
    pub fn solve_degree<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        roots: &mut [Complex64],
    ) -> Result<Report, Error> {
        self.run_once(Request::new(degree, rows, Wanted::Roots(roots)))
    }

    /// [`Wanted::Roots`].
    ///
    /// # Errors
    /// Those of [`Self::run`].
    pub fn solve_rows<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        roots: &mut [Complex64],
        report: &mut Report,
    ) -> Result<(), Error> {
        self.run(Request::new(degree, rows, Wanted::Roots(roots)), report).map_err(Error::into_released)
    }

    /// [`Wanted::RealRoots`] of quintics in one interval, in a new array.
    ///
    /// ```
    /// # use icosolve::{Options, Solver};
    /// // (x - 1)^2 (x + 3) (x^2 + 1)
    /// let rows = [[1.0, 1.0, -4.0, 4.0, -5.0, 3.0]];
    /// let solution = Solver::new(Options::default())?.real_roots(&rows, 0.0..=f64::INFINITY)?;
    /// assert_eq!(solution.roots[0][..2], [1.0, 1.0]);
    /// assert!(solution.roots[0][2].is_nan());
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::run`], and [`Error::InvalidOption`] if the interval is empty.
    pub fn real_roots<T: Coefficient>(
        &self,
        rows: &[[T; 6]],
        between: RangeInclusive<f64>,
    ) -> Result<Solution<f64>, Error> {
        into_new_array(rows.len(), |roots| self.real_roots_into(rows, between, roots))
    }

    /// [`Wanted::RealRoots`] of quintics in one interval.
    ///
    /// # Errors
    /// Those of [`Self::real_roots`].
    pub fn real_roots_into<T: Coefficient>(
        &self,
        rows: &[[T; 6]],
        between: RangeInclusive<f64>,
        roots: &mut [[f64; 5]],
    ) -> Result<Report, Error> {
        self.real_roots_of_degree(5, rows.as_flattened(), between, roots.as_flattened_mut())
    }

    /// [`Wanted::RealRoots`] in one interval, with a new report.
    ///
    /// # Errors
    /// Those of [`Self::real_roots`].
    pub fn real_roots_of_degree<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        between: RangeInclusive<f64>,
        roots: &mut [f64],
    ) -> Result<Report, Error> {
        let Interval { low, high } = with_default_mode(|| Interval::new(between)).map_err(Error::into_released)?;
        self.run_once(Request::new(degree, rows, Wanted::RealRoots { lows: &[low], highs: &[high], roots }))
    }

    /// [`Wanted::RealRoots`].
    ///
    /// # Errors
    /// Those of [`Self::run`].
    pub fn real_roots_of_rows<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        lows: &[f64],
        highs: &[f64],
        roots: &mut [f64],
        report: &mut Report,
    ) -> Result<(), Error> {
        self.run(Request::new(degree, rows, Wanted::RealRoots { lows, highs, roots }), report)
            .map_err(Error::into_released)
    }

    /// [`Wanted::Discs`], with a new report.
    ///
    /// # Errors
    /// Those of [`Self::run`].
    pub fn enclose<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        rtol: f64,
        atol: &[f64],
        centres: &mut [Complex64],
        radii: &mut [f64],
    ) -> Result<Report, Error> {
        self.run_once(Request::new(degree, rows, Wanted::Discs { rtol, atol, centres, radii }))
    }

    fn run_once(&self, request: Request) -> Result<Report, Error> {
        let mut report = Report::default();
        self.run(request, &mut report).map_err(Error::into_released)?;
        Ok(report)
    }
}

fn into_new_array<T: bytemuck::Zeroable>(
    rows: usize,
    fill: impl FnOnce(&mut [[T; 5]]) -> Result<Report, Error>,
) -> Result<Solution<T>, Error> {
    let mut roots = bytemuck::zeroed_vec(rows);
    let report = fill(&mut roots)?;
    Ok(Solution { roots, report })
}
