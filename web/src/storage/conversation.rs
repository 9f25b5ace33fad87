//! The queries that were asked in a slot, and the runs that did not finish.

use sltnf_protocol::{Ask, Document, fingerprint};

use super::{get, key, put, remove};
use crate::conversation::script;
use crate::setup::{Setup, Slot};

const VERSION: &str = "1";
const UNFINISHED: &str = "sltnf:unfinished";
const MOST_UNFINISHED: usize = 100;

/// The stored queries: as the conversation if they belong to this program, and otherwise as earlier ones.
pub fn load(slot: &Slot, document: &Document) -> (Option<Vec<Ask>>, Vec<Ask>) {
    let text = get(&key("conversation", slot)).unwrap_or_default();
    let stored = text.strip_prefix(&format!("{VERSION} ")).and_then(|rest| rest.split_once('\n'));
    match stored.and_then(|(program, asks)| Some((program, script::read(asks).ok()?))) {
        Some((program, asks)) if program == fingerprint(&document.program) => (Some(asks), Vec::new()),
        other => (None, other.map(|(_, asks)| asks).unwrap_or_default()),
    }
}

/// The setup's own conversation needs no entry, so the queries from before a restart are kept in its place.
pub fn save_conversation(setup: &Setup, document: &Document, asks: &[Ask], earlier: &[Ask]) {
    let key = key("conversation", &setup.slot);
    let (program, asks) = match earlier {
        _ if asks != setup.conversation => (fingerprint(&document.program), asks),
        [] => return remove(&key),
        _ => ("-".into(), earlier),
    };
    put(&key, &format!("{VERSION} {program}\n{}", script::write(asks)));
}

/// The names of the latest runs that have not finished.
pub fn unfinished() -> Vec<String> {
    let stored = get(UNFINISHED).unwrap_or_default();
    stored.strip_prefix(VERSION).unwrap_or_default().split_whitespace().map(String::from).collect()
}

pub fn save_unfinished(name: &str, is_unfinished: bool) {
    let mut names = unfinished();
    if names.iter().any(|other| other == name) != is_unfinished {
        names.retain(|other| other != name);
        names.splice(..0, is_unfinished.then(|| name.into()));
        names.truncate(MOST_UNFINISHED);
        put(UNFINISHED, &format!("{VERSION} {}", names.join(" ")));
    }
}
