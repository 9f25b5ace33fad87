//! The left column: a card, the program, the query and the result.

use sltnf::document::Place;
use yew::prelude::*;

use super::app::Scene;
use super::cards;
use super::editor::use_editor;
use super::exercise::Exercise;
use super::files::FileBar;
use super::practice::Drill;
use super::result;
use super::widgets::{prose, typed};
use crate::jobs::Job;
use crate::setup::Part;
use crate::state::{Action, Dispatch, Store, may_state_query};

/// The clause that led to the node in focus.
pub fn lit_clause(scene: &Scene) -> Option<Place> {
    let (traced, position) = scene.view().filter(|_| scene.tracer.is_fresh() && !scene.tracer.is_refused)?;
    let node = &traced.iteration(position.iteration).nodes[position.focus(traced)? as usize];
    Some(traced.trace.clauses[node.clause? as usize].place.clone())
}

#[derive(Properties, PartialEq)]
pub struct SourceProps {
    pub store: Store,
    pub solver: Job,
    /// The solver or the tracer is at work.
    pub is_running: bool,
    pub lit: Option<Place>,
    pub drill: Option<Drill>,
}

#[component]
pub fn Source(props: &SourceProps) -> Html {
    let (store, setup, parent) = (&props.store, &props.store.setup, use_node_ref());
    let editor =
        use_editor(&parent, store, props.solver.checked.clone(), props.lit.clone(), props.drill.clone());
    let go_to = Callback::from(move |(line, column)| editor.with(|editor| editor.go_to(line, column)));
    let reads_input = props.solver.checked.as_ref().is_some_and(|checked| checked.reads_input);
    html! {
        <div class="source">
            <>{ cards::view(store) }</>
            if !store.exercise.task.is_empty() {
                <p class="problem">{ prose(&store.exercise.task) }</p>
            }
            if setup.shows(Part::Editor) {
                if !setup.embedded {
                    <FileBar store={store.clone()} />
                }
                <div class="editor" ref={parent} />
            }
            if setup.shows(Part::Result) {
                { query(props) }
                if reads_input || !store.document.input.is_empty() {
                    { input(store) }
                }
            }
            { result::view(store, &props.solver, &go_to) }
            if !store.exercise.goals.is_empty() && setup.lesson.is_none() {
                <Exercise store={store.clone()} />
            }
        </div>
    }
}

/// What the program reads. A run cannot wait for the keyboard, so it starts afresh as the text grows.
fn input(store: &Store) -> Html {
    html! {
        <label class="input">
            <small>{ "Input" }</small>
            <textarea
                rows="2" value={AttrValue::from(store.document.input.clone())}
                placeholder="what the program reads, such as: yes. no."
                spellcheck="false" autocapitalize="off" readonly={store.setup.readonly}
                oninput={store.with(|event| Action::Input(typed(&event).into()))}
            />
        </label>
    }
}

fn query(SourceProps { store, solver, is_running, .. }: &SourceProps) -> Html {
    let stated = solver.checked.as_ref().and_then(|checked| checked.query.clone());
    let stated = stated
        .filter(|_| store.submitted.query.trim().is_empty() && may_state_query(&store.document.program));
    let onsubmit = store.with(|event: SubmitEvent| {
        event.prevent_default();
        Action::Run
    });
    let (label, action) = if *is_running { ("Stop", Action::Stop) } else { ("Run", Action::Run) };
    html! {
        <form class="query" {onsubmit}>
            <span aria-hidden="true">{ "?-" }</span>
            <input
                aria-label="Query" value={AttrValue::from(store.document.query.clone())}
                placeholder={stated.unwrap_or_else(|| "a goal, such as p(X)".into())}
                spellcheck="false" autocapitalize="off" autocomplete="off" readonly={store.setup.readonly}
                oninput={store.with(|event| Action::Query(typed(&event).into()))}
            />
            <button type="button" class="run" onclick={store.on(action)}>{ label }</button>
        </form>
    }
}
