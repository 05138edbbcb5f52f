//! `icosolve basins`: its flags, and what it tells the user.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::ValueEnum;
use num_complex::Complex64;

use super::dynamics::{Dynamics, EDGE_FORM, FACE_FORM, VERTEX_FORM};
use super::equation::Equation;
use super::page;
use super::palette::{Palette, to_srgb};
use super::picture::Picture;
use super::tracer::Hardware;
use super::view::View;
use crate::cli::console::{self, complex_text};
use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{self, check_distinct};
use crate::cli::summary::fault_warning;
use crate::engine::plan::Plan;
use crate::engine::solver::Solver;
use crate::expression::parse_number;

const MAX_SIDE: usize = 32768;
/// From so many samples on, `--device auto` takes a discrete GPU. It is an estimate.
const GPU_SAMPLES: u64 = 1 << 26;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Map {
    /// Degree 11, with 20 basins; with --poly or --brioschi, the solver's form of it
    F11,
    /// Degree 19, with 12 basins
    F19,
    /// Degree 29, with 32 basins
    F29,
    /// Newton's method for --poly or --brioschi
    Newton,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Projection {
    Plane,
    Sphere,
}

/// Draw the basins of attraction of the icosahedral maps, or of Newton's method
#[derive(clap::Args)]
#[command(after_help = "Examples:
  icosolve basins -o icosahedron.png
  icosolve basins --poly 'x^5 - x - 1' -o basins.html
  icosolve basins --view sphere --rotate 25,20 --size 1200x1200 -o globe.png
  icosolve basins --poly 'x^5 - x - 1' -o quintic.png
  icosolve basins --map newton --poly 'x^3 - 2x + 2' --labels labels.npy -o newton.png")]
pub struct Arguments {
    /// A picture, FILE.png, or a page to zoom and turn in a browser, FILE.html
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Also write each pixel's attractor index, or -1 for none
    #[arg(long, value_name = "FILE.npy")]
    labels: Option<PathBuf>,
    /// The map to iterate
    #[arg(long, default_value = "f11")]
    map: Map,
    /// Draw the map that solves this polynomial
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    poly: Option<String>,
    /// Draw the map that solves the Brioschi quintic with this parameter
    #[arg(long, value_name = "K", allow_hyphen_values = true, conflicts_with = "poly", value_parser = parse_complex)]
    brioschi: Option<Complex64>,
    /// The complex plane, or the Riemann sphere as a lit globe
    #[arg(long, default_value = "plane", help_heading = "View")]
    view: Projection,
    /// Pixels, at most 32768 each way
    #[arg(long, value_name = "WxH", default_value = "1920x1080", value_parser = parse_size, help_heading = "View")]
    size: (usize, usize),
    /// The point in the middle, as 0.3+0.1i or 0.3,0.1
    #[arg(long, value_name = "POINT", allow_hyphen_values = true, value_parser = parse_complex, help_heading = "View")]
    center: Option<Complex64>,
    /// Magnification of the default view
    #[arg(long, default_value_t = 1.0, allow_hyphen_values = true, help_heading = "View")]
    zoom: f64,
    /// Turn the globe, in degrees
    #[arg(
        long,
        value_name = "RIGHT,DOWN[,ROLL]",
        allow_hyphen_values = true,
        value_parser = parse_rotation,
        help_heading = "View"
    )]
    rotate: Option<[f64; 3]>,
    /// Average N by N samples in each pixel, up to 8
    #[arg(
        long,
        value_name = "N",
        default_value_t = 3,
        value_parser = clap::value_parser!(u8).range(1..=8),
        help_heading = "View"
    )]
    supersample: u8,
    /// The colours; opposite attractors share a hue
    #[arg(long, default_value = "jewel", help_heading = "View")]
    palette: Palette,
    #[command(flatten)]
    hardware: flags::Hardware,
}

fn parse_complex(text: &str) -> Result<Complex64, String> {
    let text = text.split_once(',').map_or(text.to_owned(), |(re, im)| format!("({re}) + ({im})i"));
    let constant = parse_number(&text).and_then(|typed| typed.rounded_row(0).ok());
    constant.map(|row| row[0]).ok_or_else(|| "expected a number such as 0.3, 1/8 - 0.1i or 0.3,0.1".into())
}

fn parse_size(text: &str) -> Result<(usize, usize), String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=MAX_SIDE).contains(side));
    let size = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    size.ok_or_else(|| format!("expected a size such as 1920x1080, with each side from 1 to the limit of {MAX_SIDE}"))
}

