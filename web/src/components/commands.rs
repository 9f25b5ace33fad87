//! Controls that more than one part of the page offers.

use yew::prelude::*;

use super::widgets::{button, toggle};
use crate::evaluation::Mode;
use crate::page;
use crate::setup::{Panel, Slot};
use crate::state::{Action, Dispatch, Dispatcher};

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
