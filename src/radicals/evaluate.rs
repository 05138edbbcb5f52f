//! The value of a formula in big floats, with principal branches.

use std::collections::HashMap;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::formula::{Formula, Node};
use super::surd::Surd;
use crate::exact::dyadic::Dyadic;

/// The most bits that any evaluation is given before it is abandoned.
pub const MAX_BITS: i64 = 1 << 22;

pub struct Evaluator {
    bits: i64,
    /// Holding each node keeps its address from being reused.
    nodes: HashMap<*const Node, (Rc<Node>, Dyadic)>,
    square_roots: HashMap<IBig, Dyadic>,
}

impl Evaluator {
    pub fn new(bits: i64) -> Self {
        Self { bits, nodes: HashMap::new(), square_roots: HashMap::new() }
    }

    /// A divisor that cancels to zero at this precision gives zero, which no check accepts.
    pub fn value(&mut self, formula: &Formula) -> Dyadic {
        let mut sum = Dyadic::default();
        for term in &formula.0 {
            let mut product = self.surd(&term.coefficient);
            for (node, power) in &term.powers {
                let factor = self.node(node).power(power.unsigned_abs(), self.bits);
                product = if *power > 0 {
                    (&product * &factor).rounded(self.bits)
                } else {
                    product.divided(&factor, self.bits).unwrap_or_default()
                };
            }
            sum = (&sum + &product).rounded(self.bits);
        }
        sum
    }

    fn node(&mut self, node: &Rc<Node>) -> Dyadic {
        if let Some((_, value)) = self.nodes.get(&Rc::as_ptr(node)) {
            return value.clone();
        }
        let body = self.value(&node.body);
        let value = if node.index == 1 { body } else { body.root(node.index as u32, self.bits) };
        self.nodes.insert(Rc::as_ptr(node), (node.clone(), value.clone()));
        value
    }

    fn surd(&mut self, Surd { a, b, delta }: &Surd) -> Dyadic {
        let bits = self.bits;
        let rational = |value: &RBig| {
            Dyadic::integer(value.numerator().clone())
                .divided(&Dyadic::integer(value.denominator().clone()), bits)
                .unwrap_or_default()
        };
        if b.is_zero() {
            return rational(a);
        }
        let root =
            self.square_roots.entry(delta.clone()).or_insert_with(|| Dyadic::integer(delta.clone()).root(2, bits));
        (&rational(a) + &(&rational(b) * root)).rounded(bits)
    }
}

/// The value of a nonzero formula to some dozens of bits, however much cancels on the way.
pub fn estimate(formula: &Formula) -> Dyadic {
    let mut bits = 96;
    let mut value = Evaluator::new(96).value(formula);
    while bits < MAX_BITS {
        bits *= 2;
        let coarse = std::mem::replace(&mut value, Evaluator::new(bits).value(formula));
        if (&coarse - &value).magnitude() < value.magnitude() - 32 {
            break;
        }
    }
    value
}

/// Whether the real part is negative by more than rounding.
pub fn has_negative_real_part(formula: &Formula) -> bool {
    let value = estimate(formula);
    value.at_exponent(value.magnitude() - 24).re < IBig::NEG_ONE
}
