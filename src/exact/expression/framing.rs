//! Takes off what surrounds a pasted polynomial, such as `f(x) =` or `Solve[…, x]`.

use super::brackets::{arguments, enclosed};
use super::tokens::{Kind, Problem, Token, variable};

/// What follows `f(x) =`, `y =`, `@(x)` or `lambda x:`.
fn after_definition(tokens: &[Token]) -> Option<&[Token]> {
    let kinds: Vec<_> = tokens.iter().take(5).map(|token| &token.kind).collect();
    match kinds[..] {
        [Kind::Symbol('@'), Kind::Symbol('('), Kind::Variable(_), Kind::Symbol(')'), ..] => return Some(&tokens[4..]),
        [Kind::Variable(word), Kind::Variable(_), Kind::Symbol(':'), ..] if word == "lambda" => {
            return Some(&tokens[3..]);
        }
        _ => {}
    }
    let sign = tokens.iter().position(|token| token.kind == Kind::Symbol('='))?;
    let (left, right) = (&tokens[..sign], &tokens[sign + 1..]);
    let name_length =
        left.iter().take_while(|token| matches!(token.kind, Kind::Variable(_) | Kind::Unit | Kind::Pi)).count();
    let (name, argument) = (variable(left.first()?)?, &left[name_length..]);
    let has_one_argument = enclosed(argument)
        .is_some_and(|inner| inner.len() == 1 && variable(&inner[0]).is_some_and(|inner| inner != name));
    // `x = 2` and `x = x^2` are equations.
    let names: Vec<_> = right.iter().filter_map(variable).collect();
    let is_list = right.first().is_some_and(|first| matches!(first.kind, Kind::Call | Kind::Symbol('[')));
    let is_other_name = argument.is_empty()
        && (is_list || !names.is_empty())
        && names.iter().all(|&other| other != name && other != "e");
    (has_one_argument || is_other_name).then_some(right)
}

/// The polynomial, equation or list itself.
pub fn core(mut tokens: &[Token]) -> Result<&[Token], Problem> {
    loop {
        tokens = match tokens {
            [rest @ .., Token { kind: Kind::Symbol(';' | '.' | ','), .. }] => rest,
            [Token { kind: Kind::Call, .. }, call @ ..] if enclosed(call).is_some() => {
                let all = arguments(&call[1..call.len() - 1]);
                let is_plain = |argument: &&&[Token]| match argument {
                    [Token { kind: Kind::Number(..), .. }] => true,
                    [token] => variable(token).is_some() && all[0].iter().any(|used| used.kind == token.kind),
                    _ => false,
                };
                if let Some(other) = all[1..].iter().find(|argument| !is_plain(argument)) {
                    let problem = "this argument is not the polynomial's variable; leave it out, and use --real for the real roots alone";
                    return Err((other.first().unwrap_or(&call[0]).place.start, problem.into()));
                }
                all[0]
            }
            _ => match after_definition(tokens) {
                Some(rest) => rest,
                None => return Ok(tokens),
            },
        };
    }
}
