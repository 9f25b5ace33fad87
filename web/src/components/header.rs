//! The top bar: what to work on, how to evaluate it, and the ways to take it elsewhere.

use sltnf::generate::Topic;
use sltnf::{Evaluation, Procedure, Rule};
use yew::prelude::*;

use super::cards::another_problem;
use super::commands::{on_choose, panel_button};
use super::dropdown::Dropdown;
use super::files::FileButtons;
use super::scene::StoreProps;
use super::terms::on_help;
use super::widgets::{button, choice, clipped, described, flag, grouped_menu, toggle};
use crate::evaluation::Mode;
use crate::host::host;
use crate::lessons::Lesson;
use crate::setup::{Panel, Part, Setup, Slot, Theme};
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Dispatcher, State};
use crate::storage::catalogue::{self, About};
use crate::{link, storage};

/// The methods that a course teaches. The others are there to be compared with these.
const MAIN_METHODS: [Procedure; 3] = [Procedure::Sltnf, Procedure::Live, Procedure::Slg];

/// How the program is run.
#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    evaluation: Evaluation,
    method: Procedure,
    rule: Rule,
}

impl Settings {
    pub fn of(state: &State) -> Self {
        Self { evaluation: state.evaluation(), method: state.document.method, rule: state.document.rule }
    }
}

#[derive(Properties, PartialEq)]
pub struct PageBarProps {
    pub dispatcher: Dispatcher,
    pub setup: Shared<Setup>,
    pub settings: Settings,
    pub theme: Theme,
    pub panel: Option<Panel>,
    /// During a presentation, whether it shows the rest too.
    pub presenting: Option<bool>,
    pub done: Vec<Lesson>,
    /// The menu lists the visitor's work, so it is drawn again when the storage changes.
    pub storage_changes: u32,
}

#[component]
pub fn PageBar(props: &PageBarProps) -> Html {
    let PageBarProps { dispatcher, setup, presenting, .. } = props;
    html! {
        <header class="bar">
            <h1 class="brand">{ "sltnf" }</h1>
            { grouped_menu("Lesson", entries(&setup.slot, &props.done), &setup.slot, on_choose(dispatcher)) }
            if setup.shows(Part::Controls) {
                { controls(dispatcher, props.settings) }
            }
            <div class="actions">
                if let Some(shows_rest) = *presenting {
                    { rest_button(dispatcher, shows_rest) }
                    { button("Stop presenting", dispatcher.on(Action::Present(false))) }
                }
                { frequent_actions(props) }
                { menu(props) }
            </div>
        </header>
    }
}

fn rest_button(dispatcher: &Dispatcher, is_shown: bool) -> Html {
    toggle("Program and tools", is_shown, dispatcher.on(Action::ShowRest(!is_shown)))
}

/// A wide bar has room for these. In a narrow one they are in the menu.
fn frequent_actions(props: &PageBarProps) -> Html {
    html! {
        <span class="frequent">
            { panel_button(&props.dispatcher, "My work", Panel::Work, props.panel) }
            { panel_button(&props.dispatcher, "Share", Panel::Share, props.panel) }
            { button("Help", on_help("manual")) }
        </span>
    }
}

fn menu(props: &PageBarProps) -> Html {
    let PageBarProps { dispatcher, panel, presenting, settings, .. } = props;
    let on_theme = dispatcher.with(|theme| {
        storage::save_theme(theme);
        Action::Theme(theme)
    });
    let is_logic_only = settings.evaluation == Evaluation::WellFounded;
    html! {
        <Dropdown label="Menu">
            { frequent_actions(props) }
            { toggle("Present", presenting.is_some(), dispatcher.on(Action::Present(presenting.is_none()))) }
            { panel_button(dispatcher, "Embed", Panel::Embed, *panel) }
            { panel_button(dispatcher, "Export", Panel::Export, *panel) }
            { choice("Theme", Theme::ALL, &props.theme, on_theme) }
            if props.setup.shows(Part::Controls) && settings.evaluation != Evaluation::Prolog {
                { toggle("Logic only", is_logic_only, dispatcher.on(Action::LogicOnly(!is_logic_only))) }
                <small>{ "Reports an error for a cut, and for any other goal that is not pure logic." }</small>
            }
        </Dropdown>
    }
}

