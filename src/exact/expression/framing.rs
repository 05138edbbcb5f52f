//! Takes off what surrounds a pasted polynomial, such as `f(x) =` or `Solve[…, x]`, and finds its variable.

use super::tokens::{Kind, Token};

/// A problem, and the character where it lies.
pub type Problem = (usize, String);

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
fn enclosed(tokens: &[Token]) -> Option<&[Token]> {
    let [first, inner @ .., last] = tokens else { return None };
    (last.kind == Kind::Symbol(closer(&first.kind)?) && outermost(tokens).count() == 2).then_some(inner)
}

fn split_before(tokens: &[Token], is_cut: impl Fn(usize) -> bool) -> Vec<&[Token]> {
    let cuts: Vec<_> =
        [0].into_iter().chain(outermost(tokens).filter(|&at| at > 0 && is_cut(at))).chain([tokens.len()]).collect();
    cuts.windows(2).map(|ends| &tokens[ends[0]..ends[1]]).collect()
}

fn arguments(tokens: &[Token]) -> Vec<&[Token]> {
    let mut items = split_before(tokens, |at| matches!(tokens[at].kind, Kind::Symbol(',' | ';')));
    items.iter_mut().skip(1).for_each(|item| *item = &item[1..]);
    items
}

pub fn variable(token: &Token) -> Option<&str> {
    if let Kind::Variable(name) = &token.kind { Some(name) } else { None }
}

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
            "'{other}' is a second variable after '{name}'; write powers with ^, and coefficients with numbers, sqrt, cbrt, pi and e"
        );
        return Err((token.place.start, problem));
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
