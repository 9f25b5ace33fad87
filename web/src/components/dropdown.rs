//! A button that opens a list of further controls. The attribute `popover` is too new for the supported browsers.

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, Node};
use yew::prelude::*;

use super::widgets::{flag, focus};
use crate::host::window;

#[derive(Properties, PartialEq)]
pub struct DropdownProps {
    pub label: &'static str,
    pub children: Html,
}

#[component]
pub fn Dropdown(DropdownProps { label, children }: &DropdownProps) -> Html {
    let (is_open, root, opener) = (use_state(|| false), use_node_ref(), use_node_ref());
    let (inside, setter) = (root.clone(), is_open.setter());
    // It closes when the pointer or the focus goes elsewhere.
    use_effect_with(*is_open, move |&is_open| {
        let listen = |name: &'static str| {
            let (inside, setter) = (inside.clone(), setter.clone());
            EventListener::new(&window(), name, move |event| {
                let target = event.composed_path().get(0).dyn_into::<Node>().ok();
                if inside.get().is_some_and(|root| !root.contains(target.as_ref())) {
                    setter.set(false);
                }
            })
        };
        let listeners = is_open.then(|| ["pointerdown", "focusin"].map(listen));
        move || drop(listeners)
    });
    let close = Callback::from({
        let (setter, opener) = (is_open.setter(), opener.clone());
        move |()| {
            focus(opener.cast());
            setter.set(false);
        }
    });
    let onclick = Callback::from({
        let close = close.clone();
        move |event: MouseEvent| {
            if event.target_unchecked_into::<Element>().tag_name() == "BUTTON" {
                close.emit(());
            }
        }
    });
    let onkeydown = is_open.then(|| {
        Callback::from(move |event: KeyboardEvent| {
            if event.key() == "Escape" {
                event.prevent_default();
                close.emit(());
            }
        })
    });
    let (expanded, shown) = (flag(*is_open), is_open.then(|| children.clone()));
    html! {
        <div class="dropdown" ref={root} {onkeydown}>
            <button type="button" ref={opener} aria-expanded={expanded} onclick={move |_| is_open.set(!*is_open)}>{ *label }</button>
            if let Some(children) = shown {
                <div class="menu" role="group" aria-label={*label} data-keys="" {onclick}>{ children }</div>
            }
        </div>
    }
}
