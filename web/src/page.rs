//! What the full page shows: a link, a lesson, a fresh problem or the visitor's own program. Each has its own draft.

use std::cell::Cell;

use sltnf_protocol::Document;
use wasm_bindgen::JsValue;

use crate::host::{host, window};
use crate::opening::{self, Opening};
use crate::setup::{Setup, Slot};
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
        _ => Setup { document: example(), ..Setup::default() },
    }
}

/// Makes a menu entry the one that a reload comes back to.
fn remember(slot: &Slot) {
    storage::save_current(slot);
    set_fragment("");
}

/// After an edit, a link that Share has put in the address no longer shows what is there.
pub fn note_edit(setup: &Setup) {
    if !setup.embedded && !matches!(setup.slot, Slot::Link(_)) {
        remember(&setup.slot);
    }
}

/// Opens what the address asks for, or what a saved file was made for, or else what was open last.
pub fn open(done: impl FnOnce(Opening) + 'static) {
    let fragment = window().location().hash().ok().filter(|hash| !hash.is_empty());
    let (fragment, slot) = (fragment.unwrap_or_else(|| host().start()), storage::current());
    open_with(done, move |file| match link::read(fragment.trim_start_matches('#'), file) {
        Ok(setup) => setup.unwrap_or_else(|| entry(&slot, file)),
        Err(problem) => Setup { problems: vec![problem], ..entry(&slot, file) },
    });
}

/// Opens an entry of the menu.
pub fn choose(slot: Slot, done: impl FnOnce(Opening) + 'static) {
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

/// Changes the address without opening it.
pub fn set_fragment(fragment: &str) {
    let address = window().location().href().unwrap_or_default();
    let bare = address.split('#').next().unwrap_or_default();
    let wanted = if fragment.is_empty() { bare.into() } else { format!("{bare}#{fragment}") };
    if let (Ok(history), true) = (window().history(), wanted != address) {
        _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&wanted));
    }
}
