//! The note that the conversation has restarted, with the queries from before.

use yew::prelude::*;

use crate::components::widgets::{button, code, some_of};
use crate::conversation::Restart;
use crate::evaluation::Mode;
use crate::state::{Action, Dispatch, Store};

pub fn view(store: &Store) -> Html {
    let Some((cause, entries)) = store.conversation.earlier.clone() else { return Html::default() };
    let cause = match cause {
        Restart::Edit => "Restarted, because the program has changed.",
        Restart::Settings => "Restarted, because a setting has changed.",
        Restart::Button => "Restarted.",
    };
    let is_reset = store.mode() == Mode::Prolog && entries.iter().any(|entry| entry.effect().is_some());
    let count = entries.len();
    html! {
        <div class="afresh">
            <p role="status">{ cause }{ is_reset.then_some(" The changes that earlier queries made are undone.") }</p>
            <div class="strip">
                <details>
                    <summary>{ "Earlier queries" }</summary>
                    <ul>{ some_of(count, 10, move |at| html! { <li>{ code(&format!("?- {}", entries[at].ask.query)) }</li> }) }</ul>
                </details>
                { button("Ask them again", store.on(Action::RepeatEarlier)) }
            </div>
        </div>
    }
}
