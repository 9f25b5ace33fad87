//! What there is to know of the selected node.

use sltnf::narrate;
use yew::prelude::*;

use super::widgets::{button, clipped, code, icon, icon_button, mark, reference, some_of};
use crate::shared::Shared;
use crate::traced::Traced;

#[derive(Clone, Properties, PartialEq)]
pub struct InspectorProps {
    pub traced: Shared<Traced>,
    pub iteration: usize,
    pub id: u32,
    pub on_select: Callback<Option<u32>>,
    pub is_folded: bool,
    /// Folds or unfolds it, if it has children.
    pub on_fold: Option<Callback<()>>,
}

#[component]
pub fn Inspector(props: &InspectorProps) -> Html {
    let (trace, nodes) = (&props.traced.trace, &props.traced.iteration(props.iteration).nodes);
    let node = &nodes[props.id as usize];
    let bindings = node.bindings.0.iter().chain(&node.clause_bindings.0);
    let unifier: Vec<String> = bindings.map(|(name, value)| format!("{name} = {value}")).collect();
    let ancestors: Vec<u32> =
        std::iter::successors(node.ancestor, |&id| nodes[id as usize].ancestor).collect();
    let (ancestor_count, owned) = (ancestors.len(), props.clone());
    html! {
        <div class="inspector" role="group" aria-label="Selected node">
            <div class="strip">
                <strong>{ narrate::name(node.id) }{ " " }{ node.leaf.map(|leaf| mark(leaf, trace.procedure)) }</strong>
                if node.fresh {
                    <small>{ "new in this iteration" }</small>
                }
                if let Some(on_fold) = &props.on_fold {
                    { button(if props.is_folded { "Unfold" } else { "Fold" }, on_fold.reform(|_| ())) }
                }
                { icon_button("Deselect", icon::CLOSE, Some(props.on_select.reform(|_| None))) }
            </div>
            <p>{ props.traced.sentence_of_node(props.iteration, node.id) }</p>
            <dl>
                { entry("Goal", if node.goal.is_empty() { "empty".into() } else { code(&node.goal) }) }
                if let Some(clause) = node.clause {
                    { entry("Clause", code(&trace.clauses[clause as usize].text)) }
                }
                if node.clause.is_some() || !unifier.is_empty() {
                    { entry("Unifier", code(&format!("{{{}}}", unifier.join(", ")))) }
                }
                if ancestor_count > 0 {
                    { entry("Ancestors", html! {
                        <ul>{ some_of(ancestor_count, 5, move |at| html! { <li>{ link(&owned, ancestors[at]) }</li> }) }</ul>
                    }) }
                }
                if let Some(target) = node.loops_to {
                    { entry("Loops to", link(props, target)) }
                }
            </dl>
        </div>
    }
}

fn entry(name: &'static str, value: Html) -> Html {
    html! { <><dt>{ name }</dt><dd>{ value }</dd></> }
}

/// Another node with its selected literal, as a button that selects it.
fn link(props: &InspectorProps, id: u32) -> Html {
    let literal = props.traced.iteration(props.iteration).nodes[id as usize].selected_text();
    reference(
        format!("{} {}", narrate::name(id), clipped(&literal, 60)),
        props.on_select.reform(move |_| Some(id)),
    )
}
