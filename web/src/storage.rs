//! Drafts, progress and preferences in the browser's storage, which may be blocked or full.
//! `docs/embedding.md` defines the format, which must stay readable.

use std::collections::BTreeMap;

use js_sys::{Array, JSON, Object, Reflect};
use serde::Serialize;
use sltnf::generate::Topic;
use sltnf::{Evaluation, Procedure};
use sltnf_protocol::{Ask, Document, fingerprint};
use wasm_bindgen::{JsCast, JsValue};

use crate::conversation::script;
use crate::exercise::Exercise;
use crate::host::{host, to_json};
use crate::lessons::Lesson;
use crate::link;
use crate::opening::{Opening, Visitor};
use crate::setup::{Setup, Slot, Theme};
use crate::shared::Shared;

const VERSION: u32 = 1;
const THEME: &str = "sltnf:theme";
const CURRENT: &str = "sltnf:current";
const WELCOMED: &str = "sltnf:welcomed";
const UNFINISHED: &str = "sltnf:unfinished";
const MOST_UNFINISHED: usize = 100;
/// The value of an entry that is only a flag. It is also the version of that entry.
const YES: &str = "1";

#[derive(Serialize)]
struct Draft<'d> {
    version: u32,
    /// The fields of the document, as the parameters of a link.
    document: BTreeMap<&'static str, &'d str>,
    /// The seed is a text, since some seeds are too large for a number of JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<String>,
    /// Older drafts have the evaluation `auto` even if nobody chose it, so a choice of `auto` is marked.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    chose_auto: bool,
}

fn write_draft(document: &Document, seed: Option<String>) -> String {
    let Document { program, query, method, rule, evaluation, input, choose } = document;
    let choose = choose.to_string();
    let mut document = BTreeMap::from([
        ("program", &**program),
        ("query", query),
        ("method", method.name()),
        ("rule", rule.name()),
        ("input", input),
        ("choose", &choose),
    ]);
    document.extend(evaluation.map(|chosen| ("evaluation", chosen.name())));
    to_json(&Draft { version: VERSION, document, seed, chose_auto: *evaluation == Some(Evaluation::Auto) })
}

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

fn draft_key(slot: &Slot) -> String {
    format!("sltnf:draft:{slot}")
}

fn conversation_key(slot: &Slot) -> String {
    format!("sltnf:conversation:{slot}")
}

fn done_key(lesson: Lesson) -> String {
    format!("sltnf:done:{}", lesson.name)
}

fn practising_key(slot: &Slot) -> String {
    format!("sltnf:practising:{slot}")
}

fn exercise_key(slot: &Slot) -> String {
    format!("sltnf:exercise:{slot}")
}

pub fn progress_key(slot: &Slot, method: Procedure) -> String {
    format!("sltnf:practice:{slot}:{method}")
}

/// Reads all that is stored for a setup.
pub fn open(setup: Setup) -> Opening {
    let draft = if setup.readonly { Ok(None) } else { load_draft(&setup) };
    let theme = get(THEME).filter(|_| !setup.embedded);
    let document = draft.as_ref().ok().and_then(Option::as_ref).unwrap_or(&setup.document);
    let (conversation, earlier) = load_conversation(&setup.slot, document);
    let visitor = Visitor {
        theme: Theme::ALL.iter().copied().find(|one| theme.as_deref() == Some(one.name())),
        is_welcomed: get(WELCOMED).is_some(),
        is_practising: get(&practising_key(&setup.slot)).is_some(),
        authored: get(&exercise_key(&setup.slot))
            .and_then(|text| link::read(&text, "").ok()?)
            .map(|setup| setup.exercise),
        done: Lesson::all().filter(|&lesson| get(&done_key(lesson)).is_some()).collect(),
        conversation,
        earlier,
        unfinished: unfinished(),
        has_small_device: host().is_small_device(),
    };
    Opening { setup: Shared::new(setup), draft, visitor }
}

/// A draft that cannot be read is copied aside, so that the next edit does not destroy it.
fn load_draft(setup: &Setup) -> Result<Option<Document>, String> {
    let slot = &setup.slot;
    let Some(text) = get(&draft_key(slot)) else { return Ok(None) };
    read_draft(&text, setup).map(Some).ok_or_else(|| {
        let aside = format!("sltnf:unread:{slot}");
        put(&aside, &text);
        format!("Your draft is damaged or from a newer release. The browser keeps it as `{aside}`.")
    })
}

fn field(object: &JsValue, name: &str) -> Option<JsValue> {
    Reflect::get(object, &name.into()).ok()
}

/// `original` has the document that the draft is a version of.
fn read_draft(text: &str, original: &Setup) -> Option<Document> {
    let draft = JSON::parse(text)
        .ok()
        .filter(|draft| field(draft, "version").is_some_and(|found| found == VERSION))?;
    let document = field(&draft, "document")
        .filter(|document| field(document, "program").is_some_and(|text| text.is_string()))?;
    let mut setup = Setup::default();
    for entry in Object::entries(document.unchecked_ref()) {
        let entry: Array = entry.unchecked_into();
        setup.set(&entry.get(0).as_string()?, &entry.get(1).as_string()?);
    }
    let chose_auto = original.document.evaluation == Some(Evaluation::Auto)
        || field(&draft, "chose_auto").is_some_and(|flag| flag.is_truthy());
    setup.document.evaluation.take_if(|stored| *stored == Evaluation::Auto && !chose_auto);
    // Older drafts of the lessons and problems on Prolog name only its method. They open in Prolog, as those do.
    if (original.lesson.is_some() || original.topic.is_some()) && setup.document.method == Procedure::Prolog {
        setup.document.evaluation = setup.document.evaluation.or(original.document.evaluation);
    }
    setup.problems.is_empty().then_some(setup.document)
}