fn parse_rotation(text: &str) -> Result<[f64; 3], String> {
    let angles: Option<Vec<f64>> =
        text.split(',').map(|angle| angle.trim().parse().ok().filter(|angle: &f64| angle.is_finite())).collect();
    match angles.as_deref() {
        Some(&[right, down]) => Ok([right, down, 0.0]),
        Some(&[right, down, roll]) => Ok([right, down, roll]),
        _ => Err("expected two or three angles in degrees, such as 25,20".into()),
    }
}

fn name(choice: impl ValueEnum) -> String {
    choice.to_possible_value().unwrap_or_default().get_name().into()
}

impl Arguments {
    fn dynamics(&self) -> Result<Dynamics, String> {
        let brioschi_row =
            |k: Complex64| [Complex64::ONE, Complex64::ZERO, -10.0 * k, Complex64::ZERO, 45.0 * k * k, -k * k];
        match (self.map, self.poly.as_deref().map(Equation::from_text).transpose()?, self.brioschi) {
            (Map::F11, None, None) => Ok(Dynamics::symmetric(VERTEX_FORM)),
            (Map::F19, None, None) => Ok(Dynamics::symmetric(FACE_FORM)),
            (Map::F29, None, None) => Ok(Dynamics::symmetric(EDGE_FORM)),
            (Map::F19 | Map::F29, ..) => {
                Err("the maps f19 and f29 solve no polynomial; drop --map, or --poly and --brioschi".into())
            }
            (Map::F11, Some(equation), _) => Dynamics::quintic(&equation).map(|(dynamics, k, moebius)| {
                let detour =
                    if moebius { ", after a Möbius change of x, since the plain reduction is degenerate" } else { "" };
                console::tell(format_args!("The Brioschi parameter is {}{detour}.", complex_text(k, 10).trim_start()));
                dynamics
            }),
            (Map::F11, None, Some(k)) => Dynamics::brioschi(k),
            (Map::Newton, Some(equation), _) => Dynamics::newton(&equation),
            (Map::Newton, None, Some(k)) => Dynamics::newton(&Equation::from_row(brioschi_row(k))?),
            (Map::Newton, None, None) => Err("--map newton needs a polynomial, such as --poly 'x^3 - 2x + 2'".into()),
        }
    }

    fn view(&self) -> Result<View, String> {
        let is_globe = self.view == Projection::Sphere;
        if !(1e-6..f64::INFINITY).contains(&self.zoom) {
            return Err(format!("--zoom is {}; it must be at least 1e-6", self.zoom));
        } else if self.rotate.is_some() && !is_globe {
            return Err("--rotate turns the globe; add --view sphere".into());
        }
        let (width, height) = self.size;
        let rotation = self.rotate.unwrap_or_default();
        Ok(View { width, height, is_globe, centre: self.center, zoom: self.zoom, rotation })
    }

    /// Returns whether the output is a page.
    fn check_outputs(&self) -> Result<bool, Failure> {
        let output = self.output.as_path();
        let labels = self.labels.as_deref();
        check_distinct(None, &[output].into_iter().chain(labels).map(Some).collect::<Vec<_>>())?;
        let extension = output.extension().map_or("png".into(), |extension| extension.to_string_lossy().to_lowercase());
        let is_page = ["html", "htm"].contains(&&*extension);
        let is_not_npy =
            |path: &&Path| path.extension().map_or(path.as_os_str() == "-", |extension| extension != "npy");
        Err(Failure::from(if extension != "png" && !is_page || console::named_file(Some(output)).is_none() {
            format!(
                "-o is {}, but the picture is a PNG file; name it FILE.png, or FILE.html for a page",
                output.display()
            )
        } else if let Some(path) = labels.filter(is_not_npy) {
            format!("--labels is {}, but labels are a .npy file; name it FILE.npy", path.display())
        } else if is_page && labels.is_some() {
            "a page has no fixed pixels to label; drop --labels, or name the output FILE.png".into()
        } else {
            return Ok(is_page);
        }))
    }

