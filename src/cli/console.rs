//! Standard output and error, without the panic of `println!` on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::failure::Failure;
use crate::formats::extension::surprise;

pub fn print(text: impl Display) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    write!(output, "{}", escaped(&text.to_string(), "\n\t"))
        .and_then(|()| output.flush())
        .map_err(Failure::writing(None))
}

/// A line for the user on standard error. If that is closed, there is nobody to tell.
pub fn tell(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", escaped(&line.to_string(), "\n"));
}

/// The text with each character that a terminal or XML would act on, but for those `kept`, written as JSON would.
fn escaped(text: &str, kept: &str) -> String {
    let acts = |letter: char| {
        letter.is_control()
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        if acts(letter) && !kept.contains(letter) {
            safe += &format!("\\u{:04x}", u32::from(letter));
        } else {
            safe.push(letter);
        }
    }
    safe
}

/// A file's name on one line.
pub fn name_of(path: &Path) -> String {
    escaped(&path.to_string_lossy(), "")
}

/// Warns if a file's name does not suggest the format that it is written in.
pub fn warn_of_format(path: Option<&Path>, written: &str) {
    if let Some(remark) = path.and_then(|path| surprise(path, written)) {
        tell(format_args!("warning: {}", escaped(&remark, "")));
    }
}

/// A bar on standard error, shown on a terminal only and gone when dropped.
pub fn progress(total: Option<u64>, unit: &str) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), format!("{{wide_bar}} {{human_pos}} {unit}, {{eta}} left")),
        None => (ProgressBar::no_length(), format!("{{spinner}} {{human_pos}} {unit}")),
    };
    bar.with_style(ProgressStyle::with_template(&template).expect("the template is valid"))
        .with_finish(ProgressFinish::AndClear)
}

/// `None` for `-`, which stands for standard input or output.
pub fn named_file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", indicatif::HumanCount(count), if count == 1 { "" } else { "s" })
}

/// `z` with about `digits` significant digits in its larger part, and a space where a minus would be.
pub fn complex_text(z: num_complex::Complex64, digits: usize) -> String {
    let size = z.re.abs().max(z.im.abs());
    let part = |value: f64| match size {
        1e-4..1e7 => {
            let text = format!("{:.*}", (digits as i32 - 1 - size.log10().floor() as i32).max(1) as usize, value.abs());
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        }
        _ if value == 0.0 => "0".into(),
        _ => format!("{:.*e}", digits - 1, value.abs()),
    };
    let re = part(z.re);
    let im = part(z.im);
    let real = format!("{}{re}", if z.re < 0.0 && re != "0" { '-' } else { ' ' });
    if im == "0" { real } else { format!("{real} {} {im}i", if z.im < 0.0 { '-' } else { '+' }) }
}
