//! The root's ties to the address and the printer.

use gloo_events::EventListener;
use web_sys::{Element, EventTarget};
use yew::prelude::*;

use crate::host::window;
use crate::state::{Action, Store};
use crate::{handout, page};

/// Opens what the address asks for when it changes, and after Back and Forward.
#[hook]
pub fn use_page(store: &Store, is_page: bool) {
    let dispatcher = store.dispatcher();
    use_effect_with((), move |()| {
        // A move between two slots fires only `popstate`. Other moves fire both events, and must open only once.
        let listen = |name: &'static str| {
            let dispatcher = dispatcher.clone();
            EventListener::new(&window(), name, move |_| {
                let dispatcher = dispatcher.clone();
                if page::is_at_slot() == (name == "popstate") {
                    page::open(move |opening| dispatcher.dispatch(Action::Open(opening)));
                }
            })
        };
        let listeners = is_page.then(|| ["hashchange", "popstate"].map(listen));
        move || drop(listeners)
    });
}

/// Fills an element with the hand-out for as long as the page is being printed. This goes round Yew, which may put
/// off a redraw until the browser has taken its copy.
#[hook]
pub fn use_printing(store: &Store, is_page: bool) -> NodeRef {
    let (place, latest) = (use_node_ref(), use_mut_ref(|| None));
    latest.replace(Some(store.clone()));
    use_effect_with(place.clone(), move |place| {
        let listeners = window().match_media("print").ok().flatten().map(|media| {
            let listen = |target: &EventTarget, name: &'static str| {
                let (place, latest, media) = (place.clone(), latest.clone(), media.clone());
                EventListener::new(target, name, move |_| {
                    let is_printing = name == "beforeprint" || name == "change" && media.matches();
                    let place =
                        place.cast::<Element>().filter(|place| place.has_child_nodes() != is_printing);
                    let store: Option<Store> = latest.borrow().clone().filter(|_| is_printing);
                    place.inspect(|place| {
                        place.set_inner_html(
                            &store.map(|store| handout::html(&store, is_page)).unwrap_or_default(),
                        );
                    });
                })
            };
            [listen(&window(), "beforeprint"), listen(&window(), "afterprint"), listen(&media, "change")]
        });
        move || drop((listeners, latest.take()))
    });
    place
}
