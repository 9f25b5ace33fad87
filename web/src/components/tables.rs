//! The tables after an iteration, or as far as a step has filled them.

use sltnf::document::{EventKind, Origin, Table};
use yew::prelude::*;

use super::widgets::{code, some_of};
use crate::shared::Shared;
use crate::traced::{Position, Traced};

#[derive(Clone, Properties, PartialEq)]
pub struct TablesProps {
    pub traced: Shared<Traced>,
    pub position: Position,
    pub on_move: Callback<Position>,
    /// What follows the summary.
    pub children: Html,
}

#[component]
pub fn Tables(props: &TablesProps) -> Html {
    let TablesProps { traced, position, .. } = props;
    let (tree, is_whole) = (traced.iteration(position.iteration), position.unfinished(traced).is_none());
    let (shown, owned) = (shown_tables(traced, *position), props.clone());
    html! {
        <div class="tables">
            <p class="summary">
                if is_whole {
                    { &tree.summary }
                    if !tree.withdrawn.is_empty() {
                        { " Withdrawn: " }<del>{ code(&tree.withdrawn.join(", ")) }</del>
                    }
                } else if !tree.tables.is_empty() {
                    { "New answers can be used from the next iteration on." }
                }
                { " " }{ props.children.clone() }
            </p>
            if !shown.is_empty() {
                <ul aria-label="Tables">{ some_of(shown.len(), 12, move |at| table(&owned, shown[at])) }</ul>
            }
        </div>
    }
}

/// The tables that the iteration before has left.
fn inherited(traced: &Traced, position: Position) -> &[Table] {
    position.iteration.checked_sub(1).map_or(&[], |before| &traced.iteration(before).tables)
}

/// The indexes of the tables that exist at a position.
fn shown_tables(traced: &Traced, position: Position) -> Vec<usize> {
    let mut exists = vec![position.step.is_none(); traced.iteration(position.iteration).tables.len()];
    if let Some(step) = position.step {
        exists[..inherited(traced, position).len()].fill(true);
        for event in traced.forest(position.iteration).events_through(step) {
            if let (EventKind::Met, Some(table)) = (event.kind, event.table) {
                exists[table as usize] = true;
            }
        }
    }
    (0..exists.len()).filter(|&index| exists[index]).collect()
}

#[derive(Clone)]
struct Answer {
    text: String,
    origin: Origin,
    is_undefined: bool,
}

fn answers(table: &Table) -> impl Iterator<Item = Answer> {
    let kinds = [(&table.answers, &table.origins, false), (&table.undefined, &table.undefined_origins, true)];
    kinds.into_iter().flat_map(|(texts, origins, is_undefined)| {
        texts.iter().zip(origins).map(move |(text, &origin)| Answer {
            text: text.clone(),
            origin,
            is_undefined,
        })
    })
}

fn table(props: &TablesProps, index: usize) -> Html {
    let (traced, position) = (&props.traced, props.position);
    let (now, table) = (position.iteration as u32, &traced.iteration(position.iteration).tables[index]);
    // The table whose state holds at this position, if it has had one yet, and the answers so far.
    let (standing, listed): (Option<&Table>, Vec<Answer>) = match position.unfinished(traced) {
        None => (Some(table), answers(table).collect()),
        Some(step) => {
            let before = inherited(traced, position).get(index);
            let is_new = |answer: &Answer| {
                answer.origin.iteration == now && position.has_built(traced, answer.origin.node)
            };
            let listed = before.into_iter().flat_map(answers).chain(answers(table).filter(is_new)).collect();
            let events = traced.forest(position.iteration).events_through(step);
            let is_completed = table.completed_in == Some(now)
                && events
                    .iter()
                    .any(|event| event.kind == EventKind::Completed && event.table == Some(index as u32));
            (if is_completed { Some(table) } else { before.filter(|before| before.complete) }, listed)
        }
    };
    let (class, state) = match standing.and_then(|table| table.completed_in) {
        Some(iteration) if iteration == now => ("state complete new", "now complete"),
        Some(_) => ("state complete", "complete"),
        None => ("state", "incomplete"),
    };
    let owned = props.clone();
    html! {
        <li class="table">
            <details>
                <summary>{ code(&table.call) }<span {class}>{ state }</span></summary>
                <p>{ standing.map_or("Completion is tested when the iteration ends.", |table| &table.reason) }</p>
            </details>
            if listed.is_empty() {
                <p class="empty">{ "no answers" }</p>
            } else {
                <ul>{ some_of(listed.len(), 12, move |at| answer(&owned, &listed[at])) }</ul>
            }
        </li>
    }
}

/// An answer, as a button that leads to the node that found it.
fn answer(TablesProps { traced, position, on_move, .. }: &TablesProps, answer: &Answer) -> Html {
    let (Origin { iteration, node, .. }, position) = (answer.origin, *position);
    let is_new = iteration as usize == position.iteration;
    let is_lit = is_new && position.focus(traced) == Some(node);
    let class =
        classes!(is_new.then_some("new"), answer.is_undefined.then_some("starred"), is_lit.then_some("lit"));
    let target = position.showing(traced, iteration as usize, node);
    html! {
        <li>
            <button type="button" {class} title={format!("Found at N{node} in iteration {iteration}")} onclick={on_move.reform(move |_| target)}>
                { code(&answer.text) }
                if answer.is_undefined {
                    <small>{ " u*" }</small>
                }
                if is_new {
                    <small>{ " new" }</small>
                }
            </button>
        </li>
    }
}
