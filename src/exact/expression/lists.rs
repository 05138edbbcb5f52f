//! Reads a list of coefficients.

use super::brackets::{arguments, enclosed, split_before};
use super::tokens::{Kind, Token, variable};

/// The items, if these tokens are a list of coefficients. Without commas, spaces part them as in MATLAB.
pub fn list(mut tokens: &[Token]) -> Option<Vec<&[Token]>> {
    while let Some(inner) = enclosed(tokens) {
        tokens = inner;
    }
    if tokens.iter().any(|token| variable(token).is_some()) {
        return None;
    }
    let is_spaced = |at: usize| tokens.get(at).is_some_and(|token| tokens[at - 1].place.end < token.place.start);
    let starts_item = |at: usize| {
        let follows_value = matches!(
            tokens[at - 1].kind,
            Kind::Number(..) | Kind::Raised(_) | Kind::Unit | Kind::Pi | Kind::Symbol(')' | ']' | '}')
        );
        let starts_value = match tokens[at].kind {
            Kind::Symbol('+' | '-') => !is_spaced(at + 1),
            Kind::Symbol(symbol) => symbol == '(',
            _ => true,
        };
        is_spaced(at) && follows_value && starts_value
    };
    let mut items = arguments(tokens);
    items.truncate(items.len() - usize::from(items.len() > 1 && items[items.len() - 1].is_empty()));
    [items, split_before(tokens, starts_item)].into_iter().find(|items| items.len() > 1)
}
