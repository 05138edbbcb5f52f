//! What a solve will do to each row.

use crate::batch::options::{Basis, MAX_BLOCK_DEGREE, Method, Offload, Options};
use crate::batch::report::{DeviceInfo, DeviceKind};
use crate::batch::route::Route;
use crate::general::route::{Aberth, ClosedForm};
use crate::interval::ends::{Interval, Intervals};
use crate::lanes::Isa;
use crate::proof::budget::Budget;
use crate::quintic::control::Control;
use crate::quintic::route::{AGM, ITERATION, THETA};

/// How rows are solved. What their coefficients mean travels with the rows.
#[derive(Clone, Copy)]
pub struct Plan {
    pub isa: Isa,
    pub named_method: Option<Method>,
    pub degree: usize,
    /// What a device would do, if there is one.
    pub offload: Offload,
    /// Whether the user has left us free to find real roots without finding all roots.
    pub may_isolate: bool,
    pub polish: bool,
    pub tolerance: f64,
}

impl Plan {
    pub fn new(options: &Options, degree: usize) -> Self {
        let is_free = options.named_method.is_none() && !options.demands_gpu();
        let is_in_powers = options.basis == Basis::Power;
        let has_interval_route = is_in_powers || options.basis == Basis::Bernstein;
        let may_isolate = is_free && has_interval_route && degree <= MAX_BLOCK_DEGREE;
        Self {
            isa: Isa::best(),
            may_isolate,
            // No other method takes another basis.
            named_method: if is_in_powers { options.named_method } else { Some(Method::Aberth) },
            degree,
            offload: options.offload.unwrap_or(if degree == 5 { Offload::Kernel } else { Offload::All }),
            polish: options.polish,
            tolerance: options.root_tolerance(),
        }
    }

    pub fn route(&self) -> &'static dyn Route {
        match (self.degree, self.named_method.unwrap_or_default()) {
            (5, Method::Iteration) => &ITERATION,
            (5, Method::Theta) => &THETA,
            (5, Method::Agm) => &AGM,
            (5, Method::Aberth) => &Control,
            (6.., _) | (_, Method::Aberth) => &Aberth,
            _ => &ClosedForm,
        }
    }

    pub fn takes_interval_route(&self, intervals: Intervals) -> bool {
        self.may_isolate && !intervals.shared().is_some_and(Interval::is_whole_line)
    }

    pub fn cpu(&self) -> DeviceInfo {
        DeviceInfo { name: self.isa.name().into(), kind: DeviceKind::Cpu }
    }

    pub fn budget(&self) -> Budget {
        Budget::for_tolerance(self.tolerance)
    }
}
