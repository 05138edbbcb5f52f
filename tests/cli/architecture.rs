//! Holds each source file to the table of folders in `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::support::project_file;

/// The code of each file without its comments, by module path: `src/gpu/mod.rs` is `gpu`.
type Sources = BTreeMap<Vec<String>, String>;

fn read_sources(folder: &Path, module: &[String], sources: &mut Sources) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let inner = if name == "mod" { module.to_vec() } else { [module, &[name]].concat() };
        if path.is_dir() {
            read_sources(&path, &inner, sources);
        } else {
            let text = fs::read_to_string(&path).unwrap();
            sources.insert(inner, text.lines().flat_map(|line| [line.split("//").next().unwrap(), "\n"]).collect());
        }
    }
}

/// Every path in the code, with the braces of `use` multiplied out.
fn paths(code: &str) -> Vec<Vec<&str>> {
    let mut found = Vec::new();
    let mut prefixes = Vec::<Vec<&str>>::new();
    let mut path = Vec::new();
    let mut rest = code;
    while let Some(letter) = rest.chars().next() {
        let length = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len());
        let (word, after) = rest.split_at(length.max(letter.len_utf8()));
        rest = after;
        if length == 0 {
            found.extend((path.len() > prefixes.last().map_or(1, Vec::len)).then_some(path));
            prefixes.truncate(prefixes.len() - usize::from(word == "}" && !prefixes.is_empty()));
            path = prefixes.last().cloned().unwrap_or_default();
            continue;
        }
        path.push(word);
        if let Some(after) = rest.strip_prefix("::{") {
            prefixes.push(path.clone());
            rest = after;
        } else if let Some(after) = rest.strip_prefix("::") {
            rest = after;
        }
    }
    found
}

/// The files that `module` names something of. An empty path is `lib.rs`.
fn imports(module: &[String], sources: &Sources) -> BTreeSet<Vec<String>> {
    // Inside a file's own `mod tests`, `super` is that file.
    let (code, tests) = sources[module].split_once("mod tests {").unwrap_or((&sources[module], ""));
    let inside = [module, &["tests".into()]].concat();
    let all = paths(code).into_iter().map(|path| (module, path));
    let resolve = |(from, path): (&[String], Vec<&str>)| {
        let mut target = from.to_vec();
        for word in path {
            match word {
                "crate" => target.clear(),
                "super" => drop(target.pop()),
                "self" => {}
                _ if sources.contains_key(&[&target[..], &[word.into()]].concat()) => target.push(word.into()),
                _ => break,
            }
        }
        (target != module && target != inside).then_some(target)
    };
    all.chain(paths(tests).into_iter().map(|path| (&inside[..], path))).filter_map(resolve).collect()
}

fn broken_rules(sources: &Sources) -> Vec<String> {
    let map = project_file("docs/architecture.md");
    let table = map.lines().skip_while(|line| !line.starts_with("| Folder |")).take_while(|line| line.starts_with('|'));
    let rows: Vec<_> = table.map(|line| line.split('|').nth(1).unwrap()).collect();
    let row_of = |module: &[String]| rows.iter().position(|row| row.contains(&format!("`{}/`", module[0])));

    let inner = sources.keys().filter(|module| !matches!(module[0].as_str(), "lib" | "main"));
    let mut graph: BTreeMap<_, _> = inner.map(|module| (module.clone(), imports(module, sources))).collect();
    let mut broken = Vec::new();
    for (module, imported) in &graph {
        let name = module.join("::");
        let is_folder = sources.keys().any(|other| other.len() > 1 && other[0] == module[0]);
        if !is_folder || row_of(module).is_none() {
            broken.push(format!("{name} is not in a folder on the map"));
        }
        if module[0] != "gpu" && sources[module].contains("wgpu::") {
            broken.push(format!("{name} names wgpu"));
        }
        for other in imported {
            if other.is_empty() {
                broken.push(format!("{name} goes through lib.rs"));
            } else if other[0] != module[0] && row_of(other) <= row_of(module) {
                broken.push(format!("{name} imports {}, which is not in a lower row", other.join("::")));
            }
        }
    }
    // Whatever remains, once files at the ends of chains are taken away, lies on a circle or between two.
    while let Some(end) = graph.keys().find(|&module| {
        !graph[module].iter().any(|other| graph.contains_key(other)) || !graph.values().any(|all| all.contains(module))
    }) {
        graph.remove(&end.clone());
    }
    broken.extend(graph.keys().map(|module| format!("{} is in a circle", module.join("::"))));
    broken
}

fn sources() -> Sources {
    let mut sources = Sources::new();
    read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    sources
}

#[test]
fn no_file_imports_a_higher_row_or_goes_through_the_root_or_forms_a_circle() {
    assert_eq!(broken_rules(&sources()), [""; 0]);
}

#[test]
fn breaking_any_rule_is_noticed() {
    for (module, line, complaint) in [
        ("proof::enclose", "use crate::{lanes::Cx, engine::{plan::Plan}};", "imports engine::plan"),
        ("proof::enclose", "fn f() { super::super::gpu::list_adapters(); }", "imports gpu"),
        ("proof::enclose", "use crate::Options;", "goes through lib.rs"),
        ("proof::budget", "use super::{self, sweep};", "proof::budget is in a circle"),
        ("lanes::complex", "use super::Lane;", "lanes::complex is in a circle"),
        ("engine::plan", "use wgpu::Device;", "names wgpu"),
        ("loose", "", "not in a folder"),
    ] {
        let mut sources = sources();
        sources.entry(module.split("::").map(String::from).collect()).or_default().insert_str(0, line);
        let broken = broken_rules(&sources);
        assert!(broken.iter().any(|rule| rule.contains(complaint)), "{line}: {broken:?}");
    }
}