/// Each with its group.
fn entries(open: &Slot, done: &[Lesson]) -> Vec<(&'static str, Slot, String)> {
    let title =
        |slot: &Slot| Some(About::of(slot)).filter(|about| !about.is_deleted).unwrap_or_default().title(slot);
    let mut entries = vec![("", Slot::Own, title(&Slot::Own))];
    let is_listed_apart = |slot: &Slot| matches!(slot, Slot::Own | Slot::Lesson(_) | Slot::Topic(_));
    if !is_listed_apart(open) {
        entries.push(("", open.clone(), title(open)));
    }
    for (slot, about) in catalogue::entries() {
        if !is_listed_apart(&slot) && slot != *open && !about.is_deleted {
            let opening = if about.name.is_empty() {
                format!(": {}", clipped(&about.opening, 24))
            } else {
                String::new()
            };
            entries.push(("My work", slot.clone(), about.title(&slot) + &opening));
        }
    }
    for (lesson, number) in Lesson::all().zip(1_u32..) {
        let mark = if done.contains(&lesson) { " ✓" } else { "" };
        entries.push((lesson.part, Slot::Lesson(lesson), format!("{number}. {}{mark}", lesson.title)));
    }
    for &topic in Topic::ALL {
        entries.push(("Generated problems", Slot::Topic(topic), format!("Problem: {}", topic.title())));
    }
    entries
}

fn controls(dispatcher: &Dispatcher, Settings { evaluation, method, rule }: Settings) -> Html {
    let current = Mode::of_evaluation(evaluation);
    let position = |mode: Mode, title: &'static str| {
        let onclick = dispatcher.on(Action::Mode(mode));
        html! { <button type="button" aria-pressed={flag(mode == current)} {title} {onclick}>{ mode.title() }</button> }
    };
    let others = Procedure::ALL.iter().filter(|method| !MAIN_METHODS.contains(method));
    let methods = MAIN_METHODS.iter().map(|&one| ("", one)).chain(others.map(|&one| ("For comparison", one)));
    let methods = methods.map(|(group, one)| (group, one, described(one))).collect();
    html! {
        <div class="settings">
            <div class="switch" role="group" aria-label="Prolog or tabling">
                { position(Mode::Prolog, "Runs the program as Prolog does: depth first, so a loop may never finish") }
                { position(Mode::Tabling, "Runs the program with tables and well-founded negation") }
            </div>
            if current == Mode::Tabling {
                { grouped_menu("Method", methods, &method, dispatcher.with(Action::Method)) }
                { choice("Selection", Rule::ALL, &rule, dispatcher.with(Action::Rule)) }
            }
        </div>
    }
}

#[component]
pub fn ElementBar(StoreProps { store }: &StoreProps) -> Html {
    let fragment = use_memo(store.snapshot(&store.submitted, store.position), link::write);
    let href = format!("{}#{}", host().page(), fragment.as_deref().unwrap_or_default());
    html! {
        <div class="bar">
            if store.setup.shows(Part::Controls) {
                { controls(&store.dispatcher(), Settings::of(store)) }
            }
            <div class="actions">
                if store.setup.keeps_seed {
                    { another_problem(store) }
                }
                if store.presenting {
                    { rest_button(&store.dispatcher(), store.shows_rest) }
                }
                if !store.setup.readonly {
                    <span class="files">
                        <FileButtons store={store.clone()} />
                        { panel_button(&store.dispatcher(), "My work", Panel::Work, store.panel) }
                    </span>
                }
                <a {href} target="_blank" rel="noopener">{ "Open in the playground" }</a>
            </div>
        </div>
    }
}
