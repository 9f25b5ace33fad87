//! The top bar: what to work on, how to evaluate it, and the ways to take it elsewhere.

use sltnf::{Procedure, Rule};
use yew::prelude::*;

use super::app::StoreProps;
use super::widgets::{button, choice, described, menu, toggle};
use crate::host::host;
use crate::lessons::LESSONS;
use crate::setup::{Part, Setup, Slot, Theme};
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Dispatcher, Panel};
use crate::{link, page, storage};

/// Opens a panel, or closes it if it is the `open` one.
pub fn panel_button(dispatcher: &Dispatcher, label: &'static str, panel: Panel, open: Option<Panel>) -> Html {
    let is_open = open == Some(panel);
    toggle(label, is_open, dispatcher.on(Action::Panel((!is_open).then_some(panel))))
}

/// Opens an entry of the menu.
pub fn on_choose(dispatcher: &Dispatcher) -> Callback<Slot> {
    dispatcher.with(|slot| Action::Open(storage::open(page::choose(&slot))))
}

#[derive(Properties, PartialEq)]
pub struct PageBarProps {
    pub dispatcher: Dispatcher,
    pub setup: Shared<Setup>,
    pub method: Procedure,
    pub rule: Rule,
    pub theme: Theme,
    pub panel: Option<Panel>,
    pub presenting: bool,
}

#[component]
pub fn PageBar(props: &PageBarProps) -> Html {
    let PageBarProps { dispatcher, setup, panel, presenting, .. } = props;
    let on_theme = dispatcher.with(|theme| {
        storage::save_theme(theme);
        Action::Theme(theme)
    });
    html! {
        <header class="bar">
            <h1 class="brand">{ "sltnf" }</h1>
            { menu("Lesson", entries(&setup.slot), &setup.slot, on_choose(dispatcher)) }
            if setup.shows(Part::Controls) {
                { controls(dispatcher, props.method, props.rule) }
            }
            <div class="actions">
                { panel_button(dispatcher, "Share", Panel::Share, *panel) }
                { panel_button(dispatcher, "Embed", Panel::Embed, *panel) }
                { panel_button(dispatcher, "Export", Panel::Export, *panel) }
                { toggle("Present", *presenting, dispatcher.on(Action::Present(!presenting))) }
                { choice("Theme", Theme::ALL, &props.theme, on_theme) }
            </div>
        </header>
    }
}

fn entries(open: &Slot) -> impl Iterator<Item = (Slot, String)> {
    let linked = matches!(open, Slot::Link(_)).then(|| (open.clone(), "From a link".into()));
    let lessons = LESSONS
        .iter()
        .zip(1..)
        .map(|(lesson, number)| (Slot::Lesson(*lesson), format!("{number}. {}", lesson.title())));
    [(Slot::Own, "My program".into())].into_iter().chain(linked).chain(lessons)
}

fn controls(dispatcher: &Dispatcher, method: Procedure, rule: Rule) -> Html {
    html! {
        <>
            { menu("Method", Procedure::ALL.iter().map(|&one| (one, described(one))), &method, dispatcher.with(Action::Method)) }
            { choice("Rule", Rule::ALL, &rule, dispatcher.with(Action::Rule)) }
        </>
    }
}

#[component]
pub fn ElementBar(StoreProps { store }: &StoreProps) -> Html {
    let fragment = use_memo(store.snapshot(&store.submitted, store.position), link::write);
    let href = format!("{}#{}", host().page(), fragment.as_deref().unwrap_or_default());
    html! {
        <div class="bar">
            if store.setup.shows(Part::Controls) {
                { controls(&store.dispatcher(), store.document.method, store.document.rule) }
            }
            <div class="actions">
                if !store.setup.readonly {
                    { button("Reset", store.on(Action::Reset)) }
                }
                <a {href} target="_blank" rel="noopener">{ "Open in the playground" }</a>
            </div>
        </div>
    }
}
