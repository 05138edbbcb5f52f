//! What a [`Solver`](crate::Solver) can be asked to do.

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::error::{Argument, Error};
use super::interrupt::Interrupt;

/// The highest degree of a row.
pub const MAX_DEGREE: usize = 1000;
/// The highest at which rows lie side by side in lanes, or go to a device.
pub const MAX_BLOCK_DEGREE: usize = 20;
pub(crate) const DEFAULT_TOLERANCE: f64 = 1e-12;
pub(crate) const TOLERANCES: RangeInclusive<f64> = 1e-15..=1e-3;
pub(crate) const MAX_THREADS: usize = 1024;

/// An enum whose variants are chosen by name, in flags and in Python alike.
macro_rules! named_choice {
    ($(#[$about:meta])* $name:ident, $what:literal { $($(#[$doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(word: &str) -> Result<Self, Error> {
                Self::ALL.iter().copied().find(|choice| choice.name() == word).ok_or_else(|| {
                    Error::InvalidOption(format!("unknown {} '{word}'; use one of {}", $what, [$($word),*].join(", ")))
                })
            }
        }
    };
}

named_choice! {
    /// How first approximations are found. Every method ends in the same proof.
    Method, "method" {
        /// Doyle and McMullen's icosahedral iteration.
        #[default]
        Iteration = "iteration",
        /// Kiepert's theta series, as King and Canfield complete them.
        Theta = "theta",
        /// Bartlett's route through the arithmetic-geometric mean and the Rogers-Ramanujan fraction.
        Agm = "agm",
        /// Aberth's iteration, the conventional control. On a GPU it needs [`Offload::All`].
        Aberth = "aberth",
    }
}

named_choice! {
    /// Where the kernel runs.
    Device, "device" {
        /// The CPU, or a discrete GPU if [`Offload::All`] is asked for and a model of the costs says that it wins.
        #[default]
        Auto = "auto",
        /// The best adapter of any kind, a software one included.
        Gpu = "gpu",
        /// The CPU alone. No graphics driver is loaded.
        Cpu = "cpu",
    }
}

named_choice! {
    /// How much of the work a GPU does.
    Offload, "offload" {
        /// Only a quintic's kernel. The host proves every root.
        #[default]
        Kernel = "kernel",
        /// Everything, the proof included. The host proves a sample again, and solves the rows that the device cannot.
        All = "all",
    }
}

named_choice! {
    /// The order of a row's coefficients.
    Order, "order" {
        /// Highest power first, as in `numpy.roots`.
        #[default]
        Descending = "descending",
        /// The constant term first.
        Ascending = "ascending",
    }
}

named_choice! {
    /// The polynomials that a row's coefficients multiply. The roots are those of exactly that sum.
    Basis, "basis" {
        /// The powers of x.
        #[default]
        Power = "power",
        /// Bernstein's polynomials of the row's degree on [0, 1], so that a row holds a Bézier curve's control points.
        Bernstein = "bernstein",
        /// Chebyshev's polynomials of the first kind, on [-1, 1].
        Chebyshev = "chebyshev",
        /// Legendre's polynomials, on [-1, 1].
        Legendre = "legendre",
    }
}

named_choice! {
    /// The curve that parts stable roots from unstable ones, for [`Wanted::Counts`](crate::Wanted::Counts).
    Boundary, "boundary" {
        /// For filters and time series. The counts are of the roots inside, on and outside it.
        #[default]
        UnitCircle = "unit-circle",
        /// For systems in continuous time. The counts are of the roots left of, on and right of it.
        ImaginaryAxis = "imaginary-axis",
    }
}

impl Basis {
    /// The order that rows have unless one is named: that of NumPy, SciPy and the curve libraries.
    pub(crate) fn usual_order(self) -> Order {
        if self == Self::Power { Order::Descending } else { Order::Ascending }
    }
}

/// The settings of a [`Solver`](crate::Solver). Start from [`Options::default`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    /// `None` leaves the choice to us.
    pub(crate) named_method: Option<Method>,
    pub(crate) device: Device,
    pub(crate) offload: Option<Offload>,
    pub(crate) adapter: Option<String>,
    pub(crate) basis: Basis,
    pub(crate) named_order: Option<Order>,
    pub(crate) named_tolerance: Option<f64>,
    pub(crate) polish: bool,
    pub(crate) times_stages: bool,
    pub(crate) threads: Option<usize>,
    pub(crate) interrupt: Interrupt,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            named_method: None,
            device: Device::default(),
            offload: None,
            adapter: None,
            basis: Basis::default(),
            named_order: None,
            named_tolerance: None,
            polish: true,
            times_stages: false,
            threads: None,
            interrupt: Interrupt::default(),
        }
    }
}

impl Options {
    /// The kernel to use. Only [`Method::Aberth`] takes other degrees than five. Naming one also keeps
    /// [`Wanted::RealRoots`](crate::Wanted::RealRoots) from taking the interval route.
    pub fn method(self, method: Method) -> Self {
        Self { named_method: Some(method), ..self }
    }

    /// Where the kernel runs.
    pub fn device(self, device: Device) -> Self {
        Self { device, ..self }
    }

    /// How much of the work a GPU does, if one is used. By default only the kernel for quintics, and all of it for
    /// other degrees.
    pub fn offload(self, offload: Offload) -> Self {
        Self { offload: Some(offload), ..self }
    }

