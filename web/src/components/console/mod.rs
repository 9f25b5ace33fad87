//! The top level: the transcript, the query field, and the preview of what is being typed.

mod answers;
mod attention;
mod earlier;
mod entry;
mod field;
mod headline;
mod unit_tests;

use yew::prelude::*;

use self::attention::use_attention;
use self::entry::{EntryView, Run};
use self::field::Field;
use super::diagnostics::GoTo;
use super::widgets::{button, clipped, hint, menu, prose, typed};
use crate::conversation::Place;
use crate::jobs::Job;
use crate::setup::Part;
use crate::state::{Action, Dispatch, Store};

#[derive(Properties, PartialEq)]
pub struct ConsoleProps {
    pub store: Store,
    pub solver: Job,
    pub go_to: GoTo,
}

#[component]
pub fn Console(props: &ConsoleProps) -> Html {
    let ConsoleProps { store, solver, .. } = props;
    let (root, asked) = (use_node_ref(), store.conversation.asked().len());
    let onfocusin = use_attention(&root, &store.conversation);
    let has_preview = store.conversation.preview().is_some();
    let stated = solver.checked.as_ref().map_or(&[][..], |checked| &checked.queries);
    html! {
        <div class="console" ref={root} {onfocusin}>
            if stated.len() > 1 || asked > 0 {
                <div class="strip">
                    <h2>{ "Queries" }</h2>
                    if !stated.is_empty() && !store.setup.readonly {
                        { stated_queries(store, stated) }
                    }
                    { button("Restart", store.on(Action::Restart)) }
                </div>
            }
            <div class="past" tabindex="-1">
                { earlier::view(store) }
                <div class="transcript" role="log" aria-label="Transcript">
                    { for (0..asked).map(|place| entry(props, place)) }
                </div>
            </div>
            <Field store={store.clone()} stated={solver.checked.as_ref().and_then(|checked| checked.query.clone())} />
            <div class="ahead" role="group" aria-label="Preview" tabindex={has_preview.then_some("0")}>
                if store.has_given_input {
                    { given_input(store) }
                }
                if has_preview {
                    { entry(props, asked) }
                }
                { ignored_comment(store) }
            </div>
        </div>
    }
}

fn entry(ConsoleProps { store, solver, go_to }: &ConsoleProps, place: Place) -> Html {
    let conversation = &store.conversation;
    let is_running = conversation.running() == Some(place);
    let run = is_running.then(|| Run { progress: solver.progress, glimpse: solver.glimpse.clone() });
    html! {
        <EntryView
            key={place} {place} entry={conversation[place].clone()} {run} dispatcher={store.dispatcher()}
            store={conversation.is_open(place).then(|| store.clone())} {go_to}
            is_preview={conversation.is_preview(place)} is_shown={conversation.shown() == place}
            is_stale={store.is_stale(place)} mode={store.mode()} reads_constraints={store.reads_constraints()} needs_no_query={store.needs_no_query()}
            offers_why={store.setup.shows(Part::Tools)}
        />
    }
}

/// Choosing a query puts it in the field, so the arrow keys can go through the list without asking each.
fn stated_queries(store: &Store, queries: &[String]) -> Html {
    let entries = queries.iter().map(|query| (query.clone(), clipped(query, 80)));
    let entries = std::iter::once((String::new(), "Examples…".into())).chain(entries);
    menu(
        "Queries of the program",
        entries,
        &store.field().to_string(),
        store.with(|query: String| Action::Query(query.into())),
    )
}

/// The whole input of the program, which a link or an exercise has given in advance.
fn given_input(store: &Store) -> Html {
    html! {
        <label class="input">
            <small>{ "Input" }</small>
            <textarea
                rows="2" value={AttrValue::from(store.document.input.clone())}
                placeholder="If you leave this empty, the program asks you each time it reads input."
                spellcheck="false" autocapitalize="off" readonly={store.setup.readonly}
                oninput={store.with(|event| Action::Input(typed(&event).into()))}
            />
        </label>
    }
}

fn ignored_comment(store: &Store) -> Html {
    let Some(stated) = store.comments.program.filter(|&stated| stated != store.evaluation()) else {
        return Html::default();
    };
    let cause = if store.submitted.evaluation.is_some() {
        "Prolog or Tabling was chosen with the switch"
    } else {
        "the exercise sets the evaluation"
    };
    html! { <div class="evaluation">{ hint(prose(&format!("The comment's `evaluation={stated}` is ignored, because {cause}."))) }</div> }
}
