//! Controls that more than one part of the page offers.

use yew::prelude::*;

use super::widgets::{button, toggle};
use crate::evaluation::Mode;
use crate::opening::{self, Opening};
use crate::page;
use crate::setup::{Panel, Slot};
use crate::state::{Action, Dispatch, Dispatcher, Store};
use crate::work::Work;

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

/// Sets the switch, from a place that explains why.
pub fn switch_button(dispatcher: &Dispatcher, mode: Mode) -> Html {
    let label = if mode == Mode::Prolog { "Switch to Prolog" } else { "Switch to Tabling" };
    button(label, dispatcher.on(Action::Mode(mode)))
}

/// Replaces the work, says so, and offers to undo it.
pub fn put_in_place(store: &Store, work: Work, text: &str) {
    match work.seed.filter(|&seed| store.setup.keeps_seed && Some(seed) != store.setup.seed) {
        Some(seed) => reseed(store, seed, Some(work), text),
        None => store.dispatch(Action::Replace(work, text.into())),
    }
}

/// Goes to the problem of another seed: with this work, or else as it is generated.
pub fn reseed(store: &Store, seed: u64, work: Option<Work>, text: &str) {
    let (dispatcher, text) = (store.dispatcher(), text.to_owned());
    let done = move |Opening { setup, .. }| {
        dispatcher.dispatch(match setup.problems.first() {
            Some(problem) => Action::Notify(Some(problem.clone())),
            None => Action::Reseed(setup.clone(), work.unwrap_or_else(|| Work::of(&setup)), text),
        });
    };
    opening::open(store.setup.with_seed(Some(seed)), Box::new(done));
}
