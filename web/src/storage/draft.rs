//! The present work of a slot: its draft, and the exercise that is being written.

use js_sys::{JSON, Object, Reflect};
use sltnf::{Evaluation, Procedure};
use sltnf_protocol::{Document, fingerprint};
use wasm_bindgen::JsValue;

use super::{get, key, put, remove};
use crate::exercise::Exercise;
use crate::link;
use crate::setup::{Setup, Slot};
use crate::work::{self, Work};

const VERSION: u32 = 1;

fn field(object: &JsValue, name: &str) -> Option<JsValue> {
    Reflect::get(object, &name.into()).ok().filter(|value| !value.is_undefined())
}

fn object<'n>(fields: impl IntoIterator<Item = (&'n str, JsValue)>) -> JsValue {
    let object = Object::new();
    fields.into_iter().for_each(|(name, value)| _ = Reflect::set(&object, &name.into(), &value));
    object.into()
}

fn write(setup: &Setup, work: &Work) -> String {
    let given = work::fields(&work.document)
        .into_iter()
        .filter(|(name, value)| *name != "evaluation" || !value.is_empty());
    let mut draft = vec![
        ("version", VERSION.into()),
        ("document", object(given.map(|(name, value)| (name, value.into())))),
    ];
    // The seed is a text, since some seeds are too large for a number of JSON.
    draft.extend(work.seed.map(|seed| ("seed", seed.to_string().into())));
    // Older drafts have the evaluation `auto` even if nobody chose it, so a choice of `auto` is marked.
    draft.extend(
        (work.document.evaluation == Some(Evaluation::Auto)).then_some(("chose_auto", JsValue::TRUE)),
    );
    if setup.has_original() {
        let mut hashes =
            work::fields(&setup.document).map(|(name, value)| (name, fingerprint(&value).into()));
        // A correction of the program stays on offer until the visitor has taken it.
        if let Some(earlier) =
            hash_before_correction(setup).filter(|_| work.document.program != setup.document.program)
        {
            hashes[0].1 = earlier;
        }
        draft.push(("original", object(hashes)));
    }
    JSON::stringify(&object(draft)).map(String::from).unwrap_or_default()
}

/// The hash of the program that the stored draft started from, if the setup has another one now.
fn hash_before_correction(setup: &Setup) -> Option<JsValue> {
    let text = get(&key("draft", &setup.slot))?;
    read(&text, setup).filter(|(_, is_corrected)| *is_corrected)?;
    field(&field(&JSON::parse(&text).ok()?, "original")?, "program")
}

/// The document of a draft. A field that the visitor has not changed has the value that the `setup` has now. The
/// flag says that both the visitor and the setup have changed the program.
pub fn read(text: &str, setup: &Setup) -> Option<(Document, bool)> {
    let draft = JSON::parse(text)
        .ok()
        .filter(|draft| field(draft, "version").is_some_and(|found| found == VERSION))?;
    let stored = field(&draft, "document").filter(|document| field(document, "program").is_some())?;
    let hashes =
        field(&draft, "original").filter(|_| setup.has_original() && seed_of(&draft) == Work::of(setup).seed);
    let (mut fields, mut is_corrected) = (work::fields(&setup.document), false);
    for (name, value) in &mut fields {
        let own = field(&stored, name).map_or(Some(String::new()), |own| own.as_string())?;
        let hash = hashes.as_ref().and_then(|hashes| field(hashes, name)?.as_string());
        if hash != Some(fingerprint(&own)) {
            is_corrected |=
                *name == "program" && own != *value && hash.is_some_and(|hash| hash != fingerprint(value));
            *value = own;
        }
    }
    let mut document = work::document(&fields)?;
    let chose_auto = setup.document.evaluation == Some(Evaluation::Auto)
        || field(&draft, "chose_auto").is_some_and(|flag| flag.is_truthy());
    document.evaluation.take_if(|stored| *stored == Evaluation::Auto && !chose_auto);
    // Older drafts of the lessons and problems on Prolog name only its method. They open in Prolog, as those do.
    if (setup.lesson.is_some() || setup.topic.is_some()) && document.method == Procedure::Prolog {
        document.evaluation = document.evaluation.or(setup.document.evaluation);
    }
    Some((document, is_corrected))
}

/// As [`read`]. A draft that cannot be read is copied aside, so that the next edit does not destroy it.
pub fn load(setup: &Setup) -> Result<Option<(Document, bool)>, String> {
    let Some(text) = get(&key("draft", &setup.slot)) else { return Ok(None) };
    read(&text, setup).map(Some).ok_or_else(|| {
        put(&key("unread", &setup.slot), &text);
        "Your draft is damaged, or was saved by a newer release. Its text is among the earlier versions in My work."
            .into()
    })
}

pub fn exercise(slot: &Slot) -> Option<Exercise> {
    Some(link::read(&get(&key("exercise", slot))?, "").ok()??.exercise)
}

fn seed_of(draft: &JsValue) -> Option<u64> {
    field(draft, "seed")?.as_string()?.parse().ok()
}

/// The seed that was drawn for this visitor.
pub fn seed(slot: &Slot) -> Option<u64> {
    seed_of(&JSON::parse(&get(&key("draft", slot))?).ok()?)
}

/// A seed that has just been drawn must outlast a reload, with or without an edit.
pub fn save_seed(setup: &Setup) {
    if get(&key("draft", &setup.slot)).is_none() {
        put(&key("draft", &setup.slot), &write(setup, &Work::of(setup)));
    }
}

/// The work as it is stored. What is not stored is as in the setup.
pub fn work(setup: &Setup) -> Work {
    Work {
        document: load(setup).ok().flatten().map_or_else(|| setup.document.clone(), |(document, _)| document),
        exercise: exercise(&setup.slot).unwrap_or_else(|| setup.exercise.clone()),
        seed: seed(&setup.slot),
    }
}

/// Says whether the work would survive a reload. What equals the setup's needs no entry.
pub fn save(setup: &Setup, stored: &Work, work: &Work) -> bool {
    let set = |kind: &str, value: Option<String>| match value {
        Some(value) => put(&key(kind, &setup.slot), &value),
        None => {
            remove(&key(kind, &setup.slot));
            true
        }
    };
    let as_link = || link::write(&Setup { exercise: work.exercise.clone(), ..Setup::default() });
    let has_exercise = work.exercise == stored.exercise
        || set("exercise", (work.exercise != setup.exercise).then(as_link).flatten());
    set("draft", (work.document != setup.document || work.seed.is_some()).then(|| write(setup, work)))
        && has_exercise
}
