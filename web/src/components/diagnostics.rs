//! The list of errors and warnings, each with its place, its hints and its fix.

use sltnf::Input;
use sltnf::document::{Diagnostic, Fix, Severity};
use sltnf::mark::HELPERS;
use sltnf_protocol::Document;
use yew::prelude::*;

use super::widgets::{hint, prose, reference, some_of};
use crate::fix;
use crate::state::{Action, Dispatch, Store};

/// Moves the cursor to a line and a column of the program.
pub type GoTo = Callback<(u32, u32)>;

/// `fixable` has the document that the diagnostics were found for. Without it, no fix is offered.
pub fn list(diagnostics: &[Diagnostic], fixable: Option<(&Store, &Document)>, go_to: &GoTo) -> Html {
    // What stopped the run comes first.
    let (mut sorted, others): (Vec<_>, Vec<_>) =
        diagnostics.iter().cloned().partition(|found| found.severity == Severity::Error || found.is_limit());
    sorted.extend(others);
    let fixable = fixable.filter(|(store, _)| !store.setup.readonly);
    let (count, fixable, go_to) =
        (sorted.len(), fixable.map(|(store, diagnosed)| (store.clone(), diagnosed.clone())), go_to.clone());
    let entry = move |at: usize| {
        let fix = sorted[at].fix.as_ref().filter(|fix| fix::is_in_reach(fix)).zip(fixable.as_ref());
        item(&sorted[at], fix.map(|(fix, (store, diagnosed))| fix_button(store, fix, diagnosed)), &go_to)
    };
    html! {
        if count > 0 {
            <ul class="diagnostics">{ some_of(count, 10, entry) }</ul>
        }
    }
}

/// It is disabled once the text has changed, since the places of the fix are then no longer valid.
fn fix_button(store: &Store, fix: &Fix, diagnosed: &Document) -> Html {
    let onclick = store.on(Action::Fix(fix.clone(), diagnosed.clone()));
    html! {
        <button type="button" class="fix" disabled={!store.can_apply(fix, diagnosed)} {onclick}>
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
