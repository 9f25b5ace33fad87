//! A generated program: other seeds, and worksheets.

use sltnf::generate::Topic;
use sltnf_protocol::{Reply, Request, Task};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::components::commands::{self, panel_button};
use crate::components::widgets::{button, hint, prose, typed};
use crate::host::{host, window};
use crate::jobs::Running;
use crate::opening::draw_seed;
use crate::setup::Panel;
use crate::state::{Action, Store};

/// Opens the problem of another seed.
fn reseed(store: &Store, seed: u64) {
    // An address that names its seed would come back to it, so that is changed. Each has a draft of its own.
    if let (Some(topic), false) = (store.setup.topic, store.setup.keeps_seed) {
        let practice = if store.practising { "&practice" } else { "" };
        _ = window().location().set_hash(&format!("topic={topic}&seed={seed}{practice}"));
        return;
    }
    commands::reseed(store, seed, None, "A new problem has replaced the last one.");
}

pub fn another_problem(store: &Store) -> Html {
    let store = store.clone();
    button("Another problem", Callback::from(move |_| reseed(&store, draw_seed())))
}

pub fn card(store: &Store, topic: Topic) -> Html {
    let typist = store.clone();
    let onchange =
        move |event: Event| match event.target_unchecked_into::<HtmlInputElement>().value().trim().parse() {
            Ok(seed) => reseed(&typist, seed),
            Err(_) => typist
                .dispatch(Action::Notify(Some("A seed must be a whole number that is 0 or greater.".into()))),
        };
    html! {
        <div class="problem">
            <div class="strip">
                <h2>{ topic.title() }</h2>
                <label class="choice">
                    <span>{ "Seed" }</span>
                    <input inputmode="numeric" size="6" value={store.setup.seed.unwrap_or_default().to_string()} {onchange} />
                </label>
            </div>
            <p>{ "The seed is the number of the problem. In the tab Practice you build its tree yourself. The tab Tree shows the solution." }</p>
            <div class="strip">
                { another_problem(store) }
                { panel_button(&store.dispatcher(), "Worksheet", Panel::Worksheet, store.panel) }
            </div>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct WorksheetProps {
    pub topic: Topic,
    /// The first of those that are proposed.
    pub seed: u64,
}

#[component]
pub fn Worksheet(&WorksheetProps { topic, seed }: &WorksheetProps) -> Html {
    let (seeds, outcome) =
        (use_state(|| format!("{seed}-{}", seed.saturating_add(5))), use_state(String::new));
    let on_save = |is_solved: bool| {
        let (request, outcome) =
            (Request::of(Task::Worksheet { topic, seeds: (*seeds).clone(), is_solved }), outcome.setter());
        Callback::from(move |_| {
            let (outcome, name) = (
                outcome.clone(),
                format!("{topic}-{}.html", if is_solved { "solutions" } else { "worksheet" }),
            );
            Running::start_detached(&request, move |reply| match reply {
                Ok(Reply::Exported(text)) => {
                    host().download(&name, "text/html", &text);
                    outcome.set(format!("Saved as `{name}`. Open it to print it."));
                }
                Ok(Reply::Refused(why)) => outcome.set(why),
                Err(failure) => outcome.set(failure.message().into()),
                Ok(_) => {}
            });
        })
    };
    let setter = seeds.setter();
    html! {
        <>
            <p>{ "A worksheet is an HTML file to print. Each problem starts a new page, and has its program and its trees with blanks. The solutions are the same pages with the blanks filled in." }</p>
            <label class="choice">
                <span>{ "Seeds" }</span>
                <input value={(*seeds).clone()} oninput={move |event: InputEvent| setter.set(typed(&event))} />
            </label>
            { hint("For example: 1-4, 9. A seed always gives the same problem, on every computer.") }
            <p>{ button("Save the worksheet", on_save(false)) }{ " " }{ button("Save the solutions", on_save(true)) }</p>
            <p role="status">{ prose(&outcome) }</p>
        </>
    }
}
