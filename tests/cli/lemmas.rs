//! Holds the lemmas of `docs/proof/` and the code to each other.

use std::fs;
use std::path::{Path, PathBuf};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
const HEADING: &str = "### Lemma ";

/// Each file below a folder of the project, with its text.
fn texts(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(Path::new(PROJECT).join(folder)).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(texts(&path));
        } else if path.extension().is_some_and(|ending| ending == "rs" || ending == "wgsl" || ending == "md") {
            let text = fs::read_to_string(&path).unwrap();
            found.push((path, text));
        }
    }
    found
}

/// The number, such as 1.2, with which a text starts.
fn leading_number(text: &str) -> &str {
    let end = text.find(|letter: char| !letter.is_ascii_digit() && letter != '.').unwrap_or(text.len());
    text[..end].trim_end_matches('.')
}

/// The text of each lemma, from its number to the next lemma.
fn lemmas() -> Vec<String> {
    let pages = texts(Path::new("docs/proof"));
    pages.iter().flat_map(|(_, page)| page.split(HEADING).skip(1)).map(str::to_owned).collect()
}

/// Each "`name` in `path`" of a sentence.
fn references(sentence: &str) -> Vec<(&str, &str)> {
    let parts: Vec<_> = sentence.split('`').collect();
    parts.windows(3).filter(|parts| parts[1] == " in ").map(|parts| (parts[0], parts[2])).collect()
}

fn words(code: &str) -> Vec<&str> {
    code.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty()).collect()
}

/// Whether the code defines the last part of a name such as `Type::method`, and mentions the others.
fn defines(code: &str, name: &str) -> bool {
    let code = words(code);
    let name = words(name);
    let keywords = ["fn", "const", "static", "struct", "enum", "trait", "override"];
    let is_definition = |pair: &[&str]| keywords.contains(&pair[0]) && name.last() == Some(&pair[1]);
    code.windows(2).any(is_definition) && name.iter().all(|part| code.contains(part))
}

fn has_test(code: &str, name: &str) -> bool {
    let mut functions = code.split("#[test]").skip(1).filter_map(|test| test.split_once("fn "));
    functions.any(|(_, rest)| rest.starts_with(&format!("{name}("))) || code.contains(&format!("def {name}("))
}

fn faults(lemma: &str) -> Vec<String> {
    let parts = ["**Hypotheses.**", "**Claim.**", "**Proof.**"];
    let mut faults: Vec<_> =
        parts.iter().filter(|&part| !lemma.contains(part)).map(|part| format!("no {part}")).collect();
    let paragraph = lemma.split_once("Used by ").and_then(|(_, rest)| rest.split("\n\n").next());
    let (users, tests) = paragraph.and_then(|paragraph| paragraph.split_once("Tested by ")).unwrap_or_default();
    for (kind, sentence, exists) in [("user", users, defines as fn(&str, &str) -> bool), ("test", tests, has_test)] {
        let references = references(sentence);
        if references.is_empty() {
            faults.push(format!("no {kind}"));
        }
        for (name, path) in references {
            let code = fs::read_to_string(Path::new(PROJECT).join(path)).unwrap_or_default();
            if !exists(&code, name) {
                faults.push(format!("no {kind} {name} in {path}"));
            }
        }
    }
    faults
}

#[test]
fn every_lemma_names_code_and_tests_that_exist() {
    let lemmas = lemmas();
    assert!(!lemmas.is_empty());
    let mut found = Vec::new();
    for lemma in &lemmas {
        found.extend(faults(lemma).iter().map(|fault| format!("{}: {fault}", leading_number(lemma))));
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn every_lemma_that_is_cited_is_stated_once() {
    let lemmas = lemmas();
    for folder in ["src", "shaders", "tests", "docs"] {
        for (path, text) in texts(Path::new(folder)) {
            for number in text.split("Lemma ").skip(1).map(leading_number).filter(|number| !number.is_empty()) {
                let count = lemmas.iter().filter(|lemma| leading_number(lemma) == number).count();
                assert_eq!(count, 1, "{} cites {number}", path.display());
            }
        }
    }
}

#[test]
fn a_missing_part_function_or_test_is_noticed() {
    let lemma = "**Claim.** **Proof.** Used by `absent` in `src/proof/bounds.rs`. \
                 Tested by `horner` in `src/proof/bounds.rs`.";
    let expected =
        ["no **Hypotheses.**", "no user absent in src/proof/bounds.rs", "no test horner in src/proof/bounds.rs"];
    assert_eq!(faults(lemma), expected);
}
