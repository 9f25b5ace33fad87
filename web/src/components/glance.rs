//! The dependency graph, what is tabled and why, and the whole model.

use sltnf::document::{Model, PredicateInfo, Relation, Severity, Tabled, Truth};
use sltnf_protocol::{self as protocol, Task};
use yew::prelude::*;

use super::scene::StoreProps;
use super::trouble;
use super::widgets::{code, counted, hint, prose, reference, some_of, truth};
use crate::jobs::use_job;
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Store, Subject};

const MOST_RELATIONS: usize = 100;

#[component]
pub fn Glance(StoreProps { store }: &StoreProps) -> Html {
    let job = use_job(store.request(Task::Glance), true);
    if let Some(failure) = job.failure() {
        return trouble::failure(failure);
    }
    let Some(glance) = &job.glance else { return html! { <p class="working">{ "Working…" }</p> } };
    let report = &glance.report;
    if report.diagnostics.iter().any(|found| found.severity == Severity::Error) {
        return html! { <p>{ "Fix the errors in the program first." }</p> };
    }
    let (verdict, meaning) = match report.stratified {
        true => ("Stratified. ", "No cycle passes through a negation."),
        false => ("Not stratified. ", "A cycle passes through a negation, so some atoms may be undefined."),
    };
    let listed = glance.clone();
    html! {
        <div class="stack" data-stale={(job.is_running() || store.is_editing()).then_some("")}>
            <p><strong>{ verdict }</strong>{ meaning }</p>
            if let Some(svg) = glance.graph.clone() {
                <div class="graph">{ Html::from_html_unchecked(svg.into()) }</div>
                { hint("An arrow leads from a predicate to each predicate that it calls. A dotted arrow is a call inside a negation, and a bold arrow is part of a cycle. Shaded predicates are tabled.") }
            } else {
                { hint("The graph is drawn for programs of 1 to 60 predicates.") }
            }
            <h3>{ "Predicates" }</h3>
            <ul class="predicates">
                { some_of(report.predicates.len(), 30, move |at| predicate(&listed.report.predicates[at])) }
            </ul>
            <h3>{ "The well-founded model" }</h3>
            if let Some(model) = &glance.model {
                { model_table(store, glance, model) }
            } else {
                { hint("The model is not listed, because a program with compound terms or arithmetic may have an infinite model. Ask a query instead.") }
            }
        </div>
    }
}

fn predicate(info: &PredicateInfo) -> Html {
    let tabled = match info.tabled {
        Some(Tabled::Cycle) => "tabled, because it is part of a cycle",
        Some(Tabled::Declared) => "tabled by a directive",
        None => "not tabled",
    };
    let about = format!(": {}; {tabled}", counted(info.clauses as usize, "clause"));
    html! { <li>{ code(&format!("{}/{}", info.name, info.arity)) }{ about }</li> }
}

fn model_table(store: &Store, glance: &Shared<protocol::Glance>, model: &Model) -> Html {
    html! {
        <>
            <table class="model">
                <thead>
                    <tr>{ for Truth::ALL.iter().map(|&value| html! { <th>{ truth(value) }</th> }) }</tr>
                </thead>
                <tbody>
                    for (row, relation) in model.relations.iter().enumerate().take(MOST_RELATIONS) {
                        <tr>{ for Truth::ALL.iter().map(|&value| cell(store, glance, (row, relation), value)) }</tr>
                    }
                </tbody>
            </table>
            if model.relations.len() > MOST_RELATIONS {
                { hint(format!("Only the first {MOST_RELATIONS} predicates are listed.")) }
            }
            for found in model.diagnostics.iter().take(3) {
                { hint(prose(&format!("Some atoms are missing: {}.", found.message))) }
            }
        </>
    }
}

/// The atoms of one relation that have a value, each a button that asks why.
fn cell(
    store: &Store,
    glance: &Shared<protocol::Glance>,
    (row, relation): (usize, &Relation),
    value: Truth,
) -> Html {
    let Some(listed) = atoms(relation, value) else {
        return html! { <td class="hint">{ if relation.stopped.is_none() { "all others" } else { "not known" } }</td> };
    };
    let (glance, dispatcher) = (glance.clone(), store.dispatcher());
    let atom = move |index: usize| {
        let listed = glance.model.as_ref().and_then(|model| atoms(&model.relations[row], value));
        let text = listed.map_or("", |listed| &listed[index]);
        html! { <li>{ reference(text.into(), dispatcher.on(Action::Why(Subject::goal(text)))) }</li> }
    };
    html! { <td><ul>{ some_of(listed.len(), 8, atom) }</ul></td> }
}

fn atoms(relation: &Relation, value: Truth) -> Option<&[String]> {
    match value {
        Truth::True => Some(&relation.true_atoms),
        Truth::Undefined => Some(&relation.undefined_atoms),
        Truth::False => relation.false_atoms.as_deref(),
    }
}
