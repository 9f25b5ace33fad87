//! What the full page shows: a link, a lesson, a fresh problem or a program of the visitor's own. Each has its own draft.
//!
//! The state of the tab's history entry names the slot that is open. So a reload comes back to that slot, whatever
//! another tab has opened since, and also after Share has put a link in the address. Each choice from the menu adds
//! an entry, so Back and Forward move between slots.

use std::cell::Cell;

use sltnf_protocol::Document;
use wasm_bindgen::JsValue;

use crate::host::{host, window};
use crate::opening::{self, Opening};
use crate::setup::{Setup, Slot};
use crate::storage::catalogue::{self, About};
use crate::{link, storage};

thread_local! {
    /// Counts what has been asked for, since one thing may take longer to come than the next.
    static ASKED: Cell<u32> = const { Cell::new(0) };
}

/// What a visitor's own program starts as: the paper's example.
pub fn example() -> Document {
    let program = r"p(X,Y) :- p(X,Z), e(Z,Y).
p(X,Y) :- e(X,Y), \+ r.
e(a,b).
e(b,c).
r :- s, r.
s :- \+ s.
";
    Document { program: program.into(), query: "p(a,Y)".into(), ..Document::default() }
}

/// The setup for an entry of the menu.
fn entry(slot: &Slot, lesson_file: &str) -> Setup {
    match *slot {
        Slot::Lesson(lesson) => lesson.setup(lesson_file),
        Slot::Topic(topic) => {
            Setup { topic: Some(topic), practice: true, slot: slot.clone(), ..Setup::default() }
        }
        Slot::Own => Setup { document: example(), ..Setup::default() },
        _ => match catalogue::origin(slot).and_then(|origin| link::read(&origin, lesson_file).ok()?) {
            // The link may be that of a frame, but the whole page shows it now.
            Some(setup) => {
                Setup { slot: slot.clone(), embedded: false, panels: Vec::new(), theme: None, ..setup }
            }
            None => Setup::without_origin(slot.clone()),
        },
    }
}

/// Makes a menu entry the one that a reload comes back to.
fn remember(slot: &Slot) {
    storage::save_current(slot);
    set_address(slot, "");
}

/// After an edit, a link that Share has put in the address no longer shows what is there.
pub fn note_edit(setup: &Setup) {
    if !setup.embedded && !matches!(setup.slot, Slot::Link(_)) {
        remember(&setup.slot);
    }
}

fn slot_of_tab() -> Option<Slot> {
    Slot::named(&window().history().ok()?.state().ok()?.as_string()?)
}

/// Whether the current history entry is named only by its slot, and has no link in its address.
pub fn is_at_slot() -> bool {
    slot_of_tab().is_some() && window().location().hash().unwrap_or_default().is_empty()
}

/// Opens what the address asks for, or what a saved file was made for, or else what was open last.
pub fn open(done: impl FnOnce(Opening) + 'static) {
    let (fragment, own) = (window().location().hash().unwrap_or_default(), slot_of_tab());
    let fragment = if fragment.is_empty() && own.is_none() { host().start() } else { fragment };
    let can_open = |slot: &Slot| {
        matches!(slot, Slot::Own | Slot::Lesson(_) | Slot::Topic(_)) || !About::of(slot).is_deleted
    };
    let slot = own.clone().or_else(storage::current).filter(can_open).unwrap_or_default();
    if fragment.is_empty() {
        set_address(&slot, "");
    }
    open_with(done, move |file| match link::read(fragment.trim_start_matches('#'), file) {
        // Share has made this link from the slot, so only the view is taken from it.
        Ok(Some(Setup {
            iteration,
            step,
            compared,
            vary,
            measure,
            stage,
            practice,
            panel,
            entry: selected,
            answers,
            ..
        })) if own.is_some() => Setup {
            iteration,
            step,
            compared,
            vary,
            measure,
            stage,
            practice,
            panel,
            entry: selected,
            answers,
            ..entry(&slot, file)
        },
        Ok(setup) => setup.unwrap_or_else(|| entry(&slot, file)),
        Err(problem) => Setup { problems: vec![problem], ..entry(&slot, file) },
    });
}

/// Opens an entry of the menu.
pub fn choose(slot: Slot, done: impl FnOnce(Opening) + 'static) {
    // `remember` replaces the current entry, so a copy is added first. Back then returns to the original.
    if let (Ok(history), false) = (window().history(), slot_of_tab().as_ref() == Some(&slot)) {
        _ = history.push_state(&JsValue::NULL, "");
    }
    remember(&slot);
    open_with(done, move |file| entry(&slot, file));
}

fn open_with(done: impl FnOnce(Opening) + 'static, setup: impl Fn(&str) -> Setup + 'static) {
    let number = ASKED.get() + 1;
    ASKED.set(number);
    let unless_overtaken = move |opening| {
        if ASKED.get() == number {
            done(opening);
        }
    };
    opening::with_lesson(Box::new(setup), Box::new(unless_overtaken));
}

/// Changes the address without opening it. A reload then opens the `slot`.
pub fn set_address(slot: &Slot, fragment: &str) {
    let address = window().location().href().unwrap_or_default();
    let bare = address.split('#').next().unwrap_or_default();
    let wanted = if fragment.is_empty() { bare.into() } else { format!("{bare}#{fragment}") };
    if let (Ok(history), true) =
        (window().history(), wanted != address || slot_of_tab().as_ref() != Some(slot))
    {
        _ = history.replace_state_with_url(&JsValue::from(slot.to_string()), "", Some(&wanted));
    }
}
