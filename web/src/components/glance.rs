//! The dependency graph, what is tabled and why, and the whole model.

use sltnf::document::{PredicateInfo, Relation, Severity, Tabled, Truth};
use yew::prelude::*;

use super::header::StoreProps;
use super::result::DIED;
use super::widgets::{button, code, counted, prose, reference, slot, some_of, tag, truth};
use crate::jobs::{self, Request, Task, use_job};
use crate::shared::Shared;
use crate::state::{Action, Store, on};

#[component]
pub fn Glance(StoreProps { store }: &StoreProps) -> Html {
    let job = use_job(Request::new(store, Task::Glance), !store.stopped);
    let glance = match &job.glance {
        _ if job.died => return tag("p", "trouble", DIED),
        _ if !job.fresh && !job.running => {
            return html! { <p>{ "Stopped. " }{ button("Run", on(store, Action::Run)) }</p> };
        }
        Some(glance) => glance,
        None => return tag("p", "working", "Working…"),
    };
    let report = &glance.report;
    if report.diagnostics.iter().any(|found| found.severity == Severity::Error) {
        return tag("p", "", "Mend the errors in the program first.");
    }
    let (verdict, meaning) = match report.stratified {
        true => ("Stratified. ", "No cycle passes through a negation."),
        false => ("Not stratified. ", "A cycle passes through a negation, so some atoms may be undefined."),
    };
    let graph = glance.graph.clone().map(|svg| {
        let key = "An arrow leads from a head to its body. Dotted arrows are negative, bold ones lie on a cycle, and shaded predicates are tabled.";
        html! { <>{ tag("div", "graph", Html::from_html_unchecked(svg.into())) }{ tag("p", "hint", key) }</> }
    });
    let listed = glance.clone();
    let parts = [
        html! { <p>{ tag("strong", "", verdict) }{ meaning }</p> },
        graph.unwrap_or_else(|| tag("p", "hint", "The graph is drawn for programs of 1 to 60 predicates.")),
        tag("h3", "", "Predicates"),
        tag(
            "ul",
            "predicates",
            some_of(report.predicates.len(), 30, move |at| predicate(&listed.report.predicates[at])),
        ),
        tag("h3", "", "The well-founded model"),
        model(store, glance),
    ];
    parts.into_iter().collect()
}

fn predicate(info: &PredicateInfo) -> Html {
    let tabled = match info.tabled {
        Some(Tabled::Cycle) => "tabled, since it lies on a cycle",
        Some(Tabled::Declared) => "tabled by a directive",
        None => "not tabled",
    };
    html! { <li>{ code(&format!("{}/{}", info.name, info.arity)) }{ format!(": {}; {tabled}", counted(info.clauses as usize, "clause")) }</li> }
}

fn model(store: &Store, glance: &Shared<jobs::Glance>) -> Html {
    let Some(model) = &glance.model else {
        return tag(
            "p",
            "hint",
            "It is listed for function-free programs. With compound terms or arithmetic it may be infinite, so ask a query instead.",
        );
    };
    const MOST_ROWS: usize = 100;
    let row = |(at, relation): (usize, &Relation)| {
        let cell = |value: Truth| {
            let (glance, store) = (glance.clone(), store.clone());
            let atom = move |index: usize| {
                let text = &glance
                    .model
                    .iter()
                    .flat_map(|model| atoms(&model.relations[at], value))
                    .nth(index)
                    .cloned()
                    .unwrap_or_default();
                tag("li", "", reference(text.clone(), on(&store, Action::Why(text.as_str().into()))))
            };
            match value {
                Truth::False if relation.false_atoms.is_none() => {
                    tag("td", "hint", if relation.stopped.is_none() { "all others" } else { "not known" })
                }
                _ => tag("td", "", tag("ul", "", some_of(atoms(relation, value).len(), 8, atom))),
            }
        };
        tag("tr", "", Truth::ALL.iter().copied().map(cell).collect::<Html>())
    };
    let omitted = (model.relations.len() > MOST_ROWS)
        .then(|| tag("p", "hint", format!("Only the first {MOST_ROWS} predicates are listed.")));
    html! {
        <>
            <table class="model">
                <thead><tr>{ for Truth::ALL.iter().map(|&value| tag("th", "", truth(value))) }</tr></thead>
                <tbody>{ for model.relations.iter().enumerate().take(MOST_ROWS).map(row) }</tbody>
            </table>
            { slot(omitted) }
            { for model.diagnostics.iter().take(3).map(|found| tag("p", "hint", prose(&format!("Some atoms are missing: {}.", found.message)))) }
        </>
    }
}

fn atoms(relation: &Relation, value: Truth) -> &[String] {
    match value {
        Truth::True => &relation.true_atoms,
        Truth::Undefined => &relation.undefined_atoms,
        Truth::False => relation.false_atoms.as_deref().unwrap_or_default(),
    }
}
