//! Drafts and preferences in the browser's storage, which may be blocked or full.
//! `docs/embedding.md` defines the format, which must stay readable.

use serde::{Deserialize, Serialize};
use sltnf_protocol::Document;
use web_sys::Storage;

use crate::host::{to_json, window};
use crate::lessons::LESSONS;
use crate::setup::{Setup, Slot, Theme};
use crate::shared::Shared;
use crate::state::Opening;

const VERSION: u32 = 1;
const THEME: &str = "sltnf:theme";
const CURRENT: &str = "sltnf:current";

#[derive(Serialize, Deserialize)]
struct Draft {
    version: u32,
    document: Document,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn get(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

/// Says whether it was stored.
fn put(key: &str, value: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, value).is_ok())
}

fn draft_key(slot: &Slot) -> String {
    format!("sltnf:draft:{slot}")
}

/// Reads all that is stored for a setup.
pub fn open(setup: Setup) -> Opening {
    let draft = if setup.readonly { Ok(None) } else { load_draft(&setup.slot) };
    let stored = get(THEME).filter(|_| !setup.embedded);
    let preferred_theme = Theme::ALL.iter().copied().find(|theme| stored.as_deref() == Some(theme.name()));
    Opening { setup: Shared::new(setup), draft, preferred_theme }
}

/// A draft that cannot be read is copied aside, so that the next edit does not destroy it.
fn load_draft(slot: &Slot) -> Result<Option<Document>, String> {
    let Some(text) = get(&draft_key(slot)) else { return Ok(None) };
    match js_sys::JSON::parse(&text).ok().and_then(|value| serde_wasm_bindgen::from_value(value).ok()) {
        Some(Draft { version: VERSION, document }) => Ok(Some(document)),
        _ => {
            let aside = format!("sltnf:unread:{slot}");
            put(&aside, &text);
            Err(format!("Your draft is damaged or from a newer release. The browser keeps it as `{aside}`."))
        }
    }
}

/// Says whether the document would survive a reload. One that equals the setup's needs no draft.
pub fn save_draft(setup: &Setup, document: &Document) -> bool {
    let key = draft_key(&setup.slot);
    if *document != setup.document {
        return put(&key, &to_json(&Draft { version: VERSION, document: document.clone() }));
    }
    if let Some(storage) = storage() {
        _ = storage.remove_item(&key);
    }
    true
}

pub fn save_theme(theme: Theme) {
    put(THEME, theme.name());
}

/// The entry of the menu that was open last.
pub fn current() -> Slot {
    let stored = get(CURRENT);
    let mut lessons = LESSONS.iter().copied().map(Slot::Lesson);
    lessons.find(|slot| stored == Some(slot.to_string())).unwrap_or(Slot::Own)
}

pub fn save_current(slot: &Slot) {
    put(CURRENT, &slot.to_string());
}

/// 64-bit FNV-1a. Drafts are stored under it, so it may never change.
pub fn fingerprint(text: &str) -> String {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    format!("{:016x}", text.bytes().fold(0xCBF2_9CE4_8422_2325, mix))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_fixed() {
        let lesson = crate::lessons::Lesson::named("left-recursion").unwrap();
        let slots =
            [Slot::Own, Slot::Lesson(lesson), Slot::Link(fingerprint("a")), Slot::Element("1".into())];
        let expected = ["own", "lesson:left-recursion", "link:af63dc4c8601ec8c", "element:1"];
        assert_eq!(slots.map(|slot| draft_key(&slot)), expected.map(|name| format!("sltnf:draft:{name}")));
    }
}
