//! The keys that work anywhere in a playground, and the clicks that must not count.

use std::cell::RefCell;

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use sltnf_protocol::Attempt;
use wasm_bindgen::JsCast;
use web_sys::{Element, EventTarget};
use yew::prelude::*;

use super::scene::Scene;
use crate::host::window;
use crate::state::Action;
use crate::traced::Position;

/// An element hears only the keys that are pressed inside it.
#[hook]
pub fn use_shortcuts(scene: &Scene, root: &NodeRef, is_page: bool) {
    let (latest, root) = (use_mut_ref(|| None), root.clone());
    latest.replace(Some(scene.clone()));
    use_effect_with((), move |()| {
        let target: Option<EventTarget> =
            if is_page { Some(window().into()) } else { root.get().map(Into::into) };
        let scene = latest.clone();
        let on_key = move |event: &Event| {
            // The borrow must end first, since dispatching draws the root again.
            let scene: Option<Scene> = scene.borrow().clone();
            if let Some(scene) = scene
                && let Some(action) = event.dyn_ref().and_then(|event| shortcut(&scene, event))
            {
                event.prevent_default();
                scene.store.dispatch(action);
            }
        };
        let options = EventListenerOptions::enable_prevent_default();
        let listener =
            target.map(|target| EventListener::new_with_options(&target, "keydown", options, on_key));
        move || drop((listener, latest.take()))
    });
}

fn shortcut(scene: &Scene, event: &KeyboardEvent) -> Option<Action> {
    let (key, store) = (event.key(), &scene.store);
    if key == "Enter" && (event.ctrl_key() || event.meta_key()) {
        return Some(Action::Run);
    }
    // A remote control sends these keys. They are taken even at the last step, or a menu with the focus would move.
    if store.presenting && matches!(&*key, "PageUp" | "PageDown") {
        return Some(scene.turn_page(key == "PageDown").unwrap_or(Action::Move(store.position)));
    }
    let target = event.composed_path().get(0).dyn_into::<Element>().ok()?;
    let has_own_keys =
        matches!(target.closest("input, select, textarea, .cm-editor, [data-keys]"), Ok(Some(_)));
    if has_own_keys && key != "Escape"
        || event.default_prevented()
        || event.alt_key()
        || event.ctrl_key()
        || event.meta_key()
        || event.shift_key()
    {
        return None;
    }
    match key.as_str() {
        digit @ ("1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9") if !event.repeat() => {
            scene.drill.as_ref()?.action(Attempt::Choose(usize::from(digit.as_bytes()[0] - b'1')))
        }
        "ArrowLeft" => scene.advance(false),
        "ArrowRight" => scene.advance(true),
        "Escape" if matches!(target.closest(".cm-editor"), Ok(Some(_))) => None,
        "Escape" if store.picture.as_ref().is_some_and(|own| own.pressed.is_some()) => {
            Some(Action::Press(None))
        }
        "Escape" if store.position.selected.is_some() && store.shows_tree() => {
            Some(Action::Move(Position { selected: None, ..store.position }))
        }
        "Escape" if store.panel.is_some() => Some(Action::Panel(None)),
        "Escape" if store.presenting => Some(Action::Present(false)),
        _ => None,
    }
}

/// In Practice, a reply puts the next question under the pointer. So the second click of a double click is dropped,
/// unless it presses the same tool again, such as Undo.
#[hook]
pub fn use_single_clicks(root: &NodeRef, is_practising: bool) {
    use_effect_with((root.clone(), is_practising), |(root, is_practising)| {
        let first = RefCell::new(None);
        let on_click = move |event: &Event| {
            let target = event.composed_path().get(0).unchecked_into::<Element>();
            let tool = target.closest(".strip button, .tree-bar button").ok().flatten();
            if event.unchecked_ref::<MouseEvent>().detail() < 2 {
                first.replace(tool);
            } else if tool.is_none() || tool != *first.borrow() {
                event.prevent_default();
                event.stop_propagation();
            }
        };
        // Yew listens on the parent of the root, so this listener must be further out.
        let outside = root.get().filter(|_| *is_practising).map(|root| root.get_root_node());
        let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        let listener =
            outside.map(|outside| EventListener::new_with_options(&outside, "click", options, on_click));
        move || drop(listener)
    });
}
