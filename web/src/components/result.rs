//! The solver's verdict and answers, and the diagnostics.

use sltnf::Input;
use sltnf::document::{Diagnostic, Severity, Stopped};
use yew::prelude::*;

use super::answers::Answers;
use super::app::Scene;
use super::widgets::{button, counted, prose, reference, slot, some_of, tag, verdict};
use crate::jobs::{HELPERS, MOST_EFFORT, Solved};
use crate::shared::Shared;
use crate::state::{Action, Store, on, with};

pub fn raise_button(store: &Store) -> Option<Html> {
    (store.effort < MOST_EFFORT).then(|| button("Raise the limits", on(store, Action::RaiseLimits)))
}

pub const DIED: &str = "The engine stopped unexpectedly, perhaps for lack of memory. Your text is safe, and Run starts a new engine.";

pub fn view(scene: &Scene, go_to: &Callback<(u32, u32)>) -> Html {
    let (store, job) = (&scene.store, &scene.solver);
    // A long run has nothing to do with the answers of the one before.
    let solved = job.solved.as_ref().filter(|_| job.fresh || job.running && job.progress.is_none());
    let status = match (solved, job.progress) {
        (Some(solved), _) => headline(store, solved),
        _ if job.died => tag("span", "trouble", DIED),
        _ if !job.running => tag("span", "", "Stopped before it finished. Run starts again."),
        _ => tag("span", "working", "Working…"),
    };
    let answers =
        solved.filter(|solved| solved.answers.count > 0 && store.setup.shows("result")).map(|solved| {
            let why = store.setup.shows("tools").then(|| with(store, Action::Why));
            html! { <Answers solved={solved.clone()} {why} /> }
        });
    let diagnostics = solved
        .map(|solved| &solved.summary.diagnostics)
        .or(job.checked.as_ref().map(|checked| &checked.diagnostics));
    html! {
        <div class="result">
            if store.setup.shows("result") || job.died {
                <div class="headline" role="status">{ status }</div>
            }
            { slot(job.progress.filter(|_| job.running).map(|progress| tag("p", "progress", progress.to_string()))) }
            { slot(answers) }
            { slot(diagnostics.filter(|all| !all.is_empty()).map(|all| list(all, go_to))) }
        </div>
    }
}

fn headline(store: &Store, solved: &Solved) -> Html {
    let (summary, true_count, all) = (&solved.summary, solved.true_count, solved.answers.count);
    let counts = match (true_count, all - true_count) {
        (0, 0) => "no answer".into(),
        (0, _) | (_, 0) => counted(all, "answer"),
        (_, undefined) => format!(
            "{} and {} undefined",
            counted(true_count, "true answer"),
            sltnf::grouped(undefined as u64)
        ),
    };
    let text = match summary.stopped {
        None => counts,
        Some(Stopped::Error) if all == 0 => "there is an error".into(),
        Some(Stopped::Error) => format!("{counts} before an error"),
        Some(Stopped::Limit) => format!("{counts} before a limit"),
        Some(Stopped::Floundered) if all == 0 => "a negation could not be decided".into(),
        Some(Stopped::Floundered) => format!("{counts}; it floundered, so there may be more"),
    };
    let action = match summary.stopped {
        Some(Stopped::Limit) => raise_button(store),
        None if all == 0 && store.setup.shows("tools") => {
            Some(button("Why?", on(store, Action::Why("".into()))))
        }
        _ => None,
    };
    [verdict(summary.verdict), tag("span", "counts", text)].into_iter().chain(action).collect()
}

pub fn list(diagnostics: &[Diagnostic], go_to: &Callback<(u32, u32)>) -> Html {
    // What stopped the run comes first.
    let is_grave =
        |found: &&Diagnostic| found.severity == Severity::Error || found.code.starts_with("limit-");
    let others = diagnostics.iter().filter(|found| !is_grave(found));
    let sorted: Vec<Diagnostic> = diagnostics.iter().filter(is_grave).chain(others).cloned().collect();
    let (sorted, go_to) = (Shared::new(sorted), go_to.clone());
    tag("ul", "diagnostics", some_of(sorted.len(), 10, move |at| item(&sorted[at], &go_to)))
}

fn item(found: &Diagnostic, go_to: &Callback<(u32, u32)>) -> Html {
    let at = (found.line, found.column);
    let place = match found.file.as_str() {
        Input::QUERY => "in the query".into(),
        HELPERS => format!("in the hidden clauses, line {}", found.line).into(),
        _ => reference(format!("line {}", found.line), go_to.reform(move |_| at)),
    };
    // The page has a button in place of the command line's flags.
    let hints =
        found.hints.iter().filter(|hint| !hint.starts_with("`--")).map(|hint| tag("p", "hint", prose(hint)));
    html! {
        <li class={found.severity.name()}>
            <p>{ tag("strong", "", found.severity.name()) }{ " " }{ place }{ ": " }{ prose(&found.message) }</p>
            { for hints }
        </li>
    }
}
