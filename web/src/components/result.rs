//! The result of the query: its verdict, its output, its answers, and the evaluation that ran.

use std::rc::Rc;

use sltnf::document::{Solution, Stopped};
use sltnf::{Evaluation, grouped};
use yew::prelude::*;

use super::answers::AnswerList;
use super::diagnostics::{self, GoTo};
use super::trouble::raise_limits;
use super::widgets::{DESCRIBED, button, counted, hint, menu, prose, verdict};
use crate::jobs::{Answers, Job, Status};
use crate::setup::Part;
use crate::state::{Action, Dispatch, Store, Subject};

pub fn view(store: &Store, solver: &Job, go_to: &GoTo) -> Html {
    // The answers of the last run stay on show during a short run, but not during a long one.
    let is_current = solver.is_fresh() || solver.is_running() && solver.progress.is_none();
    let solved = solver.answers.as_ref().filter(|_| is_current);
    let checked = solver.checked.as_ref().map(|checked| &checked.diagnostics);
    let found = solved.map(|(_, summary)| &summary.diagnostics).or(checked);
    let document = if solved.is_some() { &solver.solved_document } else { &solver.checked_document };
    let (answers, output) = match (solved, &solver.preview) {
        (Some((answers, summary)), _) => (Some(answers), summary.output.as_deref()),
        (None, Some((answers, output))) => (Some(answers), output.as_deref()),
        (None, None) => (None, None),
    };
    let (shows_result, shows_tools) = (store.setup.shows(Part::Result), store.setup.shows(Part::Tools));
    let listed =
        found.filter(|all| !all.is_empty()).map(|all| diagnostics::list(store, all, document, go_to));
    let is_stopped = solved.is_some_and(|(_, summary)| summary.stopped.is_some());
    html! {
        <div class="result">
            if shows_result || solver.failure().is_some() {
                <div class="headline" role="status">
                    { solved.map_or_else(|| status(solver.status), |(answers, summary)| headline(store, answers, summary)) }
                </div>
            }
            if let Some(progress) = solver.progress.filter(|_| solver.is_running()) {
                <p class="progress">{ progress.to_string() }</p>
            }
            if let Some(output) = output.filter(|_| shows_result) {
                <div class="output">
                    <small>{ "Output" }</small>
                    <pre tabindex="0" role="group" aria-label="Output" data-keys="">{ output }</pre>
                </div>
            }
            // Why a run was stopped must not be hidden under its answers.
            if is_stopped {
                { listed.clone() }
            }
            if let Some(answers) = answers.filter(|answers| shows_result && answers.count() > 0) {
                <AnswerList answers={answers.clone()} on_why={shows_tools.then(|| on_why(store, document.query.clone()))} />
            }
            if !is_stopped {
                { listed }
            }
            if shows_result {
                { evaluation(store, solved.map(|(_, summary)| &**summary)) }
            }
        </div>
    }
}

fn entry(evaluation: Evaluation) -> (Evaluation, String) {
    let description = match evaluation {
        Evaluation::WellFounded => "Logic alone: a cut or other procedural goal is an error.",
        Evaluation::Prolog => "As Prolog does it, loops included.",
        _ => "Well-founded, unless the run needs Prolog's evaluation.",
    };
    (evaluation, format!("{evaluation}{DESCRIBED}{description}"))
}

/// Explains an answer as an answer of the query that was run, even if the query is edited afterwards.
fn on_why(store: &Store, query: Rc<str>) -> Callback<Rc<str>> {
    store.with(move |answer| Action::Why(Subject { goal: query.clone(), answer: Some(answer), data_set: 0 }))
}

