//! A lecturer writes an exercise around the program, and sees it checked against its solution.

use sltnf::document::Severity;
use sltnf::mark::Expected;
use sltnf_protocol::Comment;
use yew::prelude::*;

use super::scene::Scene;
use super::share::Share;
use super::widgets::{button, hint, prose, toggle, typed};
use crate::exercise::Exercise;
use crate::jobs::use_job;
use crate::state::{Action, Dispatch, Store};
use crate::work::Work;

/// The line between two data sets.
const DIVIDER: &str = "---";

fn set_goals(exercise: &mut Exercise, text: &str) {
    exercise.goals.clear();
    text.lines().for_each(|line| exercise.add_goal(line));
}

fn set_data(exercise: &mut Exercise, text: &str) {
    let lines: Vec<&str> = text.lines().collect();
    let sets = lines.split(|line| line.trim() == DIVIDER).map(|lines| lines.join("\n"));
    exercise.data_sets = sets.filter(|data| !data.trim().is_empty()).collect();
}

/// Changes the exercise at some event.
fn on_change<E>(store: &Store, change: impl Fn(&mut Exercise, E) + 'static) -> Callback<E> {
    let exercise = store.exercise.clone();
    store.with(move |event| {
        let mut exercise = Exercise::clone(&exercise);
        change(&mut exercise, event);
        Action::Author(exercise)
    })
}

/// The field keeps its text as it was typed, since the exercise holds only what the text means. It is
/// filled again when the work is replaced.
fn field(store: &Store, label: &'static str, help: &str, text: String, set: fn(&mut Exercise, &str)) -> Html {
    let oninput = on_change(store, move |exercise, event| set(exercise, &typed(&event)));
    html! {
        <div>
            <label key={store.revision}><strong>{ label }</strong><textarea rows="3" spellcheck="false" autocapitalize="off" defaultvalue={text} {oninput} /></label>
            <key="help">{ hint(prose(help)) }</>
        </div>
    }
}

#[component]
pub fn Author(scene: &Scene) -> Html {
    let (store, exercise) = (&scene.store, &scene.store.exercise);
    let job = use_job(store.reviewing(), true);
    if store.setup.lesson.is_some() {
        return html! { <p>{ "You cannot add an exercise to a lesson. Choose My program in the menu, and write the exercise there." }</p> };
    }
    let line = |(goal, expected): &(String, Expected)| {
        if *expected == Expected::Solution { goal.clone() } else { format!("{expected} {goal}") }
    };
    let goals = exercise.goals.iter().map(line).collect::<Vec<_>>().join("\n");
    let discarded = Work { exercise: store.setup.exercise.clone(), ..store.work() };
    let on_discard =
        store.on(Action::Replace(discarded, "Your changes to the exercise are discarded.".into()));
    let data = exercise.data_sets.join(&format!("\n{DIVIDER}\n"));
    html! {
        <>
            <p>{ "Students start from the program in the editor. When you have written a goal, their check appears under the editor." }</p>
            { field(store, "Task", "What the students should do.", exercise.task.clone(), |exercise, text| exercise.task = text.into()) }
            { field(store, "Goals", "Write one goal on each line. `p(X)` must have the solution's answers. `false p(c)` must be false; `true` and `undefined` work in the same way. After a goal, `% points=2` gives it points, and `% exactly` makes the order and the repeats of its answers count.", goals, set_goals) }
            { field(store, "Solution", "A complete and correct program. Its comment `% sltnf: evaluation=prolog` applies to every student.", exercise.solution.clone(), |exercise, text| exercise.solution = text.into()) }
            { field(store, "Data sets", "Hidden facts, with a line `---` between two sets. If there are several sets, a program that only lists the answers does not pass.", data, set_data) }
            { field(store, "Forbidden predicates", "Library predicates that students may not call, such as `reverse/2, append/3`. They may write their own.", exercise.forbidden.clone(), |exercise, text| exercise.forbidden = text.into()) }
            <div>
                <label>
                    <strong>{ "Input" }</strong>
                    <textarea rows="2" spellcheck="false" autocapitalize="off" value={AttrValue::from(store.document.input.clone())} oninput={store.with(|event| Action::Input(typed(&event).into()))} />
                </label>
                { hint("What the program reads while it is checked, if it reads anything.") }
            </div>
            { field(store, "Hint", "Students see it when they open it.", exercise.hint.clone(), |exercise, text| exercise.hint = text.into()) }
            <p>{ toggle("Skip clauses with errors", exercise.is_lenient, on_change(store, |exercise, _| exercise.is_lenient ^= true)) }</p>
            <p>{ toggle("Do not offer the solution", exercise.is_secret, on_change(store, |exercise, _| exercise.is_secret ^= true)) }</p>
            { hint("Students can always read the solution and the data sets in the page's source.") }
            <div class="check" role="status">{ job.review.as_ref().filter(|lines| !lines.is_empty()).map(|lines| check(lines)) }</div>
            <p>{ button("Discard my changes to it", on_discard) }</p>
            <Share ..scene.clone() />
        </>
    }
}

/// The results of checking the exercise against its solution.
fn check(lines: &[Comment]) -> Html {
    let line = |(severity, text): &Comment| {
        let class = match severity {
            Some(Severity::Error) => "failure",
            Some(Severity::Warning) => "warning",
            None => "success",
        };
        html! { <li {class}>{ prose(text) }</li> }
    };
    html! { <ul class="tallies">{ for lines.iter().map(line) }</ul> }
}
