//! What the end of an output's name promises.

use std::path::Path;

/// Names for plain text, which promise no more than a CSV table keeps.
const TEXT: [&str; 9] = ["", "csv", "tsv", "txt", "text", "dat", "out", "log", "tmp"];
/// Those that promise a format of their own.
const FORMATS: [&str; 56] = [
    "7z", "arrow", "avro", "bin", "bmp", "br", "bz2", "db", "docx", "dta", "eps", "feather", "fits", "gif", "h5",
    "hdf", "hdf5", "htm", "html", "ipc", "jld2", "jpeg", "jpg", "json", "jsonl", "lz4", "lzma", "mat", "msgpack", "nc",
    "ndjson", "npy", "npz", "ods", "orc", "parquet", "pdf", "pickle", "pkl", "png", "pq", "pt", "rds", "sqlite", "svg",
    "tar", "tif", "tiff", "toml", "xls", "xlsx", "xml", "xz", "yaml", "zip", "zst",
];

/// In lower case, and without a final `.gz`.
pub fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension).into()
}

pub fn names_a_format(extension: &str) -> bool {
    FORMATS.contains(&extension)
}

/// A remark for a file whose name does not suggest that it holds the format `written`.
pub fn surprise(path: &Path, written: &str) -> Option<String> {
    let extension = extension(path);
    let is_expected = match written {
        "CSV" => extension == "npy" || TEXT.contains(&&*extension),
        _ => extension.eq_ignore_ascii_case(written) || ["", "txt", "log"].contains(&&*extension),
    };
    (!is_expected).then(|| format!("{} is written as {written}, whatever its extension says", path.display()))
}
