//! The root's ties to the address and the printer.

use gloo_events::EventListener;
use web_sys::EventTarget;
use yew::prelude::*;

use crate::host::window;
use crate::state::{Action, Store};
use crate::{handout, page};

/// Opens what the address asks for when it changes.
#[hook]
pub fn use_page(store: &Store, is_page: bool) {
    let dispatcher = store.dispatcher();
    use_effect_with((), move |()| {
        let open = move |_: &Event| {
            let dispatcher = dispatcher.clone();
            page::open(move |opening| dispatcher.dispatch(Action::Open(opening)));
        };
        let listener = is_page.then(|| EventListener::new(&window(), "hashchange", open));
        move || drop(listener)
    });
}

/// The hand-out, which is built only while the page is being printed.
#[hook]
pub fn use_printing(store: &Store) -> Html {
    let dispatcher = store.dispatcher();
    use_effect_with((), move |()| {
        let media = window().match_media("print").ok().flatten();
        let listeners = media.map(|media| {
            let listen = |target: &EventTarget, name: &'static str| {
                let (dispatcher, media) = (dispatcher.clone(), media.clone());
                EventListener::new(target, name, move |_| {
                    dispatcher.dispatch(Action::Printing(
                        name == "beforeprint" || name == "change" && media.matches(),
                    ));
                })
            };
            [listen(&window(), "beforeprint"), listen(&window(), "afterprint"), listen(&media, "change")]
        });
        move || drop(listeners)
    });
    let shown =
        store.printing.then(|| (store.setup.clone(), store.submitted.clone(), store.conversation.shown()));
    let pages = use_memo(shown, |shown| {
        shown.as_ref().map(|_| Html::from_html_unchecked(handout::html(store).into()))
    });
    html! {
        if let Some(pages) = (*pages).clone() {
            <div class="handout">{ pages }</div>
        }
    }
}
