//! Writes formulas as a short list of named values.
//!
//! A node gets a name if it would otherwise be written twice. Roots of rationals never need one.

use std::rc::Rc;

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use dashu_ratio::RBig;

use super::formula::{Formula, Node, Term};
use super::surd::Surd;
use crate::exact::dyadic::{Dyadic, shifted};
use crate::exact::polynomial::ExactPolynomial;

const DECIMAL_DIGITS: i64 = 20;
const PYTHON_DIGITS: usize = 4300;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Text,
    Latex,
    /// For `sympify`, which reads 1/5 exactly.
    Sympy,
    /// For Python itself, which does not.
    Python,
}

pub struct Printer {
    style: Style,
    /// Each node after those that it uses, with its number of uses and then its name, if it has one.
    nodes: Vec<(Rc<Node>, usize, Option<String>)>,
}

impl Printer {
    pub fn new<'a>(style: Style, formulas: impl IntoIterator<Item = &'a Formula>) -> Self {
        let mut printer = Self { style, nodes: Vec::new() };
        formulas.into_iter().for_each(|formula| printer.count_uses(formula));
        let mut taken = Vec::new();
        for (node, _, name) in printer.nodes.iter_mut().filter(|(node, uses, _)| *uses > 1 && !node.name.is_empty()) {
            let copy = 1 + taken.iter().filter(|&&earlier| earlier == node.name).count();
            taken.push(node.name);
            let (letter, rest) = node.name.split_at(1);
            *name = Some(match (style, copy) {
                (Style::Latex, _) => format!(
                    "{letter}{}{}",
                    "'".repeat(copy - 1),
                    if rest.is_empty() { String::new() } else { format!("_{{{rest}}}") }
                ),
                (_, 1) => node.name.into(),
                _ => format!("{}_{copy}", node.name),
            });
        }
        printer
    }

    fn count_uses(&mut self, formula: &Formula) {
        for (node, _) in formula.0.iter().flat_map(|term| &term.powers) {
            if let Some((_, uses, _)) = self.nodes.iter_mut().find(|(known, ..)| known == node) {
                *uses += 1;
            } else {
                self.count_uses(&node.body);
                self.nodes.push((node.clone(), 1, None));
            }
        }
    }

    /// Each name and its value, after the names that it uses.
    pub fn definitions(&self) -> Vec<(String, String)> {
        let value = |node: &Node| {
            if node.index == 1 { self.formula(&node.body) } else { self.radical(&node.body, 1, node.index) }
        };
        self.nodes.iter().filter_map(|(node, _, name)| Some((name.clone()?, value(node)))).collect()
    }

    pub fn formula(&self, formula: &Formula) -> String {
        self.within_pythons_limit(self.sum(formula))
    }

    /// Python refuses to compile a decimal integer of more than 4,300 digits, but takes any in hexadecimal.
    fn within_pythons_limit(&self, text: String) -> String {
        if text.len() <= PYTHON_DIGITS || matches!(self.style, Style::Text | Style::Latex) {
            return text;
        }
        let respelled = |word: &[u8]| {
            let word = String::from_utf8_lossy(word);
            let long = (word.len() > PYTHON_DIGITS).then(|| word.parse::<UBig>().ok()).flatten();
            long.map_or(word.into_owned(), |number| format!("{number:#x}"))
        };
        text.as_bytes().chunk_by(|a, b| a.is_ascii_alphanumeric() == b.is_ascii_alphanumeric()).map(respelled).collect()
    }

    fn sum(&self, formula: &Formula) -> String {
        // A denominator that all terms share is written once.
        let denominators: Vec<_> = formula.0.iter().map(|term| split(&term.coefficient).1).collect();
        if let [first, _, ..] = &denominators[..]
            && !first.is_one()
            && denominators.iter().all(|other| other == first)
        {
            return self.quotient(
                vec![(self.formula(&(formula * Formula::from(first.clone()))), true)],
                vec![first.to_string()],
            );
        }
        join(formula.0.iter().map(|term| self.term(term)))
    }

    pub fn polynomial(&self, polynomial: &ExactPolynomial) -> String {
        let terms = polynomial.coefficients().iter().zip((0..=polynomial.degree() as i32).rev());
        self.within_pythons_limit(join(terms.filter(|(term, _)| !term.is_zero()).map(|(term, power)| {
            let size = (&term.re).unsigned_abs();
            let factors = [
                (!size.is_one() || power == 0).then(|| size.to_string()),
                (power > 0).then(|| self.power("x".into(), power)),
            ];
            (term.re.sign(), self.product(factors.into_iter().flatten()))
        })))
    }

    /// The sign, and the text without it.
    fn term(&self, Term { coefficient, powers }: &Term) -> (Sign, String) {
        let ([a, b], denominator) = split(coefficient);
        let mut sign = Sign::Positive;
        let mut top = Vec::new();
        let mut bottom = Vec::from_iter((!denominator.is_one()).then(|| denominator.to_string()));
        let scaled_root = |b: &IBig| {
            let size = b.unsigned_abs();
            let radicand = (&coefficient.delta).unsigned_abs();
            let root = (!radicand.is_one()).then(|| self.radical(&RBig::from(radicand).into(), 1, 2));
            let unit = (coefficient.delta < IBig::ZERO).then(|| self.unit());
            (b.sign(), self.product([(!size.is_one()).then(|| size.to_string()), root, unit].into_iter().flatten()))
        };
        let binomial = |a: &IBig, b: &IBig| join([(a.sign(), a.unsigned_abs().to_string()), scaled_root(b)]);
        if b.is_zero() {
            let size = (&a).unsigned_abs();
            if self.style == Style::Python && powers.is_empty() && !denominator.is_one() {
                return (a.sign(), format!("Rational({size}, {denominator})"));
            }
            sign = a.sign();
            top.extend((!size.is_one()).then(|| (size.to_string(), false)));
        } else if a.is_zero() {
            sign = b.sign();
            top.push((scaled_root(&b).1, false));
        } else if powers.is_empty() {
            top.push((binomial(&a, &b), true));
        } else {
            let common = a.sign() * IBig::from((&a).gcd(&b));
            sign = a.sign();
            top.extend((!(&common).unsigned_abs().is_one()).then(|| ((&common).unsigned_abs().to_string(), false)));
            top.push((binomial(&(&a / &common), &(&b / &common)), true));
        }
        for (node, power) in powers {
            let factor = self.node(node, power.abs());
            if *power > 0 { top.push(factor) } else { bottom.push(self.bracketed_if(factor)) }
        }
        if let ([(text, true)], [], Sign::Positive) = (&top[..], &bottom[..], sign) {
            return text.strip_prefix('-').map_or((sign, text.clone()), |rest| (Sign::Negative, rest.into()));
        }
        (sign, self.quotient(top, bottom))
    }

    /// A positive power of a node, and whether the text is a sum.
    fn node(&self, node: &Rc<Node>, power: i32) -> (String, bool) {
        match self.nodes.iter().find(|(known, ..)| known == node).and_then(|(.., name)| name.clone()) {
            Some(name) => (self.power(name, power), false),
            None if node.radicand() == Some(&Surd::from(-1)) => (self.unit(), false),
            None if node.index > 1 => (self.radical(&node.body, power, node.index), false),
            None if power == 1 => (self.formula(&node.body), true),
            None => (self.power(self.bracketed_if((self.formula(&node.body), true)), power), false),
        }
    }

    fn unit(&self) -> String {
        if matches!(self.style, Style::Text | Style::Latex) { "i" } else { "I" }.into()
    }

    fn radical(&self, body: &Formula, power: i32, index: i32) -> String {
        let text = self.formula(body);
        let is_bare = text.chars().all(char::is_alphanumeric);
        let base = || self.bracketed_if((text.clone(), !is_bare));
        match (self.style, power, index) {
            (Style::Latex, 1, 2) => format!("\\sqrt{{{text}}}"),
            (Style::Latex, ..) => self.power(format!("\\sqrt[{index}]{{{text}}}"), power),
            (_, 1, 2) => format!("sqrt({text})"),
            (Style::Text, ..) => format!("{}^({power}/{index})", base()),
            (Style::Sympy, ..) => format!("{}**({power}/{index})", base()),
            (Style::Python, ..) => format!("{}**Rational({power}, {index})", base()),
        }
    }

    fn power(&self, base: String, power: i32) -> String {
        match self.style {
            _ if power == 1 => base,
            Style::Text => format!("{base}^{power}"),
            Style::Latex => format!("{{{base}}}^{{{power}}}"),
            Style::Sympy | Style::Python => format!("{base}**{power}"),
        }
    }

    fn bracketed_if(&self, (text, is_sum): (String, bool)) -> String {
        match (is_sum, self.style) {
            (false, _) => text,
            (true, Style::Latex) => format!("\\left({text}\\right)"),
            (true, _) => format!("({text})"),
        }
    }

    fn product(&self, factors: impl IntoIterator<Item = String>) -> String {
        let text = Vec::from_iter(factors).join(if self.style == Style::Latex { " \\, " } else { "*" });
        if text.is_empty() { "1".into() } else { text }
    }

    fn quotient(&self, top: Vec<(String, bool)>, bottom: Vec<String>) -> String {
        let is_stacked = self.style == Style::Latex && !bottom.is_empty();
        let needs_brackets = !is_stacked || top.len() > 1;
        let top =
            self.product(top.into_iter().map(|(text, is_sum)| self.bracketed_if((text, is_sum && needs_brackets))));
        match bottom.len() {
            0 => top,
            _ if is_stacked => format!("\\frac{{{top}}}{{{}}}", self.product(bottom)),
            count => format!("{top}/{}", self.bracketed_if((self.product(bottom), count > 1))),
        }
    }
}

