//! Runs the entries of the conversation one after another, and stores what a later visit needs to know of them.

use gloo_timers::callback::Timeout;
use sltnf_protocol::Ending;
use yew::prelude::*;

use crate::conversation::Halt;
use crate::jobs::{Job, use_job};
use crate::state::{Action, Store};
use crate::{page, storage};

/// A run that takes longer is noted as unfinished until it ends, since the tab may not survive it.
const LONG_RUN_MS: u32 = 300;

fn has_run_away(ending: &Ending) -> bool {
    ending.summary.diagnostics.iter().any(|found| matches!(&*found.code, "limit-memory" | "limit-steps"))
}

/// The job of the entry that is being run. Its results go to the state.
#[hook]
pub fn use_solver(store: &Store) -> Job {
    let (request, name) = (store.solving(), store.running_name());
    let job = use_job(request.clone().unwrap_or_default(), request.is_some());

    let (dispatcher, finished) = (store.dispatcher(), name.clone());
    let answered = job.answered.clone().filter(|answered| Some(&answered.request) == request.as_ref());
    use_effect_with(answered, move |answered| {
        if let Some((answered, name)) = answered.clone().zip(finished) {
            storage::save_unfinished(&name, has_run_away(&answered.ending));
            dispatcher.dispatch(Action::Answered(answered));
        }
    });

    let dispatcher = store.dispatcher();
    use_effect_with(request.as_ref().map(|request| request.run).zip(job.failure()), move |&failed| {
        if let Some((serial, failure)) = failed {
            dispatcher.dispatch(Action::Halt(serial, Halt::Failed(failure)));
        }
    });

    // The time counts from the check of the program, so the download of the engine is not part of it.
    use_effect_with(name.filter(|_| request.as_ref() == Some(&job.checked_request)), |name| {
        let note = |name: String| Timeout::new(LONG_RUN_MS, move || storage::save_unfinished(&name, true));
        let timeout = name.clone().map(note);
        move || drop(timeout)
    });
    use_stored_conversation(store);
    job
}

#[hook]
fn use_stored_conversation(store: &Store) {
    let now = (store.setup.clone(), store.conversation.asks());
    let (last, document) = (use_mut_ref(|| now.clone()), store.submitted.clone());
    let (earlier, is_stored) = (store.conversation.earlier.clone(), store.is_stored);
    use_effect_with(now, move |now @ (setup, asks)| {
        let before = last.replace(now.clone());
        if before.0 == *setup && before.1 != *asks && !setup.readonly && !is_stored {
            page::note_edit(setup);
            let entries = earlier.iter().flat_map(|(_, entries)| entries.iter());
            let earlier: Vec<_> = entries.map(|entry| entry.ask.clone()).collect();
            storage::save_conversation(setup, &document, asks, &earlier);
        }
    });
}
