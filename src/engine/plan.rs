//! What a solve will do to each row.

use super::control::Control;
use crate::batch::options::{Method, Options};
use crate::batch::report::{DeviceInfo, DeviceKind};
use crate::batch::route::Route;
use crate::lanes::Isa;
use crate::proof::budget::Budget;
use crate::quintic::route::{AGM, ITERATION, THETA};

/// Everything that decides a row's result.
#[derive(Clone, Copy)]
pub struct Plan {
    pub isa: Isa,
    pub method: Method,
    pub polish: bool,
    pub tolerance: f64,
}

impl Plan {
    pub fn new(options: &Options) -> Self {
        Self { isa: Isa::best(), method: options.method, polish: options.polish, tolerance: options.tolerance }
    }

    pub fn route(&self) -> &'static dyn Route {
        match self.method {
            Method::Iteration => &ITERATION,
            Method::Theta => &THETA,
            Method::Agm => &AGM,
            Method::Aberth => &Control,
        }
    }

    pub fn cpu(&self) -> DeviceInfo {
        DeviceInfo { name: format!("CPU ({})", self.isa.name()), kind: DeviceKind::Cpu }
    }

    pub fn budget(&self) -> Budget {
        Budget::for_tolerance(self.tolerance)
    }
}
