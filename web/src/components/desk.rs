//! Practice: the question with its choices, the verdict on the last try, and in the end a summary.

use sltnf::practice::{Choice, Decision, Note, Question};
use sltnf_protocol::{Attempt, Practised, Tally};
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::drill::Drill;
use super::terms::glossed;
use super::widgets::{button, code, feedback, focus, toggle};
use crate::host::{announce, to_js, window};
use crate::shared::Shared;

#[derive(Properties, PartialEq)]
pub struct DeskProps {
    pub drill: Drill,
    pub practised: Shared<Practised>,
}

#[component]
pub fn Desk(DeskProps { drill, practised }: &DeskProps) -> Html {
    let (root, hinted, question) = (use_node_ref(), use_state(String::new), practised.question.as_ref());
    let verdict = practised.feedback.as_ref().filter(|_| drill.is_ready);
    let (element, seen, is_ready) = (root.clone(), practised.clone(), drill.is_ready);
    use_effect_with(practised.progress.clone(), move |_| {
        let Some(root) = element.cast::<Element>().filter(|_| is_ready) else { return };
        // The button that was pressed may be gone, so the focus goes to what has taken its place.
        if seen.feedback.as_ref().is_some_and(|feedback| feedback.is_right) {
            let is_typed = seen.question.as_ref().is_some_and(Question::is_typed);
            focus(root.query_selector(if is_typed { "input" } else { ".prompt" }).ok().flatten());
        }
        bring_into_view(&root, seen.has_moved);
        if seen.has_finished {
            announce(&root, "sltnf-practice", &to_js(&seen.total));
        }
    });
    let is_hinted = question.is_some_and(|question| question.key == *hinted);
    let next_hinted =
        question.filter(|_| !is_hinted).map(|question| question.key.clone()).unwrap_or_default();
    let Practised { is_typing, is_unifying, skips_routine, .. } = **practised;
    html! {
        <div class="desk" ref={root} role="group" aria-label="Practice">
            <div class="asking">
                { feedback(verdict.map(|verdict| ((!practised.is_revealed).then_some(verdict.is_right), glossed(&verdict.reason)))) }
                <div role="status">
                    if let Some(news) = practised.news.as_ref().filter(|_| drill.is_ready) {
                        <p class="tip">{ news }</p>
                    }
                </div>
                { question.map_or_else(|| summary(practised), |question| asked(drill, question)) }
            </div>
            <div role="status">
                if let Some(question) = question.filter(|_| is_hinted) {
                    <p class="tip">{ glossed(&question.hint) }{ " " }{ button("Show the right reply", drill.on(Attempt::Reveal)) }</p>
                }
            </div>
            <div class="strip">
                if question.is_some() {
                    { toggle("Hint", is_hinted, Callback::from(move |_| hinted.set(next_hinted.clone()))) }
                }
                { button("Undo", drill.on(Attempt::Undo)) }
                { button("Start again", drill.on(Attempt::Restart)) }
                <div class="actions">
                    { toggle("Skip routine steps", skips_routine, drill.on(Attempt::SkipRoutine(!skips_routine))) }
                    { toggle("Type the goals", is_typing, drill.on(Attempt::Typing(!is_typing))) }
                    { toggle("Type the unifiers", is_unifying, drill.on(Attempt::Unifying(!is_unifying))) }
                </div>
            </div>
        </div>
    }
}

/// In one column, the tree is above the question, and the two fill the screen. This scrolls to them if a part is out of
/// view, unless the program is being edited. Before the student's first move, it scrolls only a whole page that shows a
/// part of them already.
fn bring_into_view(desk: &Element, has_moved: bool) -> Option<()> {
    let area = desk.parent_element()?;
    let canvas = area.query_selector(".canvas").ok()??;
    let (tree, asking) =
        (canvas.get_bounding_client_rect(), desk.first_element_child()?.get_bounding_client_rect());
    let height = window().inner_height().ok()?.as_f64()?;
    let is_inside = |selector| desk.closest(selector).is_ok_and(|found| found.is_some());
    let is_watched = area.get_bounding_client_rect().top() < height && is_inside(".page:not(.embedded)");
    let is_cut = tree.top() < asking.top() && (tree.top() < 0.0 || asking.bottom() > height);
    (is_cut && (has_moved || is_watched) && !is_inside(".columns:has(.source:focus-within)"))
        .then(|| canvas.scroll_into_view())
}

fn asked(drill: &Drill, question: &Question) -> Html {
    let choice = |(at, choice): (usize, &Choice)| {
        html! {
            <button type="button" data-choice={at.to_string()} aria-keyshortcuts={(at + 1).to_string()} onclick={drill.on(Attempt::Choose(at))}>
                { &choice.label }{ " " }{ (!choice.code.is_empty()).then(|| code(&choice.code)) }
            </button>
        }
    };
    let note = |note: &Note| html! { <span>{ &note.label }{ " " }{ code(&note.code) }</span> };
    html! {
        <>
            <p class="notes" tabindex="0">{ for question.notes.iter().map(note) }</p>
            <p class="prompt" id="prompt" data-question={question.decision.name()} tabindex="-1">{ glossed(&question.prompt) }</p>
            if question.is_typed() {
                { form(drill, question) }
            } else {
                <div class="choices" role="group" aria-labelledby="prompt">{ for question.choices.iter().enumerate().map(choice) }</div>
            }
        </>
    }
}

/// Each question gets a field of its own, which starts empty.
fn form(drill: &Drill, question: &Question) -> Html {
    let (drill, key) = (drill.clone(), question.key.as_str());
    let placeholder = match question.decision {
        Decision::Unifier => "such as X = a, Y = b",
        _ => "such as q(X), r(X)",
    };
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        if let Some(field) = event.target_unchecked_into::<Element>().first_element_child() {
            drill
                .make(Attempt::Type(wasm_bindgen::JsCast::unchecked_into::<HtmlInputElement>(field).value()));
        }
    };
    html! {
        <form class="choices" {key} {onsubmit}>
            <input aria-labelledby="prompt" {placeholder} spellcheck="false" autocapitalize="off" autocomplete="off" />
            <button>{ "Check" }</button>
        </form>
    }
}

fn summary(practised: &Practised) -> Html {
    let score = |Tally { asked, first_try }: Tally| format!("{first_try} of {asked}");
    html! {
        <>
            <p class="prompt" tabindex="-1">{ format!("Finished: {} replies were right on the first try.", score(practised.total)) }</p>
            <ul class="tallies">
                for (title, tally) in &practised.kinds {
                    <li class={if tally.first_try == tally.asked { "success" } else { "failure" }}>{ format!("{title}: {}", score(*tally)) }</li>
                }
            </ul>
        </>
    }
}