/// The seed that was drawn for this visitor.
pub fn seed(slot: &Slot) -> Option<u64> {
    field(&JSON::parse(&get(&draft_key(slot))?).ok()?, "seed")?.as_string()?.parse().ok()
}

/// Says whether the document would survive a reload. A document that equals the setup's needs no draft.
pub fn save_draft(setup: &Setup, document: &Document) -> bool {
    let (key, seed) =
        (draft_key(&setup.slot), setup.seed.filter(|_| setup.keeps_seed).map(|seed| seed.to_string()));
    if *document != setup.document || seed.is_some() {
        return put(&key, &write_draft(document, seed));
    }
    remove(&key);
    true
}

/// The stored queries: as the conversation if they belong to this program, and otherwise as earlier ones.
fn load_conversation(slot: &Slot, document: &Document) -> (Option<Vec<Ask>>, Vec<Ask>) {
    let text = get(&conversation_key(slot)).unwrap_or_default();
    let stored = text.strip_prefix(&format!("{VERSION} ")).and_then(|rest| rest.split_once('\n'));
    match stored.and_then(|(program, asks)| Some((program, script::read(asks).ok()?))) {
        Some((program, asks)) if program == fingerprint(&document.program) => (Some(asks), Vec::new()),
        other => (None, other.map(|(_, asks)| asks).unwrap_or_default()),
    }
}

/// The setup's own conversation needs no entry, so the queries from before a restart are kept in its place.
pub fn save_conversation(setup: &Setup, document: &Document, asks: &[Ask], earlier: &[Ask]) {
    let key = conversation_key(&setup.slot);
    let (program, asks) = match earlier {
        _ if asks != setup.conversation => (fingerprint(&document.program), asks),
        [] => return remove(&key),
        _ => ("-".into(), earlier),
    };
    put(&key, &format!("{VERSION} {program}\n{}", script::write(asks)));
}

/// The names of the latest runs that have not finished.
fn unfinished() -> Vec<String> {
    let stored = get(UNFINISHED).unwrap_or_default();
    stored.strip_prefix(YES).unwrap_or_default().split_whitespace().map(String::from).collect()
}

pub fn save_unfinished(name: &str, is_unfinished: bool) {
    let mut names = unfinished();
    if names.iter().any(|other| other == name) != is_unfinished {
        names.retain(|other| other != name);
        names.splice(..0, is_unfinished.then(|| name.into()));
        names.truncate(MOST_UNFINISHED);
        put(UNFINISHED, &format!("{YES} {}", names.join(" ")));
    }
}

/// Stores an exercise in the form of a link. The setup's own exercise needs no entry.
pub fn save_exercise(setup: &Setup, exercise: &Exercise) {
    let key = exercise_key(&setup.slot);
    if *exercise == setup.exercise {
        remove(&key);
    } else if let Some(text) = link::write(&Setup { exercise: exercise.clone(), ..Setup::default() }) {
        put(&key, &text);
    }
}

pub fn save_theme(theme: Theme) {
    put(THEME, theme.name());
}

pub fn save_welcomed() {
    put(WELCOMED, YES);
}

pub fn save_done(lesson: Lesson) {
    put(&done_key(lesson), YES);
}

pub fn save_practising(slot: &Slot, is_on: bool) {
    if is_on { _ = put(&practising_key(slot), YES) } else { remove(&practising_key(slot)) }
}

/// The progress of Practice, as the worker wrote it; empty if there is none.
pub fn progress(key: &str) -> String {
    get(key).unwrap_or_default()
}

pub fn save_progress(key: &str, progress: &str) {
    put(key, progress);
}

/// The entry of the menu that was open last.
pub fn current() -> Slot {
    let stored = get(CURRENT);
    let mut entries = Lesson::all().map(Slot::Lesson).chain(Topic::ALL.iter().copied().map(Slot::Topic));
    entries.find(|slot| stored == Some(slot.to_string())).unwrap_or(Slot::Own)
}

pub fn save_current(slot: &Slot) {
    put(CURRENT, &slot.to_string());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_fixed() {
        let lesson = Lesson::named("left-recursion").unwrap();
        let slots =
            [Slot::Own, Slot::Lesson(lesson), Slot::Link(fingerprint("a")), Slot::Element("1".into())];
        let expected = ["own", "lesson:left-recursion", "link:af63dc4c8601ec8c", "element:1"];
        assert_eq!(slots.map(|slot| draft_key(&slot)), expected.map(|name| format!("sltnf:draft:{name}")));
        assert_eq!(exercise_key(&Slot::Own), "sltnf:exercise:own");
        let topic = Slot::Topic(Topic::Cut);
        assert_eq!(
            [done_key(lesson), practising_key(&topic), progress_key(&topic, Procedure::Live)],
            ["sltnf:done:left-recursion", "sltnf:practising:topic:cut", "sltnf:practice:topic:cut:live"]
        );
    }
}