/// The two parts of a number as integers over their least common denominator.
fn split(Surd { a, b, .. }: &Surd) -> ([IBig; 2], UBig) {
    let denominator: UBig = a.denominator() / a.denominator().gcd(b.denominator()) * b.denominator();
    ([a, b].map(|part| part.numerator() * (&denominator / part.denominator())), denominator)
}

fn join(terms: impl IntoIterator<Item = (Sign, String)>) -> String {
    let mut text = String::new();
    for (sign, term) in terms {
        text += match sign {
            Sign::Positive if text.is_empty() => "",
            Sign::Negative if text.is_empty() => "-",
            Sign::Positive => " + ",
            Sign::Negative => " - ",
        };
        text += &term;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// The value with each part to 20 digits, whatever its exponent.
pub fn decimal(value: &Dyadic) -> String {
    let part = |whole: &IBig, unit: &str| {
        (!whole.is_zero()).then(|| (whole.sign(), digits(whole.unsigned_abs().into(), value.exponent) + unit))
    };
    join([part(&value.re, ""), part(&value.im, "i")].into_iter().flatten())
}

fn digits(whole: IBig, exponent: i64) -> String {
    // A few digits more than wanted, then the rounding.
    let places = DECIMAL_DIGITS + 3
        - ((Dyadic::integer(whole.clone()).magnitude() + exponent) as f64 * std::f64::consts::LOG10_2) as i64;
    let ten_to = |power: i64| IBig::from(10).pow(power.max(0) as usize);
    let scaled = shifted(&(whole * ten_to(places)), exponent) / ten_to(-places);
    let text = (&scaled + ten_to(scaled.to_string().len() as i64 - DECIMAL_DIGITS) / 2u8).to_string();
    let kept = text[..DECIMAL_DIGITS as usize].trim_end_matches('0');
    let before_point = text.len() as i64 - places;
    let with_point =
        |at: usize| if kept.len() > at { format!("{}.{}", &kept[..at], &kept[at..]) } else { format!("{kept:0<at$}") };
    match before_point {
        -4..=0 => format!("0.{}{kept}", "0".repeat(-before_point as usize)),
        1..=DECIMAL_DIGITS => with_point(before_point as usize),
        _ => format!("{}e{}", with_point(1), before_point - 1),
    }
}
