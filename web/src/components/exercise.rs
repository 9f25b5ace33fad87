//! Goals with what is expected of them, marked as the student types.

use serde::Serialize;
use sltnf::document::{Truth, Verdict};
use sltnf::mark::{Difference, Expected, Mark};
use sltnf_protocol::Document;
use yew::prelude::*;

use super::widgets::{button, code, hint, prose, some_of, truth, verdict};
use crate::host::{announce, to_js};
use crate::jobs::{Status, use_job};
use crate::state::{Action, Dispatch, Store, Subject};
use crate::work::Work;

/// The `detail` of the event `sltnf-result`.
#[derive(Serialize)]
struct Outcome<'o> {
    passed: bool,
    goals: &'o [Mark],
    program: &'o str,
}

#[derive(Properties, PartialEq)]
pub struct ExerciseProps {
    pub store: Store,
    #[prop_or_default]
    pub on_passed: Callback<()>,
}

#[component]
pub fn Exercise(ExerciseProps { store, on_passed }: &ExerciseProps) -> Html {
    // The goals may not finish either, if the query did not.
    let job = use_job(store.marking(), !store.conversation.has_held());
    let (exercise, root) = (&store.exercise, use_node_ref());
    let unmarked = || {
        exercise.goals.iter().map(|(goal, expected)| Mark::failed(goal, *expected, String::new())).collect()
    };
    let marks: Vec<Mark> = job.marks.as_ref().map_or_else(unmarked, |marks| marks.to_vec());
    let passed = marks.iter().filter(|mark| mark.passed).count();
    let is_solved = passed == marks.len();
    let (target, on_passed, program) = (root.clone(), on_passed.clone(), store.submitted.program.clone());
    use_effect_with(job.marks.clone(), move |marks| {
        if let Some((target, goals)) = target.get().zip(marks.as_ref()) {
            announce(
                &target,
                "sltnf-result",
                &to_js(&Outcome { passed: is_solved, goals, program: &program }),
            );
            if is_solved {
                on_passed.emit(());
            }
        }
    });
    let status = match job.status {
        Status::Failed(failure) => failure.message().into(),
        Status::Stopped => "The goals are checked once the query has been run.".into(),
        _ if is_solved => "Solved: every goal passes.".into(),
        _ => format!("{passed} of {} goals pass.", marks.len()),
    };
    let solution = Document {
        program: exercise.solution.as_str().into(),
        choose: Default::default(),
        ..store.document.clone()
    };
    let load = button(
        "Use this solution",
        store.on(Action::Replace(
            Work { document: solution, ..store.work() },
            "The solution has replaced your program.".into(),
        )),
    );
    html! {
        <div
            class="exercise" ref={root}
            data-passed={(job.is_fresh() && is_solved).then_some("")} data-pending={(!job.is_fresh()).then_some("")}
            data-stale={(job.marks.is_some() && (job.is_running() || store.is_editing())).then_some("")}
        >
            <p role="status">{ status }</p>
            <ul>
                for mark in &marks {
                    <li class={if mark.passed { "pass" } else { "fail" }}>
                        { code(&mark.goal) }
                        { if mark.expected == Expected::Solution { against_solution(store, mark) } else { against_verdict(store, mark) } }
                    </li>
                }
            </ul>
            if exercise.data_sets.len() > 1 {
                { hint("The query runs with the first of the hidden data sets.") }
            }
            if !exercise.hint.is_empty() {
                <details><summary>{ "Hint" }</summary><p>{ prose(&exercise.hint) }</p></details>
            }
            if !exercise.solution.is_empty() && !exercise.is_secret {
                <details><summary>{ "Solution" }</summary><pre>{ &exercise.solution }</pre>{ load }</details>
            }
        </div>
    }
}

fn against_verdict(store: &Store, mark: &Mark) -> Html {
    let is_settled = matches!(mark.actual, Verdict::True | Verdict::False | Verdict::Undefined);
    html! {
        <>
            { " is " }{ verdict(mark.actual) }
            if mark.passed {
                { ", as it should be" }
            } else {
                { format!(" but should be {} ", mark.expected) }
                { button(if is_settled { "Why?" } else { "What stopped it?" }, store.on(Action::Why(Subject::goal(&mark.goal)))) }
            }
        </>
    }
}

fn against_solution(store: &Store, mark: &Mark) -> Html {
    let data_set = mark.data_set;
    let labelled =
        |label: &'static str, all: &[Difference]| Vec::from_iter(all.iter().map(|one| (label, one.clone())));
    let (all, owned) =
        ([labelled("missing", &mark.missing), labelled("extra", &mark.extra)].concat(), store.clone());
    let (count, missing, goal) = (all.len(), mark.missing.len(), mark.goal.clone());
    let item = move |at: usize| {
        let (label, answer) = &all[at];
        // An extra answer is one that the program gives. A missing one can only be asked as a goal.
        let subject = if at < missing {
            Subject::goal(&answer.goal)
        } else {
            Subject { answer: Some(answer.goal.as_str().into()), ..Subject::goal(&goal) }
        };
        html! {
            <li class={*label}>
                { *label }{ ": " }{ code(&answer.goal) }{ " " }{ (answer.truth != Truth::True).then(|| truth(answer.truth)) }
                { button("Why?", owned.on(Action::Why(Subject { data_set, ..subject }))) }
            </li>
        }
    };
    html! {
        if mark.passed {
            { " has the right answers" }
        } else if count == 0 {
            { if mark.reason.is_empty() { "" } else { ": " } }{ prose(&mark.reason) }
        } else {
            { if store.exercise.data_sets.len() > 1 { format!(" has the wrong answers with data set {}", data_set + 1) } else { " has the wrong answers".into() } }
            <ul>{ some_of(count, 6, item) }</ul>
        }
    }
}
