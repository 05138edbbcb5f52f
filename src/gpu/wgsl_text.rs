//! Rewrites WGSL as text: writes loops out, and gives a module's names a prefix.

use std::collections::HashMap;

const MARK: &str = "{ // unrolled";

/// Writes out each loop such as `for (var k = 1u; k <= DEGREE; k++) { // unrolled`, whose bound is one of the
/// `constants` or the counter of such a loop around it. Drivers keep an array in registers only if its indexes are
/// constant, and they cannot unroll the loops that naga has guarded.
pub fn unrolled(source: &str, constants: &[(&str, usize)]) -> String {
    let mut text = String::new();
    unroll_into(&mut text, &source.lines().collect::<Vec<_>>(), constants);
    text
}

fn unroll_into(text: &mut String, mut lines: &[&str], constants: &[(&str, usize)]) {
    while let [line, rest @ ..] = lines {
        lines = rest;
        if !line.ends_with(MARK) {
            text.extend([line, "\n"]);
            continue;
        }
        let indent = &line[..line.len() - line.trim_start().len()];
        let (name, range) = counter_and_range(line, constants).unwrap_or_else(|| panic!("cannot unroll {line}"));
        let length = rest.iter().position(|line| line.strip_prefix(indent) == Some("}")).expect("a loop ends");
        for value in range {
            *text += &format!("{indent}{{\n{indent}    const {name} = {value}u;\n");
            unroll_into(text, &rest[..length], &[&[(name, value)], constants].concat());
            text.extend([indent, "}\n"]);
        }
        lines = &rest[length + 1..];
    }
}

fn counter_and_range<'a>(line: &'a str, constants: &[(&str, usize)]) -> Option<(&'a str, std::ops::Range<usize>)> {
    let [_, _, name, _, start, _, comparison, bound, ..] = line.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let (_, bound) = constants.iter().find(|(name, _)| bound.strip_suffix(';') == Some(name))?;
    Some((name, start.strip_suffix("u;")?.parse().ok()?..bound + usize::from(comparison == "<=")))
}

/// The code without its comments, and with `prefix` before each name that it declares at the top level, in that
/// name's own case. A field or local of the same name is renamed too, which changes nothing.
pub fn prefixed(source: &str, prefix: &str) -> String {
    let is_in_name = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let declared = source.lines().filter_map(|line| {
        let rest =
            ["fn ", "const ", "struct ", "alias ", "var<private> "].iter().find_map(|word| line.strip_prefix(word))?;
        rest.split(|letter| !is_in_name(letter)).next().filter(|name| !name.to_lowercase().starts_with(prefix))
    });
    let renamed = |name: &str| match (name.starts_with(char::is_uppercase), name.contains(char::is_lowercase)) {
        (true, true) => format!("{}{}{name}", prefix[..1].to_uppercase(), &prefix[1..]),
        (true, false) => format!("{}_{name}", prefix.to_uppercase()),
        (false, _) => format!("{prefix}_{name}"),
    };
    let names: HashMap<_, _> = declared.map(|name| (name, renamed(name))).collect();
    let mut text = String::new();
    for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
        for piece in line.split_inclusive(|letter| !is_in_name(letter)) {
            let (word, end) = piece.split_at(piece.trim_end_matches(|letter| !is_in_name(letter)).len());
            text.extend([names.get(word).map_or(word, String::as_str), end]);
        }
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_loop_may_end_at_the_outer_counter() {
        let source = concat!(
            "for (var i = 1u; i <= N; i++) { // unrolled\n",
            " for (var j = 0u; j < i; j++) { // unrolled\n",
            "  f();\n",
            " }\n",
            "}\n",
            "g();",
        );
        let words = unrolled(source, &[("N", 2)]).split_whitespace().collect::<String>();
        assert_eq!(words, "{consti=1u;{constj=0u;f();}}{consti=2u;{constj=0u;f();}{constj=1u;f();}}g();");
    }

    #[test]
    fn only_whole_names_that_are_declared_get_the_prefix() {
        let source = "// f\nconst N = 1;\nalias Pair = vec2f;\nfn f(ff: Pair) { f(ff.x * N); }\nfn my_g() {}";
        let expected =
            "const MY_N = 1;\nalias MyPair = vec2f;\nfn my_f(ff: MyPair) { my_f(ff.x * MY_N); }\nfn my_g() {}\n";
        assert_eq!(prefixed(source, "my"), expected);
    }
}
