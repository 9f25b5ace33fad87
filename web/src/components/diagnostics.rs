//! The list of errors and warnings, each with its place, its hints and its fix.

use sltnf::Input;
use sltnf::document::{Diagnostic, Fix, Severity};
use sltnf::mark::HELPERS;
use sltnf_protocol::Document;
use yew::prelude::*;

use super::widgets::{hint, prose, reference, some_of};
use crate::fix;
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Store};

/// Moves the cursor to a line and a column of the program.
pub type GoTo = Callback<(u32, u32)>;

/// `diagnosed` is the document that the diagnostics were found for.
pub fn list(store: &Store, diagnostics: &[Diagnostic], diagnosed: &Document, go_to: &GoTo) -> Html {
    // What stopped the run comes first.
    let mut sorted = diagnostics.to_vec();
    sorted.sort_by_key(|found| found.severity != Severity::Error && !found.is_limit());
    let (sorted, store, diagnosed, go_to) =
        (Shared::new(sorted), store.clone(), diagnosed.clone(), go_to.clone());
    let count = sorted.len();
    let entry = move |at: usize| {
        let found: &Diagnostic = &sorted[at];
        let fix = found.fix.as_ref().filter(|fix| fix::is_in_reach(fix) && !store.setup.readonly);
        item(found, fix.map(|fix| fix_button(&store, fix, &diagnosed)), &go_to)
    };
    html! { <ul class="diagnostics">{ some_of(count, 10, entry) }</ul> }
}

/// It is disabled once the text has changed, since the places of the fix are then no longer valid.
fn fix_button(store: &Store, fix: &Fix, diagnosed: &Document) -> Html {
    let onclick = store.on(Action::Fix(fix.clone(), diagnosed.clone()));
    html! {
        <button type="button" class="fix" disabled={!store.has_text_of(diagnosed)} {onclick}>
            <span>{ prose(&fix.label) }</span>
        </button>
    }
}

fn item(found: &Diagnostic, fix: Option<Html>, go_to: &GoTo) -> Html {
    let at = (found.line, found.column);
    let place = match found.file.as_str() {
        Input::QUERY => "in the query".into(),
        HELPERS => format!("in the hidden clauses, line {}", found.line).into(),
        _ => reference(format!("line {}", found.line), go_to.reform(move |_| at)),
    };
    html! {
        <li class={found.severity.name()}>
            <p><strong>{ found.severity.name() }</strong>{ " " }{ place }{ ": " }{ prose(&found.message) }</p>
            // The page has a button in place of the command line's flags.
            <>{ for found.hints_without_flag().iter().map(|text| hint(prose(text))) }</>
            { fix }
        </li>
    }
}
