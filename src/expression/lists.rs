//! Reads a list of coefficients, as it is typed or as a program prints it.

use super::brackets::{arguments, enclosed, split_before};
use super::tokens::{Kind, Problem, Token, variable};

type Items<'a> = Vec<&'a [Token]>;

const TABLE: &str = "an operator is missing, or this is a table; give one row, or put the table in a file";

/// The items, if these tokens are a list of coefficients. Without commas, spaces part them as in MATLAB.
pub fn list<'a>(all: &'a [Token], text: &[char]) -> Result<Option<Items<'a>>, Problem> {
    if all.iter().any(|token| variable(token).is_some()) {
        return Ok(None);
    }
    let mut tokens = without_common_factor(all, text);
    let is_bare = enclosed(tokens).is_none();
    while let Some(inner) = enclosed(tokens) {
        tokens = inner;
    }
    let mut items = arguments(tokens);
    items.truncate(items.len() - usize::from(items.len() > 1 && items[items.len() - 1].is_empty()));
    let stray = if items.len() > 1 {
        // Beside commas, only the two parts of a complex number may stand apart.
        let is_one = |parts: &Items| parts.len() < 2 || matches!(parts[..], [_, last] if is_signed_imaginary(last));
        items.iter().map(|item| spaced_items(item)).find(|parts| !is_one(parts)).map(|parts| &parts[1][0])
    } else {
        items = spaced_items(tokens);
        items = numpys_complex_items(tokens, text).unwrap_or(items);
        let line_starts = || items.iter().skip(1).map(|item| &item[0]).filter(|first| first.starts_line);
        line_starts().next().filter(|_| is_bare && line_starts().count() + 1 < items.len())
    };
    // A row of a table, or the index that R prints before each line.
    let is_bracketed = |item: &[Token]| item.first().is_some_and(|first| first.kind == Kind::Symbol('['));
    let is_column =
        items.iter().all(|item| is_bracketed(item) && spaced_items(enclosed(item).unwrap_or(item)).len() == 1);
    if let Some(token) = stray {
        return Err((token.place.start, TABLE.into()));
    } else if let Some(item) = items.iter().find(|item| is_bracketed(item) && items.len() > 1 && !is_column) {
        return Err((item[0].place.start, "brackets inside a list are not coefficients; give one row alone".into()));
    }
    if items.len() > 1 {
        return Ok(Some(items));
    }
    match (0..tokens.len()).find(|&at| opens_list(tokens, at)) {
        Some(at) => Err((tokens[at].place.start, "a list cannot be a part of an expression; give it alone".into())),
        None => Ok(None),
    }
}

/// Whether a square bracket here holds several items, which an expression would add up.
fn opens_list(tokens: &[Token], at: usize) -> bool {
    let inside = || tokens[at + 1..].iter().take_while(|token| !matches!(token.kind, Kind::Symbol('[' | ']'))).count();
    tokens[at].kind == Kind::Symbol('[') && spaced_items(&tokens[at + 1..][..inside()]).len() > 1
}

/// A list without the factor that MATLAB prints above it, or that is typed before its bracket. It changes no root.
fn without_common_factor<'a>(tokens: &'a [Token], text: &[char]) -> &'a [Token] {
    let [factor @ Token { kind: Kind::Number(digits, _), .. }, Token { kind: Kind::Symbol('*'), .. }, rest @ ..] =
        tokens
    else {
        return tokens;
    };
    let is_printed = text[factor.place.clone()].starts_with(&['1', '.', '0', 'e']);
    let is_common = rest.first().is_some_and(|first| first.starts_line || is_printed || enclosed(rest).is_some());
    let is_list =
        spaced_items(enclosed(rest).unwrap_or(rest)).len() > 1 || arguments(enclosed(rest).unwrap_or(rest)).len() > 1;
    if is_common && is_list && digits.contains(|digit| digit != '0') { rest } else { tokens }
}

fn spaced_items(tokens: &[Token]) -> Items<'_> {
    let is_spaced = |at: usize| tokens.get(at).is_some_and(|token| tokens[at - 1].place.end < token.place.start);
    let starts_item = |at: usize| {
        let follows_value = matches!(
            tokens[at - 1].kind,
            Kind::Number(..) | Kind::Raised(_) | Kind::Unit | Kind::Pi | Kind::Symbol(')' | ']' | '}')
        );
        let starts_value = match tokens[at].kind {
            Kind::Symbol('+' | '-') => !is_spaced(at + 1),
            Kind::Symbol(symbol) => "([".contains(symbol),
            _ => true,
        };
        is_spaced(at) && follows_value && starts_value
    };
    split_before(tokens, starts_item)
}

fn is_signed_imaginary(item: &[Token]) -> bool {
    matches!(item, [Token { kind: Kind::Symbol('+' | '-'), .. }, .., Token { kind: Kind::Unit, .. }])
}

/// NumPy prints both parts of every number with a point, and pads between them, as in `[1. +0.j 0.5-3.j]`.
fn numpys_complex_items<'a>(tokens: &'a [Token], text: &[char]) -> Option<Items<'a>> {
    let is_part = |token: &Token| matches!(token.kind, Kind::Number(..)) && text[token.place.clone()].contains(&'.');
    let is_printed = |item: &&[Token]| match item {
        [Token { kind: Kind::Symbol('-'), .. }, re, _, im, unit] | [re, _, im, unit] => {
            is_part(re) && is_part(im) && is_signed_imaginary(&item[item.len() - 3..]) && text[unit.place.start] == 'j'
        }
        _ => false,
    };
    Some(split_before(tokens, |at| tokens[at - 1].kind == Kind::Unit)).filter(|items| items.iter().all(is_printed))
}
