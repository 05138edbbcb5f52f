//! Turns the WGSL module into another shading language with naga, and mends what keeps that from being included.

use std::collections::HashSet;
use std::error::Error;

use naga::back::{glsl, hlsl, msl};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};

type Translation = Result<String, Box<dyn Error>>;

/// naga writes GLSL only for an entry point, and only the functions that it can call.
const STUB: &str = "@fragment fn main() {
    icosolve_roots(array<vec2<f32>, ICOSOLVE_DEGREE + 1u>());
    icosolve_real_roots(array<f32, ICOSOLVE_DEGREE + 1u>(), 0, 0);
}";
const BIT_COUNTS: &str = include_str!("../../../shaders/engine/bit_counts.glsl");

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Language {
    /// WebGPU and wgpu
    Wgsl,
    /// OpenGL from 3.3, OpenGL ES from 3.0, WebGL 2 and Vulkan; put it after your #version line
    Glsl,
    /// Direct3D
    Hlsl,
    /// Metal
    #[value(alias = "metal")]
    Msl,
}

/// `module` must be that of this degree.
pub fn translate(module: &str, degree: usize, language: Language) -> Translation {
    let terms = degree + 1;
    let (code, [real_row, complex_row]) = match language {
        Language::Wgsl => return Ok(module.into()),
        Language::Glsl => (to_glsl(module)?, ["float", "vec2"].map(|kind| format!("{kind} coefficients[{terms}]"))),
        Language::Hlsl => (to_hlsl(module)?, ["float", "float2"].map(|kind| format!("{kind} coefficients[{terms}]"))),
        Language::Msl => (to_msl(module, degree)?, ["float", "float2"].map(|kind| metal_row(kind, degree))),
    };
    let opening_comment = module.lines().take_while(|line| line.starts_with("//")).map(|line| {
        if line.contains(" icosolve_real_roots(") {
            format!("//   IcosolveRealRoots icosolve_real_roots({real_row}, float low, float high)\n")
        } else if line.contains(" icosolve_roots(") {
            format!("//   IcosolveRoots icosolve_roots({complex_row})\n")
        } else {
            format!("{line}\n")
        }
    });
    Ok(format!("{}\n{code}", opening_comment.collect::<String>()))
}

fn parse(source: &str) -> Result<(naga::Module, ModuleInfo), Box<dyn Error>> {
    let module = naga::front::wgsl::parse_str(source)?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module)?;
    Ok((module, info))
}

/// What suits ES 3.00 suits every later version too, so the version is left to the user.
fn to_glsl(source: &str) -> Translation {
    let (module, info) = parse(&format!("{source}{STUB}"))?;
    let version = glsl::Version::Embedded { version: 300, is_webgl: true };
    let options = glsl::Options { version, ..Default::default() };
    let stub = glsl::PipelineOptions {
        shader_stage: naga::ShaderStage::Fragment,
        entry_point: "main".into(),
        multiview: None,
    };
    let mut code = String::new();
    glsl::Writer::new(&mut code, &module, &info, &options, &stub, Default::default())?.write()?;

    let (_, after_version) = code.split_once("\n\n").ok_or("no version")?;
    let (precision, after_precision) = after_version.split_once("\n\n").ok_or("no precision")?;
    let (functions, _) = after_precision.split_once("void main()").ok_or("no entry point")?;
    Ok(format!("{precision}\n\n{BIT_COUNTS}\n{}", with_prefix(functions, &["bitCount", "findMSB", "findLSB"])))
}

fn to_hlsl(source: &str) -> Translation {
    let (module, info) = parse(source)?;
    // Every loop has a bound of its own.
    let options = hlsl::Options { force_loop_bounding: false, ..Default::default() };
    let mut code = String::new();
    hlsl::Writer::new(&mut code, &options, &Default::default()).write(&module, &info, None)?;

    // naga defines the zero of an array again for each alias of its type.
    let mut seen = HashSet::new();
    let is_wanted = |item: &&str| !item.contains("ret_ZeroValue") || seen.insert(item.trim().to_owned());
    let items: Vec<_> = code.split("\n\n").filter(is_wanted).collect();
    Ok(with_prefix(&items.join("\n\n"), &["naga_", "ret_", "Construct", "ZeroValue"]))
}

