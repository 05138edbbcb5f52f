//! The benchmark's results as text.

use indicatif::HumanCount;

use super::measure::Series;
use crate::engine::stopwatch::Stage;

fn heading(series: &Series) -> String {
    let mode = series.mode();
    format!("{}{mode}, {} host thread{}", series.device, series.threads, if series.threads == 1 { "" } else { "s" })
}

pub fn render(workload: &str, all: &[Series]) -> String {
    let groups = || all.chunk_by(|a, b| heading(a) == heading(b));
    let mut lines = vec![format!("Million rows per second on {workload}, proof included: median ± half the range.")];
    lines.push("Every result was checked against the control method.".into());
    for group in groups() {
        let sizes: String = group[0]
            .samples
            .iter()
            .map(|sample| format!("{:>16}", format!("{} rows", HumanCount(sample.rows as u64))))
            .collect();
        let verdict = if group[0].is_adapter() { "  beats the CPU" } else { "" };
        lines.extend([String::new(), heading(&group[0]), format!("{:14}{sizes}{:>9}{verdict}", "", "direct")]);
        lines.extend(group.iter().map(|series| rates(series, all)));
    }

    lines.extend([String::new(), "Nanoseconds per row in each stage, on one host thread.".into()]);
    if all.iter().any(Series::is_adapter) {
        lines.push(
            "On an adapter, kernel is the host's wait; overlap is how much of the kernel's own time was hidden.".into(),
        );
    }
    let names: String = Stage::NAMES.iter().map(|name| format!("{:>10}", name.replace('_', " "))).collect();
    for group in groups().filter(|group| group[0].is_adapter() || group[0].threads == 1) {
        let overlap = if group[0].is_adapter() { "  overlap" } else { "" };
        lines.extend([
            String::new(),
            format!("{}{}", group[0].device, group[0].mode()),
            format!("{:14}{names}{:>10}{:>18}{overlap}", "", "host CPU", "kernel alone"),
        ]);
        lines.extend(group.iter().map(stages));
    }
    lines.join("\n") + "\n"
}

fn rates(series: &Series, all: &[Series]) -> String {
    let mut line = format!("  {:12}", series.method);
    for sample in &series.samples {
        line += &format!(
            "{:>10.2} ±{:>3.0}%",
            sample.median / 1e6,
            50.0 * (sample.fastest - sample.slowest) / sample.median
        );
    }
    line += &format!("{:>8.2}%", series.samples.last().map_or(0.0, |sample| 100.0 * sample.direct_share));
    if series.is_adapter() {
        line += &series
            .wins_from(all)
            .map_or("  at no size".into(), |rows| format!("  from {} rows", HumanCount(rows as u64)));
    }
    line
}

fn stages(series: &Series) -> String {
    let profile = &series.profile;
    let times: String = profile.stages.iter().chain([&profile.host]).map(|time| format!("{time:>10.1}")).collect();
    let line = format!("  {:12}{times}{:>9.1} M rows/s", series.method, 1e3 / profile.kernel);
    if series.is_adapter() {
        format!("{line}{:>8.0}%  (clock: {})", 100.0 * profile.overlap(), profile.kernel_clock)
    } else {
        line
    }
}
