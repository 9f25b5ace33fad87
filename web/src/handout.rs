//! What is printed. The engine lays it out.

use sltnf_protocol::{Printing, Reply, Request, Sitting, Task};

use crate::evaluation::Mode;
use crate::jobs::run_now;
use crate::setup::Part;
use crate::state::{State, View};
use crate::{snippets, storage};

/// The hand-out of what a state shows, as HTML.
pub fn html(state: &State) -> String {
    let (setup, shown) = (&state.setup, state.conversation.shown());
    let subject = match state.view() {
        View::Fixpoint(_) => Task::Fixpoint,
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
        title: setup.lesson.map_or("", |lesson| lesson.title).into(),
        note: state.exercise.task.clone(),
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
