//! The list of answers. Of a long one, only the rows in view exist.

use std::rc::Rc;

use sltnf::document::Truth;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::widgets::{button, clipped, code, tag, truth};
use crate::host::host;
use crate::jobs::Solved;
use crate::shared::Shared;

/// Up to this many are all laid out, and may wrap.
const FEW: usize = 100;
/// Rows in view of a long list; `answers.css` has room for as many.
const ROWS: usize = 8;
const ROW_HEIGHT: usize = 28;
/// Browsers cannot scroll much further.
const TALLEST: usize = 8_000_000;

#[derive(Properties, PartialEq)]
pub struct AnswersProps {
    pub solved: Shared<Solved>,
    pub why: Option<Callback<Rc<str>>>,
}

#[component]
pub fn Answers(props: &AnswersProps) -> Html {
    let (scrolled, track, count) = (use_state(|| 0.0_f64), use_node_ref(), props.solved.answers.count);
    use_effect_with((track.clone(), count), |(track, count)| {
        let height = format!("{}px", (count * ROW_HEIGHT).min(TALLEST));
        track.cast::<HtmlElement>().inspect(|track| _ = track.style().set_property("height", &height));
    });
    if count <= FEW {
        return tag("ul", "answers", rows(props, 0, count));
    }
    let first = (*scrolled * (count - ROWS) as f64).round() as usize;
    let onscroll = Callback::from(move |event: Event| {
        let list = event.target_unchecked_into::<HtmlElement>();
        scrolled.set(
            (f64::from(list.scroll_top()) / f64::from(list.scroll_height() - list.client_height()).max(1.0))
                .clamp(0.0, 1.0),
        );
    });
    let solved = props.solved.clone();
    let save = Callback::from(move |_| {
        let suffix = |at: usize| if at < solved.true_count { "\n" } else { "  (undefined)\n" };
        let text: String =
            solved.answers.starting_at(0).enumerate().flat_map(|(at, goal)| [goal, suffix(at)]).collect();
        host().download("answers.txt", "text/plain", &text);
    });
    html! {
        <>
            <div class="long" tabindex="0" role="group" aria-label="Answers" data-keys="" {onscroll}>
                <div ref={track}>{ tag("ul", "answers", rows(props, first, ROWS)) }</div>
            </div>
            <p class="strip">
                { tag("span", "", format!("{} to {}", sltnf::grouped(first as u64 + 1), sltnf::grouped((first + ROWS) as u64))) }
                { button("Save all", save) }
            </p>
        </>
    }
}

fn rows(props: &AnswersProps, first: usize, count: usize) -> Html {
    let row = |(goal, at): (&str, usize)| {
        let value = if at < props.solved.true_count { Truth::True } else { Truth::Undefined };
        let why = props.why.as_ref().map(|why| {
            let solved = props.solved.clone();
            let onclick = why.reform(move |_| solved.answers.starting_at(at).next().unwrap_or_default().into());
            html! { <button type="button" aria-label={format!("Why? {}", clipped(goal, 80))} {onclick}>{ "Why?" }</button> }
        });
        html! { <li data-truth={value.name()}>{ code(goal) }{ truth(value) }{ why }</li> }
    };
    props.solved.answers.starting_at(first).zip(first..).take(count).map(row).collect()
}
