//! Beside the tree: that of a second method, or a table of all.

use sltnf::document::{Reach, Stopped, Trace};
use sltnf::narrate::name;
use sltnf_protocol::Task;
use yew::prelude::*;

use super::legend::Legend;
use super::scene::staleness;
use super::scores;
use super::stepper::iteration_bar;
use super::tree::TreeView;
use super::trouble;
use super::widgets::{DESCRIBED, counted, described, menu, verdict};
use crate::jobs::use_job;
use crate::setup::Compared;
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Store, View};
use crate::traced::{Position, Traced};

/// A method's verdict, and what it took.
pub fn score(trace: &Trace) -> Html {
    if let Some(Reach { last, successes, verdict: reached, .. }) = trace.reach() {
        let text = format!("{} before the tree is cut off at {}", counted(successes, "answer"), name(last));
        return html! { <>{ verdict(reached) }<span class="score">{ text }</span></> };
    }
    let mut text =
        format!("{}, {}", counted(trace.answers.len(), "answer"), counted(trace.cost().nodes, "node"));
    if trace.procedure.iterates() {
        text += &format!(" in {}", counted(trace.iterations.len(), "iteration"));
    }
    if trace.stopped == Some(Stopped::Limit) {
        text += if trace.is_endless() { ", never ends" } else { ", cut off" };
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

fn entry(compared: Compared) -> (Compared, String) {
    match compared {
        Compared::Method(method) => (compared, described(method)),
        Compared::All => (
            compared,
            format!(
                "All methods{DESCRIBED}A table of their verdicts and their sizes, and a plot of their growth."
            ),
        ),
    }
}

#[derive(Properties, PartialEq)]
pub struct CompareProps {
    pub store: Store,
    /// The first tree, with its iteration.
    pub beside: (Shared<Traced>, usize),
}

#[component]
pub fn Compare(CompareProps { store, beside }: &CompareProps) -> Html {
    let compared = store.compared.unwrap_or(Compared::All);
    let method = if let Compared::Method(method) = compared { Some(method) } else { None };
    let mut request = store.request(method.map_or(Task::Scores, |_| Task::Trace));
    request.document.method = method.unwrap_or_default();
    let job = use_job(request.clone(), store.is_ready());
    let is_plotted = method.is_none() && !store.vary.is_empty();
    let plotter = use_job(store.request(Task::Growth(store.vary.clone())), store.is_ready() && is_plotted);
    let range = use_state(|| None);
    let traced = job.traced.as_ref().filter(|_| method.is_some());
    // It follows the main iteration bar, until it is moved by itself.
    let (led, own) = (store.position.iteration, use_state(|| (0, Position::default())));
    let position = if own.0 == led { own.1 } else { Position::default().at(led) };
    let on_move = Callback::from(move |position| own.set((led, position)));
    let stale = staleness(store, &job, &request);
    html! {
        <div class="pane second">
            <div class="strip">
                { menu("Compared with", Compared::all().into_iter().map(entry), &compared, store.with(|one| Action::View(View::Compare(one)))) }
                if let Some(traced) = traced {
                    { score(&traced.trace) }
                }
            </div>
            if let Some(failure) = job.failure() {
                { trouble::failure(failure) }
            }
            if method.is_none() {
                { scores::view(store, &job, &plotter, &range) }
            }
            if let Some(traced) = traced {
                { departure(&traced.trace) }
                <TreeView
                    traced={traced.clone()} position={position.within(traced)} on_move={&on_move}
                    {stale} embedded={store.setup.embedded} large={store.presenting}
                />
                <Legend traced={traced.clone()} iteration={position.within(traced).iteration} beside={beside.clone()} />
                if traced.last_iteration() > 0 {
                    { iteration_bar(traced, position.within(traced), &on_move) }
                }
            }
        </div>
    }
}
