//! Drafts and preferences in the browser's storage, which may be blocked or full.
//! `docs/embedding.md` defines the format, which must stay readable.

use serde::{Deserialize, Serialize};
use web_sys::Storage;

use crate::host::{to_json, window};
use crate::setup::Document;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Draft {
    version: u32,
    document: Document,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

pub fn get(name: &str) -> Option<String> {
    storage()?.get_item(&format!("sltnf:{name}")).ok()?
}

/// Says whether it was stored.
pub fn put(name: &str, value: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(&format!("sltnf:{name}"), value).is_ok())
}

/// A draft that cannot be read is copied aside, so that the next edit does not destroy it.
pub fn load(slot: &str) -> Result<Option<Document>, String> {
    let Some(text) = get(&format!("draft:{slot}")) else { return Ok(None) };
    match js_sys::JSON::parse(&text).ok().and_then(|value| serde_wasm_bindgen::from_value(value).ok()) {
        Some(Draft { version: VERSION, document }) => Ok(Some(document)),
        _ => {
            put(&format!("unread:{slot}"), &text);
            Err(format!(
                "Your draft is damaged or from a newer release. The browser keeps it as `sltnf:unread:{slot}`."
            ))
        }
    }
}

/// Says whether the document would survive a reload. One that equals the original needs no draft.
pub fn save(slot: &str, document: &Document, original: &Document) -> bool {
    if document == original {
        storage().inspect(|storage| _ = storage.remove_item(&format!("sltnf:draft:{slot}")));
        return true;
    }
    put(&format!("draft:{slot}"), &to_json(&Draft { version: VERSION, document: document.clone() }))
}

/// 64-bit FNV-1a. Drafts are stored under it, so it may never change.
pub fn fingerprint(text: &str) -> String {
    let hash = text
        .bytes()
        .fold(0xCBF2_9CE4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
    format!("{hash:016x}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn fingerprints_are_fixed() {
        assert_eq!(super::fingerprint("a"), "af63dc4c8601ec8c");
    }
}
