//! Reads a polynomial such as `x^5 - 5x + 12` or `(x - 1/3)^2 (x^3 + 2.5i)`, exactly.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_complex::Complex64;

const MAX_LENGTH: usize = 100_000;
const MAX_NESTING: usize = 100;
/// The highest degree on the way; terms may still cancel.
const MAX_DEGREE: usize = 64;
/// A little over 10,000 decimal digits, in any numerator or denominator on the way.
const MAX_BITS: usize = 34_000;
/// Products of machine words: a fraction of a second's arithmetic.
const MAX_WORK: usize = 50_000_000;

/// An exact complex coefficient.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Exact {
    pub re: RBig,
    pub im: RBig,
}

/// Coefficients from the constant term up, without leading zeros.
type Terms = Vec<Exact>;

/// The coefficients of `text`, highest power first. The zero polynomial has none.
pub fn parse(text: &str) -> Result<Vec<Exact>, String> {
    if text.len() > MAX_LENGTH {
        return Err(format!("the polynomial is longer than the limit of {MAX_LENGTH} characters"));
    }
    let plain = |letter| match letter {
        '\u{2212}' | '\u{2013}' => '-',
        '·' | '×' | '⋅' => '*',
        other => other,
    };
    let mut parser = Parser { text: text.chars().map(plain).collect(), at: 0, nesting: 0, work: 0, variable: None };
    let mut terms =
        parser.equation().map_err(|problem| format!("at character {} of the polynomial, {problem}", parser.at + 1))?;
    terms.reverse();
    Ok(terms)
}

/// A polynomial of degree at most five, highest power first, with each coefficient rounded to f64.
pub fn parse_row(text: &str) -> Result<[Complex64; 6], String> {
    round_row(&parse(text)?)
}

/// [`parse_row`] for coefficients that are already parsed.
pub fn round_row(terms: &[Exact]) -> Result<[Complex64; 6], String> {
    if terms.len() > 6 {
        return Err(format!("the polynomial has degree {}; the most is 5", terms.len() - 1));
    }
    let round = |part: &RBig| match part.to_f64().value() {
        value if value.is_finite() && (value != 0.0 || part.is_zero()) => Ok(value),
        _ => Err("a coefficient of the polynomial is outside f64's range; rescale it".to_owned()),
    };
    let mut row = [Complex64::ZERO; 6];
    for (place, term) in row[6 - terms.len()..].iter_mut().zip(terms) {
        *place = Complex64::new(round(&term.re)?, round(&term.im)?);
    }
    Ok(row)
}

/// Whether [`round_row`] has to change a coefficient, which can split a multiple root.
pub fn needs_rounding(terms: &[Exact]) -> bool {
    let is_float = |part: &RBig| RBig::try_from(part.to_f64().value()).is_ok_and(|float| float == *part);
    !terms.iter().all(|term| is_float(&term.re) && is_float(&term.im))
}

impl Exact {
    fn real(re: RBig) -> Self {
        Self { re, im: RBig::ZERO }
    }

    fn bits(&self) -> usize {
        let bits = |part: &RBig| part.numerator().bit_len().max(part.denominator().bit_len());
        bits(&self.re).max(bits(&self.im))
    }
}

fn trimmed(mut terms: Terms) -> Terms {
    while terms.last() == Some(&Exact::default()) {
        terms.pop();
    }
    terms
}

fn superscript(letter: char) -> Option<u32> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == letter).map(|digit| digit as u32)
}

struct Parser {
    text: Vec<char>,
    at: usize,
    nesting: usize,
    work: usize,
    variable: Option<char>,
}

impl Parser {
    fn peek(&mut self) -> Option<char> {
        while self.text.get(self.at).is_some_and(|letter| letter.is_whitespace()) {
            self.at += 1;
        }
        self.text.get(self.at).copied()
    }

    fn eat(&mut self, word: &str) -> bool {
        self.peek();
        let found = word.chars().enumerate().all(|(k, letter)| self.text.get(self.at + k) == Some(&letter));
        self.at += if found { word.len() } else { 0 };
        found
    }

