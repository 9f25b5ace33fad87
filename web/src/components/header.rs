//! The top bar: what to work on, how to evaluate it, and the ways to take it elsewhere.

use sltnf::generate::Topic;
use sltnf::{Procedure, Rule};
use yew::prelude::*;

use super::app::StoreProps;
use super::cards::another_problem;
use super::terms::on_help;
use super::widgets::{button, choice, described, flag, grouped_menu, menu, toggle};
use crate::host::host;
use crate::lessons::{COURSE, Lesson};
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
    let on_open = dispatcher.with(Action::Open);
    Callback::from(move |slot| {
        let on_open = on_open.clone();
        page::choose(slot, move |opening| on_open.emit(opening));
    })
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
    pub done: Vec<Lesson>,
}

#[component]
pub fn PageBar(props: &PageBarProps) -> Html {
    let PageBarProps { dispatcher, setup, panel, presenting, .. } = props;
    let on_theme = dispatcher.with(|theme| {
        storage::save_theme(theme);
        Action::Theme(theme)
    });
    // A narrow bar is one row, until it is asked for the rest.
    let is_whole = use_state(|| false);
    let (class, expanded) = (if *is_whole { "bar" } else { "bar short" }, flag(*is_whole));
    html! {
        <header {class}>
            <h1 class="brand">{ "sltnf" }</h1>
            { grouped_menu("Lesson", entries(&setup.slot, &props.done), &setup.slot, on_choose(dispatcher)) }
            <button type="button" class="rest" aria-expanded={expanded} onclick={move |_| is_whole.set(!*is_whole)}>{ "Menu" }</button>
            if setup.shows(Part::Controls) {
                { controls(dispatcher, props.method, props.rule) }
            }
            <div class="actions">
                { panel_button(dispatcher, "Share", Panel::Share, *panel) }
                { panel_button(dispatcher, "Embed", Panel::Embed, *panel) }
                { panel_button(dispatcher, "Export", Panel::Export, *panel) }
                { toggle("Present", *presenting, dispatcher.on(Action::Present(!presenting))) }
                { button("Help", on_help("manual")) }
                { choice("Theme", Theme::ALL, &props.theme, on_theme) }
            </div>
        </header>
    }
}

/// Each with its group.
fn entries(open: &Slot, done: &[Lesson]) -> Vec<(&'static str, Slot, String)> {
    let mut entries = vec![("", Slot::Own, "My program".into())];
    if matches!(open, Slot::Link(_)) {
        entries.push(("", open.clone(), "From a link".into()));
    }
    let lessons =
        COURSE.iter().flat_map(|&(part, lessons)| lessons.iter().map(move |&lesson| (part, lesson)));
    for ((part, lesson), number) in lessons.zip(1_u32..) {
        let mark = if done.contains(&lesson) { " ✓" } else { "" };
        entries.push((part, Slot::Lesson(lesson), format!("{number}. {}{mark}", lesson.title)));
    }
    for &topic in Topic::ALL {
        entries.push(("Fresh problems", Slot::Topic(topic), format!("Problem: {}", topic.title())));
    }
    entries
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
                if store.setup.keeps_seed {
                    { another_problem(store) }
                }
                if !store.setup.readonly {
                    { button("Reset", store.on(Action::Reset)) }
                }
                <a {href} target="_blank" rel="noopener">{ "Open in the playground" }</a>
            </div>
        </div>
    }
}
