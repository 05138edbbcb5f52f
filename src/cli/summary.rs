//! What `solve` tells the user: bad rows as they come, a closing line, and the JSON report.

use serde_json::{Map, Value, json};

use super::console::counted;
use crate::batch::error::RowError;
use crate::batch::options::Options;
use crate::batch::report::{DeviceInfo, Report, Rescue};
use crate::formats::chunk::{Chunk, Gap};
use crate::formats::columns::ColumnMap;
use crate::formats::source::Source;

/// Bad rows past this many are only counted.
const ROWS_SHOWN: usize = 10;

pub struct Summary {
    pub report: Report,
    degree: usize,
    /// How the columns were read, unless the polynomial was typed.
    map: Option<ColumnMap>,
    warnings: Vec<String>,
    /// The place and cause of the first few bad rows.
    shown: Vec<(String, String)>,
    /// Lines of only separators between rows, and the runs that they form.
    skipped_lines: u64,
    gaps: usize,
}

/// The place and cause of a chunk's invalid row.
pub fn explain_row(chunk: &Chunk, row: usize, cause: RowError) -> (String, String) {
    let unreadable = chunk.unreadable.binary_search_by_key(&row, |&(row, _)| row);
    (chunk.place(row), unreadable.map_or_else(|_| cause.to_string(), |at| chunk.unreadable[at].1.clone()))
}

pub fn explain_gap(gap: &Gap) -> (String, String) {
    let cause = "it has nothing but separators, so it is no row, and later rows move up; \
        delete it, or write nan in it to keep its place";
    (format!("line {}", gap.first_line), cause.into())
}

pub fn fault_warning(fault: &str) -> String {
    format!("warning: the device failed ({fault}), so the run was finished on the CPU")
}

/// For a run that gave a card only the kernel without having asked for that.
pub fn offload_hint(options: &Options, degree: usize, is_discrete: bool) -> Option<&'static str> {
    (is_discrete && degree == 5 && options.offload.is_none() && options.polish)
        .then_some("the GPU ran only the kernel, and --offload all leaves the host far less to do")
}

pub fn device_json(device: &DeviceInfo) -> Value {
    json!({ "name": device.name, "kind": device.kind.to_string() })
}

impl Summary {
    pub fn new(report: Report, source: &Source) -> Self {
        let degree = source.decoder.degree();
        let map = source.decoder.map().cloned();
        let warnings = source.warnings.clone();
        Self { report, degree, map, warnings, shown: Vec::new(), skipped_lines: 0, gaps: 0 }
    }

    /// Counts a chunk, and returns those of its bad rows that should be shown.
    pub fn count(&mut self, chunk: &Chunk, report: &Report) -> &[(String, String)] {
        self.report.add_counts(report);
        let known = self.shown.len();
        let invalid = report.invalid_rows.iter().take(ROWS_SHOWN - known);
        self.shown.extend(invalid.map(|&(row, cause)| explain_row(chunk, row, cause)));
        &self.shown[known..]
    }

    /// Counts a chunk's gaps, and returns those that should be shown.
    pub fn count_gaps(&mut self, chunk: &Chunk) -> Vec<(String, String)> {
        let shown = chunk.gaps.iter().take(ROWS_SHOWN.saturating_sub(self.gaps)).map(explain_gap).collect();
        self.gaps += chunk.gaps.len();
        self.skipped_lines += chunk.gaps.iter().map(|gap| gap.lines).sum::<u64>();
        shown
    }

    pub fn closing_lines(&self, options: &Options, seconds: f64, remarks: &[String]) -> String {
        let Report { rows, direct, rescued, invalid, device, device_fault, .. } = &self.report;
        let mut text = String::new();
        if *invalid > self.shown.len() {
            text += &format!("... and {}\n", counted(invalid - self.shown.len(), "more bad row"));
        }
        if let Some(fault) = device_fault {
            text += &(fault_warning(fault) + "\n");
        }
        let route = match self.report.interval {
            0 => self.report.method.replace("closed_form", "closed forms"),
            count if count + invalid == *rows => "the interval route".into(),
            count => format!("the interval route ({count}) and {}", self.report.method),
        };
        text += &format!("{} of degree {} ", counted(*rows, "row"), self.degree);
        text += &format!("in {seconds:.3} s by {route} on {device}: ");
        text += &format!("{direct} direct, {rescued} rescued, {invalid} invalid");
        if self.report.proved_on_device > 0 {
            text += &format!("; {} proved on the device", self.report.proved_on_device);
        }
        if !options.polish {
            text += "; NOT polished or proved";
        }
        let meaning = self.map.iter().map(ColumnMap::meaning);
        for remark in meaning.chain(remarks.iter().cloned()) {
            text += &format!("; {remark}");
        }
        text
    }

    pub fn to_json(&self, options: &Options, uncertainty: Option<f64>, seconds: f64) -> Value {
        let Report { rows, direct, rescued, invalid, device, device_fault, .. } = &self.report;
        let rescued_by: Map<_, _> =
            Rescue::ALL.iter().map(|&rescue| (rescue.to_string(), json!(self.report.rescued_by(rescue)))).collect();
        let first_invalid: Vec<_> =
            self.shown.iter().map(|(place, cause)| json!({ "place": place, "cause": cause })).collect();
        let map = self.map.as_ref();
        json!({
            "rows": rows,
            "direct": direct,
            "interval": self.report.interval,
            "rescued": rescued,
            "invalid": invalid,
            "rescued_by": rescued_by,
            "first_invalid": first_invalid,
            "proved_on_device": self.report.proved_on_device,
            "skipped_lines": self.skipped_lines,
            "method": self.report.method,
            "degree": self.degree,
            "basis": options.basis.name(),
            "columns": map.map(|map| map.picked.iter().map(|column| column + 1).collect::<Vec<_>>()),
            "order": map.map(|map| map.order.name()),
            "pairs": map.map(|map| map.paired),
            "monic": map.map(|map| map.monic),
            "powers": map.and_then(|map| map.powers.as_ref()),
            "warnings": self.warnings,
            "proved": options.polish,
            "tolerance": options.polish.then_some(options.root_tolerance()),
            "uncertainty": uncertainty,
            "seconds": seconds,
            "device": device_json(device),
            "device_fault": device_fault,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::batch::options::Offload;

    #[test]
    fn a_card_that_ran_only_the_kernel_by_default_gets_a_hint() {
        let unsaid = Options::default();
        let said = Options::default().offload(Offload::Kernel);
        assert!(offload_hint(&unsaid, 5, true).is_some_and(|hint| hint.contains("--offload all")));
        assert_eq!(
            [offload_hint(&unsaid, 5, false), offload_hint(&unsaid, 6, true), offload_hint(&said, 5, true)],
            [None; 3]
        );
    }
}
