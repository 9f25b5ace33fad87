//! Goals with what is expected of them, marked as the student types.

use serde::Serialize;
use sltnf::document::{Truth, Verdict};
use sltnf::mark::{Difference, Expected, Goal, MOST_LISTED, Mark, Skipped};
use sltnf_protocol::Document;
use yew::prelude::*;

use super::widgets::{button, code, counted, hint, prose, some_of, truth, verdict};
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
    skipped: &'o [Skipped],
    /// These two are `null` if no goal has points.
    max_points: Option<u64>,
    points: Option<u64>,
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
    let unmarked =
        |(goal, expected): &(String, Expected)| Mark::failed(Goal::new(goal).text, *expected, String::new());
    let marks: Vec<Mark> = match &job.marks {
        Some(marks) => marks.goals.clone(),
        None => exercise.goals.iter().map(unmarked).collect(),
    };
    let has_goals = !exercise.goals.is_empty();
    let is_solved = has_goals && job.marks.as_ref().is_some_and(|marks| marks.is_solved());
    let (target, on_passed, program) = (root.clone(), on_passed.clone(), store.submitted.program.clone());
    use_effect_with(job.marks.clone(), move |marks| {
        if let Some((target, marks)) = target.get().zip(marks.as_ref()).filter(|_| has_goals) {
            let outcome = Outcome {
                passed: is_solved,
                goals: &marks.goals,
                program: &program,
                skipped: marks.skipped.as_deref().unwrap_or_default(),
                max_points: marks.max_points,
                points: marks.points,
            };
            announce(&target, "sltnf-result", &to_js(&outcome));
            if is_solved {
                on_passed.emit(());
            }
        }
    });
    let points = job.marks.as_ref().and_then(|marks| marks.points.zip(marks.max_points));
    let points = points.map_or(String::new(), |(points, most)| format!(" Points: {points} of {most}."));
    let passed = job.marks.as_ref().map_or(0, |marks| marks.passed);
    let status = match job.status {
        _ if !has_goals => "There are no goals to check.".into(),
        Status::Failed(failure) => failure.message().into(),
        Status::Stopped => "The goals will be checked after you run the query.".into(),
        _ if is_solved => format!("Solved: every goal passes.{points}"),
        _ if marks.len() == 1 => format!("The goal does not pass.{points}"),
        _ => format!("{passed} of {} goals pass.{points}", marks.len()),
    };
    // An error in the program stops every goal, and is shown only once.
    let is_stopped_alike = |first: &&Mark| {
        marks.iter().all(|mark| mark.actual == Verdict::Unknown && mark.reason == first.reason)
    };
    let obstacle = marks
        .get(1)
        .filter(|mark| !mark.reason.is_empty() && mark.forbidden.is_none())
        .filter(is_stopped_alike);
    let mut notes = Vec::new();
    if !exercise.forbidden.trim().is_empty() {
        notes.push(format!("Do not use these predicates of the library: `{}`.", exercise.forbidden.trim()));
    }
    if exercise.goals.iter().any(|(goal, _)| Goal::new(goal).is_exact) {
        notes.push("The order of the answers counts, and so do repeated answers.".into());
    }
    if exercise.data_sets.len() > 1 {
        notes.push("The check uses several sets of hidden facts. Your query uses only the first set.".into());
    }
    let skipped = job.marks.as_ref().and_then(|marks| marks.skipped.as_deref()).unwrap_or_default();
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
            if let Some(mark) = obstacle {
                <p class="obstacle">{ "No goal passes, because " }{ prose(&mark.reason) }</p>
            }
            <ul>
                for mark in &marks {
                    <li class={if mark.passed { "pass" } else { "fail" }}>
                        { code(&mark.goal) }
                        { mark.max_points.map(|points| format!(" ({})", counted(points as usize, "point"))) }
                        if obstacle.is_none() {
                            { if mark.expected == Expected::Solution { against_solution(store, mark) } else { against_verdict(store, mark) } }
                        }
                    </li>
                }
            </ul>
            for clause in skipped.iter().take(MOST_LISTED) {
                <p class="warning">{ "Note: " }{ prose(&clause.to_string()) }</p>
            }
            if !notes.is_empty() {
                { hint(prose(&notes.join(" "))) }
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
    let is_other_verdict = mark.actual != Verdict::Unknown && mark.actual.name() != mark.expected.name();
    // A wrong truth value needs no further reason.
    let reason = if is_settled && is_other_verdict { "" } else { &mark.reason };
    // Why? runs the goal with no predicate forbidden, so it cannot show a forbidden call.
    let has_button = !mark.reason.is_empty() && mark.forbidden.is_none() && (is_other_verdict || !is_settled);
    html! {
        <>
            if mark.passed || is_other_verdict {
                { " is " }{ verdict(mark.actual) }{ if mark.passed { ", as it should be" } else { " but" } }
            }
            if !mark.passed {
                { format!(" should be {}{}", mark.expected, if reason.is_empty() { "" } else { ": " }) }
                { prose(reason) }{ " " }
            }
            if has_button {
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
