//! Help, completions and the man page.

use crate::support::Folder;

/// Each subcommand's name and its help.
fn subcommands(folder: &Folder) -> Vec<(String, String)> {
    let overview = folder.run("--help").exits(0).stdout;
    let listing = overview.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listing.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let all: Vec<_> =
        names.map(|name| (name.to_owned(), folder.run(&format!("help {name}")).exits(0).stdout)).collect();
    assert_eq!(all.len(), 10);
    all
}

#[test]
fn every_subcommand_has_examples_and_they_are_in_the_man_page() {
    let folder = Folder::new();
    let page = folder.run("man").exits(0).stdout.replace("\\-", "-").replace("\\(aq", "'");
    assert!(page.contains(".TH icosolve 1"));
    for (name, help) in subcommands(&folder) {
        let (_, examples) = help.split_once("Examples:\n").unwrap_or_else(|| panic!("{name} has no examples"));
        assert!(examples.lines().all(|example| example.contains(&format!("icosolve {name}"))), "{examples}");
        assert!(examples.lines().all(|example| page.contains(example)), "{examples}");
        assert!(
            help.split_whitespace().filter(|word| word.starts_with("--")).all(|flag| page.contains(flag)),
            "{name}"
        );
    }
}

#[test]
fn completions_name_every_subcommand_in_every_shell() {
    let folder = Folder::new();
    let all = subcommands(&folder);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = folder.run(&format!("completions {shell}")).exits(0).stdout;
        assert!(all.iter().all(|(name, _)| script.contains(name)) && script.contains("tolerance"), "{shell}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_a_method() {
    let script = Folder::new().run("completions bash").exits(0).stdout;
    let request =
        "COMP_WORDS=(icosolve solve --method th); COMP_CWORD=3; _icosolve icosolve th --method; echo $COMPREPLY";
    let run = crate::support::Run::of(std::process::Command::new("bash"), (script + request).as_bytes());
    assert_eq!(run.exits(0).stdout, "theta\n");
}
