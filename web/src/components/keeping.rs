//! Files that outlast the network and the browser's storage.

use wasm_bindgen::prelude::*;
use yew::prelude::*;

use super::scene::Scene;
use super::widgets::{button, hint};
use crate::host::host;
use crate::link;
use crate::state::{Action, Store};

fn notifier(store: &Store) -> JsValue {
    let dispatcher = store.dispatcher();
    Closure::once_into_js(move |text: String| dispatcher.dispatch(Action::Notify(Some(text))))
}

/// Saves the playground as one file, which opens as it stands now.
pub fn on_save_playground(scene: &Scene) -> Callback<MouseEvent> {
    let scene = scene.clone();
    Callback::from(move |_| match link::write(&scene.snapshot()) {
        Some(link) => host().save_playground(&link, notifier(&scene.store)),
        None => scene.store.dispatch(Action::Notify(Some(link::TOO_LARGE.into()))),
    })
}

pub fn view(scene: &Scene) -> Html {
    html! {
        <>
            <h3>{ "The whole playground" }</h3>
            <ul class="formats">
                <li>{ button("HTML", on_save_playground(scene)) }{ "one file with this program, which needs no server or network" }</li>
            </ul>
            { all_work(&scene.store) }
        </>
    }
}

pub fn all_work(store: &Store) -> Html {
    let on_move = |restores: bool| {
        let store = store.clone();
        Callback::from(move |_| host().move_work(restores, notifier(&store)))
    };
    html! {
        <>
            <h3>{ "All your work as a file" }</h3>
            { hint("Drafts and progress are kept only in this browser, and Safari may delete them after seven days without a visit. Save them as a file to keep them safe, or to move them to another computer.") }
            <p>{ button("Save all my work", on_move(false)) }{ " " }{ button("Restore it", on_move(true)) }</p>
        </>
    }
}
