//! Takes a root of a formula, which needs its value to stay off the branch cut.

use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;

use super::evaluate::has_negative_real_part;
use super::formula::{Formula, Node};
use super::integers::split_power;
use super::surd::Surd;

impl Formula {
    /// Some root, as a single term. The radicand is kept away from the principal branch's cut.
    pub fn root(self, index: i32, name: &'static str) -> Self {
        if self.0.is_empty() {
            return self;
        } else if has_negative_real_part(&self) {
            return (self * -1).root(index, name) * if index == 2 { Self::i() } else { (-1).into() };
        }
        match self.constant() {
            Some(Surd { a, b, .. }) if b.is_zero() => {
                let (top, top_inside) = split_power(a.numerator().unsigned_abs(), index as usize);
                let (bottom, bottom_inside) = split_power(a.denominator().clone(), index as usize);
                let outside = RBig::from_parts(top.into(), bottom);
                let inside = RBig::from_parts(top_inside.into(), bottom_inside);
                if inside.is_one() {
                    outside.into()
                } else {
                    Self::from(outside) * Node::formula("", inside.into(), index)
                }
            }
            Some(root @ Surd { a, delta, .. }) if a.is_zero() && index == 2 && *delta > 0.into() => {
                Self::from(root * root).root(4, name)
            }
            _ => Node::formula(name, self, index),
        }
    }
}
