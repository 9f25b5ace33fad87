//! The slots in which the visitor has worked: their names, and where they came from.

use super::{draft, get, key, keys_of, parse_key, put, remove};
use crate::host::{host, now};
use crate::link;
use crate::setup::{Setup, Slot};
use crate::work::Work;

/// The characters of a program that help to recognise it.
const OPENING_LENGTH: usize = 60;

/// What is known about a slot, beside its work.
#[derive(Clone, Default, PartialEq)]
pub struct About {
    /// When it was last edited, in seconds since 1970. It is 0 if that is not known.
    pub time: u64,
    /// The name that the visitor has given it, or nothing.
    pub name: String,
    /// The start of its program.
    pub opening: String,
    /// The title of the course page that it was edited in, or nothing.
    pub page: String,
    /// The `id` of the last snippet that was copied from it, or nothing.
    pub snippet: String,
    /// Its work is still stored, but the slot opens without it.
    pub is_deleted: bool,
}

impl About {
    pub fn of(slot: &Slot) -> Self {
        let mut about = Self::default();
        for (name, value) in link::split(&get(&key("about", slot)).unwrap_or_default()).unwrap_or_default() {
            match &*name {
                "time" => about.time = value.parse().unwrap_or(0),
                "name" => about.name = value,
                "opening" => about.opening = value,
                "page" => about.page = value,
                "snippet" => about.snippet = value,
                "deleted" => about.is_deleted = true,
                _ => {}
            }
        }
        about
    }

    pub fn save(&self, slot: &Slot) {
        let fields = [
            ("version", "1".into()),
            ("time", self.time.to_string()),
            ("name", self.name.clone()),
            ("opening", self.opening.clone()),
            ("page", self.page.clone()),
            ("snippet", self.snippet.clone()),
            ("deleted", if self.is_deleted { "1" } else { "" }.into()),
        ];
        put(&key("about", slot), &link::joined(&fields));
    }

    pub(super) fn note_edit(&mut self, work: &Work) {
        // New work in a deleted slot is not the program that had the name.
        if std::mem::take(&mut self.is_deleted) {
            self.name.clear();
        }
        (self.time, self.opening) = (now(), opening(work));
    }

    /// Its name, or else what kind of slot it is.
    pub fn title(&self, slot: &Slot) -> String {
        match slot {
            _ if !self.name.is_empty() => self.name.clone(),
            Slot::Own => "My program".into(),
            Slot::Program(_) => "Unnamed program".into(),
            Slot::Lesson(lesson) => format!("Lesson: {}", lesson.title),
            Slot::Topic(topic) => format!("Problem: {}", topic.title()),
            Slot::Link(_) => "From a link".into(),
            Slot::Element(_) if !self.page.is_empty() => format!("From “{}”", self.page),
            Slot::Element(_) => "From a course page".into(),
        }
    }
}

fn opening(work: &Work) -> String {
    // The files of one course often start with the same comment.
    let lines = work.document.program.lines().filter(|line| !line.trim_start().starts_with('%'));
    let words = lines.flat_map(str::split_whitespace);
    words.flat_map(|word| word.chars().chain([' '])).take(OPENING_LENGTH).collect()
}

/// The work of a slot that need not be open.
pub fn work(slot: &Slot) -> Work {
    draft::work(&Setup::without_origin(slot.clone()))
}

/// Every slot that has work, the one that was edited last first.
pub fn entries() -> Vec<(Slot, About)> {
    let mut entries: Vec<(Slot, About)> = Vec::new();
    for key in host().storage().keys() {
        let Some(("about" | "draft" | "exercise" | "unread", slot)) = parse_key(&key) else { continue };
        if entries.iter().all(|(other, _)| *other != slot) {
            let mut about = About::of(&slot);
            // Earlier releases have stored only the draft.
            if about.time == 0 {
                about.opening = opening(&work(&slot));
            }
            entries.insert(entries.partition_point(|(_, other)| other.time > about.time), (slot, about));
        }
    }
    entries
}

/// The link that a slot's work started from, if it is known.
pub fn origin(slot: &Slot) -> Option<String> {
    get(&key("origin", slot))
}

/// A link or an element can be opened from the list only if its setup is stored too.
pub fn save_origin(setup: &Setup) {
    let origin = match &setup.slot {
        Slot::Link(_) | Slot::Element(_) if !setup.origin.is_empty() => Some(setup.origin.to_string()),
        Slot::Element(_) if setup.has_original() => link::write(setup),
        _ => None,
    };
    origin.inspect(|origin| _ = put(&key("origin", &setup.slot), origin));
}

/// Makes a new program of the visitor's own. A copy of another slot keeps that slot's hidden clauses and exercise.
pub fn add(name: String, work: &Work, source: Option<&Slot>) -> Slot {
    let slot = Slot::Program(format!("{:x}{:x}", now(), (js_sys::Math::random() * 1e9) as u32));
    source.and_then(origin).inspect(|origin| _ = put(&key("origin", &slot), origin));
    draft::save(&Setup::without_origin(slot.clone()), &Work::default(), &Work { seed: None, ..work.clone() });
    let mut about = About { name, ..About::default() };
    about.note_edit(work);
    about.save(&slot);
    slot
}

pub fn note_snippet(setup: &Setup, id: &str) {
    save_origin(setup);
    About { snippet: id.into(), ..About::of(&setup.slot) }.save(&setup.slot);
}

/// Removes all that is stored for a slot. This alone cannot be undone.
pub fn erase(slot: &Slot) {
    keys_of(slot)
        .iter()
        .chain(&["replaced:draft", "replaced:exercise"].map(|kind| key(kind, slot)))
        .for_each(|key| remove(key));
}
