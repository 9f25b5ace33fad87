//! What the full page shows: a link, a lesson or the visitor's own program. Each has its own draft.

use wasm_bindgen::JsValue;

use crate::host::window;
use crate::lessons::Lesson;
use crate::setup::{Setup, Slot};
use crate::{link, storage};

/// The setup for an entry of the menu.
fn entry(slot: &Slot) -> Setup {
    match slot {
        Slot::Lesson(lesson) => lesson.setup(),
        _ => Setup {
            document: Lesson::named("paper-example").map(Lesson::document).unwrap_or_default(),
            ..Setup::default()
        },
    }
}

/// Makes a menu entry the one that a reload comes back to.
pub fn choose(slot: &Slot) -> Setup {
    storage::save_current(slot);
    set_fragment("");
    entry(slot)
}

/// What the address asks for, or else what was open last.
pub fn requested() -> Setup {
    let fragment = window().location().hash().unwrap_or_default();
    let last = || entry(&storage::current());
    match link::read(fragment.trim_start_matches('#')) {
        Ok(setup) => setup.unwrap_or_else(last),
        Err(problem) => Setup { problems: vec![problem], ..last() },
    }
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
