//! The root's ties to the browser: time, storage, the address, the printer and the keyboard.

use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Timeout;
use sltnf_protocol::Attempt;
use wasm_bindgen::JsCast;
use web_sys::{Element, EventTarget};
use yew::prelude::*;

use super::scene::Scene;
use crate::host::window;
use crate::state::{Action, Store};
use crate::traced::Position;
use crate::{page, storage};

const TYPING_PAUSE_MS: u32 = 200;
/// A longer program is stored at the typing pause, and not at each key.
const QUICK_TO_STORE: usize = 100_000;

/// Stores each change, and submits it at the typing pause.
#[hook]
pub fn use_draft(store: &Store) {
    let (warned, dispatcher) = (use_mut_ref(|| false), store.dispatcher());
    let last = use_mut_ref(|| (store.setup.clone(), store.document.clone()));
    // What waits for the pause is stored at once if the playground is removed first.
    let unsaved = use_mut_ref(|| None::<Box<dyn Fn()>>);
    let waiting = unsaved.clone();
    let flush = move || unsaved.take().into_iter().for_each(|save| save());
    use_effect_with((), {
        let flush = flush.clone();
        move |()| flush
    });
    // Typing the last query again changes no text, but it needs the pause too.
    use_effect_with(((store.setup.clone(), store.document.clone()), store.is_asked), move |(now, _)| {
        let before = last.replace(now.clone());
        let ((setup, document), notifier) = (now.clone(), dispatcher.clone());
        let is_edit = before.0 == setup && before.1 != document && !setup.readonly;
        if is_edit {
            page::note_edit(&setup);
        }
        let save = move || {
            if is_edit && !storage::save_draft(&setup, &document) && !warned.replace(true) {
                let text = "The browser's storage is blocked or full, so your changes will not survive a reload. Save keeps them as a file.";
                notifier.dispatch(Action::Notify(Some(text.into())));
            }
        };
        if before.0 != now.0 {
            flush();
        }
        waiting.replace(Some(Box::new(save)));
        if now.1.program.len() <= QUICK_TO_STORE {
            flush();
        }
        let timeout = Timeout::new(TYPING_PAUSE_MS, move || {
            flush();
            dispatcher.dispatch(Action::Pause);
        });
        move || drop(timeout)
    });
}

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

/// Builds the hand-out only while the page is being printed.
#[hook]
pub fn use_printing(store: &Store, is_page: bool) {
    let dispatcher = store.dispatcher();
    use_effect_with((), move |()| {
        let media = window().match_media("print").ok().flatten().filter(|_| is_page);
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
}

/// An element hears only the keys that are pressed inside it.
#[hook]
pub fn use_shortcuts(scene: &Scene, root: &NodeRef, is_page: bool) {
    let (latest, root) = (use_mut_ref(|| None), root.clone());
    latest.replace(Some(scene.clone()));
    use_effect_with((), move |()| {
        let target: Option<EventTarget> =
            if is_page { Some(window().into()) } else { root.get().map(Into::into) };
        let scene = latest.clone();
        let on_key = move |event: &Event| {
            // The borrow must end first, since dispatching draws the root again.
            let scene: Option<Scene> = scene.borrow().clone();
            if let Some(scene) = scene
                && let Some(action) = event.dyn_ref().and_then(|event| shortcut(&scene, event))
            {
                event.prevent_default();
                scene.store.dispatch(action);
            }
        };
        let options = EventListenerOptions::enable_prevent_default();
        let listener =
            target.map(|target| EventListener::new_with_options(&target, "keydown", options, on_key));
        move || drop((listener, latest.take()))
    });
}

fn shortcut(scene: &Scene, event: &KeyboardEvent) -> Option<Action> {
    let (key, store) = (event.key(), &scene.store);
    if key == "Enter" && (event.ctrl_key() || event.meta_key()) {
        return Some(Action::Run);
    }
    let target = event.composed_path().get(0).dyn_into::<Element>().ok()?;
    let has_own_keys =
        matches!(target.closest("input, select, textarea, .cm-editor, [data-keys]"), Ok(Some(_)));
    if has_own_keys && key != "Escape"
        || event.default_prevented()
        || event.alt_key()
        || event.ctrl_key()
        || event.meta_key()
        || event.shift_key()
    {
        return None;
    }
    match key.as_str() {
        digit @ ("1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9") => {
            scene.drill.as_ref()?.action(Attempt::Choose(usize::from(digit.as_bytes()[0] - b'1')))
        }
        "ArrowLeft" => scene.advance(false),
        "ArrowRight" => scene.advance(true),
        "PageUp" | "PageDown" if store.presenting => scene.advance(key == "PageDown"),
        "Escape" if matches!(target.closest(".cm-editor"), Ok(Some(_))) => None,
        "Escape" if store.position.selected.is_some() => {
            Some(Action::Move(Position { selected: None, ..store.position }))
        }
        "Escape" if store.panel.is_some() => Some(Action::Panel(None)),
        "Escape" if store.presenting => Some(Action::Present(false)),
        _ => None,
    }
}
