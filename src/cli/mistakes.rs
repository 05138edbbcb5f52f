//! Works out the command that was meant by one that cannot be parsed.

use std::path::Path;

/// The arguments, after the program's name, that may have been meant. The likeliest come first.
pub fn candidates(typed: &[String], is_subcommand: impl Fn(&str) -> bool) -> Vec<Vec<String>> {
    let (command, rest) = match typed {
        [first, rest @ ..] if is_subcommand(first) => (first.as_str(), rest),
        _ => ("solve", typed),
    };
    let with = |head: &[&str], tail: &[String]| {
        [command].iter().chain(head).map(|&word| word.into()).chain(tail.iter().cloned()).collect()
    };
    let words = rest.strip_prefix(&["--poly".into()]).unwrap_or(rest);
    let is_flag = |word: &String| word.starts_with("--") || word == "-o";
    let (pieces, flags) = words.split_at(words.iter().position(is_flag).unwrap_or(words.len()));
    let polynomial = pieces.join(" ");
    let is_file = |word: &String| {
        Path::new(word).exists() || [".csv", ".npy", ".txt", ".tsv", ".gz"].iter().any(|end| word.ends_with(end))
    };

    let mut found = Vec::new();
    if !pieces.iter().any(is_file) && crate::expression::parse(&polynomial).is_ok_and(|typed| typed.terms.len() > 1) {
        found.push(with(&["--poly", &polynomial], flags));
    }
    if rest.iter().any(is_file) {
        found.push(with(&[], rest));
        if let [input, output] = pieces
            && !Path::new(output).exists()
        {
            found.push(with(&[input, "-o", output], flags));
        }
    }
    found
}

/// As a shell would need it.
pub fn quoted(word: &str) -> String {
    let is_plain =
        !word.is_empty() && word.chars().all(|letter| letter.is_alphanumeric() || "-_./,=:+".contains(letter));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', "'\\''")) }
}
