//! Decides what the letters in a polynomial stand for.

use super::tokens::{Kind, Problem, Token, variable};

/// Without their `arc` and `h`. Any other word before `(x) =` is the name of the polynomial.
const ELEMENTARY: [&str; 13] =
    ["sin", "cos", "tan", "cot", "sec", "csc", "exp", "log", "ln", "abs", "erf", "floor", "ceil"];

fn not_known(start: usize, function: &str) -> Problem {
    (
        start,
        format!(
            "'{function:.40}' is a function that is not known here; write constants with numbers, sqrt, cbrt, pi and e"
        ),
    )
}

/// Each run of letters, and where it starts.
fn words(text: &[char]) -> impl Iterator<Item = (usize, String)> {
    let runs = text.chunk_by(|a, b| a.is_ascii_alphabetic() == b.is_ascii_alphabetic());
    let placed = runs.scan(0, |end, run| Some((std::mem::replace(end, *end + run.len()), run)));
    placed.filter(|(_, run)| run[0].is_ascii_alphabetic()).map(|(start, run)| (start, run.iter().collect()))
}

pub fn refuse_elementary_functions(text: &[char]) -> Result<(), Problem> {
    let is_elementary = |(_, word): &(usize, String)| {
        let word = word.to_lowercase();
        let stem = word.strip_prefix("arc").or(word.strip_prefix('a')).unwrap_or(&word);
        [&word, stem, stem.trim_end_matches('h')].iter().any(|name| ELEMENTARY.contains(name))
    };
    words(text).find(is_elementary).map_or(Ok(()), |(start, word)| Err(not_known(start, &word)))
}

/// The complaint about a word before a bracket, if one of these variables is a part of such a word.
fn called_word(tokens: [&Token; 2], text: &[char]) -> Option<Problem> {
    let is_called = |(start, word): &(usize, String)| {
        let end = start + word.len();
        let holds = |token: &&Token| token.place.start < end && *start < token.place.end;
        word.len() > 1 && matches!(text.get(end), Some('(' | '[' | '{')) && tokens.iter().any(holds)
    };
    words(text).find(is_called).map(|(start, word)| not_known(start, &word))
}

/// Makes `e` Euler's number if there is another variable, and refuses what could be read in two ways.
pub fn settle_names(tokens: &mut [Token], text: &[char]) -> Result<(), Problem> {
    let is_e = |name: &str| name.eq_ignore_ascii_case("e");
    if let Some(letter) = tokens.iter().filter_map(variable).find(|name| is_e(name)).map(str::to_owned) {
        let is_split = |token: &&Token| {
            let typed: String = text[token.place.clone()].iter().collect();
            ["+", "-"].iter().any(|sign| typed.contains(&format!("{letter}{sign}")))
        };
        if let Some(number) = tokens.iter().find(is_split) {
            let problem =
                format!("'{letter}' could be the name or begin a power of ten; write 2*{letter} + 1 or 2*10^1");
            return Err((number.place.start, problem));
        } else if !tokens.iter().filter_map(variable).all(is_e) {
            tokens
                .iter_mut()
                .filter(|token| variable(token).is_some_and(is_e))
                .for_each(|token| token.kind = Kind::Euler);
        }
    }
    for (at, pair) in tokens.windows(2).enumerate() {
        let is_literal =
            matches!(pair[0].kind, Kind::Number(..)) && pair[1].kind == Kind::Unit && text[pair[0].place.end] == 'j';
        let is = |at: usize, symbol| tokens.get(at).is_some_and(|token| token.kind == Kind::Symbol(symbol));
        if is_literal && (is(at.wrapping_sub(1), '/') || is(at.wrapping_sub(1), '^') || is(at + 2, '^')) {
            return Err((
                pair[0].place.start,
                "Python takes this as one number, and mathematics as a product; write (2j) or 2*j".into(),
            ));
        }
    }
    let mut uses = tokens.iter().filter_map(|token| Some((token, variable(token)?)));
    let Some((first, name)) = uses.next() else { return Ok(()) };
    if let Some((token, other)) = uses.clone().find(|(_, other)| *other != name) {
        let problem = format!(
            "'{other}' is a second variable after '{name}'; \
             write powers with ^, and coefficients with numbers, sqrt, cbrt, pi and e"
        );
        return Err(called_word([first, token], text).unwrap_or((token.place.start, problem)));
    }
    // A copied x⁵ often arrives as x5.
    let is_lone =
        uses.next().is_none() && !tokens.iter().any(|token| matches!(token.kind, Kind::Symbol('^') | Kind::Raised(_)));
    match text[first.place.clone()] {
        [letter, digit @ '2'..='9'] if is_lone => Err((
            first.place.start,
            format!("'{name}' could be a variable or a power; write {letter} or {letter}^{digit}"),
        )),
        _ => Ok(()),
    }
}
