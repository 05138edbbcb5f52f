//! Assembles a shader from its WGSL files and the constants that it shares with the host.

use super::wgsl_text::{prefixed, unrolled};

/// Invocations per workgroup.
pub const WORKGROUP: usize = 64;

/// The text of a file in `shaders/`.
macro_rules! wgsl {
    ($name:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $name, ".wgsl"))
    };
}
pub(crate) use wgsl;

/// Every shader reads the buffer at binding 0 and writes the one at binding 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shader(String);

impl Shader {
    /// The files may also use `WORKGROUP` and complex arithmetic.
    pub fn new(constants: &[(&str, usize)], files: &[&str]) -> Self {
        let constants = [constants, &[("WORKGROUP", WORKGROUP)]].concat();
        let header: String = constants.iter().map(|(name, value)| format!("const {name} = {value}u;\n")).collect();
        Self(header + wgsl!("lanes/complex") + &unrolled(&files.concat(), &constants))
    }

    /// The source for someone else's shader to include, with every name beginning with `prefix`.
    pub fn as_module(&self, prefix: &str) -> String {
        prefixed(&self.0, prefix)
    }

    pub fn source(&self) -> &str {
        &self.0
    }

    #[cfg(test)]
    pub fn edited(&self, edit: impl Fn(&str) -> String) -> Self {
        let edited = Self(edit(&self.0));
        assert!(edited != *self, "the edit changed nothing");
        edited
    }

    /// Checks that it translates to SPIR-V, MSL and HLSL with no optional capability, and calls no trigonometry.
    #[cfg(test)]
    pub fn assert_portable(&self) {
        use naga::MathFunction::{Acos, Asin, Atan, Atan2, Cos, Sin, Tan};
        use naga::back::{hlsl, msl, spv};
        use naga::valid::{Capabilities, ValidationFlags, Validator};

        let parsed = naga::front::wgsl::parse_str(&self.0);
        let module = parsed.unwrap_or_else(|error| panic!("{}", error.emit_to_string(&self.0)));
        // WGSL promises these only to a few digits. Software adapters do far better, which would hide that.
        let is_trigonometric = |(_, expression): (_, &naga::Expression)| {
            matches!(expression, naga::Expression::Math { fun: Sin | Cos | Tan | Asin | Acos | Atan | Atan2, .. })
        };
        let entries = module.entry_points.iter().map(|entry| &entry.function);
        for function in module.functions.iter().map(|(_, function)| function).chain(entries) {
            assert!(!function.expressions.iter().any(is_trigonometric), "{:?}", function.name);
        }

        let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
        assert!(!spv::write_vec(&module, &info, &Default::default(), None).unwrap().is_empty());
        let metal = msl::write_string(&module, &info, &Default::default(), &Default::default()).unwrap().0;
        assert!(metal.contains("kernel void"));
        let mut direct3d = String::new();
        let options = Default::default();
        let pipeline = Default::default();
        hlsl::Writer::new(&mut direct3d, &options, &pipeline).write(&module, &info, None).unwrap();
        assert!(direct3d.contains("numthreads"));
    }
}
