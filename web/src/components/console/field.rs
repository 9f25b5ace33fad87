//! The query field.

use std::rc::Rc;

use sltnf::document::Status;
use yew::prelude::*;

use crate::components::widgets::typed;
use crate::conversation::Reply;
use crate::state::{Action, Dispatch, Store, may_state_query};

#[derive(Properties, PartialEq)]
pub struct FieldProps {
    pub store: Store,
    /// The query that the last run was about.
    pub stated: Option<String>,
}

/// How far back Up has gone, and the text that Down returns to.
#[derive(Default)]
struct Recalling {
    back: usize,
    typed: Rc<str>,
}

#[component]
pub fn Field(FieldProps { store, stated }: &FieldProps) -> Html {
    let (recalling, conversation, text) =
        (use_mut_ref(Recalling::default), &store.conversation, store.field());
    let last = conversation.last();
    let has_more = conversation[last].status() == Some(Status::More) && text.is_empty();
    let placeholder = match stated {
        _ if store.is_asked && has_more => "a query, or ; for more",
        _ if store.is_asked => "the next query",
        Some(stated)
            if store.submitted.query.trim().is_empty() && may_state_query(&store.document.program) =>
        {
            stated
        }
        _ => "a query, such as p(X)",
    };
    let onsubmit = store.with({
        let recalling = recalling.clone();
        move |event: SubmitEvent| {
            event.prevent_default();
            recalling.take();
            Action::Run
        }
    });
    let oninput = store.with({
        let recalling = recalling.clone();
        move |event| {
            recalling.take();
            match &*typed(&event) {
                ";" if has_more => Action::Reply(last, Reply::More(1)),
                query => Action::Query(query.into()),
            }
        }
    });
    let state = store.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let (recall, mut recalling) = (&state.conversation.recall, recalling.borrow_mut());
        let back = match &*event.key() {
            _ if state.setup.readonly || event.is_composing() => return,
            "ArrowUp" if recalling.back < recall.len() => recalling.back + 1,
            "ArrowDown" if recalling.back > 0 => recall.len().min(recalling.back - 1),
            _ => return,
        };
        if std::mem::replace(&mut recalling.back, back) == 0 {
            recalling.typed = state.field();
        }
        event.prevent_default();
        state.dispatch(Action::Query(recall.get(recall.len() - back).unwrap_or(&recalling.typed).clone()));
    };
    html! {
        <form class="query" {onsubmit}>
            <span aria-hidden="true">{ "?-" }</span>
            <input
                aria-label="Query" value={AttrValue::from(text)} placeholder={placeholder.to_owned()} {oninput} {onkeydown}
                spellcheck="false" autocapitalize="off" autocomplete="off" enterkeyhint="go" readonly={store.setup.readonly}
            />
            <button class="run">{ "Run" }</button>
        </form>
    }
}
