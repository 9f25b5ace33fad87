//! What the marks of a tree mean.

use sltnf::document::{Edge, Node};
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

fn sample(class: &'static str, text: &'static str) -> Html {
    html! { <span {class}>{ text }</span> }
}

/// Only what the tree has.
fn entries(traced: &Traced, iteration: usize) -> Vec<(Html, &'static str)> {
    let (method, nodes) = (traced.trace.procedure, || traced.iteration(iteration).nodes.iter());
    let mut entries: Vec<_> =
        method.legend(&[], nodes()).into_iter().map(|sign| (mark(sign), sign.meaning)).collect();
    let mut add = |has: fn(&Node) -> bool, sample: Html, meaning| {
        entries.extend(nodes().any(has).then_some((sample, meaning)));
    };
    add(
        |node| !node.delayed.is_empty(),
        html! { <span>{ "head :- " }<span class="delayed">{ "delayed" }</span>{ " | goals" }</span> },
        "",
    );
    add(|node| node.edge == Some(Edge::Negative), html! { <span class="dotted" /> }, "subsidiary tree");
    add(|node| node.output.is_some(), sample("written", "»"), "output");
    add(|node| node.domains.iter().any(|domain| domain.changed), sample("narrowed", "X ∈"), "changed domain");
    add(
        |node| node.domains.iter().any(|domain| domain.removed.is_some()),
        sample("removed", "1"),
        "removed values",
    );
    add(|node| node.emptied.is_some(), sample("emptied", "∅"), "no value left");
    add(|node| node.goal.contains('¬'), html! { <code>{ "¬" }</code> }, "not");
    add(|node| node.selected.is_some(), sample("selected", "p"), "selected");
    add(
        |node| node.clause.is_some(),
        html! { <span><i>{ "C" }</i><sub>{ "p2" }</sub></span> },
        "clause 2 of p",
    );
    add(|node| node.fresh, html! { <span class="fresh" /> }, "new node");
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
