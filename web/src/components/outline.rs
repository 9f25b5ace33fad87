//! The tree as text, for screen readers and for anyone who prefers it.

use sltnf::document::{Edge, Node, Trace};
use yew::prelude::*;

use super::inspector::operation;
use super::scene::Scene;
use super::widgets::{clipped, code, flag, left_out, use_current_item};
use crate::state::{Action, Dispatch};
use crate::traced::{Position, Traced};

/// So many nodes are listed on either side of the selected one. The keys reach the others.
const REACH: usize = 100;
/// The indent stops growing here.
const DEEPEST: usize = 12;

#[component]
pub fn Outline(scene: &Scene) -> Html {
    let (root, view) = (use_node_ref(), scene.view());
    use_current_item(&root, view.map(|(_, position)| position.selected));
    let Some((traced, position)) = view else { return html! { <p>{ "There is no tree yet." }</p> } };
    let order = traced.forest(position.iteration).depth_first().iter().copied();
    let built: Vec<u32> = order.filter(|&id| position.has_built(traced, id)).collect();
    let place = built.iter().position(|&id| Some(id) == position.selected).unwrap_or(0);
    let on_select = scene.store.with(move |id| Action::Move(Position { selected: Some(id), ..position }));
    let onkeydown = keys(&traced.iteration(position.iteration).nodes, &built, place, &on_select);
    let first = place.saturating_sub(REACH);
    let end = built.len().min(first + 2 * REACH);
    let (before, after) = (built[first.saturating_sub(1)], built[end.min(built.len() - 1)]);
    html! {
        <>
            { left_out(first, "earlier node", on_select.reform(move |_| before)) }
            <ul class="outline" ref={root} role="tree" aria-label="Nodes" data-keys="" {onkeydown}>
                for &id in &built[first..end] {
                    { item(traced, position, id, id == built[place], &on_select) }
                }
            </ul>
            { left_out(built.len() - end, "later node", on_select.reform(move |_| after)) }
        </>
    }
}

/// The usual keys of a tree view, for the node at a place in the depth-first list of those built.
fn keys(nodes: &[Node], built: &[u32], place: usize, on_select: &Callback<u32>) -> Callback<KeyboardEvent> {
    let (current, first, last) = (built[place], built[0], built[built.len() - 1]);
    let (previous, next) = (built[place.saturating_sub(1)], built.get(place + 1).copied().unwrap_or(current));
    let child = if nodes[next as usize].parent == Some(current) { next } else { current };
    let parent = nodes[current as usize].parent.unwrap_or(current);
    let on_select = on_select.clone();
    Callback::from(move |event: KeyboardEvent| {
        let target = match event.key().as_str() {
            "ArrowDown" => next,
            "ArrowUp" => previous,
            "ArrowRight" => child,
            "ArrowLeft" => parent,
            "Home" => first,
            "End" => last,
            "Enter" | " " => current,
            _ => return,
        };
        event.prevent_default();
        on_select.emit(target);
    })
}

fn item(traced: &Traced, position: Position, id: u32, is_current: bool, on_select: &Callback<u32>) -> Html {
    let (forest, node) =
        (traced.forest(position.iteration), &traced.iteration(position.iteration).nodes[id as usize]);
    // Siblings are listed in the order of their making, so those that are built come first.
    let siblings = node.parent.map_or(forest.roots(), |parent| forest.children(parent));
    let built = siblings.partition_point(|&sibling| position.has_built(traced, sibling));
    let (depth, number) = (forest.depth(id) as usize, siblings.partition_point(|&sibling| sibling <= id));
    let indent = "\u{2002}".repeat(depth.min(DEEPEST));
    html! {
        <li
            key={id} role="treeitem" tabindex={if is_current { "0" } else { "-1" }}
            aria-selected={flag(position.selected == Some(id))} aria-level={(depth + 1).to_string()}
            aria-posinset={number.to_string()} aria-setsize={built.to_string()}
            onclick={on_select.reform(move |_| id)}
        >
            <span class="indent">{ indent }</span>
            <span>
                { code(&format!("N{id} {}", clipped(&node.goal, 120))) }
                <small>{ " " }{ description(&traced.trace, node) }</small>
            </span>
        </li>
    }
}

fn description(trace: &Trace, node: &Node) -> String {
    let clause = node.clause.map(|index| &trace.clauses[index as usize]);
    let edge = match (node.edge, &node.label) {
        (Some(Edge::Negative), _) => Some("subsidiary tree".into()),
        (Some(Edge::Answer), Some(answer)) => Some(format!("by the answer {answer}")),
        (_, Some(label)) => Some(label.clone()),
        (Some(Edge::Negation), None) => Some("past the negation".into()),
        _ => clause.map(|clause| format!("by clause {} of {}", clause.number, clause.predicate)),
    };
    let leaf = trace.procedure.sign_of(node).map(|sign| format!("leaf: {}", sign.meaning));
    Vec::from_iter(operation(node).into_iter().chain(edge).chain(leaf)).join("; ")
}
