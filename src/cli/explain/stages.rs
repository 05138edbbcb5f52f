//! Follows one quintic through every stage, by running the solver's own formulas on scalar lanes.

use num_complex::Complex64;

use crate::batch::error::Error;
use crate::batch::options::{Method, Options};
use crate::batch::report::{Report, Rescue};
use crate::batch::rows::{NO_ROOT, ZERO};
use crate::engine::request::{Request, Wanted};
use crate::engine::solver::Solver;
use crate::lanes::{Cx, Double, Single};
use crate::quintic::chart::choose_chart;
use crate::quintic::parameter::Parameter;
use crate::quintic::{agm, balance, iteration, modulus, recover, reduce, theta};

/// Recovered roots further than this share of the largest root from the true ones are of no use.
const USEFUL: f64 = 1e-2;

pub enum Value {
    Text(String),
    /// A number, and whether it was computed in single precision.
    Number(Complex64, bool),
    List(Vec<Complex64>, bool),
    /// Roots, each with |p(x)|.
    Roots(Vec<(Complex64, f64)>),
}

pub struct Entry {
    pub key: &'static str,
    pub label: &'static str,
    pub value: Value,
}

pub struct Section {
    pub key: &'static str,
    pub title: &'static str,
    pub entries: Vec<Entry>,
}

pub struct Explanation {
    /// Why the plain reduction does not serve, if it does not.
    pub degenerate: Option<String>,
    pub sections: Vec<Section>,
}

fn double(key: &'static str, label: &'static str, z: Cx<Double>) -> Entry {
    Entry { key, label, value: Value::Number(z.into(), false) }
}

fn single(key: &'static str, label: &'static str, z: Cx<Single>) -> Entry {
    Entry { key, label, value: Value::Number(z.into(), true) }
}

fn singles(key: &'static str, label: &'static str, list: impl IntoIterator<Item = Cx<Single>>) -> Entry {
    Entry { key, label, value: Value::List(list.into_iter().map(Complex64::from).collect(), true) }
}

fn with_residuals(key: &'static str, label: &'static str, row: &[Complex64; 6], roots: &[Complex64]) -> Entry {
    let residual = |x: Complex64| row.iter().fold(ZERO, |sum, term| sum * x + term).norm();
    Entry { key, label, value: Value::Roots(roots.iter().map(|&x| (x, residual(x))).collect()) }
}

fn solve(row: &[Complex64; 6], method: Method) -> Result<([Complex64; 5], String), Error> {
    let mut roots = [NO_ROOT; 5];
    let mut report = Report::default();
    Solver::new(Options::default().method(method))?
        .run(Request::new(5, row, Wanted::Roots(&mut roots)), &mut report)?;
    if let Some(&(_, cause)) = report.invalid_rows.first() {
        return Err(cause.into());
    }
    let rescue = Rescue::ALL.iter().find(|&&rescue| report.rescued_by(rescue) > 0);
    Ok((roots, rescue.map_or("direct".into(), |rescue| format!("rescued: {rescue}"))))
}

pub fn explain(row: [Complex64; 6]) -> Result<Explanation, Error> {
    let (proved, route) = solve(&row, Method::default())?;
    let coefficients =
        Entry { key: "coefficients", label: "highest power first", value: Value::List(row.into(), false) };
    let mut sections = vec![Section { key: "polynomial", title: "The polynomial p(x)", entries: vec![coefficients] }];

    let degenerate = if row[0] == ZERO {
        Some("The reduction is degenerate: the degree is below five, so there is no Brioschi form.".into())
    } else if let Some(stages) = attempt(&row, &proved, false) {
        sections.extend(stages);
        None
    } else {
        let stages = attempt(&row, &proved, true);
        let cure = match stages {
            Some(_) => "The stages below follow a Möbius change of x, as those of solve always do.",
            None => "A Möbius change of x does not help either, so the roots come from the rescue.",
        };
        sections.extend(stages.into_iter().flatten());
        Some(format!("The reduction is degenerate: it divides by zero, or nearly so, for this quintic. {cure}"))
    };
    let finite: Vec<_> = proved.into_iter().filter(|root| root.is_finite()).collect();
    let entries = vec![
        Entry { key: "route", label: "counted as", value: Value::Text(route) },
        with_residuals("roots", "roots x", &row, &finite),
    ];
    sections.push(Section { key: "proved", title: "Polished, and proved to 1e-12, as solve prints them", entries });
    Ok(Explanation { degenerate, sections })
}

