//! What a panel shows in place of results that are not coming.

use yew::prelude::*;

use super::widgets::button;
use crate::jobs::{Failure, Status};
use crate::state::{Action, Dispatch, Store};

pub fn failure(failure: Failure) -> Html {
    html! { <p class="trouble">{ failure.message() }</p> }
}

/// `None` while a job runs, and once it has its results.
pub fn interruption(store: &Store, status: Status) -> Option<Html> {
    match status {
        Status::Failed(cause) => Some(failure(cause)),
        Status::Stopped => Some(html! { <p>{ "Stopped. " }{ button("Run", store.on(Action::Run)) }</p> }),
        Status::Running | Status::Fresh => None,
    }
}

/// Nothing, once they are as high as they go.
pub fn raise_limits(store: &Store) -> Html {
    html! {
        if store.can_raise_limits() {
            { button("Raise the limits", store.on(Action::RaiseLimits)) }
        }
    }
}
