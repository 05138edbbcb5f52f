//! Splits of an irreducible sextic's roots into blocks that its Galois group permutes: two triples or three pairs.
//!
//! One block's polynomial has its coefficients in a quadratic or cubic field. Rounding proposes that field and
//! those coefficients, and cannot miss a true split. An exact division in the field confirms them.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::normal_form::NormalForm;
use super::numeric::Numeric;
use crate::exact::dyadic::Dyadic;

/// A polynomial in the field's generator t, from the constant term up.
pub type Element = Vec<RBig>;

pub struct Blocks {
    /// The monic polynomial of t, highest power first.
    pub field: Vec<IBig>,
    /// A block's monic polynomial in y, highest power first and without its leading 1.
    pub factor: Vec<Element>,
    /// Which of those coefficients is t. The ones before it are rational.
    pub generator: usize,
}

/// The ways to split `members` into blocks of this size.
pub fn splits(members: &[usize], size: usize) -> Vec<Vec<Vec<usize>>> {
    if members.is_empty() {
        return vec![Vec::new()];
    }
    let with_first = (1..1u32 << members.len()).step_by(2).filter(|bits| bits.count_ones() as usize == size);
    let extended = |bits: u32| {
        let side =
            |wanted| (0..members.len()).filter(|k| bits >> k & 1 == wanted).map(|k| members[k]).collect::<Vec<_>>();
        let block = side(1);
        splits(&side(0), size).into_iter().map(move |others| [vec![block.clone()], others].concat())
    };
    with_first.flat_map(extended).collect()
}

/// A system of blocks of this size, for each split that is one.
pub fn find(form: &NormalForm, numeric: &Numeric, size: usize) -> Vec<Blocks> {
    let confirmed = |split: Vec<Vec<usize>>| {
        let expand = |block: &Vec<usize>| numeric.expand(block.iter().map(|&k| numeric.y(k).clone())).split_off(1);
        let factors: Vec<_> = split.iter().map(expand).collect();
        // The number of blocks is prime, so a coefficient is either rational or differs in all of them.
        (0..size).find_map(|generator| propose(numeric, &factors, generator)).filter(|blocks| blocks.divides(form))
    };
    splits(&[0, 1, 2, 3, 4, 5], size).into_iter().filter_map(confirmed).collect()
}

/// Finds each coefficient from the traces of its products with the powers of t, which are integers.
fn propose(numeric: &Numeric, factors: &[Vec<Dyadic>], generator: usize) -> Option<Blocks> {
    let count = factors.len();
    let field = numeric.integers(numeric.expand(factors.iter().map(|factor| factor[generator].clone())))?;
    let trace = |coefficient: usize, power: usize| {
        let term = |factor: &Vec<Dyadic>| {
            numeric.product(std::iter::repeat_n(&factor[generator], power).chain([&factor[coefficient]]))
        };
        numeric.integer(&factors.iter().map(term).sum()).map(RBig::from)
    };
    let power_sums: Vec<_> = [Some(count.into())]
        .into_iter()
        .chain((0..2 * count - 2).map(|power| trace(generator, power)))
        .collect::<Option<_>>()?;
    let element = |coefficient: usize| {
        let equation = |power: usize| Some([&power_sums[power..power + count], &[trace(coefficient, power)?]].concat());
        solve_linear((0..count).map(equation).collect::<Option<_>>()?)
    };
    Some(Blocks { field, factor: (0..factors[0].len()).map(element).collect::<Option<_>>()?, generator })
}

/// Each row is an equation with its right side last. `None` if they are singular.
fn solve_linear(mut rows: Vec<Vec<RBig>>) -> Option<Vec<RBig>> {
    for column in 0..rows.len() {
        let pivot = (column..rows.len()).find(|&row| !rows[row][column].is_zero())?;
        rows.swap(column, pivot);
        let unit: Vec<_> = rows[column].iter().map(|entry| entry / &rows[column][column]).collect();
        for row in &mut rows {
            let multiple = row[column].clone();
            row.iter_mut().zip(&unit).for_each(|(entry, unit)| *entry -= &multiple * unit);
        }
        rows[column] = unit;
    }
    rows.into_iter().map(|mut row| row.pop()).collect()
}

impl Blocks {
    pub fn times(&self, left: &Element, right: &Element) -> Element {
        let degree = self.field.len() - 1;
        let mut product = vec![RBig::ZERO; 2 * degree - 1];
        for (offset, a) in left.iter().enumerate() {
            product[offset..].iter_mut().zip(right).for_each(|(sum, b)| *sum += a * b);
        }
        while product.len() > degree {
            let top = product.pop().unwrap_or_default();
            product.iter_mut().rev().zip(&self.field[1..]).for_each(|(lower, term)| *lower -= &top * term);
        }
        product
    }

    fn divides(&self, form: &NormalForm) -> bool {
        let rational = |value: &IBig| {
            (1..self.field.len()).map(|k| if k == 1 { value.clone().into() } else { RBig::ZERO }).collect()
        };
        let mut rest: Vec<Element> = form.a.iter().map(rational).collect();
        while rest.len() > self.factor.len() {
            let lead = rest.remove(0);
            for (term, coefficient) in rest.iter_mut().zip(&self.factor) {
                term.iter_mut().zip(self.times(&lead, coefficient)).for_each(|(part, product)| *part -= product);
            }
        }
        rest.iter().flatten().all(RBig::is_zero)
    }

    /// That of the field's polynomial.
    pub fn discriminant(&self) -> IBig {
        match &self.field[..] {
            [_, b, c, d] => (b * c).pow(2) - c.pow(3) * 4 - b.pow(3) * d * 4 - d.pow(2) * 27 + b * c * d * 18,
            quadratic => quadratic[1].pow(2) - &quadratic[2] * 4,
        }
    }
}
