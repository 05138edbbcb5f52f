//! What the layout of a formula says that its characters, read in a row, do not.

use super::brackets::closer;
use super::tokens::{Kind, Problem, Token, tokens, variable};

/// The text with the exponents that SymPy, Maple and `numpy.poly1d` print on a line above moved down as raised digits.
/// Every other character keeps its place.
pub fn with_exponents_lowered(text: &str) -> Result<Vec<char>, Problem> {
    let mut lines: Vec<Vec<char>> = text.split('\n').map(|line| line.chars().collect()).collect();
    let mut start = 0;
    for at in 1..lines.len() {
        let [above, below] = &mut lines[at - 1..=at] else { continue };
        let has_variable = || tokens(&String::from_iter(&*below)).iter().any(|token| variable(token).is_some());
        if above.iter().all(|letter| letter.is_ascii_digit() || letter.is_whitespace()) && has_variable() {
            for column in 0..above.len() {
                let Some(digit) = above[column].to_digit(10) else { continue };
                let base = column.checked_sub(1).and_then(|left| below.get(left));
                let is_free = below.get(column).is_none_or(|letter| letter.is_whitespace());
                if !is_free || !base.is_some_and(|base| base.is_alphanumeric() || *base == ')') {
                    let problem =
                        "this looks like an exponent on a line above, but stands over no power; write it as in x^5";
                    return Err((start + column, problem.into()));
                }
                below.resize(below.len().max(column + 1), ' ');
                above[column] = ' ';
                below[column] = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize).unwrap_or_default();
            }
        }
        start += above.len() + 1;
    }
    Ok(lines.join(&'\n'))
}

/// Refuses a product that only a line break implies, since the lines may be two polynomials.
pub fn check_line_breaks(tokens: &[Token]) -> Result<(), Problem> {
    let is_plain = |token: &Token| matches!(token.kind, Kind::Number(..) | Kind::Raised(_) | Kind::Variable(_));
    match tokens.windows(2).find(|pair| pair[1].starts_line && pair.iter().all(is_plain)) {
        Some(pair) => {
            Err((pair[1].place.start, "a line starts with no operator; give one polynomial, on one line".into()))
        }
        None => Ok(()),
    }
}

/// Puts braces around the arguments of `\frac` and `\sqrt` that have none. LaTeX takes one digit of a number for such
/// an argument.
pub fn with_latex_braces(tokens: &[Token], text: &[char]) -> Result<Vec<Token>, Problem> {
    // In a list, a number after a command is the next item.
    let mut braced = Vec::new();
    let is_expression = tokens.iter().any(|token| variable(token).is_some());
    // For each command that still lacks arguments: how many, and the depth of brackets at which it stands.
    let mut open = Vec::<(usize, isize)>::new();
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        let like = |kind| Token { kind, ..token.clone() };
        let lacking = open.last().filter(|&&(_, level)| level == depth).map_or(0, |&(lacking, _)| lacking);
        let mut given = 0;
        match &token.kind {
            Kind::Number(digits, _) if lacking > 0 => {
                if token.place.len() > lacking || token.place.len() != digits.len() {
                    let problem =
                        "LaTeX takes only one digit for an argument without braces; write \\sqrt{23} or 3\\sqrt{2}";
                    return Err((token.place.start, problem.into()));
                }
                let digits = digits.chars().map(|digit| Kind::Number(digit.into(), 0));
                braced.extend(digits.flat_map(|digit| [Kind::Symbol('{'), digit, Kind::Symbol('}')]).map(like));
                given = token.place.len();
            }
            Kind::Variable(_) | Kind::Unit | Kind::Pi if lacking > 0 => {
                braced.extend([like(Kind::Symbol('{')), token.clone(), like(Kind::Symbol('}'))]);
                given = 1;
            }
            kind => {
                braced.push(token.clone());
                depth +=
                    isize::from(closer(kind).is_some()) - isize::from(matches!(kind, Kind::Symbol(')' | ']' | '}')));
                match kind {
                    Kind::Frac | Kind::Radical(_) if text[token.place.start] == '\\' => {
                        // A command that is itself the argument ends with its own.
                        open.truncate(open.len() - usize::from(lacking > 0));
                        open.push((1 + usize::from(*kind == Kind::Frac), depth));
                    }
                    // Square brackets hold the order of a root.
                    Kind::Symbol(')' | '}') => {
                        given = usize::from(open.last().is_some_and(|&(_, level)| level == depth))
                    }
                    _ => {}
                }
            }
        }
        if let Some((lacking, _)) = open.last_mut().filter(|_| given > 0) {
            *lacking -= given;
            if *lacking == 0 {
                open.pop();
                let is_factor = |next: &&Token| is_expression && matches!(next.kind, Kind::Number(..));
                braced.extend(tokens.get(at + 1).filter(is_factor).map(|_| like(Kind::Symbol('*'))));
            }
        }
    }
    Ok(braced)
}
