//! Takes off what surrounds a pasted polynomial, such as `f(x) =` or `Solve[…, x]`.

use super::brackets::{arguments, enclosed};
use super::lists::list;
use super::tokens::{Kind, Problem, Token, variable};

/// SymPy's domains in which a coefficient is the number that it looks like.
const NUMBER_DOMAINS: [&str; 5] = ["ZZ", "QQ", "RR", "CC", "EX"];

/// The polynomial, equation or list itself.
pub struct Core<'a> {
    pub tokens: &'a [Token],
    /// Whether it was given to a function that takes the constant term first.
    pub is_rising: bool,
}

pub fn core<'a>(tokens: &'a [Token], text: &[char]) -> Result<Core<'a>, Problem> {
    let mut core = without_calls(tokens, text)?;
    while let Some(rest) = after_definition(core.tokens, text) {
        core = without_calls(rest, text)?;
    }
    Ok(core)
}

fn without_calls<'a>(mut tokens: &'a [Token], text: &[char]) -> Result<Core<'a>, Problem> {
    let mut is_rising = false;
    loop {
        let kinds = |tail: &'a [Token]| tail.iter().map(|token| &token.kind);
        let method = [Kind::Symbol('.'), Kind::Call, Kind::Symbol('('), Kind::Symbol(')')];
        tokens = match tokens {
            [rest @ .., Token { kind: Kind::Symbol(';' | '.' | ','), .. }] => rest,
            [rest @ .., _, _, _, _] if kinds(&tokens[rest.len()..]).eq(&method) => rest,
            // R's vector.
            [name, group @ ..]
                if variable(name) == Some("c") && enclosed(group).is_some_and(|inner| arguments(inner).len() > 1) =>
            {
                group
            }
            [name @ Token { kind: Kind::Call | Kind::RisingCall, .. }, call @ ..] if enclosed(call).is_some() => {
                is_rising |= name.kind == Kind::RisingCall;
                let all = arguments(&call[1..call.len() - 1]);
                check_other_arguments(name, all[0], &all[1..], text)?;
                all[0]
            }
            _ => return Ok(Core { tokens, is_rising }),
        };
    }
}

/// Refuses an argument that could change the roots of the `first`.
fn check_other_arguments(call: &Token, first: &[Token], others: &[&[Token]], text: &[char]) -> Result<(), Problem> {
    let has_variable = first.iter().any(|token| variable(token).is_some());
    // NumPy maps its domain to its window before it applies the coefficients.
    let mut intervals = [("domain", vec![-1.0, 1.0]), ("window", vec![-1.0, 1.0])];
    for &argument in others {
        let start = argument.first().unwrap_or(call).place.start;
        let end = argument.last().unwrap_or(call).place.end;
        let typed: String = text[start..end].iter().filter(|letter| !"'\"[]() ".contains(**letter)).collect();
        let is_harmless = match (argument, typed.split_once('=')) {
            ([Token { kind: Kind::Number(..), .. }], _) => has_variable,
            ([token], _) => {
                variable(token).is_some() && (!has_variable || first.iter().any(|used| used.kind == token.kind))
            }
            (_, Some(("dtype" | "symbol", _))) => true,
            (_, Some((keyword, value))) if call.kind == Kind::RisingCall => {
                let ends = value.split(',').map(str::parse).collect::<Result<Vec<f64>, _>>().ok();
                let interval = intervals.iter_mut().find(|(name, _)| *name == keyword);
                interval.zip(ends).map(|(interval, ends)| interval.1 = ends).is_some()
            }
            (_, Some(("domain", value))) => NUMBER_DOMAINS.iter().any(|domain| value.starts_with(domain)),
            _ => false,
        };
        if !is_harmless {
            let problem = "this argument is not the polynomial's variable, and could change the roots; \
                leave it out, and use --real for the real roots alone";
            return Err((start, problem.into()));
        }
    }
    if intervals[0].1 != intervals[1].1 {
        let problem = "the domain is not the window, so the variable is scaled; give what .convert() returns";
        return Err((call.place.start, problem.into()));
    }
    Ok(())
}

/// What follows `f(x) =`, `y =`, `@(x)` or `lambda x:`.
fn after_definition<'a>(tokens: &'a [Token], text: &[char]) -> Option<&'a [Token]> {
    let kinds: Vec<_> = tokens.iter().take(5).map(|token| &token.kind).collect();
    match kinds[..] {
        [Kind::Symbol('@'), Kind::Symbol('('), Kind::Variable(_), Kind::Symbol(')'), ..] => return Some(&tokens[4..]),
        [Kind::Variable(word), Kind::Variable(_), Kind::Symbol(':'), ..] if word == "lambda" => {
            return Some(&tokens[3..]);
        }
        _ => {}
    }
    let sign = tokens.iter().position(|token| token.kind == Kind::Symbol('='))?;
    let left = &tokens[..sign];
    let right = &tokens[sign + 1..];
    let name_length =
        left.iter().take_while(|token| matches!(token.kind, Kind::Variable(_) | Kind::Unit | Kind::Pi)).count();
    let name = variable(left.first()?)?;
    let argument = &left[name_length..];
    if !argument.is_empty() {
        let is_variable =
            |inner: &[Token]| matches!(inner, [token] if variable(token).is_some_and(|inner| inner != name));
        return enclosed(argument).is_some_and(is_variable).then_some(right);
    }
    // Whatever is wrong with the right side is better said of it alone.
    let Ok(Core { tokens: value, .. }) = without_calls(right, text) else { return Some(right) };
    let Ok(items) = list(value, text) else { return Some(right) };
    // `x = 2`, `x = 3 -1` and `x = x^2` are equations.
    let is_list = items.is_some_and(|items| items.len() > 2 || value[0].starts_line || enclosed(value).is_some());
    let names: Vec<_> = value.iter().filter_map(variable).collect();
    (is_list || !names.is_empty() && names.iter().all(|&other| other != name && other != "e")).then_some(right)
}
