//! The left column: a card, the program with its warnings, and the top level.

use sltnf::Input;
use sltnf::document::{Diagnostic, Place, Severity};
use yew::prelude::*;

use super::cards;
use super::console::Console;
use super::diagnostics::{self, GoTo};
use super::drill::Drill;
use super::editor::use_editor;
use super::exercise::Exercise;
use super::files::file_bar;
use super::scene::Scene;
use super::splitter::{Side, Splitter};
use super::trouble;
use super::widgets::{counted, prose, reference};
use crate::jobs::Job;
use crate::setup::{Panel, Part};
use crate::state::{Action, Dispatch, Store};

/// The clause that led to the node in focus, or that the picture's step uses.
pub fn lit_clause(scene: &Scene) -> Option<Place> {
    if !scene.store.shows_tree() {
        let (picture, pictured) = scene.picture().filter(|_| scene.painter.is_fresh())?;
        return pictured.told(picture)?.clause.clone();
    }
    let (traced, position) = scene.view().filter(|_| scene.tracer.is_fresh() && !scene.tracer.is_refused)?;
    let node = &traced.iteration(position.iteration).nodes[position.focus(traced)? as usize];
    Some(traced.trace.clauses[node.clause? as usize].place.clone())
}

#[derive(Properties, PartialEq)]
pub struct SourceProps {
    pub store: Store,
    pub solver: Job,
    pub lit: Option<Place>,
    pub drill: Option<Drill>,
}

#[component]
pub fn Source(props: &SourceProps) -> Html {
    let (store, setup, parent) = (&props.store, &props.store.setup, use_node_ref());
    let editor =
        use_editor(&parent, store, props.solver.checked.clone(), props.lit.clone(), props.drill.clone());
    let go_to = use_callback((), move |(line, column), ()| editor.with(|editor| editor.go_to(line, column)));
    html! {
        <div class="source">
            <>{ cards::view(store) }</>
            if !store.exercise.task.is_empty() {
                <p class="problem">{ prose(&store.exercise.task) }</p>
            }
            if *store.exercise != setup.exercise && !store.exercise.goals.is_empty() && store.panel != Some(Panel::Author) {
                <p class="problem">
                    { "You are writing an exercise here. The query runs with the exercise's data, and your links include the exercise. " }
                    { reference("Change it".into(), store.on(Action::Panel(Some(Panel::Author)))) }
                </p>
            }
            if setup.shows(Part::Editor) {
                if !setup.embedded {
                    { file_bar(store) }
                }
                <div class="editor" ref={parent} />
            }
            { about_the_text(store, &props.solver, &go_to) }
            if setup.shows(Part::Result) {
                if setup.shows(Part::Editor) && !setup.embedded {
                    <Splitter label="Height of the queries" variable="--console" sized={Side::Below} />
                }
                <Console store={store.clone()} solver={props.solver.clone()} {go_to} />
            } else if let Some(failure) = store.conversation[store.conversation.shown()].failure() {
                { trouble::failure(failure) }
            }
            if !store.exercise.goals.is_empty() && setup.lesson.is_none() {
                <Exercise store={store.clone()} />
            }
        </div>
    }
}

/// The warnings about the program have a place of their own, so they never push an answer out of view. Errors are
/// listed with the query that they stop, if that is shown.
fn about_the_text(store: &Store, solver: &Job, go_to: &GoTo) -> Html {
    let is_listed_here = |found: &&Diagnostic| {
        found.severity == Severity::Warning && found.file != Input::QUERY || !store.setup.shows(Part::Result)
    };
    let all = solver.checked.iter().flat_map(|checked| &checked.diagnostics);
    let found: Vec<Diagnostic> = all.filter(is_listed_here).cloned().collect();
    let noun =
        if found.iter().all(|found| found.severity == Severity::Warning) { "warning" } else { "problem" };
    html! {
        if !found.is_empty() {
            <details class="warnings" open=true>
                <summary>{ counted(found.len(), noun) }{ " about the program" }</summary>
                <div>{ diagnostics::list(&found, Some((store, &solver.checked_request.document)), go_to) }</div>
            </details>
        }
    }
}
