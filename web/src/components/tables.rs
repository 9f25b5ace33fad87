//! The tables after an iteration, or as far as a step has filled them.

use sltnf::document::{Origin, Table, Trace};
use yew::prelude::*;

use super::widgets::{code, slot, some_of, tag};
use crate::shared::Shared;
use crate::state::Position;

/// Whether the iteration is still being built.
fn unfinished(trace: &Trace, position: Position) -> Option<u32> {
    position.step.filter(|&step| (step as usize) + 1 < trace.iterations[position.iteration].nodes.len())
}

pub fn view(
    trace: &Shared<Trace>,
    position: Position,
    on_move: &Callback<Position>,
    raise: Option<Html>,
) -> Html {
    let tree = &trace.iterations[position.iteration];
    let (count, summary) = match unfinished(trace, position) {
        None => (tree.tables.len(), tree.summary.as_str()),
        Some(step) => {
            let inherited =
                position.iteration.checked_sub(1).map_or(1, |before| trace.iterations[before].tables.len());
            let met = tree.nodes[..=step as usize]
                .iter()
                .filter_map(|node| node.table)
                .max()
                .map_or(0, |last| last as usize + 1);
            let summary = if tree.tables.is_empty() {
                ""
            } else {
                "New answers can be used from the next iteration on."
            };
            (inherited.max(met).min(tree.tables.len()), summary)
        }
    };
    let withdrawn = (!tree.withdrawn.is_empty() && unfinished(trace, position).is_none())
        .then(|| html! { <>{ " Withdrawn: " }{ tag("del", "", code(&tree.withdrawn.join(", "))) }</> });
    let (shared, on_move) = (trace.clone(), on_move.clone());
    html! {
        <div class="tables">
            <p class="summary">{ summary }{ slot(withdrawn) }{ " " }{ slot(raise) }</p>
            if count > 0 {
                <ul aria-label="Tables">{ some_of(count, 12, move |index| table(&shared, position, index, &on_move)) }</ul>
            }
        </div>
    }
}

/// An answer, where it came from, and whether it is a u* answer.
type Entry = (String, Origin, bool);

fn entries(table: &Table) -> impl Iterator<Item = Entry> {
    let true_ones =
        table.answers.iter().zip(&table.origins).map(|(text, origin)| (text.clone(), *origin, false));
    true_ones.chain(
        table
            .undefined
            .iter()
            .zip(&table.undefined_origins)
            .map(|(text, origin)| (text.clone(), *origin, true)),
    )
}

fn table(trace: &Trace, position: Position, index: usize, on_move: &Callback<Position>) -> Html {
    let (now, tree) = (position.iteration as u32, &trace.iterations[position.iteration]);
    let before =
        position.iteration.checked_sub(1).and_then(|before| trace.iterations[before].tables.get(index));
    let (table, entries): (Option<&Table>, Vec<Entry>) = match unfinished(trace, position) {
        None => (Some(&tree.tables[index]), entries(&tree.tables[index]).collect()),
        Some(step) => {
            let new = entries(&tree.tables[index])
                .filter(|(_, origin, _)| origin.iteration == now && origin.node <= step);
            (before, before.into_iter().flat_map(entries).chain(new).collect())
        }
    };
    let (class, state) = match table.and_then(|table| table.completed_in) {
        Some(iteration) if iteration == now => ("state complete new", "now complete"),
        Some(_) => ("state complete", "complete"),
        None => ("state", "incomplete"),
    };
    let reason = table
        .filter(|table| table.complete || position.step.is_none() || unfinished(trace, position).is_none());
    let (count, on_move) = (entries.len(), on_move.clone());
    let answer = move |at: usize| {
        let (text, origin, undefined) = &entries[at];
        let (Origin { iteration, node, .. }, is_new) = (*origin, origin.iteration == now);
        let is_lit = is_new && position.selected.or(position.step) == Some(node);
        let onclick = on_move.reform(move |_| position.showing(iteration as usize, node));
        let class =
            classes!(is_new.then_some("new"), undefined.then_some("starred"), is_lit.then_some("lit"));
        html! {
            <li>
                <button type="button" {class} title={format!("Found at N{node} in iteration {iteration}")} {onclick}>
                    { code(text) }{ undefined.then(|| tag("small", "", " u*")) }{ is_new.then(|| tag("small", "", " new")) }
                </button>
            </li>
        }
    };
    html! {
        <li class="table">
            <details>
                <summary>{ code(&tree.tables[index].call) }{ tag("span", class, state) }</summary>
                { tag("p", "", reason.map_or("Completion is tested when the iteration ends.", |table| &table.reason)) }
            </details>
            { if count == 0 { tag("p", "empty", "no answers") } else { tag("ul", "", some_of(count, 12, answer)) } }
        </li>
    }
}
