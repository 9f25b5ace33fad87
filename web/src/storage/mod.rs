//! What the browser stores, in a storage that may be blocked or full. `docs/embedding.md` defines the formats, which
//! must stay readable.
//!
//! | file | job |
//! |---|---|
//! | `draft` | the present work of a slot |
//! | `versions`, `loss` | its earlier versions, and when one is kept |
//! | `catalogue` | the slots that have work, with their names |
//! | `conversation` | the queries that were asked, and those that did not finish |
//!
//! Invariant: [`save`] is the only writer of work, and it keeps a version before it overwrites any text.

pub mod catalogue;
mod conversation;
mod draft;
mod loss;
pub mod versions;

use sltnf::Procedure;

use self::catalogue::About;
pub use self::conversation::{save_conversation, save_unfinished};
pub use self::draft::{save_seed, seed};
pub use self::loss::Typing;
use crate::exercise::Exercise;
use crate::host::{host, window};
use crate::lessons::Lesson;
use crate::opening::{Opening, Visitor};
use crate::setup::{Setup, Slot, Theme};
use crate::shared::Shared;
use crate::work::Work;

const THEME: &str = "sltnf:theme";
const CURRENT: &str = "sltnf:current";
const WELCOMED: &str = "sltnf:welcomed";
/// The value of an entry that is only a flag. It is also the version of that entry.
const YES: &str = "1";

fn get(key: &str) -> Option<String> {
    host().storage().get(key)
}

/// Says whether the value will still be stored after the tab is closed.
fn put(key: &str, value: &str) -> bool {
    host().storage().put(key, value)
}

fn remove(key: &str) {
    host().storage().remove(key);
}

/// The key of the entry of one kind for a slot.
fn key(kind: &str, slot: &Slot) -> String {
    format!("sltnf:{kind}:{slot}")
}

/// The kind and the slot of a key, if it belongs to a slot.
pub fn parse_key(key: &str) -> Option<(&str, Slot)> {
    let (kind, rest) = key.strip_prefix("sltnf:")?.split_once(':')?;
    // The key of Practice ends with a method.
    Some((kind, Slot::named(if kind == "practice" { rest.rsplit_once(':')?.0 } else { rest })?))
}

fn keys_of(slot: &Slot) -> Vec<String> {
    let mut keys = host().storage().keys();
    keys.retain(|key| parse_key(key).is_some_and(|(_, own)| own == *slot));
    keys
}

fn done_key(lesson: Lesson) -> String {
    format!("sltnf:done:{}", lesson.name)
}

pub fn progress_key(slot: &Slot, method: Procedure) -> String {
    format!("sltnf:practice:{slot}:{method}")
}

/// Reads all that is stored for a setup.
pub fn open(setup: Shared<Setup>) -> Opening {
    let is_hidden = setup.readonly || About::of(&setup.slot).is_deleted;
    let found = if is_hidden { Ok(None) } else { draft::load(&setup) };
    let is_corrected = matches!(found, Ok(Some((_, true))));
    let (draft, theme) = (found.map(|found| Some(found?.0)), get(THEME).filter(|_| !setup.embedded));
    let document = draft.as_ref().ok().and_then(Option::as_ref).unwrap_or(&setup.document);
    let (conversation, earlier) = conversation::load(&setup.slot, document);
    let visitor = Visitor {
        theme: Theme::ALL.iter().copied().find(|one| theme.as_deref() == Some(one.name())),
        is_welcomed: get(WELCOMED).is_some(),
        is_practising: get(&key("practising", &setup.slot)).is_some(),
        authored: draft::exercise(&setup.slot).filter(|_| !is_hidden),
        is_corrected,
        done: done(),
        conversation,
        earlier,
        unfinished: conversation::unfinished(),
        has_small_device: host().is_small_device(),
    };
    Opening { setup, draft, visitor }
}