/// Why an evaluation ran; empty if there is nothing to say.
fn reason(store: &Store, summary: &Solution) -> String {
    let (evaluation, chosen) = (store.evaluation(), store.submitted.evaluation);
    let is_auto = evaluation == Evaluation::Auto;
    // A lesson says what its reader needs to know of the evaluation that it opens with.
    let is_told = store.setup.lesson.is_some()
        && evaluation == store.setup.document.evaluation.unwrap_or_default()
        && (summary.reason.is_none() || !is_auto);
    let name = if summary.evaluation.is_some() { "Prolog's" } else { "The well-founded" };
    match &summary.reason {
        _ if is_told => String::new(),
        None if summary.stopped == Some(Stopped::Error) => String::new(),
        _ if !is_auto && chosen.is_none() => {
            let setter = if store.comments.program == Some(evaluation) {
                "the comment `% sltnf:`"
            } else {
                "the course"
            };
            format!("{name} evaluation ran, because {setter} sets it.")
        }
        Some(reason) => reason.clone(),
        None if is_auto => {
            format!("{name} evaluation ran, because the query reaches no cut or other procedural goal.")
        }
        None => format!("{name} evaluation ran, because it was chosen."),
    }
}

/// Which evaluation ran and why, and the choice of another.
fn evaluation(store: &Store, summary: Option<&Solution>) -> Html {
    let evaluation = store.evaluation();
    let reason = summary.map(|summary| reason(store, summary)).filter(|reason| !reason.is_empty());
    let overridden = store.comments.program.filter(|&stated| stated != evaluation).map(|stated| {
        let cause =
            if store.submitted.evaluation.is_some() { "was chosen" } else { "is the exercise's evaluation" };
        format!("The comment's `evaluation={stated}` is ignored, because `{evaluation}` {cause}.")
    });
    html! {
        <div class="evaluation">
            if store.setup.shows(Part::Controls) {
                { menu("Evaluation", Evaluation::ALL.iter().copied().map(entry), &evaluation, store.with(Action::Evaluation)) }
            }
            // The sentences are one item of the list, so the menu keeps the focus when their number changes.
            <>{ for reason.iter().chain(&overridden).map(|text| hint(prose(text))) }</>
        </div>
    }
}

/// What is shown while there are no answers.
fn status(status: Status) -> Html {
    match status {
        Status::Failed(failure) => html! { <span class="trouble">{ failure.message() }</span> },
        Status::Stopped => html! { <span>{ "Stopped before it finished. Run starts again." }</span> },
        Status::Running | Status::Fresh => html! { <span class="working">{ "Working…" }</span> },
    }
}

fn headline(store: &Store, answers: &Answers, summary: &Solution) -> Html {
    let (true_count, all) = (answers.true_count, answers.count());
    let offers_prolog = summary.stopped == Some(Stopped::Floundered)
        && summary.evaluation.is_none()
        && store.setup.shows(Part::Controls);
    let counts = match (true_count, all - true_count) {
        (0, 0) => "no answer".into(),
        (0, _) | (_, 0) => counted(all, "answer"),
        (_, undefined) => {
            format!("{} and {} undefined", counted(true_count, "true answer"), grouped(undefined as u64))
        }
    };
    let text = match summary.stopped {
        None => counts,
        Some(Stopped::Error) if all == 0 => "there is an error".into(),
        Some(Stopped::Error) => format!("{counts} before an error"),
        Some(Stopped::Limit) => format!("{counts} before a limit"),
        Some(Stopped::Floundered) if all == 0 => "a negation could not be decided".into(),
        Some(Stopped::Floundered) => format!("{counts}; it floundered, so there may be more"),
    };
    html! {
        <>
            { verdict(summary.verdict) }
            <span class="counts">{ text }</span>
            if summary.stopped == Some(Stopped::Limit) {
                { raise_limits(store) }
            } else if offers_prolog {
                <button type="button" data-offer="prolog" onclick={store.on(Action::Evaluation(Evaluation::Prolog))}>
                    { "Run it as Prolog does" }
                </button>
            } else if summary.stopped.is_none() && all == 0 && store.setup.shows(Part::Tools) {
                { button("Why?", store.on(Action::Why(Subject::default()))) }
            }
        </>
    }
}
