//! Keeps the state and the browser's storage in step, in both directions.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::Reflect;
use yew::prelude::*;

use crate::host::{host, window};
use crate::setup::{Setup, Slot};
use crate::shared::Shared;
use crate::state::{Action, Dispatcher, Offer, Store};
use crate::storage::catalogue::About;
use crate::storage::{self, Typing};
use crate::work::Work;
use crate::{opening, page};

const TYPING_PAUSE_MS: u32 = 200;
/// A longer program is stored at the typing pause, and not at each key.
const QUICK_TO_STORE: usize = 100_000;

const NOT_STORED: &str = "The browser's storage is blocked or full, so your changes will be lost when the page is reloaded. Press Save to keep them in a file.";
const TEMPORARY: &str = "This playground is in a frame from another site, so this browser forgets your changes when it is closed. Press Save to keep them in a file.";

struct Saver {
    dispatcher: Dispatcher,
    setup: Shared<Setup>,
    /// The work as this tab last read it.
    read: Shared<Work>,
    /// The work as this tab last read or wrote it.
    base: Work,
    /// The work that waits for the typing pause.
    unsaved: Option<Work>,
    typing: Typing,
    has_warned: bool,
}

/// Stores what waits. The borrow ends before anything is dispatched, since that may draw the root again.
fn flush(saver: &RefCell<Saver>) {
    let mut held = saver.borrow_mut();
    let Saver { dispatcher, setup, base, unsaved, typing, has_warned, .. } = &mut *held;
    let Some(work) = unsaved.take() else { return };
    page::note_edit(setup);
    let is_saved = storage::save(setup, base, &work, typing);
    let warning =
        if is_saved { host().storage().is_temporary().then_some(TEMPORARY) } else { Some(NOT_STORED) };
    let (warning, dispatcher) =
        (warning.filter(|_| !std::mem::replace(has_warned, true)), dispatcher.clone());
    *base = work;
    drop(held);
    warning.inspect(|&text| dispatcher.dispatch(Action::Notify(Some(text.into()))));
}

/// Stores each change, submits it at the typing pause, and follows what other tabs store.
#[hook]
pub fn use_saving(store: &Store) {
    let saver = use_mut_ref(|| Saver {
        dispatcher: store.dispatcher(),
        setup: store.setup.clone(),
        read: store.read.clone(),
        base: store.work(),
        unsaved: None,
        typing: Typing::default(),
        has_warned: false,
    });
    use_other_tabs(&saver);
    let (dispatcher, is_stored) = (store.dispatcher(), store.is_stored);
    // Typing the last query again changes no text, but it needs the pause too.
    let changes = (store.setup.clone(), store.read.clone(), store.work(), store.is_asked);
    use_effect_with(changes, move |(setup, read, work, _)| {
        if saver.borrow().setup != *setup {
            flush(&saver);
        }
        let mut held = saver.borrow_mut();
        if held.read != *read {
            held.base = Work::clone(read);
        }
        (held.setup, held.read) = (setup.clone(), read.clone());
        held.unsaved = Some(work.clone()).filter(|work| *work != held.base && !is_stored && !setup.readonly);
        drop(held);
        if work.document.program.len() <= QUICK_TO_STORE {
            flush(&saver);
        }
        let timeout = Timeout::new(TYPING_PAUSE_MS, move || {
            flush(&saver);
            dispatcher.dispatch(Action::Pause);
        });
        move || drop(timeout)
    });
}

/// What waits for the pause is stored at once if another tab writes, or the playground goes away.
#[hook]
fn use_other_tabs(saver: &Rc<RefCell<Saver>>) {
    let saver = saver.clone();
    use_effect_with((), move |()| {
        let listen = |name: &'static str| {
            let saver = saver.clone();
            EventListener::new(&window(), name, move |event| {
                flush(&saver);
                let field = |name: &str| Reflect::get(event, &name.into()).unwrap_or_default();
                // A page that comes back from the browser's cache has missed all changes.
                if name == "storage" || name == "pageshow" && field("persisted").is_truthy() {
                    let (dispatcher, setup) =
                        (saver.borrow().dispatcher.clone(), saver.borrow().setup.clone());
                    hear(&dispatcher, setup, field("key").as_string());
                }
            })
        };
        let listeners = ["storage", "pageshow", "pagehide"].map(listen);
        move || {
            drop(listeners);
            flush(&saver);
        }
    });
}

/// Reacts to a change of the entry with this key. Without a key, any entry may have changed.
fn hear(dispatcher: &Dispatcher, setup: Shared<Setup>, key: Option<String>) {
    if key.as_ref().is_none_or(|key| key.starts_with("sltnf:done:") || key.starts_with("sltnf:about:")) {
        dispatcher.dispatch(Action::Listed(storage::done()));
    }
    let is_own = |key: &String| storage::parse_key(key).is_some_and(|(_, slot)| slot == setup.slot);
    if key.as_ref().is_none_or(is_own) && !setup.readonly {
        follow(dispatcher, setup);
    }
}

/// Shows what is stored for the slot that is open.
pub fn follow(dispatcher: &Dispatcher, setup: Shared<Setup>) {
    let (slot, about) = (setup.slot.clone(), About::of(&setup.slot));
    let deletion = Action::Offer(deletion_text(&slot), Offer::Undelete(slot.clone(), true));
    // Any other slot is shown as it began, but a program of the visitor's own is nothing without its work.
    if about.is_deleted && matches!(slot, Slot::Program(_)) {
        let dispatcher = dispatcher.clone();
        return page::choose(Slot::Own, move |opening| {
            [Action::Open(opening), deletion].into_iter().for_each(|action| dispatcher.dispatch(action));
        });
    } else if about.is_deleted {
        dispatcher.dispatch(deletion);
    }
    let seed = storage::seed(&setup.slot).filter(|&seed| setup.keeps_seed && Some(seed) != setup.seed);
    if seed.is_none() {
        let opening = storage::open(setup);
        if opening.draft.is_ok() {
            dispatcher.dispatch(Action::Follow(opening));
        }
        return;
    }
    let dispatcher = dispatcher.clone();
    opening::open(setup.with_seed(seed), Box::new(move |opening| dispatcher.dispatch(Action::Open(opening))));
}

pub fn deletion_text(slot: &Slot) -> String {
    format!("“{}” was deleted. You can restore it from My work.", About::of(slot).title(slot))
}