    fn equation(&mut self) -> Result<Terms, String> {
        let mut terms = self.sum()?;
        if self.eat("==") || self.eat("=") {
            let right = self.sum()?;
            terms = self.add(terms, &right, -1)?;
        }
        match self.peek() {
            None => Ok(terms),
            Some('0'..='9' | '.' | ',') => Err("an operator is missing; write terms such as x^5 - 2.5*x + 1".into()),
            Some(other) => {
                Err(format!("{other:?} is unexpected; use numbers, one variable, + - * / ^ and parentheses"))
            }
        }
    }

    fn sum(&mut self) -> Result<Terms, String> {
        let mut total = self.product()?;
        while matches!(self.peek(), Some('+' | '-')) {
            let term = self.product()?;
            total = self.add(total, &term, 1)?;
        }
        Ok(total)
    }

    fn product(&mut self) -> Result<Terms, String> {
        let mut total = self.signed()?;
        loop {
            let factor = if self.eat("*") {
                self.signed()?
            } else if self.eat("/") {
                let divisor = self.signed()?;
                self.reciprocal(&divisor)?
            } else if self.peek().is_some_and(|letter| letter == '(' || letter.is_alphabetic()) {
                self.power()?
            } else {
                return Ok(total);
            };
            total = self.multiply(&total, &factor)?;
        }
    }

    fn signed(&mut self) -> Result<Terms, String> {
        let mut sign = 1;
        while let Some(letter @ ('+' | '-')) = self.peek() {
            sign *= if letter == '-' { -1 } else { 1 };
            self.at += 1;
        }
        let value = self.power()?;
        self.add(Vec::new(), &value, sign)
    }

    fn power(&mut self) -> Result<Terms, String> {
        let mut base = self.atom()?;
        let mut exponent = if self.eat("^") || self.eat("**") {
            self.exponent()?
        } else if self.peek().and_then(superscript).is_some() {
            self.whole_number(superscript).unwrap_or(0)
        } else {
            return Ok(base);
        };
        if exponent < 0 {
            (base, exponent) = (self.reciprocal(&base)?, -exponent);
        }
        let mut result = vec![Exact::real(RBig::ONE)];
        for bit in (0..i64::BITS - exponent.leading_zeros()).rev() {
            result = self.multiply(&result, &result)?;
            if exponent >> bit & 1 == 1 {
                result = self.multiply(&result, &base)?;
            }
        }
        Ok(result)
    }

    fn exponent(&mut self) -> Result<i64, String> {
        let close = [("(", ")"), ("{", "}")].into_iter().find(|(open, _)| self.eat(open)).map(|(_, close)| close);
        let sign = if self.eat("-") { -1 } else { 1 };
        self.peek();
        match self.whole_number(|letter| letter.to_digit(10)) {
            Some(size) if self.text.get(self.at) != Some(&'.') && close.is_none_or(|close| self.eat(close)) => {
                Ok(sign * size)
            }
            _ => Err("an exponent must be a whole number, as in x^5".into()),
        }
    }

    /// Saturates, since anything that large is refused later.
    fn whole_number(&mut self, digit: fn(char) -> Option<u32>) -> Option<i64> {
        let mut value = None;
        while let Some(digit) = self.text.get(self.at).copied().and_then(digit) {
            value = Some((value.unwrap_or(0) * 10 + i64::from(digit)).min(1 << 40));
            self.at += 1;
        }
        value
    }

