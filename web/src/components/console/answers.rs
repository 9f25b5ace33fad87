//! The answers of a query, with its output between them. Of a long list, only the rows in view exist.

use std::ops::Range;
use std::rc::Rc;

use sltnf::document::{Truth, Verdict};
use sltnf::grouped;
use sltnf_protocol::Line;
use web_sys::HtmlElement;
use yew::prelude::*;

use crate::components::widgets::{breakable, button, clipped, code, truth};
use crate::host::host;
use crate::jobs::{Answered, Answers};
use crate::shared::Shared;

/// Up to this many are all laid out, and may wrap.
const FEW: usize = 100;
/// Rows in view of a long list; `answers.css` has room for as many.
const ROWS: usize = 8;
const ROW_HEIGHT: usize = 28;
/// Browsers cannot scroll much further.
const TALLEST: usize = 8_000_000;

/// The answer of a query that has one answer, and binds nothing in it. The verdict says all about that answer.
pub fn only_answer(answered: &Answered) -> Option<&str> {
    let first = answered.answers.starting_at(0).next().filter(|_| answered.answers.count() == 1)?;
    let is_told = !first.is_undefined || answered.ending.summary.verdict == Verdict::Undefined;
    (first.bindings.is_empty() && is_told).then_some(first.goal)
}

/// The name of an answer's button Why?, for a screen reader.
pub fn why_label(goal: &str) -> String {
    format!("Why? {}", clipped(goal, 80))
}

#[derive(Clone, Properties, PartialEq)]
struct Rows {
    answers: Shared<Answers>,
    /// The verdict does not say that all answers are undefined, so each of those has its own badge.
    has_badges: bool,
    on_why: Option<Callback<Rc<str>>>,
}

pub struct Listing<'l> {
    rows: Rows,
    /// The verdict says all about the only answer. Its row is then hidden, and stays for its `data-truth`.
    is_implied: bool,
    output: &'l str,
    /// For each of the first answers, the length of the output that came before it.
    output_before: &'l [usize],
}

impl<'l> Listing<'l> {
    pub fn of(answered: &'l Answered, on_why: Option<Callback<Rc<str>>>) -> Self {
        let Answered { answers, ending, .. } = answered;
        Self {
            rows: Rows {
                answers: answers.clone(),
                has_badges: ending.summary.verdict != Verdict::Undefined,
                on_why,
            },
            is_implied: only_answer(answered).is_some(),
            output: ending.summary.output.as_deref().unwrap_or_default(),
            output_before: &ending.output_before,
        }
    }

    pub fn of_glimpse(answers: &Shared<Answers>, output: Option<&'l str>) -> Self {
        let rows = Rows { answers: answers.clone(), has_badges: true, on_why: None };
        Self { rows, is_implied: false, output: output.unwrap_or_default(), output_before: &[] }
    }
}

pub fn view(&Listing { ref rows, is_implied, output, output_before }: &Listing) -> Html {
    let count = rows.answers.count();
    if is_implied {
        return html! { <>{ written(output) }<div hidden=true>{ list(&Rows { on_why: None, ..rows.clone() }, 0..1) }</div></> };
    }
    if count > FEW {
        return html! { <>{ written(output) }<LongList ..rows.clone() /></> };
    }
    let before: Vec<usize> =
        (0..count).map(|at| output_before.get(at).map_or(output.len(), |&length| length)).collect();
    let (mut parts, mut first, mut shown) = (Vec::new(), 0, 0);
    // Answers with no output between them form one list.
    for run in before.chunk_by(usize::eq) {
        parts.extend([
            written(output.get(shown..run[0]).unwrap_or_default()),
            list(rows, first..first + run.len()),
        ]);
        (first, shown) = (first + run.len(), run[0]);
    }
    parts.into_iter().chain([written(output.get(shown..).unwrap_or_default())]).collect()
}

fn written(text: &str) -> Html {
    html! {
        if !text.is_empty() {
            <pre class="output" tabindex="0" role="group" aria-label="Output" data-keys="">{ text }</pre>
        }
    }
}

#[component]
fn LongList(rows: &Rows) -> Html {
    let (scrolled, count) = (use_state(|| 0.0_f64), rows.answers.count());
    let (list_box, track) = (use_node_ref(), use_node_ref());
    let (elements, rewind) = ((list_box.clone(), track.clone()), scrolled.setter());
    use_effect_with(rows.answers.clone(), move |_| {
        if let Some((list_box, track)) =
            elements.0.cast::<HtmlElement>().zip(elements.1.cast::<HtmlElement>())
        {
            // A strict Content-Security-Policy blocks the attribute `style`, but not this.
            _ = track.style().set_property("height", &format!("{}px", (count * ROW_HEIGHT).min(TALLEST)));
            list_box.set_scroll_top(0);
            rewind.set(0.0);
        }
    });
    let first = (*scrolled * (count - ROWS) as f64).round() as usize;
    let onscroll = Callback::from(move |event: Event| {
        let list = event.target_unchecked_into::<HtmlElement>();
        let range = f64::from(list.scroll_height() - list.client_height()).max(1.0);
        scrolled.set(num_traits::clamp(f64::from(list.scroll_top()) / range, 0.0, 1.0));
    });
    let answers = rows.answers.clone();
    html! {
        <>
            <div class="long" ref={list_box} tabindex="0" role="group" aria-label="Answers" data-keys="" {onscroll}>
                <div ref={track}>{ list(rows, first..first + ROWS) }</div>
            </div>
            <p class="strip">
                <span>{ format!("{} to {}", grouped(first as u64 + 1), grouped((first + ROWS) as u64)) }</span>
                { button("Save all", Callback::from(move |_| save(&answers))) }
            </p>
        </>
    }
}

fn save(answers: &Answers) {
    let mut text = String::new();
    for Line { goal, residual, is_undefined, .. } in answers.starting_at(0) {
        let link = if residual.is_empty() { "" } else { " where " };
        text.extend([goal, link, residual, if is_undefined { "  (undefined)\n" } else { "\n" }]);
    }
    host().download("answers.txt", "text/plain", &text);
}

fn list(Rows { answers, has_badges, on_why }: &Rows, range: Range<usize>) -> Html {
    // An answer may be megabytes long, so it is copied only when its button is pressed.
    let goal_at = |index: usize| {
        let answers = answers.clone();
        move |_| answers.starting_at(index).next().map_or("", |line| line.goal).into()
    };
    html! {
        <ul class="answers">
            for (Line { goal, bindings, is_undefined, .. }, index) in answers.starting_at(range.start).zip(range) {
                <li key={index} data-truth={if is_undefined { Truth::Undefined } else { Truth::True }.name()}>
                    <div title={clipped(goal, 500)}>
                        if !bindings.is_empty() {
                            <samp>{ breakable(bindings) }</samp>
                        }
                        { code(goal) }
                    </div>
                    if is_undefined && *has_badges {
                        { truth(Truth::Undefined) }
                    }
                    if let Some(on_why) = on_why {
                        <button type="button" aria-label={why_label(goal)} onclick={on_why.reform(goal_at(index))}>
                            { "Why?" }
                        </button>
                    }
                </li>
            }
        </ul>
    }
}
