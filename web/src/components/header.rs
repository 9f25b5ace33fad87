//! The top bar: what to work on, how to evaluate it, and the ways to take it elsewhere.

use sltnf::{Method, Rule};
use yew::prelude::*;

use super::widgets::{ChoiceProps, button, choice, tag, toggle};
use crate::host::host;
use crate::lessons::LESSONS;
use crate::setup::THEMES;
use crate::shared::Shared;
use crate::state::{Action, Panel, Store, on, with};
use crate::{draft, link, page};

pub fn panel_button(store: &Store, label: &'static str, panel: Panel) -> Html {
    let is_open = store.panel == Some(panel);
    toggle(label, is_open, on(store, Action::Panel((!is_open).then_some(panel))))
}

pub fn open_slot<E>(store: &Store, slot: impl Fn(E) -> String + 'static) -> Callback<E> {
    with(store, move |value| Action::Open(Shared::new(page::choose(&slot(value)))))
}

pub fn reset_button(store: &Store) -> Html {
    button(
        "Reset",
        on(store, Action::Replace(store.setup.document.clone(), "The program is back as it began.".into())),
    )
}

pub fn view(store: &Store) -> Html {
    let document = &store.document;
    let method = with(store, |name: String| Action::Method(Method::from_name(&name).unwrap_or_default()));
    let rule = with(store, |name: String| Action::Rule(Rule::from_name(&name).unwrap_or_default()));
    let controls = store.setup.shows("controls").then(|| {
        let choices = [
            ChoiceProps::of("Method", Method::ALL, &document.method, method),
            ChoiceProps::of("Rule", Rule::ALL, &document.rule, rule),
        ];
        Html::from_iter(choices.map(choice))
    });
    if store.setup.embedded {
        let actions = [
            (!store.setup.readonly).then(|| reset_button(store)),
            Some(html! { <FullLink store={store.clone()} /> }),
        ];
        return tag(
            "div",
            "bar",
            Html::from_iter(controls.into_iter().chain([tag(
                "div",
                "actions",
                Html::from_iter(actions.into_iter().flatten()),
            )])),
        );
    }
    let theme = with(store, |name: String| {
        draft::put("theme", &name);
        Action::Theme(THEMES.iter().copied().find(|theme| *theme == name).unwrap_or("auto"))
    });
    let actions = [
        panel_button(store, "Share", Panel::Share),
        panel_button(store, "Embed", Panel::Embed),
        panel_button(store, "Export", Panel::Export),
        toggle("Present", store.presenting, on(store, Action::Present(!store.presenting))),
        choice(ChoiceProps::of("Theme", THEMES, &store.theme, theme)),
    ];
    let parts = [
        tag("h1", "brand", "sltnf"),
        examples(store),
        controls.unwrap_or_default(),
        tag("div", "actions", Html::from_iter(actions)),
    ];
    tag("header", "bar", Html::from_iter(parts))
}

fn examples(store: &Store) -> Html {
    let slot = &store.setup.slot;
    let lessons = LESSONS
        .iter()
        .zip(1..)
        .map(|(lesson, number)| (format!("lesson:{}", lesson.name), format!("{number}. {}", lesson.title())));
    let linked = slot.starts_with("link:").then(|| (slot.clone(), "From a link".into()));
    let options =
        [(page::OWN.into(), "My program".into())].into_iter().chain(linked).chain(lessons).collect();
    choice(ChoiceProps {
        label: "Lesson",
        options,
        value: slot.clone(),
        onchange: open_slot(store, |slot| slot),
    })
}

#[derive(Properties, PartialEq)]
pub struct StoreProps {
    pub store: Store,
}

#[component]
fn FullLink(StoreProps { store }: &StoreProps) -> Html {
    let (mut snapshot, state) = (store.snapshot(store.position), &**store);
    snapshot.document = state.submitted.clone();
    let fragment = use_memo(snapshot, link::write);
    let href = format!("{}#{}", host().page(), fragment.as_deref().unwrap_or_default());
    html! { <a {href} target="_blank" rel="noopener">{ "Open in the playground" }</a> }
}
