//! Expressions in radicals, which simplify themselves as they are built.
//!
//! A formula is a sum of terms, each a [`Surd`] times powers of nodes. A node is a radical or a named
//! value, and is shared by every term that uses it, so it keeps one branch throughout.

use std::ops::{Add, Div, Mul, Sub};
use std::rc::Rc;

use super::surd::{Surd, operator};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula(pub Vec<Term>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub coefficient: Surd,
    pub powers: Vec<(Rc<Node>, i32)>,
}

/// The principal root of `body`, or `body` itself for an index of 1.
#[derive(Debug, PartialEq, Eq)]
pub struct Node {
    /// What to call it, should it need a name. It is empty for a root of a rational.
    pub name: &'static str,
    pub body: Formula,
    pub index: i32,
}

impl<T: Into<Surd>> From<T> for Formula {
    fn from(value: T) -> Self {
        Self::default().with(Term { coefficient: value.into(), powers: Vec::new() })
    }
}

impl From<&Surd> for Formula {
    fn from(value: &Surd) -> Self {
        value.clone().into()
    }
}

impl Node {
    pub fn formula(name: &'static str, body: Formula, index: i32) -> Formula {
        Formula(vec![Term { coefficient: 1.into(), powers: vec![(Rc::new(Self { name, body, index }), 1)] }])
    }

    /// The radicand, if it is a plain number.
    pub fn radicand(&self) -> Option<&Surd> {
        self.body.constant().filter(|_| self.index > 1)
    }
}

impl Term {
    fn times(&self, other: &Self, direction: i32) -> Self {
        let mut product =
            Self { coefficient: &self.coefficient * other.coefficient.pow(direction), powers: self.powers.clone() };
        for (node, power) in &other.powers {
            match product.powers.iter_mut().find(|(known, _)| known == node) {
                Some((_, total)) => *total += power * direction,
                None => product.powers.push((node.clone(), power * direction)),
            }
        }
        for (node, power) in &mut product.powers {
            // Whole powers of a number's root join the coefficient. A named root alone in a denominator is
            // simpler left there.
            if let Some(radicand) = node.radicand().filter(|_| node.index > 3 || node.name.is_empty() || *power != -1) {
                product.coefficient = &product.coefficient * radicand.pow(power.div_euclid(node.index));
                *power = power.rem_euclid(node.index);
            }
        }
        product.powers.retain(|&(_, power)| power != 0);
        product
    }
}

impl Formula {
    /// The imaginary unit, as a factor that belongs to no field.
    pub fn i() -> Self {
        Node::formula("", (-1).into(), 2)
    }

    fn with(mut self, term: Term) -> Self {
        let is_alike = |known: &&mut Term| {
            known.powers.len() == term.powers.len() && known.powers.iter().all(|power| term.powers.contains(power))
        };
        match self.0.iter_mut().find(is_alike) {
            Some(known) => known.coefficient = &known.coefficient + term.coefficient,
            None => self.0.push(term),
        }
        self.0.retain(|term| !term.coefficient.is_zero());
        self
    }

    pub fn constant(&self) -> Option<&Surd> {
        if let [Term { coefficient, powers }] = &self.0[..] { powers.is_empty().then_some(coefficient) } else { None }
    }

    pub fn pow(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::from(1), |product, _| product * self)
    }

    /// The same value as one factor.
    pub fn enclosed(self, name: &'static str) -> Self {
        Node::formula(name, self, 1)
    }

    /// The same value as a single term, which takes a name unless it is short.
    pub fn named(self, name: &'static str) -> Self {
        match &self.0[..] {
            [] => self,
            [term] if term.powers.is_empty() || (term.coefficient.rational().is_some() && term.powers.len() == 1) => {
                self
            }
            _ => self.enclosed(name),
        }
    }

    /// Like [`Self::named`], but a number times a power of a number's root stays open, so that products of
    /// such values still collapse into one term.
    pub fn named_unless_simple(self, name: &'static str) -> Self {
        let is_simple = |term: &Term| term.powers.iter().all(|(node, _)| node.radicand().is_some());
        if matches!(&self.0[..], [term] if is_simple(term)) { self } else { self.named(name) }
    }
}

operator!(Formula, Add add: |x, y| y.0.iter().cloned().fold(x.clone(), Formula::with));
operator!(Formula, Sub sub: |x, y| x + y * -1);
operator!(Formula, Mul mul: |x, y| {
    let mut product = Formula::default();
    for left in &x.0 {
        for right in &y.0 {
            product = product.with(left.times(right, 1));
        }
    }
    product
});
operator!(Formula, Div div: |x, y| {
    let divisor = y.clone().single_term();
    x.0.iter().map(|term| term.times(&divisor, -1)).fold(Formula::default(), Formula::with)
});

impl Formula {
    fn single_term(self) -> Term {
        if self.0.len() == 1 { self } else { self.enclosed("d") }.0.remove(0)
    }
}