/// Stores the change from `base` to `work`. Says whether it would survive a reload.
pub fn save(setup: &Setup, base: &Work, work: &Work, typing: &mut Typing) -> bool {
    let (slot, mut about, stored) = (&setup.slot, About::of(&setup.slot), draft::work(setup));
    let next = if about.is_deleted { work.clone() } else { work.merged(base, &stored) };
    let lost = typing.lost(&stored, &next).filter(|lost| *lost != Work::of(setup));
    let is_due = || {
        stored != Work::of(setup)
            && stored.document.program != next.document.program
            && versions::is_due(slot)
    };
    if let Some(version) = lost.as_ref().or_else(|| is_due().then_some(&stored)) {
        // The setup's own exercise is not the visitor's work, and its author may correct it.
        let exercise =
            if version.exercise == setup.exercise { Exercise::default() } else { version.exercise.clone() };
        versions::keep(slot, &Work { exercise, ..version.clone() }, about.time);
    }
    if about.time == 0 {
        catalogue::save_origin(setup);
    }
    let is_saved = draft::save(setup, &stored, &next);
    if setup.embedded {
        about.page = window().document().map(|document| document.title()).unwrap_or_default();
    }
    about.note_edit(&next);
    about.save(slot);
    is_saved
}

/// Gives the value to store for an entry of a file of work, and keeps as versions what that replaces.
pub fn restored(key: &str, value: String) -> String {
    match parse_key(key) {
        Some(("versions", slot)) => return versions::joined(&slot, &value),
        Some(("draft" | "exercise", slot)) if get(key).is_some_and(|own| own != value) => {
            versions::keep(&slot, &draft::work(&Setup::without_origin(slot.clone())), About::of(&slot).time);
        }
        _ => {}
    }
    value
}

/// The slot of an element. Its entries are moved there from the slot that an earlier release gave it. If both
/// have entries, the `former` one is used, since nothing may be overwritten.
pub fn adopt(slot: Slot, former: Slot) -> Slot {
    let keys = if slot == former { Vec::new() } else { keys_of(&former) };
    if !keys.is_empty() && !keys_of(&slot).is_empty() {
        return former;
    }
    for key in keys {
        if get(&key).is_some_and(|value| put(&key.replace(&former.to_string(), &slot.to_string()), &value)) {
            remove(&key);
        }
    }
    slot
}

pub fn save_theme(theme: Theme) {
    put(THEME, theme.name());
}

pub fn save_welcomed() {
    put(WELCOMED, YES);
}

pub fn done() -> Vec<Lesson> {
    Lesson::all().filter(|&lesson| get(&done_key(lesson)).is_some()).collect()
}

pub fn save_done(lesson: Lesson) {
    put(&done_key(lesson), YES);
}

pub fn save_practising(slot: &Slot, is_on: bool) {
    if is_on { _ = put(&key("practising", slot), YES) } else { remove(&key("practising", slot)) }
}

/// The progress of Practice, as the worker wrote it; empty if there is none.
pub fn progress(key: &str) -> String {
    get(key).unwrap_or_default()
}

pub fn save_progress(key: &str, progress: &str) {
    put(key, progress);
}

/// The entry of the menu that was open last, in any tab.
pub fn current() -> Option<Slot> {
    Slot::named(&get(CURRENT)?)
}

pub fn save_current(slot: &Slot) {
    put(CURRENT, &slot.to_string());
}

#[cfg(test)]
mod tests {
    use sltnf::generate::Topic;
    use sltnf_protocol::fingerprint;

    use super::*;

    #[test]
    fn keys_are_fixed() {
        let lesson = Lesson::named("left-recursion").unwrap();
        let slots =
            [Slot::Own, Slot::Lesson(lesson), Slot::Link(fingerprint("a")), Slot::Element("1".into())];
        let expected = ["own", "lesson:left-recursion", "link:af63dc4c8601ec8c", "element:1"];
        for (slot, name) in slots.into_iter().zip(expected) {
            assert_eq!(key("draft", &slot), format!("sltnf:draft:{name}"));
            assert_eq!(parse_key(&progress_key(&slot, Procedure::Live)), Some(("practice", slot)));
        }
        assert_eq!(key("exercise", &Slot::Program("1".into())), "sltnf:exercise:own:1");
        let topic = Slot::Topic(Topic::Cut);
        assert_eq!(
            [done_key(lesson), key("practising", &topic), progress_key(&topic, Procedure::Live)],
            ["sltnf:done:left-recursion", "sltnf:practising:topic:cut", "sltnf:practice:topic:cut:live"]
        );
    }
}
