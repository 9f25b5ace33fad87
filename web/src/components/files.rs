//! Opening and saving the program as a file.

use sltnf_protocol::{Document, Reply};
use wasm_bindgen::closure::Closure;
use web_sys::{FileList, HtmlInputElement};
use yew::prelude::*;

use super::scene::StoreProps;
use super::widgets::button;
use crate::host::host;
use crate::jobs::Running;
use crate::state::{Action, Dispatch, Store};
use crate::storage::catalogue::About;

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

/// Saves the program with its query, so that the file runs on the command line.
fn save(store: &Store) {
    let Document { program, query, .. } = store.document.clone();
    let name = Some(About::of(&store.setup.slot).name).filter(|name| !name.is_empty());
    let name = format!("{}.pl", name.as_deref().unwrap_or("program").trim_end_matches(".pl"));
    Running::start_detached(&store.saving(), move |reply| match reply {
        Ok(Reply::Exported(text)) => host().download(&name, "text/plain", &text),
        Ok(_) => {}
        // Only the engine knows where a query can stand, but the text must be saved without it too.
        Err(_) => host().download(&name, "text/plain", &format!("{program}\n% The query was: {query}\n")),
    });
}

pub fn file_bar(store: &Store) -> Html {
    html! { <div class="strip"><h2>{ "Program" }</h2><FileButtons store={store.clone()} /></div> }
}

#[component]
pub fn FileButtons(StoreProps { store }: &StoreProps) -> Html {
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
    html! {
        <>
            <input type="file" hidden=true ref={picker} {onchange} />
            { button("Open", on_open) }
            { button("Save", Callback::from(move |_| save(&state))) }
            { button("Reset", store.on(Action::Reset)) }
        </>
    }
}
