//! Goals with their expected values, marked as the student types.

use serde::Serialize;
use sltnf::document::Verdict;
use sltnf_protocol::{Document, Task};
use yew::prelude::*;

use super::widgets::{button, code, prose, verdict};
use crate::host::{announce, to_js};
use crate::jobs::{Status, use_job};
use crate::state::{Action, Dispatch, Store};

#[derive(Clone, Serialize)]
struct Mark {
    goal: String,
    expected: Verdict,
    actual: Verdict,
    passed: bool,
}

/// The `detail` of the event `sltnf-result`.
#[derive(Serialize)]
struct Outcome {
    passed: bool,
    goals: Vec<Mark>,
    program: std::rc::Rc<str>,
}

#[derive(Properties, PartialEq)]
pub struct ExerciseProps {
    pub store: Store,
    #[prop_or_default]
    pub on_passed: Callback<()>,
}

#[component]
pub fn Exercise(ExerciseProps { store, on_passed }: &ExerciseProps) -> Html {
    let (exercise, root) = (store.setup.exercise.clone().unwrap_or_default(), use_node_ref());
    let task = Task::Mark(exercise.goals.iter().map(|(goal, _)| goal.clone()).collect());
    let job = use_job(store.request(task), !store.stopped);
    let actual =
        job.marks.iter().flat_map(|marks| marks.iter().copied()).chain(std::iter::repeat(Verdict::Unknown));
    let mark = |((goal, expected), actual)| Mark { goal, expected, actual, passed: expected == actual };
    let goals: Vec<Mark> = exercise.goals.into_iter().zip(actual).map(mark).collect();
    let passed = goals.iter().filter(|mark| mark.passed).count();
    let outcome = Outcome {
        passed: passed == goals.len(),
        goals: goals.clone(),
        program: store.submitted.program.clone(),
    };
    let (target, on_passed) = (root.clone(), on_passed.clone());
    use_effect_with(job.marks.clone(), move |marks| {
        if let Some(target) = target.get().filter(|_| marks.is_some()) {
            announce(&target, "sltnf-result", &to_js(&outcome));
            if outcome.passed {
                on_passed.emit(());
            }
        }
    });
    let status = match job.status {
        Status::Failed(failure) => failure.message().into(),
        Status::Stopped => "Stopped before the goals were checked.".into(),
        _ if passed == goals.len() => "Solved: every goal has its expected value.".into(),
        _ => format!("{passed} of {} goals pass.", goals.len()),
    };
    let solution = Document {
        program: exercise.solution.as_str().into(),
        choose: Default::default(),
        ..store.document.clone()
    };
    let load = button(
        "Use this solution",
        store.on(Action::Replace(solution, "The solution has replaced your program.".into())),
    );
    html! {
        <div
            class="exercise" ref={root}
            data-passed={(job.is_fresh() && passed == goals.len()).then_some("")} data-pending={(!job.is_fresh()).then_some("")}
        >
            <p role="status">{ status }</p>
            <ul>{ for goals.iter().map(|mark| row(store, mark)) }</ul>
            if !exercise.hint.is_empty() {
                <details><summary>{ "Hint" }</summary><p>{ prose(&exercise.hint) }</p></details>
            }
            if !exercise.solution.is_empty() {
                <details><summary>{ "Solution" }</summary><pre>{ exercise.solution }</pre>{ load }</details>
            }
        </div>
    }
}

fn row(store: &Store, mark: &Mark) -> Html {
    let is_settled = matches!(mark.actual, Verdict::True | Verdict::False | Verdict::Undefined);
    html! {
        <li class={if mark.passed { "pass" } else { "fail" }}>
            { code(&mark.goal) }{ " is " }{ verdict(mark.actual) }
            if !mark.passed {
                { format!(" but should be {} ", mark.expected) }
                { button(if is_settled { "Why?" } else { "What stopped it?" }, store.on(Action::Why(mark.goal.as_str().into()))) }
            }
        </li>
    }
}
