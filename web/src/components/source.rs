//! The left column: the lesson, the program, the query and the result.

use sltnf::document::Place;
use wasm_bindgen::closure::Closure;
use web_sys::{FileList, HtmlInputElement};
use yew::prelude::*;

use super::app::Scene;
use super::editor::use_editor;
use super::exercise::Exercise;
use super::header::{open_slot, reset_button};
use super::result;
use super::widgets::{button, prose, slot, tag, typed};
use crate::host::host;
use crate::lessons::Lesson;
use crate::setup::Document;
use crate::state::{Action, Store, on, own_goal, with};

/// Larger files are for the command line.
const MOST_BYTES: f64 = (32 << 20) as f64;

pub fn open_file(store: &Store, files: Option<FileList>) {
    let Some(file) = files.and_then(|files| files.get(0)).filter(|_| !store.setup.readonly) else { return };
    let (name, store) = (file.name().replace('`', "'"), store.clone());
    if file.size() > MOST_BYTES {
        return store.dispatch(Action::Notify(Some(format!(
            "`{name}` is larger than 32 MiB. The command line `sltnf` can read it."
        ))));
    }
    let opened = move |bytes: Option<Vec<u8>>| {
        store.dispatch(match bytes.as_deref().map(sltnf::decode) {
            Some(Ok(text)) => {
                let text = text.replace("\r\n", "\n").replace('\r', "\n");
                let query = if own_goal(&text).is_some() { "".into() } else { store.document.query.clone() };
                Action::Replace(
                    Document { program: text.into(), query, ..store.document.clone() },
                    format!("Opened `{name}`."),
                )
            }
            Some(Err(error)) => Action::Notify(Some(format!("`{name}` was not opened: {error}."))),
            None => Action::Notify(Some(format!("`{name}` could not be read. Is it a folder?"))),
        });
    };
    host().read_file(&file, Closure::once_into_js(opened));
}

/// The program with its query, so that the file runs on the command line.
fn file_text(Document { program, query, .. }: &Document) -> String {
    let goal = query.trim().trim_start_matches("?-").trim_start_matches('←').trim_end_matches('.').trim();
    if goal.is_empty() || own_goal(program).is_some() {
        program.to_string()
    } else {
        format!("{}\n\n?- {goal}.\n", program.trim_end())
    }
}

/// The clause that led to the node in focus.
fn lit_clause(scene: &Scene) -> Option<Place> {
    let (trace, position) = scene.view().filter(|_| scene.tracer.fresh && !scene.tracer.refused)?;
    let node = &trace.iterations[position.iteration].nodes[position.selected.or(position.step)? as usize];
    Some(trace.clauses[node.clause? as usize].place.clone())
}

#[component]
pub fn Source(scene: &Scene) -> Html {
    let (store, parent, picker) = (&scene.store, use_node_ref(), use_node_ref());
    let editor = use_editor(&parent, store, scene.solver.checked.clone(), lit_clause(scene));
    let go_to = Callback::from(move |(line, column)| {
        editor.borrow().iter().for_each(|editor| editor.go_to(line, column))
    });
    let setup = &store.setup;
    html! {
        <div class="source">
            { slot(setup.lesson.map(|lesson| lesson_card(store, lesson))) }
            if setup.shows("editor") {
                if !setup.embedded {
                    { file_bar(store, &picker) }
                }
                <div class="editor" ref={parent} />
            }
            if setup.shows("result") {
                { query(scene) }
            }
            { result::view(scene, &go_to) }
            if setup.exercise.is_some() {
                <Exercise store={store.clone()} />
            }
        </div>
    }
}

fn lesson_card(store: &Store, lesson: Lesson) -> Html {
    let next = lesson
        .next()
        .map(|next| button("Next lesson", open_slot(store, move |_| format!("lesson:{}", next.name))));
    html! {
        <details class="lesson" open=true>
            <summary>{ lesson.title() }</summary>
            { tag("p", "", prose(lesson.about())) }
            <p>{ tag("strong", "", "Try it. ") }{ prose(lesson.task()) }</p>
            { slot(next) }
        </details>
    }
}

fn file_bar(store: &Store, picker: &NodeRef) -> Html {
    let (chosen, document, input) = (store.clone(), store.document.clone(), picker.clone());
    let onchange = Callback::from(move |event: Event| {
        let input = event.target_unchecked_into::<HtmlInputElement>();
        open_file(&chosen, input.files());
        input.set_value("");
    });
    html! {
        <div class="strip">
            { tag("h2", "", "Program") }
            <input type="file" hidden=true ref={picker.clone()} {onchange} />
            { button("Open", Callback::from(move |_| input.cast::<HtmlInputElement>().iter().for_each(|input| input.click()))) }
            { button("Save", Callback::from(move |_| host().download("program.pl", "text/plain", &file_text(&document)))) }
            { reset_button(store) }
        </div>
    }
}

fn query(scene: &Scene) -> Html {
    let store = &scene.store;
    let running = scene.solver.running || scene.tracer.running;
    let stated = scene
        .solver
        .checked
        .as_ref()
        .and_then(|checked| checked.query.clone())
        .filter(|_| own_goal(&store.document.program).is_some());
    let onsubmit = with(store, |event: SubmitEvent| {
        event.prevent_default();
        Action::Run
    });
    html! {
        <form class="query" {onsubmit}>
            <span aria-hidden="true">{ "?-" }</span>
            <input
                aria-label="Query" value={AttrValue::from(store.document.query.clone())} placeholder={stated.unwrap_or("a goal, such as p(X)".into())}
                spellcheck="false" autocapitalize="off" autocomplete="off" readonly={store.setup.readonly}
                oninput={with(store, |event| Action::Query(typed(&event).into()))}
            />
            <button type="button" class="run" onclick={on(store, if running { Action::Stop } else { Action::Run })}>
                { if running { "Stop" } else { "Run" } }
            </button>
        </form>
    }
}
