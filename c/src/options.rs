//! Reads options from text such as `threads=4 tolerance=1e-14`.

use std::str::FromStr;

use icosolve::{Error, Options};

pub fn parse(text: &str) -> Result<Options, Error> {
    text.split([' ', ',']).filter(|pair| !pair.is_empty()).try_fold(Options::default(), |options, pair| {
        Ok(match pair.split_once('=') {
            Some(("tolerance", value)) => options.tolerance(number(pair, value, "tolerance=1e-14")?),
            Some(("threads", value)) => options.threads(number(pair, value, "threads=4")?),
            Some(("order", value)) => options.order(value.parse()?),
            Some(("basis", value)) => options.basis(value.parse()?),
            Some(("method", value)) => options.method(value.parse()?),
            Some(("device", value)) => options.device(value.parse()?),
            Some(("offload", value)) => options.offload(value.parse()?),
            Some(("adapter", value)) => options.adapter(value),
            _ => {
                let names = "tolerance, threads, order, basis, method, device, offload or adapter";
                return Err(Error::InvalidOption(format!("unknown option '{pair}'; write NAME=VALUE with {names}")));
            }
        })
    })
}

fn number<T: FromStr>(pair: &str, value: &str, example: &str) -> Result<T, Error> {
    value.parse().map_err(|_| Error::InvalidOption(format!("the option '{pair}' needs a number, as in {example}")))
}
