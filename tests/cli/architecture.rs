//! Holds the source to the table of modules in `docs/architecture.md`.

use std::fs;
use std::path::Path;

use crate::support::project_file;

/// All the code of a module, whether it is one file or a folder, without comments.
fn code_of(path: &Path) -> String {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| code_of(&entry.unwrap().path())).collect();
    }
    fs::read_to_string(path).unwrap().lines().map(|line| line.split("//").next().unwrap()).collect()
}

/// The names that follow `crate::`, alone or in braces.
fn crate_paths(code: &str) -> impl Iterator<Item = String> {
    let first_word = |path: &str| path.trim().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    code.split("crate::").skip(1).flat_map(move |rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').map(first_word).collect(),
        None => vec![first_word(rest)],
    })
}

#[test]
fn each_module_uses_only_what_the_map_allows() {
    let map = project_file("docs/architecture.md");
    let names = |cell: &str| cell.split('`').skip(1).step_by(2).map(str::to_owned).collect::<Vec<_>>();
    let table = map.lines().skip_while(|line| !line.starts_with("| Module |")).skip(2);
    let cells = table.take_while(|line| line.starts_with('|')).map(|line| line.split('|').collect::<Vec<_>>());
    let rows: Vec<_> = cells.map(|cells| (names(cells[1]), names(cells[3]))).collect();

    let root = project_file("src/lib.rs");
    let module_of = |name: String| {
        let export = root.lines().find(|line| {
            line.starts_with("pub use") && line.split([' ', '{', '}', ',', ':', ';']).any(|word| word == name)
        });
        export.map_or(name, |line| line.split([' ', ':']).nth(2).unwrap().to_owned())
    };
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap().to_owned();
        if module == "lib" || module == "main" {
            continue;
        }
        let place = rows.iter().position(|(modules, _)| modules.contains(&module));
        let place = place.unwrap_or_else(|| panic!("{module} is not on the map"));
        let allowed = &rows[place].1;
        assert!(allowed.iter().all(|name| rows[..place].iter().any(|(above, _)| above.contains(name))), "{module}");
        let code = code_of(&path);
        for used in crate_paths(&code).map(module_of) {
            assert!(used == module || allowed.contains(&used) || rows[0].0.contains(&used), "{module} uses {used}");
        }
        assert!(module == "gpu" || !code.contains("wgpu::"), "{module} names wgpu");
    }
}
