//! Writes one self-contained page, which draws the basins on the viewer's own GPU. Its sources are in `web/`.

use std::io::Write;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use num_complex::Complex64;
use serde_json::{Map, Value, json};

use super::job::{Job, shader};
use super::orbit::MAX_STEPS;
use super::picture::{Picture, Shares};
use super::shade::SLOWEST;
use super::view::{GLOBE_SHARE, Grid, ULPS_PER_PIXEL};
use crate::cli::console::complex_text;
use crate::cli::failure::Failure;
use crate::cli::mistakes::quoted;
use crate::formats::destination::Destination;
use crate::gpu::{WORKGROUP, wgsl};

macro_rules! web {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/web/", $name))),*)
    };
}

/// Each module comes after those that it imports.
const MODULES: &str = web!(
    "scene.js",
    "view.js",
    "tracer.js",
    "paint.js",
    "address.js",
    "caption.js",
    "orbit.js",
    "controls.js",
    "main.js"
);
/// The flags that the page does not change.
const FIXED_FLAGS: [&str; 5] = ["map", "poly", "brioschi", "supersample", "palette"];
/// The longer side of the still picture, at most.
const STILL_SIDE: f64 = 800.0;
/// The page interpolates between so many entries of a ramp.
const RAMP: usize = 128;

/// The page for this picture's view, at this zoom.
pub fn write(picture: Picture, zoom: f64, path: &Path, threads: usize) -> Result<Shares, Failure> {
    let failed = Failure::writing(Some(path));
    let Grid { width, height, .. } = picture.grid;
    let mut file = Destination::create(Some(path)).map_err(failed)?;
    // No `<` is left that could end the script element, whatever was typed.
    let scene = scene(&picture, zoom).to_string().replace('<', "\\u003c");
    let still = Picture { grid: picture.grid.scaled((STILL_SIDE / width.max(height) as f64).min(1.0)), ..picture };
    let mut png = Vec::new();
    let shares = still.render(&mut png, failed, None, threads)?;

    let lines = MODULES.lines().filter(|line| !line.starts_with("import "));
    let script: String = lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect();
    let image =
        format!("<img alt=\"The basins of attraction\" src=\"data:image/png;base64,{}\">", BASE64_STANDARD.encode(png));
    let scripts = format!(
        "<script id=\"scene\" type=\"application/json\">{scene}</script>\n<script type=\"module\">\n{script}</script>"
    );
    let page = web!("basins.html")
        .replace("<!-- style -->", concat!("<style>\n", web!("basins.css"), "</style>"))
        .replace("<!-- still -->", &image)
        .replace("<!-- scripts -->", &scripts);
    file.write_all(page.as_bytes()).and_then(|()| file.commit()).map_err(failed)?;
    Ok(shares)
}

/// `Scene` in `web/scene.js`.
fn scene(Picture { dynamics, grid, fineness, palette, parameters, .. }: &Picture, zoom: f64) -> Value {
    let command = |is_wanted: &dyn Fn(&str) -> bool| {
        let flags = parameters.iter().filter(|(flag, _)| is_wanted(flag));
        flags.fold("icosolve basins".to_owned(), |command, (flag, value)| {
            format!("{command} --{flag} {}", quoted(value))
        })
    };
    let attractors = dynamics.attractors.iter().zip(palette.assign(&dynamics.attractors)).map(|(attractor, colour)| {
        let ramp = (0..RAMP).flat_map(|entry| colour.shaded(entry as f32 / (RAMP - 1) as f32 * SLOWEST));
        let ramp: Vec<_> = ramp.map(|light| (f64::from(light) * 1e5).round() / 1e5).collect();
        let variable = dynamics.origin + attractor.place * dynamics.radius;
        json!({
            "place": attractor.trap.centre,
            "partner": attractor.trap.partner,
            "where": if variable.is_finite() { short_text(variable) } else { "infinity".into() },
            "roots": Vec::from_iter(attractor.roots.iter().copied().map(short_text)),
            "colour": colour.srgb(),
            "ramp": ramp,
        })
    });
    let camera = grid.camera;
    let job = [Job::new(dynamics, grid, 0..1)];
    json!({
        "shader": shader().source().to_owned() + wgsl!("cli/basins/trail"),
        "workgroup": WORKGROUP,
        "maxSteps": MAX_STEPS,
        "job": bytemuck::cast_slice::<_, u32>(&job),
        "fields": Job::VIEW_FIELDS.iter().map(|&(name, word)| (name.into(), word.into())).collect::<Map<_, _>>(),
        "view": { "isGlobe": camera.is_globe, "centre": camera.centre, "axes": camera.axes, "zoom": zoom },
        "origin": [dynamics.origin.re, dynamics.origin.im],
        "radius": dynamics.radius,
        "frame": dynamics.frame.1,
        "globeShare": GLOBE_SHARE,
        // A little more, so that the command which the page shows is still drawn in f32.
        "leastSpacing": 1.001 * ULPS_PER_PIXEL * f64::from(f32::EPSILON),
        "supersample": fineness,
        "attractors": attractors.collect::<Vec<_>>(),
        "unsettled": palette.unsettled(),
        "slowest": SLOWEST,
        "flags": parameters.iter().map(|(flag, value)| ((*flag).into(), value.clone().into())).collect::<Map<_, _>>(),
        "command": command(&|flag| FIXED_FLAGS.contains(&flag)),
        "stillCommand": command(&|_| true) + " -o basins.png",
        "obstacle": dynamics.is_delicate.then_some("the roots are too close together for a GPU's f32"),
    })
}

fn short_text(z: Complex64) -> String {
    complex_text(z, 7).trim().to_owned()
}
