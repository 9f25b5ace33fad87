//! A second method's tree, beside the first.

use sltnf::Method;
use sltnf::document::{Stopped, Trace};
use yew::prelude::*;

use super::header::StoreProps;
use super::result::DIED;
use super::stepper::iteration_bar;
use super::tree::TreeView;
use super::widgets::{ChoiceProps, choice, counted, slot, tag, verdict};
use crate::jobs::{Request, Task, use_job};
use crate::state::{Action, Position, with};

/// A method's verdict, and what it took.
pub fn score(trace: &Trace) -> Html {
    let nodes = counted(trace.iterations.iter().map(|tree| tree.nodes.len()).sum(), "node");
    let iterations = if trace.method.has_tables() {
        format!(" in {}", counted(trace.iterations.len(), "iteration"))
    } else {
        String::new()
    };
    let cut = if trace.stopped == Some(Stopped::Limit) { ", cut off" } else { "" };
    let text = format!("{}, {nodes}{iterations}{cut}", counted(trace.answers.len(), "answer"));
    [verdict(trace.verdict), tag("span", "score", text)].into_iter().collect()
}

#[component]
pub fn Compare(StoreProps { store }: &StoreProps) -> Html {
    let (method, own) = (store.compared.unwrap_or_default(), use_state(|| (0, Position::default())));
    let mut request = Request::new(store, Task::Trace);
    request.document.method = method;
    let job = use_job(request, !store.stopped);
    // It follows the main iteration bar, until it is moved by itself.
    let led = store.position.iteration;
    let position = if own.0 == led { own.1 } else { Position::default().at(led) };
    let on_move = Callback::from(move |position| own.set((led, position)));
    let onchange = with(store, |name: String| Action::Compare(Method::from_name(&name)));
    let stale = (job.refused || !job.fresh && !job.running).then_some("Out of date.");
    let body = job.trace.as_ref().map(|trace| {
        let position = position.within(trace);
        html! {
            <>
                { slot(trace.departure.as_ref().map(|departure| tag("p", "departure", &departure.message))) }
                <TreeView trace={trace.clone()} {position} on_move={&on_move} {stale} embedded={store.setup.embedded} large={store.presenting} />
                { slot(trace.method.has_tables().then(|| iteration_bar(trace, position, &on_move))) }
            </>
        }
    });
    html! {
        <div class="pane second">
            <div class="strip">{ choice(ChoiceProps::of("Compared with", Method::ALL, &method, onchange)) }{ slot(job.trace.as_deref().map(score)) }</div>
            { slot(job.died.then(|| tag("p", "trouble", DIED))) }
            { slot(body) }
        </div>
    }
}
