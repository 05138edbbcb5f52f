//! Exact radicals, as tuples in the order of the fields of the Python half's dataclasses.

use icosolve::{Factor, Root};
use pyo3::prelude::*;

use crate::exception;

type RootFields = (Option<String>, String, (f64, f64));
type FactorFields = (String, usize, Option<String>, Option<String>, Vec<RootFields>);
type RadicalsFields = (bool, Vec<FactorFields>, Vec<(String, String)>);

#[pyfunction]
pub fn radicals(py: Python, polynomial: &str) -> PyResult<RadicalsFields> {
    let answer = py.detach(|| icosolve::radicals(polynomial)).map_err(exception)?;
    let factors = answer.factors.into_iter().map(factor_fields).collect();
    Ok((answer.solvable == Some(true), factors, answer.definitions))
}

fn factor_fields(factor: Factor) -> FactorFields {
    let group = factor.group.map(|group| group.to_string());
    let roots = factor.roots.into_iter().map(root_fields).collect();
    (factor.polynomial, factor.multiplicity, group, factor.transitive, roots)
}

fn root_fields(root: Root) -> RootFields {
    (root.expression, root.decimal, (root.value.re, root.value.im))
}