/// The stages from the reduction to each method's roots, unless no method's roots are of any use.
fn attempt(row: &[Complex64; 6], proved: &[Complex64; 5], moebius: bool) -> Option<Vec<Section>> {
    let original = row.map(Cx::<Double>::from);
    let pole = balance::pole(&original, balance::FIRST_TRY);
    let quintic = if moebius { balance::transform(original, pole) } else { original };
    let mut sections = Vec::new();
    if moebius {
        let transformed = Value::List(quintic.map(Complex64::from).into(), false);
        let entries = vec![
            double("pole", "pole", pole),
            Entry { key: "coefficients", label: "quintic in t", value: transformed },
        ];
        sections.push(Section {
            key: "moebius",
            title: "Möbius change: x = pole + 1/t, and t takes the place of x",
            entries,
        });
    }
    let (reduction, Parameter { z, d }) = reduce::reduce(&quintic);
    sections.extend(reduction_sections(&reduction.centred, z));

    let narrow = |value: Cx<Double>| Cx::<Single>::from(Complex64::from(value));
    let parameter = Parameter { z: narrow(z), d: narrow(d) };
    let size = proved.iter().map(|root| root.norm()).fold(0.0, f64::max);
    let mut any_useful = false;
    for (mut section, found) in [iteration_section(parameter), theta_section(parameter), agm_section(parameter)] {
        let widened = std::array::from_fn(|k| Complex64::from(found[k % found.len()]).into());
        let recover = if found.len() == 2 { recover::recover::<Double, 2> } else { recover::recover::<Double, 5> };
        let roots = recover(&reduction, &widened);
        let mut roots = if moebius { balance::transform_back(roots, pole) } else { roots };
        any_useful |=
            proved.iter().all(|root| roots.iter().any(|&x| (root - Complex64::from(x)).norm() <= USEFUL * size));
        crate::proof::arrange::sort(&mut roots, 5);
        section.entries.push(singles("brioschi_roots", "Brioschi roots y", found));
        section.entries.push(with_residuals("roots", "roots x, unpolished", row, &roots.map(Complex64::from)));
        sections.push(section);
    }
    any_useful.then_some(sections)
}

fn reduction_sections(centred: &reduce::Centred<Double>, z: Cx<Double>) -> [Section; 3] {
    let principal = reduce::principal(centred, reduce::smaller_root(reduce::quadratic_for_u(centred)));
    let brioschi = reduce::brioschi(&principal, reduce::smaller_root(reduce::quadratic_for_l(&principal)));
    [
        Section {
            key: "centred",
            title: "Centred form: X^5 + B X^3 + C X^2 + D X + E, with x = scale X + centre",
            entries: vec![
                double("centre", "centre", centred.centre),
                double("scale", "scale", Cx::real(centred.scale)),
                double("B", "B", centred.b),
                double("C", "C", centred.c),
                double("D", "D", centred.d),
                double("E", "E", centred.e),
            ],
        },
        Section {
            key: "principal",
            title: "Principal form: z^5 + 5a z^2 + 5b z + c, with z = X^2 - u X + 2B/5",
            entries: vec![
                double("u", "u", principal.u),
                double("a", "a", principal.a),
                double("b", "b", principal.b),
                double("c", "c", principal.c),
            ],
        },
        Section {
            key: "brioschi",
            title: "Brioschi form: y^5 - 10K y^3 + 45K^2 y - K^2, with z = (l + m y) / (y^2/K - 3)",
            entries: vec![
                double("K", "K", brioschi.k),
                double("Z", "Z = 1 - 1728K", z),
                double("j", "j = 1728 - 1/K", -(z / brioschi.k)),
                double("l", "l", brioschi.l),
                double("m", "m", brioschi.m),
            ],
        },
    ]
}

fn iteration_section(parameter: Parameter<Single>) -> (Section, Vec<Cx<Single>>) {
    let chart = choose_chart(parameter);
    let mut steps = Vec::new();
    let limit = iteration::settle(&chart, |step| steps.push(step));
    let orbit = steps.into_iter().chain([limit]).flat_map(|step| [step.point, step.image.recip()]);
    let in_papers_variable = |s: Cx<Single>| s.scale_add(chart.radius, Cx::real(chart.origin));
    let entries = vec![
        singles("orbit", "orbit w, T(w), ...", orbit.map(in_papers_variable)),
        singles("mu", "μ at the last two", iteration::mu(&chart, limit)),
    ];
    (
        Section { key: "iteration", title: "Iteration (Doyle and McMullen)", entries },
        iteration::brioschi_roots(parameter).into(),
    )
}

fn theta_section(parameter: Parameter<Single>) -> (Section, Vec<Cx<Single>>) {
    let k2 = modulus::find_curve(parameter).k2;
    let sextic = theta::sextic_roots(theta::nome(k2));
    let restore = Cx::from(Complex64::from(sextic.factor_cubed).cbrt().inv());
    let roots = [sextic.infinity].into_iter().chain(sextic.finite).map(|s| s * restore);
    let entries = vec![
        single("modulus_squared", "modulus k^2", k2),
        single("nome", "nome q", theta::nome(k2)),
        singles("sextic_roots", "sextic roots s", roots),
    ];
    let title = "Theta series (Kiepert; King and Canfield), through the Jacobi sextic s^6 + 10s^3 - j^(1/3) s + 5";
    (Section { key: "theta", title, entries }, theta::brioschi_roots(parameter).into())
}

fn agm_section(parameter: Parameter<Single>) -> (Section, Vec<Cx<Single>>) {
    let tau = agm::period_ratio(modulus::find_curve(parameter).k2);
    let point = agm::rogers_ramanujan(tau);
    let entries = vec![
        single("tau", "period ratio τ", tau),
        single("icosahedral_point", "icosahedral point", point),
        singles("octahedral_values", "octahedral values", agm::octahedral_values(point)),
    ];
    (
        Section { key: "agm", title: "AGM and the Rogers-Ramanujan fraction (Bartlett)", entries },
        agm::brioschi_roots(parameter).into(),
    )
}
