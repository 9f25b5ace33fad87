//! The results of `run_tests`, each with its place, its reason and a button that explains its goal.

use sltnf::document::{Status, TestOutcome, TestResult, Verdict};
use sltnf::grouped;
use sltnf::mark::HELPERS;
use sltnf_protocol::Ending;
use yew::prelude::*;

use super::answers::why_label;
use crate::components::diagnostics::GoTo;
use crate::components::widgets::{code, counted, hint, prose, reference, some_of};
use crate::jobs::Answered;
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Dispatcher, Subject};

/// Why? is offered only if there is a `dispatcher`.
pub fn list(answered: &Shared<Answered>, dispatcher: Option<Dispatcher>, go_to: &GoTo) -> Html {
    let Some(count) = answered.ending.summary.tests.as_ref().map(Vec::len) else { return Html::default() };
    let (answered, go_to) = (answered.clone(), go_to.clone());
    let entry = move |at: usize| {
        let test = &answered.ending.summary.tests.as_deref().unwrap_or_default()[at];
        // The goal starts from the database as it was before `run_tests`.
        let on_why = test.goal.as_ref().zip(dispatcher.as_ref()).map(|(goal, dispatcher)| {
            let dialogue = Some(answered.request.dialogue.clone());
            dispatcher.on(Action::Why(Subject { dialogue, ..Subject::goal(goal) }))
        });
        item(test, on_why, &go_to)
    };
    html! { <ul class="tests" aria-label="Tests">{ some_of(count, 50, entry) }</ul> }
}

/// Says how many tests have failed, if that is why the query has no answer.
pub fn failures(answered: &Answered) -> Option<String> {
    let Ending { summary, status, .. } = &answered.ending;
    let has_failed = *status == Status::Finished && summary.verdict == Verdict::False;
    let tests = summary.tests.as_ref().filter(|_| has_failed)?;
    let failed = tests.iter().filter(|test| test.outcome == TestOutcome::Failed).count();
    (failed > 0).then(|| format!("{} of {} failed", grouped(failed as u64), counted(tests.len(), "test")))
}

fn item(test: &TestResult, on_why: Option<Callback<MouseEvent>>, go_to: &GoTo) -> Html {
    let (name, at) = (format!("{}:{}", test.unit, test.name), (test.place.line, test.place.column));
    let tone = match test.outcome {
        TestOutcome::Passed => "true",
        TestOutcome::Failed => "false",
        _ => "unknown",
    };
    let place =
        (test.place.file != HELPERS).then(|| reference(format!("line {}", at.0), go_to.reform(move |_| at)));
    let why = on_why.map(
        |onclick| html! { <button type="button" aria-label={why_label(&name)} {onclick}>{ "Why?" }</button> },
    );
    html! {
        <li>
            <span class="verdict" data-verdict={tone}>{ test.outcome.name() }</span>
            { code(&name) }{ place }{ why }{ test.reason.as_deref().map(|reason| hint(prose(reason))) }
        </li>
    }
}
