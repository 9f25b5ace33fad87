//! What is printed. The engine lays it out.

use sltnf::mark::{Expected, Goal};
use sltnf_protocol::{Printing, Reply, Request, Sitting, Task};

use crate::evaluation::Mode;
use crate::jobs::run_now;
use crate::setup::{Compared, Part};
use crate::state::{State, View};
use crate::storage::catalogue::About;
use crate::{snippets, storage};

/// The hand-out of what a state shows, as HTML. `is_page` is false for an element.
pub fn html(state: &State, is_page: bool) -> String {
    let (setup, shown) = (&state.setup, state.conversation.shown());
    let subject = match state.view() {
        View::Fixpoint(_) => Task::Fixpoint,
        View::Picture(_) => {
            state.picture.as_ref().map_or(Task::Show, |pictured| Task::Picture(pictured.motif.clone()))
        }
        View::Practice => {
            let progress = storage::progress(&storage::progress_key(&setup.slot, state.submitted.method));
            Task::Practice(Sitting { progress, attempt: None })
        }
        View::Tree | View::Compare(_) => Task::Show,
    };
    let mut request = state.request(subject.clone());
    // In a playground that has not started, it is not known which of the earlier queries had an effect.
    if state.mode() == Mode::Prolog && state.conversation.running().is_some_and(|running| running < shown) {
        request.dialogue.history = state.conversation.asks()[..shown].into();
    }
    let printing = Printing {
        // A query that did not finish last time is not run for a print either.
        subject: (!state.conversation.has_held()).then_some(subject),
        title: title(state),
        note: note(state, is_page && setup.embedded),
        compared: if let Some(Compared::Method(method)) = state.compared { Some(method) } else { None },
        is_flow: setup.embedded,
        shows_program: setup.shows(Part::Editor),
        shows_result: setup.shows(Part::Result) && !state.practising,
        shows_trees: setup.shows_derivation(),
    };
    match run_now(&Request { task: Task::Handout(Box::new(printing)), ..request }) {
        Some(Reply::Exported(html)) => html,
        _ => format!("<pre>{}</pre>", snippets::escaped(&state.document.program)),
    }
}

fn title(state: &State) -> String {
    let About { name, is_deleted, .. } = About::of(&state.setup.slot);
    let usual = || state.setup.lesson.map_or("", |lesson| lesson.title).into();
    Some(name).filter(|name| !name.is_empty() && !is_deleted).unwrap_or_else(usual)
}

fn note(state: &State, is_frame: bool) -> String {
    let mut parts = vec![state.exercise.task.clone()];
    if is_frame {
        parts.push(
            "A frame prints only the part that fits its height. To print everything, press “Open in the playground” first."
                .into(),
        );
    }
    for (goal, expected) in state.exercise.goals.iter().filter(|_| state.setup.lesson.is_none()) {
        let demand = if *expected == Expected::Solution {
            "have the right answers".into()
        } else {
            format!("be {expected}")
        };
        parts.push(format!("{} should {demand}.", Goal::new(goal).text));
    }
    if !state.exercise.forbidden.trim().is_empty() {
        parts.push(format!(
            "Do not use these predicates of the library: {}.",
            state.exercise.forbidden.trim()
        ));
    }
    if state.compared == Some(Compared::All) {
        parts.push("The table of all methods is left out.".into());
    }
    parts.join(" ").trim().into()
}
