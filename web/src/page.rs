//! What the full page shows: a link, a lesson or the visitor's own program. Each has its own draft.

use wasm_bindgen::JsValue;

use crate::host::window;
use crate::lessons::Lesson;
use crate::setup::Setup;
use crate::{draft, link};

pub const OWN: &str = "own";

/// The setup for an entry of the menu, which is a slot.
pub fn chosen(slot: &str) -> Setup {
    slot.strip_prefix("lesson:").and_then(Lesson::named).map_or_else(
        || {
            let document = Lesson::named("paper-example").map(Lesson::document).unwrap_or_default();
            Setup { document, slot: OWN.into(), ..Setup::default() }
        },
        Lesson::setup,
    )
}

/// Makes a menu entry the one that a reload comes back to.
pub fn choose(slot: &str) -> Setup {
    draft::put("current", slot);
    set_fragment("");
    chosen(slot)
}

/// What the address asks for, or else what was open last.
pub fn requested() -> Setup {
    let fragment = window().location().hash().unwrap_or_default();
    let last = || chosen(&draft::get("current").unwrap_or_default());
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
