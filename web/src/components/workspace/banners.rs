//! Notes above a tree that is not what the rest of the page would lead the reader to expect.

use sltnf::document::Status;
use sltnf::{Choices, Procedure, Rule};
use yew::prelude::*;

use crate::components::commands::switch_button;
use crate::components::compare::departure;
use crate::components::scene::{Scene, count_request};
use crate::components::widgets::button;
use crate::evaluation::Mode;
use crate::setup::Part;
use crate::state::{Action, Dispatch, Store};
use crate::traced::Traced;

pub fn view(scene: &Scene, traced: &Traced) -> Html {
    let (store, trace, asked) = (&scene.store, &traced.trace, &traced.request.document);
    let (dispatcher, has_controls) = (store.dispatcher(), store.setup.shows(Part::Controls));
    let mode = Mode::of_evaluation(asked.evaluation.unwrap_or_default());
    let banner = |class: &'static str, text: &str, action: Html| {
        html! { <p class={classes!("offer", class)}><span>{ text }</span>{ has_controls.then_some(action) }</p> }
    };
    let method = trace.procedure.title();
    let needed = match scene.counter.counted.as_ref().filter(|_| scene.counter.is_fresh()) {
        _ if count_request(&scene.tracer).is_none() => "",
        Some(sentence) => sentence,
        None if scene.counter.is_running() => "The nodes of the whole search are being counted…",
        None => "",
    };
    html! {
        <>
            { departure(trace) }
            if trace.procedure != asked.method {
                { banner("stand-in", "This is Prolog's tree: the chosen method cannot show the steps of constraints, or of goals that are not pure logic.", Html::default()) }
            } else if mode == Mode::Tabling && asked.method == Procedure::Prolog {
                { banner("mixed", "This is Prolog's tree, but the answers come from tabling.", switch_button(&dispatcher, Mode::Prolog)) }
            } else if mode == Mode::Prolog && asked.method != Procedure::Prolog {
                { banner("mixed", &format!("This tree is built by {method}, but the answers come from Prolog."), button("Show Prolog's tree", store.on(Action::Mode(Mode::Prolog)))) }
            }
            if trace.procedure == Procedure::Prolog && asked.rule != Rule::Leftmost && mode == Mode::Tabling {
                { banner("", "Prolog always selects the leftmost goal, so the menu Selection does not change this tree.", Html::default()) }
            }
            if let Some(why) = traced.offer.as_ref().filter(|_| has_controls && mode == Mode::Tabling) {
                { banner("", &format!("{why} {needed}"), html! { <button type="button" data-offer="live" onclick={store.on(Action::Method(Procedure::Live))}>{ "Use live tables" }</button> }) }
            } else if !needed.is_empty() {
                { banner("needed", &format!("This tree is cut off. {needed}"), Html::default()) }
            }
            if !asked.choose.is_empty() && !store.practising {
                <p class="offer">
                    <span>{ "Some of the selected literals in this tree were chosen by hand. The answers stay the same." }</span>
                    { button("Select automatically", store.on(Action::Choose(Choices::default()))) }
                </p>
            }
        </>
    }
}

/// The tree does not stop at the answers that have been asked for.
pub fn whole_search(store: &Store) -> Option<&'static str> {
    let has_more = store.conversation[store.conversation.shown()].status() == Some(Status::More);
    (has_more && !store.practising)
        .then_some("This tree continues after the last answer that you asked for. ")
}