/// Puts our prefix before each name that begins in one of these ways.
fn with_prefix(code: &str, beginnings: &[&str]) -> String {
    let mut prefixed = String::new();
    for word in code.split_inclusive(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_') {
        if beginnings.iter().any(|beginning| word.starts_with(beginning)) {
            prefixed += "icosolve_";
        }
        prefixed += word;
    }
    prefixed
}

/// Metal has no mutable globals, so naga makes each a parameter. Its code goes in a namespace, behind two wrappers.
fn to_msl(source: &str, degree: usize) -> Translation {
    let (module, info) = parse(source)?;
    let options = msl::Options { lang_version: (2, 0), force_loop_bounding: false, ..Default::default() };
    let (code, _) = msl::write_string(&module, &info, &options, &Default::default())?;

    let (includes, functions) = code.split_once("\n\n").ok_or("no includes")?;
    let real = MetalWrapper {
        name: "icosolve_real_roots",
        result: "IcosolveRealRoots",
        number: "float",
        ends: &["low", "high"],
        flags: &["proved"],
    };
    let complex = MetalWrapper {
        name: "icosolve_roots",
        result: "IcosolveRoots",
        number: "float2",
        ends: &[],
        flags: &["proved", "direct"],
    };
    let wrappers = real.write(functions, degree)? + &complex.write(functions, degree)?;
    Ok(format!("{includes}\n\nnamespace icosolve_inner {{\n\n{functions}\n}}\n{wrappers}"))
}

fn metal_row(number: &str, degree: usize) -> String {
    format!("metal::array<{number}, {}> coefficients", degree + 1)
}

/// One of the module's two functions as users call it.
struct MetalWrapper {
    name: &'static str,
    result: &'static str,
    /// The type of a coefficient and of a root.
    number: &'static str,
    ends: &'static [&'static str],
    /// The result's fields after its roots and their count.
    flags: &'static [&'static str],
}

impl MetalWrapper {
    /// `functions` is what naga wrote, with each parameter on a line of its own.
    fn write(&self, functions: &str, degree: usize) -> Translation {
        let Self { name, result, number, ends, flags } = *self;
        let (_, from_parameters) = functions.split_once(&format!(" {name}(\n")).ok_or("no function")?;
        let (parameters, _) = from_parameters.split_once("\n) {").ok_or("no body")?;
        let row_type = parameters.split_whitespace().next().ok_or("no row")?;

        let mut globals = String::new();
        let mut arguments = [&["row"], ends].concat();
        for parameter in parameters.split(',').filter_map(|parameter| parameter.trim().strip_prefix("thread ")) {
            let (kind, global) = parameter.split_once("& ").ok_or("no reference")?;
            globals += &format!("    icosolve_inner::{kind} {global} = {{}};\n");
            arguments.push(global);
        }
        let row = metal_row(number, degree);
        let ends: String = ends.iter().map(|end| format!(", float {end}")).collect();
        let arguments = arguments.join(", ");
        let fields: String = flags.iter().map(|flag| format!("    bool {flag};\n")).collect();
        let found_flags: String = flags.iter().map(|flag| format!(", found.{flag}")).collect();
        Ok(format!(
            "
struct {result} {{
    metal::array<{number}, {degree}> roots;
    uint count;
{fields}}};

{result} {name}({row}{ends}) {{
    icosolve_inner::{row_type} row;
    for (int k = 0; k <= {degree}; k++) row.inner[k] = coefficients[k];
{globals}    auto found = icosolve_inner::{name}({arguments});
    {result} result = {{{{}}, found.count{found_flags}}};
    for (int k = 0; k < {degree}; k++) result.roots[k] = found.roots.inner[k];
    return result;
}}
"
        ))
    }
}
