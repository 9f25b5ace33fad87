//! What there is to know of the selected node.

use sltnf::document::{Node, Trace};
use sltnf::narrate;
use yew::prelude::*;

use super::widgets::{code, icon, icon_button, mark, reference, slot, some_of, tag};
use crate::state::Position;

/// `fold` is the button that folds or unfolds it, if it has children.
pub fn view(
    trace: &Trace,
    position: Position,
    node: &Node,
    on_move: &Callback<Position>,
    fold: Option<Html>,
) -> Html {
    let nodes = &trace.iterations[position.iteration].nodes;
    let select = on_move.reform(move |selected| Position { selected, ..position });
    let link = {
        let select = select.clone();
        move |(id, text): &(u32, String)| {
            let id = *id;
            reference(format!("{} {text}", narrate::name(id)), select.reform(move |_| Some(id)))
        }
    };
    let named = |id: u32| (id, super::widgets::clipped(&nodes[id as usize].selected_text(), 60));
    let pairs: Vec<String> = node
        .bindings
        .0
        .iter()
        .chain(&node.clause_bindings.0)
        .map(|(name, value)| format!("{name} = {value}"))
        .collect();
    let ancestors: Vec<_> =
        std::iter::successors(node.ancestor, |&id| nodes[id as usize].ancestor).map(named).collect();
    let loops_to = node.loops_to.map(|id| link(&named(id)));
    let ancestors = (!ancestors.is_empty())
        .then(|| tag("ul", "", some_of(ancestors.len(), 5, move |at| tag("li", "", link(&ancestors[at])))));
    let rows = [
        ("Goal", Some(if node.goal.is_empty() { "empty".into() } else { code(&node.goal) })),
        ("Clause", node.clause.map(|index| code(&trace.clauses[index as usize].text))),
        (
            "Unifier",
            (node.clause.is_some() || !pairs.is_empty()).then(|| code(&format!("{{{}}}", pairs.join(", ")))),
        ),
        ("Ancestors", ancestors),
        ("Loops to", loops_to),
    ];
    let rows = rows
        .into_iter()
        .filter_map(|(name, value)| Some([tag("dt", "", name), tag("dd", "", value?)]))
        .flatten();
    html! {
        <div class="inspector" role="group" aria-label="Selected node">
            <div class="strip">
                <strong>{ narrate::name(node.id) }{ " " }{ node.leaf.map(|leaf| mark(leaf, trace.method)) }</strong>
                { slot(node.fresh.then(|| tag("small", "", "new in this iteration"))) }
                { slot(fold) }
                { icon_button("Deselect", icon::CLOSE, Some(select.reform(|_| None))) }
            </div>
            { tag("p", "", narrate::step(trace, position.iteration, node.id)) }
            { tag("dl", "", Html::from_iter(rows)) }
        </div>
    }
}
