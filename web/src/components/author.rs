//! A lecturer writes an exercise around the program, and sees it checked against its solution.

use sltnf::document::{Diagnostic, Verdict};
use sltnf::mark::{Expected, HELPERS, Mark};
use yew::prelude::*;

use super::scene::Scene;
use super::share::Share;
use super::widgets::{button, code, hint, prose, toggle, typed};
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

/// The field keeps its text as it was typed, since the exercise holds only what the text means. It starts
/// afresh when the work is replaced.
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
    let mut request = store.marking();
    request.document.program = exercise.solution.as_str().into();
    let job = use_job(request, true);
    if store.setup.lesson.is_some() {
        return html! { <p>{ "A lesson has its own check. Choose My program in the menu, and write the exercise there." }</p> };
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
            <p>{ "Students start from the program in the editor. Once there is a goal, you see their check under it." }</p>
            { field(store, "Task", "What they are to do.", exercise.task.clone(), |exercise, text| exercise.task = text.into()) }
            { field(store, "Goals", "One a line. `p(X)` must have the solution's answers with every data set. `false p(c)` must be false with the first; so with `true` and `undefined`.", goals, set_goals) }
            { field(store, "Solution", "A whole program that is right. Its comment `% sltnf: evaluation=prolog` applies to every student.", exercise.solution.clone(), |exercise, text| exercise.solution = text.into()) }
            <>{ for exercise.scheme(&store.setup.helpers, "").warnings().iter().map(bad_setting) }</>
            { field(store, "Data sets", "Hidden facts, with a line `---` between two sets. With several, listing the answers does not pass.", data, set_data) }
            <div>
                <label>
                    <strong>{ "Input" }</strong>
                    <textarea rows="2" spellcheck="false" autocapitalize="off" value={AttrValue::from(store.document.input.clone())} oninput={store.with(|event| Action::Input(typed(&event).into()))} />
                </label>
                { hint("What the program reads while it is checked, if it reads anything.") }
            </div>
            { field(store, "Hint", "Shown on request.", exercise.hint.clone(), |exercise, text| exercise.hint = text.into()) }
            <p>{ toggle("Do not offer the solution", exercise.is_secret, on_change(store, |exercise, _| exercise.is_secret ^= true)) }</p>
            { hint("The solution and the data sets can always be read in the page's source.") }
            <div class="check" role="status">{ job.marks.as_ref().filter(|marks| !marks.is_empty()).map(|marks| check(marks)) }</div>
            <p>{ button("Discard my changes to it", on_discard) }</p>
            <Share ..scene.clone() />
        </>
    }
}

fn bad_setting(found: &Diagnostic) -> Html {
    let text = if found.file == HELPERS { "hidden clauses" } else { "solution" };
    let message =
        format!("Line {} of the {text}: {}; {}.", found.line, found.message, found.hints.join("; "));
    html! { <p class="warning" role="status">{ prose(&message) }</p> }
}

/// How the solution itself does on each goal.
fn check(marks: &[Mark]) -> Html {
    let remark = |mark: &Mark| {
        let is_vacuous = mark.expected == Expected::Solution && mark.actual == Verdict::False;
        let (class, text) = match (mark.passed, is_vacuous) {
            (false, _) => ("failure", &*mark.reason),
            (_, true) => ("warning", "the solution has no answer; is that meant?"),
            _ => ("success", "the solution passes"),
        };
        html! { <li {class}>{ code(&mark.goal) }{ ": " }{ prose(text) }</li> }
    };
    html! { <ul class="tallies">{ for marks.iter().map(remark) }</ul> }
}
