//! Assembles each shader from its WGSL files and the constants that it shares with the host.

use crate::batch::options::Method;
use crate::kernels::basins::{MAX_STEPS, MAX_TERMS, MAX_TRAPS};
use crate::lanes::BLOCK;

/// Invocations per workgroup.
pub const WORKGROUP: usize = 64;

macro_rules! wgsl {
    ($name:literal) => {
        include_str!(concat!("../../shaders/", $name, ".wgsl"))
    };
}

/// Every shader reads the buffer at binding 0 and writes the one at binding 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shader {
    Kernel(Method),
    Basins,
}

impl Shader {
    pub fn source(self) -> String {
        let (constants, files): (_, &[&str]) = match self {
            Self::Basins => (
                vec![("MAX_STEPS", MAX_STEPS), ("MAX_TERMS", MAX_TERMS), ("MAX_TRAPS", MAX_TRAPS)],
                &[wgsl!("iteration"), wgsl!("basins")],
            ),
            Self::Kernel(method) => (
                vec![("BLOCK", BLOCK), ("ROOTS", method.kernel_roots())],
                match method {
                    Method::Iteration => &[wgsl!("iteration"), wgsl!("batch")],
                    Method::Theta => &[wgsl!("modulus"), wgsl!("theta"), wgsl!("batch")],
                    Method::Agm => &[wgsl!("modulus"), wgsl!("agm"), wgsl!("batch")],
                    Method::Aberth => unreachable!("the options keep aberth on the CPU"),
                },
            ),
        };
        let constants = constants.into_iter().chain([("WORKGROUP", WORKGROUP)]);
        let header: String = constants.map(|(name, value)| format!("const {name} = {value}u;\n")).collect();
        header + wgsl!("lanes/complex") + &files.concat()
    }
}

#[cfg(test)]
mod tests {
    use naga::back::{hlsl, msl, spv};
    use naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::*;

    fn modules() -> impl Iterator<Item = naga::Module> {
        let kernels =
            Method::ALL.iter().filter(|&&method| method != Method::Aberth).map(|&method| Shader::Kernel(method));
        kernels.chain([Shader::Basins]).map(|shader| {
            let source = shader.source();
            naga::front::wgsl::parse_str(&source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)))
        })
    }

    /// WGSL promises these only to a few digits. Software adapters do far better, which would hide that.
    #[test]
    fn no_shader_depends_on_the_devices_trigonometry() {
        use naga::MathFunction::{Acos, Asin, Atan, Atan2, Cos, Sin, Tan};
        for module in modules() {
            let entries = module.entry_points.iter().map(|entry| &entry.function);
            for function in module.functions.iter().map(|(_, function)| function).chain(entries) {
                let is_trigonometric = |(_, expression): (_, &naga::Expression)| {
                    matches!(
                        expression,
                        naga::Expression::Math { fun: Sin | Cos | Tan | Asin | Acos | Atan | Atan2, .. }
                    )
                };
                assert!(!function.expressions.iter().any(is_trigonometric), "{:?}", function.name);
            }
        }
    }

    #[test]
    fn every_shader_translates_to_spirv_msl_and_hlsl_with_no_optional_capability() {
        for module in modules() {
            let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
            assert!(!spv::write_vec(&module, &info, &Default::default(), None).unwrap().is_empty());
            let metal = msl::write_string(&module, &info, &Default::default(), &Default::default()).unwrap().0;
            assert!(metal.contains("kernel void"));
            let (mut direct3d, options, pipeline) = (String::new(), Default::default(), Default::default());
            hlsl::Writer::new(&mut direct3d, &options, &pipeline).write(&module, &info, None).unwrap();
            assert!(direct3d.contains("numthreads"));
        }
    }
}
