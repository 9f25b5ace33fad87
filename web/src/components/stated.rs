//! A query that is typed, pasted or opened with the program takes over from the query field.
//!
//! Only the engine can tell which query a text states: a `?-` may start a declaration, or stand in a comment.

use sltnf_protocol::Stated;
use yew::prelude::*;

use crate::jobs::use_job;
use crate::state::{Action, Store, may_state_query};

/// Asks the engine about the program's own query while the field has another. Says whether the field
/// may be about to change.
#[hook]
pub fn use_stated_query(store: &Store) -> bool {
    let is_needed = !store.submitted.query.trim().is_empty() && may_state_query(&store.submitted.program);
    let request = store.stated_query_request();
    let (job, dispatcher) = (use_job(request.clone(), is_needed), store.dispatcher());
    let is_current = job.is_fresh() && store.document.program == store.submitted.program;
    use_effect_with((job.stated.filter(|_| is_current), request), move |(stated, request)| {
        if let Some(stated) = *stated {
            dispatcher.dispatch(Action::Stated(request.clone(), stated));
        }
    });
    job.is_running() || is_needed && is_current && job.stated == Some(Stated::New)
}