    /// Each flag that decides the picture, with its value.
    fn parameters(&self) -> Vec<(&'static str, String)> {
        let pair = |z: Complex64| format!("{:?},{:?}", z.re, z.im);
        let all = [
            ("map", Some(name(self.map))),
            ("poly", self.poly.clone()),
            ("brioschi", self.brioschi.map(pair)),
            ("view", Some(name(self.view))),
            ("size", Some(format!("{}x{}", self.size.0, self.size.1))),
            ("center", self.center.map(pair)),
            ("zoom", Some(self.zoom.to_string())),
            ("rotate", self.rotate.map(|angles| angles.map(|angle| angle.to_string()).join(","))),
            ("supersample", Some(self.supersample.to_string())),
            ("palette", Some(name(self.palette))),
        ];
        all.into_iter().filter_map(|(flag, value)| Some((flag, value?))).collect()
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let started = Instant::now();
    let output = arguments.output.as_path();
    let labels = arguments.labels.as_deref();
    let is_page = arguments.check_outputs()?;
    let view = arguments.view()?;
    let dynamics = arguments.dynamics()?;
    let options = arguments.hardware.options();
    let grid = view.grid(&dynamics);
    let fineness = usize::from(arguments.supersample);
    if !grid.is_within_reach(f64::EPSILON) || !grid.camera.centre.iter().all(|part| part.abs() < 1e9) {
        return Err("this view is past the reach of f64; lower --zoom, or bring --center nearer".to_owned().into());
    }

    let samples = (grid.width * grid.height) as u64 * (fineness * fineness) as u64;
    let engine = Solver::new(options.clone())?.engine_if(Plan::new(&options, 5), samples >= GPU_SAMPLES);
    let needs_double = dynamics.is_delicate || !grid.is_within_reach(f32::EPSILON.into());
    if needs_double {
        let cause = if dynamics.is_delicate {
            "The roots are too close together for f32"
        } else {
            "This zoom is past the reach of f32"
        };
        console::tell(format_args!("{cause}, so the picture is drawn in f64 on the CPU."));
        if is_page && !dynamics.is_delicate {
            console::tell("A browser has only f32, so the page opens at a lower zoom; for this one, write a PNG.");
        }
    }
    let gpu = engine.gpu().map(|gpu| &**gpu).filter(|_| !needs_double);
    let hardware = gpu.map_or(if needs_double { Hardware::CpuDouble } else { Hardware::CpuSingle }, Hardware::Adapter);
    let palette = arguments.palette;
    let parameters = arguments.parameters();
    let picture = Picture { dynamics: &dynamics, grid, fineness, palette, hardware, parameters };
    let shares = match is_page {
        true => page::write(picture, view.zoom, output, options.thread_count())?,
        false => picture.write(output, labels, options.thread_count())?,
    };

    if let Some(fault) = engine.device_fault() {
        console::tell(fault_warning(&fault));
    }
    let device = gpu.map_or_else(|| engine.plan.cpu(), |gpu| gpu.info().clone());
    let seconds = started.elapsed().as_secs_f64();
    let basins = console::counted(dynamics.attractors.len(), "basin");
    let remarks =
        [(shares.unsettled, "never converges"), (shares.retraced, "of the labels were traced again in f64 on the CPU")];
    let remarks: String = remarks
        .iter()
        .filter(|(share, _)| *share >= 5e-5)
        .map(|(share, what)| format!("; {:.2}% {what}", 100.0 * share))
        .collect();
    let form =
        if is_page { "as a page, with a still picture".into() } else { format!("at {}x{}", grid.width, grid.height) };
    console::tell(format_args!("{basins} {form} in {seconds:.2} s on {device}{remarks}"));
    if labels.is_some() || !dynamics.attractors[0].roots.is_empty() {
        console::print(legend(&dynamics, palette))?;
    }
    Ok(Status::Complete)
}

/// Which label and colour belong to which attractor, and the roots that it leads to.
fn legend(dynamics: &Dynamics, palette: Palette) -> String {
    let has_swatches = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let colour = |[red, green, blue]: [u8; 3]| {
        let swatch = if has_swatches { format!(" \x1b[48;2;{red};{green};{blue}m  \x1b[0m") } else { "   ".into() };
        format!("#{red:02x}{green:02x}{blue:02x}{swatch}")
    };
    let leads_to = ["", "", "roots"][dynamics.attractors[0].roots.len()];
    let mut lines =
        vec![format!("label  colour      {:28} {leads_to}", if dynamics.is_newton { "root" } else { "attractor" })];
    for (label, (attractor, assigned)) in
        dynamics.attractors.iter().zip(palette.assign(&dynamics.attractors)).enumerate()
    {
        let place = (!dynamics.is_newton).then(|| dynamics.origin + attractor.place * dynamics.radius);
        let shown =
            |z: &Complex64| format!("{:28} ", if z.is_finite() { complex_text(*z, 7) } else { " infinity".into() });
        lines.push(format!(
            "{label:5}  {} {}",
            colour(assigned.srgb()),
            place.iter().chain(&attractor.roots).map(shown).collect::<String>()
        ));
    }
    if dynamics.is_newton {
        lines.push(format!("{:5}  {}  never converges", -1, colour(palette.unsettled().map(to_srgb))));
    }
    lines.iter().map(|line| line.trim_end().to_owned() + "\n").collect()
}
