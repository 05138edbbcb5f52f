//! The benchmark's results as an SVG: a panel per method, a line per device.

use std::error::Error;

use plotters::prelude::*;

use super::measure::Series;
use crate::batch::report::DeviceKind;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(86, 180, 233),
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
];

fn label(series: &Series) -> String {
    let emulated = if series.device.kind == DeviceKind::Software { " (a software adapter, not a GPU)" } else { "" };
    let mode = series.mode();
    format!("{}{emulated}{mode}, host threads: {}", series.device.name, series.threads)
}

fn power_of_ten(rows: &f64) -> String {
    match *rows {
        1e6.. => format!("{}M", rows / 1e6),
        1e3.. => format!("{}k", rows / 1e3),
        _ => rows.to_string(),
    }
}

pub fn render(workload: &str, all: &[Series]) -> Result<String, Box<dyn Error>> {
    let mut labels: Vec<_> = all.iter().map(label).collect();
    labels.dedup();
    let colour = |label: &String| COLOURS[labels.iter().position(|known| known == label).unwrap_or(0) % COLOURS.len()];
    let is_first = |&(at, series): &(usize, &Series)| all[..at].iter().all(|earlier| earlier.method != series.method);
    let methods: Vec<_> = all.iter().enumerate().filter(is_first).map(|(_, series)| series.method).collect();
    let samples = || all.iter().flat_map(|series| &series.samples);
    let sizes = || samples().map(|sample| sample.rows as f64);
    let span = sizes().fold(f64::MAX, f64::min) / 1.5..sizes().fold(1.0, f64::max) * 1.5;
    let top = samples().map(|sample| sample.fastest / 1e6).fold(0.0, f64::max) * 1.05;

    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, (1000, 400 + 22 * labels.len() as u32)).into_drawing_area();
    page.fill(&WHITE)?;
    let title = format!("Million proved rows per second on {workload} (median and range)");
    let (panels, legend) = page.titled(&title, ("sans-serif", 22))?.split_vertically(350);
    for (panel, method) in panels.split_evenly((1, methods.len())).iter().zip(methods) {
        let mut builder = ChartBuilder::on(panel);
        builder.caption(method, ("sans-serif", 19)).margin(10).x_label_area_size(42).y_label_area_size(32);
        let mut chart = builder.build_cartesian_2d(span.clone().log_scale(), 0.0..top)?;
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style(("sans-serif", 15))
            .x_desc("rows in the batch");
        mesh.x_label_formatter(&power_of_ten).y_label_formatter(&|rate| format!("{}", *rate as f32)).draw()?;
        for series in all.iter().filter(|series| series.method == method) {
            let colour = colour(&label(series));
            let at = |rows: usize, rate: f64| (rows as f64, rate / 1e6);
            let medians = series.samples.iter().map(|sample| at(sample.rows, sample.median));
            chart.draw_series(LineSeries::new(medians, colour.filled().stroke_width(2)).point_size(3))?;
            let ranges =
                series.samples.iter().map(|sample| [at(sample.rows, sample.slowest), at(sample.rows, sample.fastest)]);
            chart.draw_series(ranges.map(|range| PathElement::new(range, colour)))?;
        }
    }
    for (label, y) in labels.iter().zip((14..).step_by(22)) {
        legend.draw(&PathElement::new([(42, y + 6), (72, y + 6)], colour(label).stroke_width(3)))?;
        legend.draw(&Text::new(label.as_str(), (82, y), ("sans-serif", 17)))?;
    }
    page.present()?;
    drop((panels, legend, page));
    Ok(svg)
}
