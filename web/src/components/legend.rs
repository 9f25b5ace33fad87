//! What the marks of a tree mean.

use yew::prelude::*;

use super::widgets::mark;
use crate::shared::Shared;
use crate::traced::Traced;

#[derive(Properties, PartialEq)]
pub struct LegendProps {
    pub traced: Shared<Traced>,
    pub iteration: usize,
    /// The tree that it is compared with, whose legend this one only adds to.
    #[prop_or_default]
    pub beside: Option<(Shared<Traced>, usize)>,
}

/// The method's usual leaves, and the others where they occur.
fn entries(traced: &Traced, iteration: usize) -> Vec<(Html, &'static str)> {
    let (method, nodes) = (traced.trace.procedure, &traced.iteration(iteration).nodes);
    let signs = method.legend(method.usual_leaves(), nodes.iter());
    let mut entries: Vec<_> = signs.into_iter().map(|sign| (mark(sign), sign.meaning)).collect();
    entries.push(match method.builds_forest() {
        true => (
            html! { <span>{ "head :- " }<span class="delayed">{ "delayed" }</span>{ " | goals" }</span> },
            "",
        ),
        false => (html! { <span class="dotted" /> }, "subsidiary tree"),
    });
    if nodes.iter().any(|node| node.output.is_some()) {
        entries.push((html! { <span class="written">{ "»" }</span> }, "output"));
    }
    if nodes.iter().any(|node| node.goal.contains('¬')) {
        entries.push((html! { <code>{ "¬" }</code> }, "not"));
    }
    entries.push((html! { <span class="selected">{ "p" }</span> }, "selected"));
    entries.push((html! { <span><i>{ "C" }</i><sub>{ "p2" }</sub></span> }, "clause 2 of p"));
    if iteration > 0 {
        entries.push((html! { <span class="fresh" /> }, "new node"));
    }
    entries
}

#[component]
pub fn Legend(LegendProps { traced, iteration, beside }: &LegendProps) -> Html {
    let told = beside.as_ref().map(|(traced, iteration)| entries(traced, *iteration)).unwrap_or_default();
    let mut entries = entries(traced, *iteration);
    entries.retain(|(_, meaning)| told.iter().all(|(_, other)| other != meaning));
    html! {
        if !entries.is_empty() {
            <ul class="legend" aria-label={if beside.is_some() { "Legend of the second tree" } else { "Legend" }}>
                for (sample, meaning) in entries {
                    <li>{ sample }{ meaning }</li>
                }
            </ul>
        }
    }
}
