//! The tree as text, for screen readers and for anyone who prefers it.

use sltnf::document::{Edge, Node, Trace};
use web_sys::HtmlElement;
use yew::prelude::*;

use super::app::Scene;
use super::widgets::{clipped, code, flag, tag};
use crate::state::{Action, Position, with};

/// So many nodes are listed on either side of the selected one. The keys reach the others.
const REACH: usize = 100;
/// The indent stops growing here.
const DEEPEST: usize = 12;

#[component]
pub fn Outline(scene: &Scene) -> Html {
    let (root, view) = (use_node_ref(), scene.view());
    use_effect_with((root.clone(), view.map(|(_, position)| position.selected)), |(root, _)| {
        let focused = root.cast::<HtmlElement>().filter(|root| root.matches(":focus-within") == Ok(true));
        let item = focused.and_then(|root| root.query_selector("[tabindex='0']").ok()?);
        item.inspect(|item| _ = wasm_bindgen::JsCast::unchecked_ref::<HtmlElement>(item).focus());
    });
    let Some((trace, position)) = view else { return tag("p", "", "There is no tree yet.") };
    let all = &trace.iterations[position.iteration].nodes;
    let (nodes, current) =
        (&all[..position.step.map_or(all.len(), |step| step as usize + 1)], position.selected.unwrap_or(0));
    let (mut levels, mut places, mut children) =
        (vec![1; nodes.len()], vec![1; nodes.len()], vec![0; nodes.len()]);
    for (id, parent) in nodes.iter().filter_map(|node| Some((node.id as usize, node.parent? as usize))) {
        children[parent] += 1;
        (levels[id], places[id]) = (levels[parent] + 1, children[parent]);
    }
    let select = with(&scene.store, move |id| Action::Move(Position { selected: Some(id), ..position }));
    let item = |node: &Node| {
        let (id, at) = (node.id, node.id as usize);
        html! {
            <li
                key={id} role="treeitem" tabindex={if id == current { "0" } else { "-1" }} aria-selected={flag(position.selected == Some(id))}
                aria-level={levels[at].to_string()} aria-posinset={places[at].to_string()}
                aria-setsize={node.parent.map_or(1, |parent| children[parent as usize]).to_string()}
                onclick={select.reform(move |_| id)}
            >
                { tag("span", "indent", "\u{2002}".repeat((levels[at] - 1).min(DEEPEST))) }
                <span>{ code(&format!("N{id} {}", clipped(&node.goal, 120))) }{ tag("small", "", description(trace, node)) }</span>
            </li>
        }
    };
    let (last, parent, has_child) =
        (nodes.len() as u32 - 1, nodes[current as usize].parent, children[current as usize] > 0);
    let keys = select.clone();
    let onkeydown = Callback::from(move |event: KeyboardEvent| {
        keys.emit(match event.key().as_str() {
            "ArrowDown" => last.min(current + 1),
            "ArrowUp" => current.saturating_sub(1),
            "ArrowRight" => current + u32::from(has_child),
            "ArrowLeft" => parent.unwrap_or(0),
            "Home" => 0,
            "End" => last,
            "Enter" | " " => current,
            _ => return,
        });
        event.prevent_default();
    });
    let shown = nodes.iter().skip((current as usize).saturating_sub(REACH)).take(2 * REACH);
    html! { <ul class="outline" ref={root} role="tree" aria-label="Nodes" data-keys="" {onkeydown}>{ for shown.map(item) }</ul> }
}

fn description(trace: &Trace, node: &Node) -> String {
    let clause = node.clause.map(|index| &trace.clauses[index as usize]);
    let edge = match node.edge {
        Some(Edge::Negative) => Some("subsidiary tree".into()),
        Some(Edge::Negation) => Some("past the negation".into()),
        Some(Edge::Answer) => node.label.as_ref().map(|answer| format!("by the answer {answer}")),
        _ => clause.map(|clause| format!("by clause {} of {}", clause.number, clause.predicate)),
    };
    let parts: Vec<String> = edge
        .into_iter()
        .chain(node.leaf.map(|leaf| format!("leaf: {}", leaf.meaning(trace.method))))
        .collect();
    format!(" {}", parts.join("; "))
}
