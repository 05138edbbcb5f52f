//! Flags that several subcommands share.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use same_file::Handle;

use super::console;
use super::failure::Failure;
use crate::batch::options::{Device, Offload, Options};
use crate::batch::rows::MAX_DEGREE;
use crate::formats::destination::{resolve, would_be_one_file};

/// Parses one of the library's named choices, and lists them in the help.
pub fn choice<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = crate::batch::error::Error> + Copy + Send + Sync,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|word| word.parse::<T>())
}

pub fn parse_degree(text: &str) -> Result<usize, String> {
    let degree = text.parse().ok().filter(|degree| (1..=MAX_DEGREE).contains(degree));
    degree.ok_or_else(|| format!("expected a whole number from 1 to the limit of {MAX_DEGREE}"))
}

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub struct Hardware {
    /// Where the shader's work is done; auto takes only a discrete GPU, and only when it should win
    #[arg(long, default_value = "auto", value_parser = choice(Device::ALL, Device::name))]
    pub device: Device,
    /// Use the adapter whose name contains this text; see `icosolve devices`
    #[arg(long, value_name = "NAME")]
    adapter: Option<String>,
    /// Host threads [default: one per core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub struct SolverHardware {
    #[command(flatten)]
    hardware: Hardware,
    /// What a GPU does: only the kernel, or all of the solve, proof included; --device auto takes one only for all
    /// [default: kernel for quintics]
    #[arg(long, value_parser = choice(Offload::ALL, Offload::name))]
    offload: Option<Offload>,
}

impl SolverHardware {
    pub fn options(&self) -> Options {
        let mut options = self.hardware.options();
        if let Some(offload) = self.offload {
            options = options.offload(offload);
        }
        options
    }
}

impl Hardware {
    pub fn options(&self) -> Options {
        let mut options = Options::default().device(self.device);
        if let Some(adapter) = &self.adapter {
            options = options.adapter(adapter);
        }
        if let Some(threads) = self.threads {
            options = options.threads(threads);
        }
        options
    }
}

/// Refuses outputs that are the input or each other, under whatever name. `None` is a standard stream.
pub fn check_distinct(input: Option<Option<&Path>>, outputs: &[Option<&Path>]) -> Result<(), Failure> {
    // Only regular files can be lost, and opening a named pipe just to look at it would block.
    let regular = |path: Option<&Path>, standard: fn() -> std::io::Result<Handle>| {
        let handle =
            path.map_or_else(|| standard().ok(), |path| path.is_file().then(|| Handle::from_path(path).ok())?)?;
        handle.as_file().metadata().ok()?.is_file().then_some(handle)
    };
    let input = input.and_then(|path| regular(path, Handle::stdin));
    let standard_output = outputs.contains(&None).then(|| regular(None, Handle::stdout)).flatten();
    let mut targets = Vec::<PathBuf>::new();
    for &output in outputs {
        let name = output.map_or("standard output".into(), console::name_of);
        if input.is_some() && input == regular(output, Handle::stdout) {
            return Err(format!("{name} is the input, which is never overwritten; write to another file").into());
        }
        if output.is_some() && standard_output.is_some() && standard_output == regular(output, Handle::stdout) {
            return Err(format!("{name} is also where standard output goes; give each a file of its own").into());
        }
        if let Some(target) = output.filter(|path| path.is_file() || !path.exists()).and_then(|path| resolve(path).ok())
        {
            if targets.iter().any(|earlier| would_be_one_file(earlier, &target)) {
                return Err(format!("{name} is named for two outputs; give each a file of its own").into());
            }
            targets.push(target);
        }
    }
    Ok(())
}
