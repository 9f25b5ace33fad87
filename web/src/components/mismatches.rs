//! For the inspector: the clauses whose heads do not unify with a selected goal.

use sltnf::document::{Motif, PictureKind, Row, Tone};
use sltnf_protocol::{Request, Task};
use yew::prelude::*;

use super::grids::content;
use super::widgets::some_of;
use crate::jobs::use_job;
use crate::state::Dispatcher;

#[derive(Properties, PartialEq)]
pub struct MismatchesProps {
    /// The request that has made the tree.
    pub request: Request,
    pub goal: String,
    pub dispatcher: Dispatcher,
}

#[component]
pub fn Mismatches(MismatchesProps { request, goal, dispatcher }: &MismatchesProps) -> Html {
    let task = Task::Picture(Motif::new(PictureKind::Heads, goal));
    let job = use_job(Request { task, ..request.clone() }, true);
    let picture = job.picture.as_ref().filter(|_| job.is_fresh());
    let grid = picture.and_then(|(_, picture)| picture.scenes.last()?.grids.first());
    let fails = |row: &&Row| row.cells.iter().any(|cell| cell.tone == Tone::Failure);
    let rows: Vec<Row> = grid.iter().flat_map(|grid| &grid.rows).filter(fails).cloned().collect();
    let (count, dispatcher) = (rows.len(), dispatcher.clone());
    let item = move |at: usize| {
        html! { <li>{ for rows[at].cells.iter().map(|entry| html! { <p>{ content(entry, &dispatcher) }</p> }) }</li> }
    };
    html! {
        if count > 0 {
            <h3>{ "These do not unify" }</h3>
            <ul class="mismatches">{ some_of(count, 4, item) }</ul>
        }
    }
}
