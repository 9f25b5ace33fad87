//! The list of answers. Of a long one, only the rows in view exist.

use std::rc::Rc;

use sltnf::document::Truth;
use sltnf::grouped;
use sltnf_protocol::Line;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::widgets::{button, clipped, code, truth};
use crate::host::host;
use crate::jobs::Answers;
use crate::shared::Shared;

/// Up to this many are all laid out, and may wrap.
const FEW: usize = 100;
/// Rows in view of a long list; `answers.css` has room for as many.
const ROWS: usize = 8;
const ROW_HEIGHT: usize = 28;
/// Browsers cannot scroll much further.
const TALLEST: usize = 8_000_000;

#[derive(Properties, PartialEq)]
pub struct AnswerListProps {
    pub answers: Shared<Answers>,
    pub on_why: Option<Callback<Rc<str>>>,
}

#[component]
pub fn AnswerList(props: &AnswerListProps) -> Html {
    let (scrolled, track, count) = (use_state(|| 0.0_f64), use_node_ref(), props.answers.count());
    // A strict Content-Security-Policy blocks the attribute `style`, but not this.
    use_effect_with((track.clone(), count), |(track, count)| {
        if let Some(track) = track.cast::<HtmlElement>() {
            _ = track.style().set_property("height", &format!("{}px", (count * ROW_HEIGHT).min(TALLEST)));
        }
    });
    if count <= FEW {
        return rows(props, 0, count);
    }
    let first = (*scrolled * (count - ROWS) as f64).round() as usize;
    let onscroll = Callback::from(move |event: Event| {
        let list = event.target_unchecked_into::<HtmlElement>();
        let range = f64::from(list.scroll_height() - list.client_height()).max(1.0);
        scrolled.set((f64::from(list.scroll_top()) / range).clamp(0.0, 1.0));
    });
    let answers = props.answers.clone();
    html! {
        <>
            <div class="long" tabindex="0" role="group" aria-label="Answers" data-keys="" {onscroll}>
                <div ref={track}>{ rows(props, first, ROWS) }</div>
            </div>
            <p class="strip">
                <span>{ format!("{} to {}", grouped(first as u64 + 1), grouped((first + ROWS) as u64)) }</span>
                { button("Save all", Callback::from(move |_| save(&answers))) }
            </p>
        </>
    }
}

fn save(answers: &Answers) {
    let ending = |value| if value == Truth::True { "\n" } else { "  (undefined)\n" };
    let text: String = answers.starting_at(0).flat_map(|(line, value)| [line.goal, ending(value)]).collect();
    host().download("answers.txt", "text/plain", &text);
}

fn rows(props: &AnswerListProps, first: usize, count: usize) -> Html {
    // An answer may be megabytes long, so it is copied only when its button is pressed.
    let goal_at = |index: usize| {
        let answers = props.answers.clone();
        move |_| answers.starting_at(index).next().map_or("", |(line, _)| line.goal).into()
    };
    html! {
        <ul class="answers">
            for ((Line { goal, bindings, times }, value), index) in props.answers.starting_at(first).zip(first..).take(count) {
                <li data-truth={value.name()}>
                    <div title={clipped(goal, 500)}>
                        if !bindings.is_empty() {
                            <samp>{ clipped(bindings, 5000) }</samp>
                        }
                        { code(goal) }
                    </div>
                    if !times.is_empty() {
                        <small>{ format!("found {times} times") }</small>
                    }
                    { truth(value) }
                    if let Some(on_why) = &props.on_why {
                        <button type="button" aria-label={format!("Why? {}", clipped(goal, 80))} onclick={on_why.reform(goal_at(index))}>
                            { "Why?" }
                        </button>
                    }
                </li>
            }
        </ul>
    }
}
