//! From the markup of an `<sltnf-playground>`, as `web/js/markup.ts` reads it, to a setup.

use serde::Deserialize;

use crate::setup::{Setup, Slot};
use crate::storage::fingerprint;

#[derive(Deserialize)]
pub struct Markup {
    /// The attributes, with `program` and `helpers`.
    settings: Vec<(String, String)>,
    /// Each goal, and what is expected of it.
    goals: Vec<(String, String)>,
    hint: String,
    solution: String,
    /// Tells the element from all others of its origin.
    identity: String,
    problems: Vec<String>,
}

pub fn setup(markup: Markup, file: Option<Vec<u8>>) -> Setup {
    let slot = Slot::Element(fingerprint(&markup.identity));
    let mut setup = Setup { embedded: true, slot, problems: markup.problems, ..Setup::default() };
    markup.settings.iter().for_each(|(name, value)| setup.set(name, value));
    match file.as_deref().map(sltnf::decode) {
        Some(Ok(text)) => setup.set("program", &text),
        Some(Err(error)) => setup.problems.push(format!("The file in `src` cannot be read: {error}.")),
        None => {}
    }
    markup.goals.iter().for_each(|(goal, expected)| setup.expect(goal, expected));
    if let Some(exercise) = &mut setup.exercise {
        (exercise.hint, exercise.solution) = (markup.hint, markup.solution);
    }
    setup
}
