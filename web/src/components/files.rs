//! Opening and saving the program as a file.

use sltnf_protocol::Document;
use wasm_bindgen::closure::Closure;
use web_sys::{FileList, HtmlInputElement};
use yew::prelude::*;

use super::scene::StoreProps;
use super::widgets::button;
use crate::host::host;
use crate::state::{Action, Dispatch, State, Store};

/// Larger files are for the command line.
const MOST_BYTES: f64 = (32 << 20) as f64;

pub fn open_file(store: &Store, files: Option<FileList>) {
    let Some(file) = files.and_then(|files| files.get(0)).filter(|_| !store.setup.readonly) else { return };
    let (name, store) = (file.name().replace('`', "'"), store.clone());
    if file.size() > MOST_BYTES {
        let text = format!("`{name}` is larger than 32 MiB. The command line `sltnf` can read it.");
        return store.dispatch(Action::Notify(Some(text)));
    }
    let opened = move |bytes: Option<Vec<u8>>| {
        store.dispatch(match bytes.as_deref().map(sltnf::decode) {
            Some(Ok(text)) => {
                let program = text.replace("\r\n", "\n").replace('\r', "\n");
                Action::OpenFile(program.into(), format!("Opened `{name}`."))
            }
            Some(Err(error)) => Action::Notify(Some(format!("`{name}` was not opened: {error}."))),
            None => Action::Notify(Some(format!("`{name}` could not be read. Is it a folder?"))),
        });
    };
    host().read_file(&file, Closure::once_into_js(opened));
}

/// The program with its query, so that the file runs on the command line.
fn file_text(state: &State) -> String {
    let Document { program, query, .. } = &state.document;
    let goal = query.trim().trim_start_matches("?-").trim_start_matches('←').trim_end_matches('.').trim();
    if goal.is_empty() || state.states_query() {
        program.to_string()
    } else {
        format!("{}\n\n?- {goal}.\n", program.trim_end())
    }
}

#[component]
pub fn FileBar(StoreProps { store }: &StoreProps) -> Html {
    let picker = use_node_ref();
    let onchange = Callback::from({
        let store = store.clone();
        move |event: Event| {
            let input = event.target_unchecked_into::<HtmlInputElement>();
            open_file(&store, input.files());
            // So that choosing the same file again counts as a change.
            input.set_value("");
        }
    });
    let on_open = Callback::from({
        let picker = picker.clone();
        move |_| picker.cast::<HtmlInputElement>().iter().for_each(|input| input.click())
    });
    let state = store.clone();
    let on_save = Callback::from(move |_| host().download("program.pl", "text/plain", &file_text(&state)));
    html! {
        <div class="strip">
            <h2>{ "Program" }</h2>
            <input type="file" hidden=true ref={picker} {onchange} />
            { button("Open", on_open) }
            { button("Save", on_save) }
            { button("Reset", store.on(Action::Reset)) }
        </div>
    }
}
