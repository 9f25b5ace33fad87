//! All methods on the present program: a table of their counts, and a plot of their growth.

use std::rc::Rc;

use sltnf::document::Measure;
use sltnf_protocol::{Plots, Row};
use yew::prelude::*;

use super::trouble;
use super::widgets::{button, hint, menu, prose, reference, toggle, typed, verdict};
use crate::host::host;
use crate::jobs::Job;
use crate::state::{Action, Dispatch, Store};

/// `draft` is the text of the field for the range, if that has been changed since the range was set.
pub fn view(store: &Store, job: &Job, plotter: &Job, draft: &UseStateHandle<Option<Rc<str>>>) -> Html {
    let scores = job.scores.as_ref().filter(|scores| !scores.rows.is_empty());
    html! {
        <div class={classes!("scores", (!job.is_fresh()).then_some("stale"))} tabindex="0" role="group" aria-label="All methods">
            if let Some(scores) = scores {
                { growth(store, &scores.ranges, plotter, draft) }
                <table>
                    <thead><tr>
                        for name in ["Method", "Verdict"].into_iter().chain(Measure::ALL.iter().map(|measure| measure.title())) {
                            <th scope="col">{ name }</th>
                        }
                    </tr></thead>
                    <tbody>{ for scores.rows.iter().map(|score| row(store, score)) }</tbody>
                </table>
                { hint(if job.is_running() { "Running the methods…" } else { "Press a method to see its tree. The counts do not depend on how much of a tree is drawn." }) }
                { for scores.notes.iter().map(|note| hint(prose(note))) }
                if scores.is_cut {
                    { trouble::raise_limits(store) }
                }
            } else {
                { hint(if job.is_running() { "Running every method…" } else { "There is nothing to compare yet." }) }
            }
        </div>
    }
}

fn row(store: &Store, Row { method, verdict: reached, remark, counts }: &Row) -> Html {
    html! {
        <tr data-method={method.name()}>
            <th scope="row">{ toggle(method.title(), *method == store.document.method, store.on(Action::Method(*method))) }</th>
            <td>
                { verdict(*reached) }
                if !remark.is_empty() {
                    <small>{ remark }</small>
                }
            </td>
            for count in counts {
                <td>{ count }</td>
            }
        </tr>
    }
}

fn growth(store: &Store, ranges: &[String], plotter: &Job, draft: &UseStateHandle<Option<Rc<str>>>) -> Html {
    let text = Option::clone(draft).unwrap_or_else(|| store.vary.clone());
    let choose = |range: Rc<str>| {
        let (draft, dispatcher) = (draft.clone(), store.dispatcher());
        move || {
            draft.set(None);
            dispatcher.dispatch(Action::Vary(range.trim().into()));
        }
    };
    let (submit, editing) = (choose(text.clone()), draft.clone());
    let onsubmit = Callback::from(move |event: SubmitEvent| {
        event.prevent_default();
        submit();
    });
    let oninput = Callback::from(move |event: InputEvent| editing.set(Some(typed(&event).into())));
    let suggestion = |range: &String| {
        let choose = choose(range.as_str().into());
        html! { <>{ " " }{ reference(range.clone(), Callback::from(move |_| choose())) }</> }
    };
    html! {
        <section class="growth">
            <form {onsubmit}>
                <label>
                    { "Growth with " }
                    <input aria-label="Growth with a parameter and its range" placeholder="N=1..20" value={text} {oninput} spellcheck="false" autocapitalize="off" />
                </label>
                <button>{ "Plot" }</button>
            </form>
            if store.vary.is_empty() {
                <p class="hint">
                    { prose("To plot how the counts grow, give a range of values for a variable or a number in the query, or for a fact such as `size(10).`") }
                    if !ranges.is_empty() {
                        { " Try" }{ for ranges.iter().map(suggestion) }
                    }
                </p>
            } else {
                if let Some(failure) = plotter.failure() {
                    { trouble::failure(failure) }
                } else if let Some(plots) = &plotter.plots {
                    <div data-stale={(!plotter.is_fresh() || store.is_typing()).then_some("")}>{ plot(store, plots) }</div>
                }
                <p class="hint" role="status">{ if plotter.is_running() { "Running the methods at each value…" } else { "" } }</p>
            }
        </section>
    }
}

fn plot(store: &Store, plots: &Plots) -> Html {
    let mut figures = Measure::ALL.iter().zip(&plots.figures);
    let Some((_, svg)) = figures.find(|&(&measure, _)| measure == store.measure) else {
        return html! { <p class="trouble" role="alert">{ prose(&plots.problem) }</p> };
    };
    let save = |label, name: &'static str, media_type: &'static str, text: String| {
        button(label, Callback::from(move |_| host().download(name, media_type, &text)))
    };
    let measures = Measure::ALL.iter().map(|&measure| (measure, measure.title().into()));
    html! {
        <>
            <div class="choices">
                { menu("Count", measures, &store.measure, store.with(Action::Measure)) }
                { save("Save SVG", "growth.svg", "image/svg+xml", svg.clone()) }
                { save("Save CSV", "growth.csv", "text/csv", plots.csv.clone()) }
            </div>
            { Html::from_html_unchecked(svg.clone().into()) }
        </>
    }
}
