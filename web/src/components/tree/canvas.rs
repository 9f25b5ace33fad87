//! What all figures share: the stage, its buttons and its keys.

use std::cell::RefCell;
use std::rc::Rc;

use sltnf::draw::Figure;
use yew::prelude::*;

use super::gestures::{Gestures, Press};
use super::scales::Scales;
use super::stage::{Marks, Parts, Stage};
use crate::components::widgets::{icon, icon_button};
use crate::shared::Shared;

const ZOOM_STEP: f64 = 1.3;
const PAN_PIXELS: f64 = 80.0;

/// What a stage is to show, and where.
pub struct Showing {
    pub figure: Shared<Figure>,
    pub marks: Marks,
    /// The node that keeps its place on the screen if the figure changes.
    pub anchor: Option<u32>,
    pub scales: Scales,
    pub embedded: bool,
}

/// Keeps a stage showing a figure, lets the pointer move it and press on it, and tells its width.
#[hook]
pub fn use_stage(
    showing: Showing,
    on_press: Callback<Press>,
    width: UseStateSetter<Option<u32>>,
) -> (Rc<Parts>, Rc<RefCell<Stage>>) {
    let Showing { figure, marks, anchor, scales, embedded } = showing;
    let parts = use_memo((), |()| Parts::default());
    let stage = use_mut_ref(|| Stage::new((*parts).clone(), figure.clone(), marks.clone()));
    let shown = stage.clone();
    use_effect_with((figure, marks, scales), move |(figure, marks, scales)| {
        shown.borrow_mut().show(figure.clone(), marks.clone(), anchor, *scales);
    });
    // The listeners outlast a redraw, so they go by the latest callback.
    let latest = use_mut_ref(Callback::noop);
    latest.replace(on_press);
    let (touched, elements) = (stage.clone(), parts.clone());
    use_effect_with(embedded, move |&embedded| {
        let on_click = move |press| {
            let on_press = latest.borrow().clone();
            on_press.emit(press);
        };
        let gestures =
            Gestures::new(&elements, &touched, embedded, on_click, move |now| width.set(Some(now as u32)));
        move || drop(gestures)
    });
    (parts, stage)
}

pub fn zoom_buttons(stage: &Rc<RefCell<Stage>>) -> Html {
    let control = |action: fn(&mut Stage)| {
        let stage = stage.clone();
        Some(Callback::from(move |_| action(&mut stage.borrow_mut())))
    };
    html! {
        <>
            { icon_button("Zoom in", icon::PLUS, control(|stage| stage.zoom(ZOOM_STEP, None))) }
            { icon_button("Zoom out", icon::MINUS, control(|stage| stage.zoom(1.0 / ZOOM_STEP, None))) }
            { icon_button("Fit the tree", icon::FIT, control(Stage::fit)) }
        </>
    }
}

/// Takes the keys that pan and zoom. `other` gets any other key, and says whether it has used it.
pub fn keys(stage: &Rc<RefCell<Stage>>, other: impl Fn(&str) -> bool + 'static) -> Callback<KeyboardEvent> {
    let stage = stage.clone();
    Callback::from(move |event: KeyboardEvent| {
        let pan = |x: f64, y: f64| stage.borrow_mut().pan((x * PAN_PIXELS, y * PAN_PIXELS));
        match (event.key().as_str(), event.shift_key()) {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            ("ArrowLeft", true) => pan(1.0, 0.0),
            ("ArrowRight", true) => pan(-1.0, 0.0),
            ("ArrowUp", true) => pan(0.0, 1.0),
            ("ArrowDown", true) => pan(0.0, -1.0),
            ("+" | "=", _) => stage.borrow_mut().zoom(ZOOM_STEP, None),
            ("-", _) => stage.borrow_mut().zoom(1.0 / ZOOM_STEP, None),
            ("0", _) => stage.borrow_mut().fit(),
            (key, _) if other(key) => {}
            _ => return,
        }
        event.prevent_default();
    })
}
