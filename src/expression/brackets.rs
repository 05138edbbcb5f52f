//! Finds the groups that brackets and commas make of tokens.

use super::tokens::{Kind, Token};

pub fn closer(kind: &Kind) -> Option<char> {
    [('(', ')'), ('[', ']'), ('{', '}')]
        .into_iter()
        .find_map(|(open, close)| (*kind == Kind::Symbol(open)).then_some(close))
}

/// The indexes of the tokens that no bracket encloses. Outermost brackets count as such tokens.
fn outermost(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0isize;
    (0..tokens.len()).filter(move |&at| {
        depth -= isize::from(matches!(tokens[at].kind, Kind::Symbol(')' | ']' | '}')));
        let is_outside = depth <= 0;
        depth += isize::from(closer(&tokens[at].kind).is_some());
        is_outside
    })
}

/// What is inside a pair of brackets that encloses everything.
pub fn enclosed(tokens: &[Token]) -> Option<&[Token]> {
    let [first, inner @ .., last] = tokens else { return None };
    (last.kind == Kind::Symbol(closer(&first.kind)?) && outermost(tokens).count() == 2).then_some(inner)
}

pub fn split_before(tokens: &[Token], is_cut: impl Fn(usize) -> bool) -> Vec<&[Token]> {
    let cuts: Vec<_> =
        [0].into_iter().chain(outermost(tokens).filter(|&at| at > 0 && is_cut(at))).chain([tokens.len()]).collect();
    cuts.windows(2).map(|ends| &tokens[ends[0]..ends[1]]).collect()
}

pub fn arguments(tokens: &[Token]) -> Vec<&[Token]> {
    let mut items = split_before(tokens, |at| matches!(tokens[at].kind, Kind::Symbol(',' | ';')));
    items.iter_mut().skip(1).for_each(|item| *item = &item[1..]);
    items
}
