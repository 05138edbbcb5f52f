//! Expands an equation's tokens into coefficients.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::arithmetic::{Arithmetic, Exact, Terms, euler, pi, real_number, trimmed};
use super::brackets::closer;
use super::tokens::{Kind, Problem, Token};

const MAX_NESTING: usize = 100;

#[derive(Default)]
pub struct Parser<'a> {
    /// Those not yet read.
    tokens: &'a [Token],
    /// The character after the last token that was read.
    end: usize,
    nesting: usize,
    arithmetic: Arithmetic,
    /// The characters of each constant that had to be rounded.
    pub rounded: Vec<std::ops::Range<usize>>,
}

fn constant(value: impl Into<RBig>) -> Terms {
    trimmed(vec![Exact::real(value.into())])
}

impl<'a> Parser<'a> {
    pub fn read(&mut self, tokens: &'a [Token]) -> Result<Terms, Problem> {
        self.tokens = tokens;
        self.equation().map_err(|problem| (self.place(), problem))
    }

    fn place(&self) -> usize {
        self.tokens.first().map_or(self.end, |token| token.place.start)
    }

    fn peek(&self) -> Option<&'a Kind> {
        self.tokens.first().map(|token| &token.kind)
    }

    fn advance(&mut self) {
        self.end = self.tokens[0].place.end;
        self.tokens = &self.tokens[1..];
    }

    fn eat(&mut self, symbol: char) -> bool {
        (self.peek() == Some(&Kind::Symbol(symbol))).then(|| self.advance()).is_some()
    }

    fn equation(&mut self) -> Result<Terms, String> {
        let mut terms = self.sum()?;
        if self.eat('=') {
            let right = self.sum()?;
            terms = self.arithmetic.add(terms, &right, -1)?;
        }
        match self.peek() {
            None => Ok(terms),
            Some(Kind::Symbol(other)) if !",.".contains(*other) => {
                Err(format!("{other:?} is unexpected; use numbers, one variable, + - * / ^ and parentheses"))
            }
            Some(_) => Err("an operator is missing; write terms such as x^5 - 2.5*x + 1".into()),
        }
    }

    fn sum(&mut self) -> Result<Terms, String> {
        let mut total = self.product()?;
        while matches!(self.peek(), Some(Kind::Symbol('+' | '-'))) {
            let term = self.product()?;
            total = self.arithmetic.add(total, &term, 1)?;
        }
        Ok(total)
    }

    fn product(&mut self) -> Result<Terms, String> {
        let mut total = self.signed(Self::power)?;
        loop {
            let factor = if self.eat('*') {
                self.signed(Self::power)?
            } else if self.eat('/') {
                let divisor = self.signed(Self::power)?;
                self.arithmetic.reciprocal(&divisor)?
            } else {
                match self.peek() {
                    Some(Kind::Symbol('(' | '[' | '{')) => self.power()?,
                    None | Some(Kind::Symbol(_) | Kind::Number(..) | Kind::Raised(_)) => return Ok(total),
                    Some(_) => self.power()?,
                }
            };
            total = self.arithmetic.multiply(&total, &factor)?;
        }
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Terms, String>) -> Result<Terms, String> {
        let mut sign = 1;
        while let Some(Kind::Symbol(symbol @ ('+' | '-'))) = self.peek() {
            sign *= if *symbol == '-' { -1 } else { 1 };
            self.advance();
        }
        let value = operand(self)?;
        self.arithmetic.add(Vec::new(), &value, sign)
    }

    fn power(&mut self) -> Result<Terms, String> {
        let start = self.place();
        let mut base = self.atom()?;
        let exponent = if self.eat('^') {
            self.signed(Self::atom)?
        } else if let Some(Kind::Raised(digits)) = self.peek() {
            self.advance();
            self.number(digits, 0)?
        } else {
            return Ok(base);
        };
        let exponent = real_number(&exponent).ok_or("an exponent must be a real number, as in x^5")?;
        if !exponent.denominator().is_one() {
            base = self.root(&base, exponent.denominator(), start)?;
        }
        self.arithmetic.power(base, exponent.numerator())
    }

    fn root(&mut self, radicand: &Terms, order: &UBig, start: usize) -> Result<Terms, String> {
        let (root, is_exact) = self.arithmetic.root(radicand, order)?;
        self.rounded.extend((!is_exact).then_some(start..self.end));
        Ok(root)
    }

    fn atom(&mut self) -> Result<Terms, String> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING + 1 {
            return Err(format!("parentheses are nested deeper than the limit of {MAX_NESTING}"));
        }
        let start = self.place();
        let missing = "a number, the variable or a parenthesis is missing";
        let kind = self
            .peek()
            .filter(|kind| closer(kind).is_some() || !matches!(kind, Kind::Symbol(_) | Kind::Raised(_)))
            .ok_or(missing)?;
        self.advance();
        let terms = match kind {
            Kind::Number(digits, power) => self.number(digits, *power)?,
            Kind::Variable(_) => vec![Exact::default(), Exact::real(RBig::ONE)],
            Kind::Unit => vec![Exact { re: RBig::ZERO, im: RBig::ONE }],
            Kind::Pi | Kind::Euler => {
                self.rounded.push(start..self.end);
                constant(if *kind == Kind::Pi { pi() } else { euler() })
            }
            Kind::Radical(order) => self.radical(*order, start)?,
            Kind::Frac | Kind::Ratio | Kind::Equation => self.of_two_arguments(kind)?,
            Kind::Call => self.atom()?,
            Kind::RisingCall => return Err("a list cannot be a part of an expression; give it alone".into()),
            Kind::Symbol(_) | Kind::Raised(_) => {
                let inner = self.sum()?;
                closer(kind).filter(|&close| self.eat(close)).ok_or("a closing parenthesis is missing")?;
                inner
            }
        };
        self.nesting -= 1;
        Ok(terms)
    }

    fn radical(&mut self, order: u8, start: usize) -> Result<Terms, String> {
        let is_bracketed = self.peek() == Some(&Kind::Symbol('['));
        let mut order = UBig::from(order);
        let mut radicand = self.atom()?;
        // LaTeX's \sqrt[3]{2}.
        if is_bracketed && self.peek() == Some(&Kind::Symbol('{')) {
            let whole = real_number(&radicand).filter(|order| order.denominator().is_one());
            order = whole
                .and_then(|order| order.numerator().clone().try_into().ok())
                .ok_or("the order of a root must be a whole number")?;
            radicand = self.atom()?;
        }
        let sign =
            if &order % 2u8 == 1 && real_number(&radicand).is_some_and(|number| number < RBig::ZERO) { -1 } else { 1 };
        let radicand = self.arithmetic.add(Vec::new(), &radicand, sign)?;
        let root = self.root(&radicand, &order, start)?;
        self.arithmetic.add(Vec::new(), &root, sign)
    }

    fn of_two_arguments(&mut self, function: &Kind) -> Result<Terms, String> {
        let (first, second) = if *function == Kind::Frac {
            (self.atom()?, self.atom()?)
        } else {
            let mut argument_after =
                |symbol| if self.eat(symbol) { self.sum() } else { Err(format!("'{symbol}' is missing")) };
            let both = (argument_after('(')?, argument_after(',')?);
            self.eat(')').then_some(both).ok_or("a closing parenthesis is missing")?
        };
        if *function == Kind::Equation {
            return self.arithmetic.add(first, &second, -1);
        }
        let reciprocal = self.arithmetic.reciprocal(&second)?;
        self.arithmetic.multiply(&first, &reciprocal)
    }

    fn number(&mut self, digits: &str, power: i64) -> Result<Terms, String> {
        self.arithmetic.charge(digits.len().max(power.unsigned_abs().min(1 << 20) as usize) * 10 / 3)?;
        let whole = RBig::from(digits.parse::<IBig>().map_err(|_| "a number has no digits")?);
        let scale = RBig::from(UBig::from(10u8).pow(power.unsigned_abs() as usize));
        Ok(constant(if power < 0 { whole / scale } else { whole * scale }))
    }
}
