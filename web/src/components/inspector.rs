//! What there is to know of the selected node.

use sltnf::document::{Edge, GoalKind, Leaf, Motif, Node, Origin, PictureKind};
use sltnf::narrate;
use yew::prelude::*;

use super::mismatches::Mismatches;
use super::terms::glossed;
use super::widgets::{button, clipped, code, icon, icon_button, mark, reference, some_of};
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Dispatcher};
use crate::traced::{Position, Traced};

#[derive(Clone, Properties, PartialEq)]
pub struct InspectorProps {
    pub traced: Shared<Traced>,
    pub position: Position,
    /// The node that is selected there.
    pub id: u32,
    pub on_move: Callback<Position>,
    pub is_folded: bool,
    /// Folds or unfolds it, if it has children.
    pub on_fold: Option<Callback<()>>,
    /// Selects the literal at an index of a node's goal.
    pub on_choose: Option<Callback<(u32, u32)>>,
    /// Opens the pictures of unification.
    pub dispatcher: Option<Dispatcher>,
}

#[component]
pub fn Inspector(props: &InspectorProps) -> Html {
    let (traced, position, iteration) = (&props.traced, props.position, props.position.iteration);
    let (trace, nodes) = (&traced.trace, &traced.iteration(iteration).nodes);
    let node = &nodes[props.id as usize];
    let ancestors: Vec<u32> =
        std::iter::successors(node.ancestor, |&id| nodes[id as usize].ancestor).collect();
    let takers: Vec<u32> =
        traced.takers(iteration, node.id).filter(|&id| position.has_built(traced, id)).collect();
    let source = match node.edge {
        _ if node.is_pruned() => "Pruned at",
        None => "Called at",
        Some(Edge::Answer) => "Answer from",
        Some(_) => "Shown by",
    };
    let has_failed = node.leaf == Some(Leaf::Failure);
    let others = [(source, node.source), ("Repeats", node.repeats), ("Table at", node.producer)];
    let (domains, residual) = (node.domains_text(), node.residual.join(", "));
    let texts = [
        ("Words left", node.words.as_deref().unwrap_or_default()),
        ("Domains", &domains),
        ("No value left", node.emptied.as_deref().unwrap_or_default()),
        ("Depends on", &residual),
    ];
    html! {
        <div class="inspector" role="group" aria-label="Selected node">
            <div class="strip">
                <strong>{ narrate::name(node.id) }{ " " }{ trace.procedure.sign_of(node).map(mark) }</strong>
                if node.fresh {
                    <small>{ "new in this iteration" }</small>
                }
                if let Some(on_fold) = &props.on_fold {
                    { button(if props.is_folded { "Unfold" } else { "Fold" }, on_fold.reform(|_| ())) }
                }
                { icon_button("Deselect", icon::CLOSE, Some(props.on_move.reform(move |_| Position { selected: None, ..position }))) }
            </div>
            <p>{ glossed(traced.sentence_of_node(iteration, node.id)) }</p>
            // Where a branch fails, the clashes are what the reader looks for.
            <>{ mismatches(props, node).filter(|_| has_failed) }</>
            <dl>
                { entry("Goal", if node.goal.is_empty() { "empty".into() } else { code(&node.goal) }) }
                { for texts.iter().filter(|(_, text)| !text.is_empty()).map(|(name, text)| entry(name, code(text))) }
                { props.on_choose.as_ref().map(|on_choose| alternatives(node, on_choose)) }
                { operation(node).map(|name| entry("Operation", name.into())) }
                if let Some(clause) = node.clause {
                    { entry("From clause", code(&trace.clauses[clause as usize].text)) }
                }
                if node.clause.is_some() || !node.bindings.0.is_empty() {
                    { entry("Unifier", code(&format!("{{{}}}", node.bindings))) }
                }
                // These have the names of the clause's text, which the branch may use for other variables.
                if !node.clause_bindings.0.is_empty() {
                    { entry("In the clause", code(&format!("{{{}}}", node.clause_bindings))) }
                }
                { node.output.as_deref().map(|output| entry("Writes", code(output))) }
                { links(props, "Ancestors", ancestors) }
                { links(props, "Loops to", Vec::from_iter(node.loops_to)) }
                for (name, origin) in others {
                    if let Some(origin @ Origin { iteration, node, .. }) = origin && position.has_reached(traced, origin) {
                        { entry(name, link(props, iteration as usize, node)) }
                    }
                }
                { links(props, "Used by", takers) }
            </dl>
            <>{ edge_button(props, node) }</>
            <>{ mismatches(props, node).filter(|_| !has_failed) }</>
        </div>
    }
}

/// Opens the unification on the edge into a node, if that edge may have one.
fn edge_button(props: &InspectorProps, node: &Node) -> Option<Html> {
    let may_unify =
        matches!(node.edge, Some(Edge::Clause | Edge::Answer | Edge::Builtin)) && !node.is_pruned();
    let edge = Motif::new(PictureKind::Edge, format!("{}:{}", props.position.iteration, node.id));
    let onclick = props.dispatcher.as_ref().filter(|_| may_unify)?.on(Action::Picture(edge));
    Some(html! { <p>{ button("Unify step by step", onclick) }</p> })
}

/// The heads that do not unify with a node's goal. The goal of a grammar may be shown without its two lists, and
/// that text cannot be compared with a head.
fn mismatches(props: &InspectorProps, node: &Node) -> Option<Html> {
    let is_atom = node.selected_kind == Some(GoalKind::Other) && node.words.is_none();
    let dispatcher = props.dispatcher.clone().filter(|_| is_atom)?;
    Some(
        html! { <Mismatches request={props.traced.request.clone()} goal={node.selected_text()} {dispatcher} /> },
    )
}

fn entry(name: &'static str, value: Html) -> Html {
    html! { <><dt>{ name }</dt><dd>{ value }</dd></> }
}

/// The other literals that could be selected, each as a button that does so.
fn alternatives(node: &Node, on_choose: &Callback<(u32, u32)>) -> Html {
    let (id, mut items) = (node.id, Vec::new());
    for &index in &node.selectable {
        if let Some(&range) = node.literals.get(index as usize).filter(|&&range| Some(range) != node.selected)
        {
            items.push(html! { <li>{ reference(clipped(&node.text(range), 60), on_choose.reform(move |_| (id, index))) }</li> });
        }
    }
    html! {
        if !items.is_empty() {
            { entry("Or select", html! { <ul>{ for items }</ul> }) }
        }
    }
}

/// Under `slg`, the operation that made a node, in words.
pub fn operation(node: &Node) -> Option<String> {
    node.operation().map(|operation| operation.name().replace('-', " "))
}

/// An entry for some nodes of the present iteration, if there are any.
fn links(props: &InspectorProps, name: &'static str, ids: Vec<u32>) -> Html {
    let (count, owned) = (ids.len(), props.clone());
    let item = move |at: usize| html! { <li>{ link(&owned, owned.position.iteration, ids[at]) }</li> };
    html! {
        if count > 0 {
            { entry(name, html! { <ul>{ some_of(count, 5, item) }</ul> }) }
        }
    }
}

/// Another node with its selected literal, as a button that selects it.
fn link(props: &InspectorProps, iteration: usize, id: u32) -> Html {
    let text = match iteration == props.position.iteration {
        true => clipped(&props.traced.iteration(iteration).nodes[id as usize].selected_text(), 60),
        false => format!("in iteration {iteration}"),
    };
    let target = props.position.showing(&props.traced, iteration, id);
    reference(format!("{} {text}", narrate::name(id)), props.on_move.reform(move |_| target))
}