    fn atom(&mut self) -> Result<Terms, String> {
        let terms = match self.peek() {
            Some('0'..='9' | '.') => return self.number(),
            Some('(') => {
                self.nesting += 1;
                if self.nesting > MAX_NESTING {
                    return Err(format!("parentheses are nested deeper than the limit of {MAX_NESTING}"));
                }
                self.at += 1;
                let inner = self.sum()?;
                if self.peek() != Some(')') {
                    return Err("a closing parenthesis is missing".into());
                }
                self.nesting -= 1;
                inner
            }
            Some('i' | 'j' | 'I') => vec![Exact { re: RBig::ZERO, im: RBig::ONE }],
            Some(letter) if letter.is_alphabetic() => match *self.variable.get_or_insert(letter) {
                first if first == letter => vec![Exact::default(), Exact::real(RBig::ONE)],
                first => {
                    return Err(format!(
                        "'{letter}' is a second variable after '{first}'; write coefficients as numbers, without names such as sqrt or pi"
                    ));
                }
            },
            _ => return Err("a number, the variable or a parenthesis is missing".into()),
        };
        self.at += 1;
        Ok(terms)
    }

    fn digits(&mut self) -> String {
        let digits: String = self.text[self.at..].iter().take_while(|letter| letter.is_ascii_digit()).collect();
        self.at += digits.len();
        digits
    }

    fn number(&mut self) -> Result<Terms, String> {
        let (mut digits, mut power) = (self.digits(), 0);
        if self.text.get(self.at) == Some(&'.') {
            self.at += 1;
            let fraction = self.digits();
            power -= fraction.len() as i64;
            digits += &fraction;
        }
        if let ['e' | 'E', sign @ ('+' | '-'), '0'..='9', ..] | ['e' | 'E', sign @ '0'..='9', ..] = self.text[self.at..]
        {
            self.at += if sign.is_ascii_digit() { 1 } else { 2 };
            power += self.whole_number(|letter| letter.to_digit(10)).unwrap_or(0) * if sign == '-' { -1 } else { 1 };
        }
        self.charge(digits.len().max(power.unsigned_abs().min(1 << 20) as usize) * 10 / 3)?;
        let whole = RBig::from(digits.parse::<IBig>().map_err(|_| "a number has no digits")?);
        let scale = RBig::from(UBig::from(10u8).pow(power.unsigned_abs() as usize));
        Ok(trimmed(vec![Exact::real(if power < 0 { whole / scale } else { whole * scale })]))
    }

    /// Books one operation on numbers of this size.
    fn charge(&mut self, bits: usize) -> Result<(), String> {
        self.work += 50 + (bits / 64).saturating_pow(2);
        if bits > MAX_BITS {
            return Err("a number passes the limit of 10,000 digits".into());
        } else if self.work > MAX_WORK {
            return Err("expanding it passes the limit on arithmetic; write it out term by term".into());
        }
        Ok(())
    }

    fn add(&mut self, mut total: Terms, terms: &Terms, sign: i8) -> Result<Terms, String> {
        total.resize(total.len().max(terms.len()), Exact::default());
        let sign = RBig::from(sign);
        for (sum, term) in total.iter_mut().zip(terms) {
            sum.re += &term.re * &sign;
            sum.im += &term.im * &sign;
            self.charge(sum.bits().max(term.bits()))?;
        }
        Ok(trimmed(total))
    }

    fn reciprocal(&mut self, terms: &Terms) -> Result<Terms, String> {
        let [number @ Exact { re, im }] = &terms[..] else {
            return Err("the divisor before this is not a nonzero number".into());
        };
        self.charge(number.bits())?;
        let norm = re * re + im * im;
        Ok(vec![Exact { re: re / &norm, im: -im / &norm }])
    }

    fn multiply(&mut self, left: &Terms, right: &Terms) -> Result<Terms, String> {
        if left.len() + right.len() > MAX_DEGREE + 2 {
            return Err(format!("the degree passes the limit of {MAX_DEGREE}"));
        }
        let mut product = vec![Exact::default(); left.len() + right.len()];
        for (offset, a) in left.iter().enumerate() {
            for (sum, b) in product[offset..].iter_mut().zip(right) {
                sum.re += &a.re * &b.re - &a.im * &b.im;
                sum.im += &a.re * &b.im + &a.im * &b.re;
                self.charge(sum.bits().max(a.bits()).max(b.bits()))?;
            }
        }
        Ok(trimmed(product))
    }
}
