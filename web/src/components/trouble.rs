//! What a panel shows in place of results that are not coming.

use yew::prelude::*;

use super::widgets::button;
use crate::jobs::Failure;
use crate::state::{Action, Dispatch, Store};

pub fn failure(failure: Failure) -> Html {
    html! { <p class="trouble">{ failure.message() }</p> }
}

/// Nothing, once they are as high as they go.
pub fn raise_limits(store: &Store) -> Html {
    html! {
        if store.can_raise_limits() {
            { button("Raise the limits", store.on(Action::RaiseLimits)) }
        }
    }
}
