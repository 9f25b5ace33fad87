//! What the marks of a tree mean.

use yew::prelude::*;

use super::widgets::mark;
use crate::shared::Shared;
use crate::traced::Traced;

#[derive(Properties, PartialEq)]
pub struct LegendProps {
    pub traced: Shared<Traced>,
    pub iteration: usize,
}

/// The method's usual leaves, and the others where they occur.
#[component]
pub fn Legend(LegendProps { traced, iteration }: &LegendProps) -> Html {
    let (method, nodes) = (traced.trace.procedure, &traced.iteration(*iteration).nodes);
    html! {
        <ul class="legend" aria-label="Legend">
            for sign in method.legend(method.usual_leaves(), nodes.iter()) {
                <li>{ mark(sign) }{ sign.meaning }</li>
            }
            if method.builds_forest() {
                <li><span>{ "head :- " }<span class="delayed">{ "delayed" }</span>{ " | goals" }</span></li>
            } else {
                <li><span class="dotted" />{ "subsidiary tree" }</li>
            }
            if nodes.iter().any(|node| node.output.is_some()) {
                <li><span class="written">{ "»" }</span>{ "output" }</li>
            }
            if nodes.iter().any(|node| node.goal.contains('¬')) {
                <li><code>{ "¬" }</code>{ "not" }</li>
            }
            <li><span class="selected">{ "p" }</span>{ "selected" }</li>
            <li><span><i>{ "C" }</i><sub>{ "p2" }</sub></span>{ "clause 2 of p" }</li>
            if *iteration > 0 {
                <li><span class="fresh" />{ "new node" }</li>
            }
        </ul>
    }
}
