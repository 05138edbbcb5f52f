//! Renders a picture of basins strip by strip into a PNG, and its labels into a `.npy` file.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::dynamics::Dynamics;
use super::orbit::UNSETTLED;
use super::palette::Palette;
use super::shade::Painter;
use super::tracer::{Hardware, Tracer};
use super::view::Grid;
use crate::batch::parallel::{Delivery, schedule};
use crate::cli::console;
use crate::cli::failure::Failure;
use crate::formats::destination::Destination;
use crate::formats::npy_header;

/// A strip has about this many samples, and at least one row of pixels.
const STRIP_SAMPLES: usize = 1 << 17;
/// Past this many pixels, thorough compression on one thread would take longer than the rendering.
const THOROUGH_PIXELS: usize = 1 << 21;

pub struct Picture<'a> {
    pub dynamics: &'a Dynamics,
    /// One sample for each pixel.
    pub grid: Grid,
    /// Samples per pixel each way.
    pub fineness: usize,
    pub palette: Palette,
    pub hardware: Hardware<'a>,
    /// Stored in the PNG's text chunks.
    pub parameters: Vec<(&'static str, String)>,
}

struct Strip {
    pixels: Vec<u8>,
    labels: Vec<i8>,
    shares: Shares,
}

/// Shares of the whole picture.
#[derive(Default)]
pub struct Shares {
    pub unsettled: f64,
    /// Labels that were traced again in f64 on the CPU.
    pub retraced: f64,
}

fn png_error(error: png::EncodingError) -> io::Error {
    if let png::EncodingError::IoError(error) = error { error } else { io::Error::other(error) }
}

impl Picture<'_> {
    pub fn write(&self, path: &Path, labels_path: Option<&Path>, threads: usize) -> Result<Shares, Failure> {
        let failed = Failure::writing(Some(path));
        let labels_failed = Failure::writing_beside(labels_path);
        let mut file = BufWriter::new(Destination::create(Some(path)).map_err(failed)?);
        let mut labels = labels_path.map(|_| Destination::create(labels_path)).transpose().map_err(labels_failed)?;
        let shares = self.render(&mut file, failed, labels.as_mut().zip(labels_path), threads)?;
        file.into_inner().map_err(io::Error::from).and_then(Destination::commit).map_err(failed)?;
        labels.map(Destination::commit).transpose().map_err(labels_failed)?;
        Ok(shares)
    }

    /// Writes the PNG to `file`, whose errors `failed` explains, and the labels if they are wanted.
    pub fn render(
        &self,
        file: &mut (dyn Write + Send),
        failed: impl Fn(io::Error) -> Failure + Copy + Sync,
        mut labels: Option<(&mut Destination, &Path)>,
        threads: usize,
    ) -> Result<Shares, Failure> {
        let Grid { width, height, .. } = self.grid;
        let labels_path = labels.as_ref().map(|&(_, path)| path);
        let mut write_labels = |bytes: &[u8]| {
            labels
                .iter_mut()
                .try_for_each(|(file, _)| file.write_all(bytes))
                .map_err(Failure::writing_beside(labels_path))
        };
        write_labels(&npy_header::encode(height as u64, width, "i1"))?;

        let mut png = self.begin_png(file).map_err(png_error).map_err(failed)?;
        let mut stream = png.stream_writer_with_size(1 << 16).map_err(png_error).map_err(failed)?;
        let painter = Painter::new(self.dynamics, self.palette, &self.grid);
        let fine = self.grid.scaled(self.fineness as f64);
        let strip_rows = (STRIP_SAMPLES / (fine.width * self.fineness)).max(1);
        let mut strips = (0..height).step_by(strip_rows).map(|first| first..height.min(first + strip_rows));
        let progress = console::progress(Some(height as u64), "rows");
        let mut shares = Shares::default();
        let render = |tracer: &mut Tracer, rows: std::ops::Range<usize>| {
            let first = rows.start * self.fineness;
            let mut pixels = Vec::new();
            let samples = tracer.trace(&fine, first..rows.end * self.fineness);
            painter.paint(&fine, first, self.fineness, samples, &mut pixels);
            let unsettled = samples.iter().filter(|[label, _]| *label == UNSETTLED as f32).count();
            let (labels, retraced) = labels_path.map(|_| tracer.labels(&self.grid, rows)).unwrap_or_default();
            let share = |count: usize, grid: &Grid| count as f64 / (grid.width as f64 * grid.height as f64);
            Strip {
                pixels,
                labels,
                shares: Shares { unsettled: share(unsettled, &fine), retraced: share(retraced, &self.grid) },
            }
        };
        schedule(
            threads,
            Delivery::InOrder,
            || Tracer::new(self.dynamics, self.hardware),
            |_| Ok(strips.next()),
            render,
            |_, strip| {
                shares.unsettled += strip.shares.unsettled;
                shares.retraced += strip.shares.retraced;
                progress.inc((strip.pixels.len() / (3 * width)) as u64);
                stream.write_all(&strip.pixels).map_err(failed)?;
                write_labels(bytemuck::cast_slice(&strip.labels))
            },
        )?;
        stream.finish().map_err(png_error).map_err(failed)?;
        png.finish().map_err(png_error).map_err(failed)?;
        Ok(shares)
    }

    fn begin_png<W: Write>(&self, file: W) -> Result<png::Writer<W>, png::EncodingError> {
        let Grid { width, height, .. } = self.grid;
        let mut encoder = png::Encoder::new(file, width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_compression(if width * height <= THOROUGH_PIXELS {
            png::Compression::Balanced
        } else {
            png::Compression::Fast
        });
        let flags: String = self.parameters.iter().map(|(flag, value)| format!(" --{flag} '{value}'")).collect();
        let about = [
            ("Software", format!("icosolve {}", env!("CARGO_PKG_VERSION"))),
            ("Comment", format!("icosolve basins{flags}")),
        ];
        for (keyword, text) in about.into_iter().chain(self.parameters.clone()) {
            // More programs read the plain kind of text chunk, but it cannot hold Unicode.
            if text.is_ascii() {
                encoder.add_text_chunk(keyword.into(), text)?
            } else {
                encoder.add_itxt_chunk(keyword.into(), text)?
            }
        }
        encoder.write_header()
    }
}