    /// Runs on the best adapter whose name or backend contains this text, ignoring case.
    pub fn adapter(self, name: impl Into<String>) -> Self {
        Self { adapter: Some(name.into()), ..self }
    }

    /// The order of each row's coefficients. By default the highest power is first, and in any other basis term 0.
    pub fn order(self, order: Order) -> Self {
        Self { named_order: Some(order), ..self }
    }

    /// The basis of each row's coefficients. Only powers can go to a GPU, or do without polishing.
    ///
    /// ```
    /// # use icosolve::{Basis, Options, Solver};
    /// // Where a Bézier cubic is zero
    /// let solver = Solver::new(Options::default().basis(Basis::Bernstein))?;
    /// let mut roots = [0.0; 3];
    /// solver.real_roots_of_degree(3, &[92.2, -42.6, 34.5, 0.0], 0.0..=1.0, &mut roots)?;
    /// assert_eq!(roots[0], 1.0);
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    pub fn basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    /// The largest relative error of any root, from 1e-15 to 1e-3. The default is 1e-12, and 1e-8 for a
    /// [lens](crate::lens).
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { named_tolerance: Some(tolerance), ..self }
    }

    /// With `false`, roots are what kernel and recovery alone give: **not polished, proved or rescued**.
    pub fn polish(self, polish: bool) -> Self {
        Self { polish, ..self }
    }

    /// The number of host threads, from 1 to 1024. The default is one per core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// A flag that another thread can raise to stop a long solve, which then gives [`Error::Interrupted`].
    pub fn interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt.flag = Some(flag);
        self
    }

    /// For the Python package, whose signal handlers must run on the calling thread. Each thread asks now and then.
    #[doc(hidden)]
    pub fn asking(mut self, should_stop: fn() -> bool) -> Self {
        self.interrupt.ask = Some(should_stop);
        self
    }

    pub(crate) fn timing_stages(self) -> Self {
        Self { times_stages: true, ..self }
    }

    pub(crate) fn row_order(&self) -> Order {
        self.named_order.unwrap_or(self.basis.usual_order())
    }

    pub(crate) fn root_tolerance(&self) -> f64 {
        self.named_tolerance.unwrap_or(DEFAULT_TOLERANCE)
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get))
    }

    pub(crate) fn demands_gpu(&self) -> bool {
        self.device == Device::Gpu || self.adapter.is_some()
    }

    /// Checks that rows of this degree can be solved as the options say.
    #[inline]
    pub(crate) fn validate_degree(&self, degree: usize) -> Result<(), Error> {
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(
                Argument::Degree.invalid(format!("is {degree}; it must be from 1 to the limit of {MAX_DEGREE}"))
            );
        }
        if degree == 5 {
            return Ok(());
        }
        if let Some(method) = self.named_method.filter(|&method| method != Method::Aberth) {
            let problem = format!("{method} solves only quintics, and the degree is {degree}");
            return Err(Argument::Method.invalid(format!("{problem}; name no method, or aberth")));
        }
        if degree > MAX_BLOCK_DEGREE && self.demands_gpu() {
            let problem = format!("is {degree}, and above {MAX_BLOCK_DEGREE} the CPU must do the work");
            return Err(Argument::Degree.invalid(format!("{problem}; ask for no GPU, adapter or offload")));
        }
        if self.offload == Some(Offload::Kernel) || self.demands_gpu() && !self.polish {
            let problem = format!("only quintics have a kernel to offload alone, and the degree is {degree}");
            return Err(Error::InvalidOption(format!("{problem}; offload all, with polishing on")));
        }
        Ok(())
    }

    fn validate_other_basis(&self) -> Result<(), Error> {
        let basis = self.basis;
        if let Some(method) = self.named_method.filter(|&method| method != Method::Aberth) {
            let problem = format!("{method} solves only rows of powers, and the basis is {basis}");
            return Err(Argument::Method.invalid(format!("{problem}; name no method, or aberth")));
        }
        let fix = if self.demands_gpu() || self.offload.is_some() {
            "ask for no GPU, adapter or offload"
        } else if !self.polish {
            "leave polishing on"
        } else {
            return Ok(());
        };
        Err(Error::InvalidOption(format!("rows in the basis {basis} are always proved on the CPU; {fix}")))
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let conflict = |problem: &str| Err(Error::InvalidOption(problem.into()));
        let tolerance = self.root_tolerance();
        if !TOLERANCES.contains(&tolerance) {
            return Err(Argument::Tolerance.invalid(format!("is {tolerance:e}; it must be from 1e-15 to 1e-3")));
        }
        if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            return Err(Argument::Threads.invalid(format!("is {threads}; it must be from 1 to {MAX_THREADS}")));
        }
        if self.basis != Basis::Power {
            self.validate_other_basis()?;
        }
        if self.device == Device::Cpu && self.adapter.is_some() {
            return conflict("an adapter is named but the device is cpu; drop one of the two");
        }
        if self.named_method == Some(Method::Aberth) && self.demands_gpu() && self.offload != Some(Offload::All) {
            let problem = "aberth runs on the CPU only, unless the offload is all";
            return Err(Argument::Method.invalid(format!("{problem}; choose that, the device cpu, or another method")));
        }
        if self.device == Device::Cpu && self.offload.is_some() {
            return conflict("an offload is named but the device is cpu; drop one of the two");
        }
        if self.offload == Some(Offload::All) && !self.polish {
            return conflict("the offload all includes the proof; turn polishing on, or offload only the kernel");
        }
        Ok(())
    }
}
