//! The clauses of the dynamic predicates, with what the last query has done to them.

use sltnf::grouped;
use sltnf_protocol::{Change, Dynamic};
use yew::prelude::*;

use super::widgets::{code, counted, hint, prose, some_of};
use crate::conversation::Conversation;
use crate::jobs::Answered;
use crate::shared::Shared;

pub fn view(conversation: &Conversation) -> Html {
    let Some(latest) = conversation.latest().filter(|latest| !latest.ending.database.is_empty()).cloned()
    else {
        return hint(prose(
            "No predicate is dynamic yet. Clauses that a query adds with `assertz` are listed here.",
        ));
    };
    let when = match conversation.asked().is_empty() {
        true => "This is the database as the program defines it. A query can change it when you press Run or Enter.".into(),
        false => format!("This is the database after the query `{}`.", latest.ask.query.replace('`', "'").trim_end_matches('.')),
    };
    html! {
        <>
            { hint(prose(&when)) }
            <ul class="database">{ some_of(latest.ending.database.len(), 30, move |at| predicate(&latest, at)) }</ul>
        </>
    }
}

fn predicate(latest: &Shared<Answered>, index: usize) -> Html {
    let Dynamic { indicator, count, clauses } = &latest.ending.database[index];
    let listed = clauses.iter().filter(|(change, _)| *change != Change::Removed).count();
    let owned = latest.clone();
    let clause = move |at: usize| {
        let (change, text) = &owned.ending.database[index].clauses[at];
        let text = code(&format!("{text}."));
        match change {
            Change::Kept => html! { <li>{ text }</li> },
            Change::Added => html! { <li class="success"><ins>{ text }</ins><small>{ "added" }</small></li> },
            Change::Removed => {
                html! { <li class="failure"><del>{ text }</del><small>{ "removed" }</small></li> }
            }
        }
    };
    html! {
        <li class="dynamic">
            <h3>{ code(indicator) }{ " " }<small>{ counted(*count as usize, "clause") }</small></h3>
            <ul>{ some_of(clauses.len(), 20, clause) }</ul>
            if listed < *count as usize {
                { hint(format!("Only the first {} are listed.", grouped(listed as u64))) }
            }
        </li>
    }
}
