//! What a solve will do to each row.

use super::control::Control;
use crate::batch::options::{Method, Options};
use crate::batch::report::{DeviceInfo, DeviceKind};
use crate::batch::route::Route;
use crate::interval::ends::Interval;
use crate::lanes::Isa;
use crate::proof::budget::Budget;
use crate::quintic::route::{AGM, ITERATION, THETA};

/// Everything that decides a row's result.
#[derive(Clone, Copy)]
pub struct Plan {
    pub isa: Isa,
    pub method: Method,
    /// Whether the user has left us free to find real roots without finding all roots.
    pub may_isolate: bool,
    pub polish: bool,
    pub tolerance: f64,
}

impl Plan {
    pub fn new(options: &Options) -> Self {
        let may_isolate = options.named_method.is_none() && !options.demands_gpu();
        Self {
            isa: Isa::best(),
            may_isolate,
            method: options.quintic_method(),
            polish: options.polish,
            tolerance: options.tolerance,
        }
    }

    pub fn route(&self) -> &'static dyn Route {
        match self.method {
            Method::Iteration => &ITERATION,
            Method::Theta => &THETA,
            Method::Agm => &AGM,
            Method::Aberth => &Control,
        }
    }

    pub fn takes_interval_route(&self, interval: Interval) -> bool {
        self.may_isolate && !interval.is_whole_line()
    }

    pub fn cpu(&self) -> DeviceInfo {
        DeviceInfo { name: format!("CPU ({})", self.isa.name()), kind: DeviceKind::Cpu }
    }

    pub fn budget(&self) -> Budget {
        Budget::for_tolerance(self.tolerance)
    }
}
