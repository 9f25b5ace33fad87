//! A second method's tree, beside the first.

use sltnf::Procedure;
use sltnf::document::{Stopped, Trace};
use sltnf_protocol::Task;
use yew::prelude::*;

use super::app::StoreProps;
use super::stepper::iteration_bar;
use super::tree::TreeView;
use super::trouble;
use super::widgets::{choice, counted, verdict};
use crate::jobs::use_job;
use crate::state::{Action, Dispatch};
use crate::traced::Position;

/// A method's verdict, and what it took.
pub fn score(trace: &Trace) -> Html {
    let nodes = trace.iterations.iter().map(|tree| tree.nodes.len()).sum();
    let mut text = format!("{}, {}", counted(trace.answers.len(), "answer"), counted(nodes, "node"));
    if trace.procedure.iterates() {
        text += &format!(" in {}", counted(trace.iterations.len(), "iteration"));
    }
    if trace.stopped == Some(Stopped::Limit) {
        text += ", cut off";
    }
    html! { <>{ verdict(trace.verdict) }<span class="score">{ text }</span></> }
}

/// The banner of a method that misses the well-founded answer.
pub fn departure(trace: &Trace) -> Html {
    html! {
        if let Some(departure) = &trace.departure {
            <p class="departure">{ &departure.message }</p>
        }
    }
}

#[component]
pub fn Compare(StoreProps { store }: &StoreProps) -> Html {
    let method = store.compared.unwrap_or_default();
    let mut request = store.request(Task::Trace);
    request.document.method = method;
    let job = use_job(request, !store.stopped);
    // It follows the main iteration bar, until it is moved by itself.
    let (led, own) = (store.position.iteration, use_state(|| (0, Position::default())));
    let position = if own.0 == led { own.1 } else { Position::default().at(led) };
    let on_move = Callback::from(move |position| own.set((led, position)));
    let stale = (job.is_refused || !job.is_fresh() && !job.is_running()).then_some("Out of date.");
    html! {
        <div class="pane second">
            <div class="strip">
                { choice("Compared with", Procedure::ALL, &method, store.with(|method| Action::Compare(Some(method)))) }
                if let Some(traced) = &job.traced {
                    { score(&traced.trace) }
                }
            </div>
            if let Some(failure) = job.failure() {
                { trouble::failure(failure) }
            }
            if let Some(traced) = &job.traced {
                { departure(&traced.trace) }
                <TreeView
                    traced={traced.clone()} position={position.within(traced)} on_move={&on_move}
                    {stale} embedded={store.setup.embedded} large={store.presenting}
                />
                if traced.trace.procedure.iterates() {
                    { iteration_bar(traced, position.within(traced), &on_move) }
                }
            }
        </div>
    }
}
