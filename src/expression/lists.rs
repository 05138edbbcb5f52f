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
    let has_trailing_comma = items.len() > 1 && items[items.len() - 1].is_empty();
    if has_trailing_comma {
        items.pop();
    }
    if items.len() > 1 {
        check_no_spaced_items(&items)?;
    } else {
        items = numpys_complex_items(tokens, text).unwrap_or_else(|| spaced_items(tokens));
        if is_bare {
            check_one_row_or_column(&items)?;
        }
    }

    if items.len() > 1 {
        check_no_inner_lists(&items)?;
        return Ok(Some(items));
    }
    match (0..tokens.len()).find(|&at| opens_list(tokens, at)) {
        Some(at) => Err((tokens[at].place.start, "a list cannot be a part of an expression; give it alone".into())),
        None => Ok(None),
    }
}

/// Beside commas, only the two parts of a complex number may stand apart.
fn check_no_spaced_items(items: &[&[Token]]) -> Result<(), Problem> {
    for item in items {
        match spaced_items(item)[..] {
            [] | [_] => {}
            [_, second] if is_signed_imaginary(second) => {}
            [_, second, ..] => return Err((second[0].place.start, TABLE.into())),
        }
    }
    Ok(())
}

/// Items with no brackets around them must all share a line, or each have its own.
fn check_one_row_or_column(items: &[&[Token]]) -> Result<(), Problem> {
    let later_items = items.iter().skip(1);
    let line_starts: Vec<_> = later_items.map(|item| &item[0]).filter(|first| first.starts_line).collect();
    let lines = line_starts.len() + 1;
    if lines > 1 && lines < items.len() {
        return Err((line_starts[0].place.start, TABLE.into()));
    }
    Ok(())
}

/// An item in brackets is a row of a table, or the index that R prints before each line. A column may have them.
fn check_no_inner_lists(items: &[&[Token]]) -> Result<(), Problem> {
    let is_bracketed = |item: &[Token]| item.first().is_some_and(|first| first.kind == Kind::Symbol('['));
    let holds_one_value = |item: &[Token]| spaced_items(enclosed(item).unwrap_or(item)).len() == 1;
    let is_column = items.iter().all(|item| is_bracketed(item) && holds_one_value(item));
    if !is_column && let Some(item) = items.iter().find(|item| is_bracketed(item)) {
        return Err((item[0].place.start, "brackets inside a list are not coefficients; give one row alone".into()));
    }
    Ok(())
}

/// Whether a square bracket here holds several items, which an expression would add up.
fn opens_list(tokens: &[Token], at: usize) -> bool {
    if tokens[at].kind != Kind::Symbol('[') {
        return false;
    }
    let rest = &tokens[at + 1..];
    let length = rest.iter().take_while(|token| !matches!(token.kind, Kind::Symbol('[' | ']'))).count();
    spaced_items(&rest[..length]).len() > 1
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
    let inner = enclosed(rest).unwrap_or(rest);
    let is_list = spaced_items(inner).len() > 1 || arguments(inner).len() > 1;
    let is_nonzero = digits.contains(|digit| digit != '0');
    if is_common && is_list && is_nonzero { rest } else { tokens }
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

    let items = split_before(tokens, |at| tokens[at - 1].kind == Kind::Unit);
    items.iter().all(is_printed).then_some(items)
}
