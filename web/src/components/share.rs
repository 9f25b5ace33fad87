//! A link to the present view, and the two snippets that embed it.

use wasm_bindgen::closure::Closure;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::app::Scene;
use super::widgets::{button, prose};
use crate::host::host;
use crate::setup::Slot;
use crate::state::Panel;
use crate::{link, page, snippets};

/// Some mail and chat programs cut longer links.
const LONG_LINK: usize = 8000;

#[component]
pub fn Share(scene: &Scene) -> Html {
    let (store, outcome) = (&scene.store, use_state(|| ""));
    let snapshot =
        store.snapshot(&store.document, scene.view().map_or(store.position, |(_, position)| position));
    let fragment = (*use_memo(snapshot.clone(), link::write)).clone();
    let address = fragment.as_ref().map(|fragment| format!("{}#{fragment}", host().page()));
    let on_copy = Callback::from({
        let outcome = outcome.setter();
        move |text: String| {
            let outcome = outcome.clone();
            let done = move |has_worked: bool| {
                outcome.set(if has_worked { "Copied." } else { "Select the text to copy it." })
            };
            host().copy(&text, Closure::once_into_js(done));
        }
    });

    // Pressing Share copies the link at once, and puts it in the address unless another link is open there.
    let (is_link, is_link_open) =
        (store.panel == Some(Panel::Share), matches!(store.setup.slot, Slot::Link(_)));
    let (copy, shared) = (on_copy.clone(), address.clone().zip(fragment));
    use_effect_with(is_link, move |&is_link| {
        if let Some((address, fragment)) = shared.filter(|_| is_link) {
            copy.emit(address);
            if !is_link_open {
                page::set_fragment(&fragment);
            }
        }
    });

    let Some(address) = address else { return html! { <p>{ link::TOO_LARGE }</p> } };
    html! {
        <>
            if is_link {
                <p>
                    { "The link holds the program, the query, the method, the rule and the view, down to the step. Nothing is uploaded." }
                    if address.len() > LONG_LINK {
                        { " It is long, and some mail programs may cut it." }
                    }
                </p>
                { field("Link", "Copy the link", address, &on_copy) }
            } else {
                <h3>{ "As an element" }</h3>
                <p>{ prose("For any page that may run scripts. One `script` tag serves any number of elements.") }</p>
                { field("Element snippet", "Copy the element", snippets::element(&host().script(), &snapshot), &on_copy) }
                <h3>{ "As an iframe" }</h3>
                <p>{ "For learning platforms that strip scripts." }</p>
                { field("Iframe snippet", "Copy the iframe", snippets::iframe(&address), &on_copy) }
            }
            <p role="status">{ *outcome }</p>
        </>
    }
}

/// A text to copy, with its button.
fn field(label: &'static str, action: &'static str, text: String, on_copy: &Callback<String>) -> Html {
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlTextAreaElement>().select();
    html! {
        <>
            <textarea aria-label={label} readonly=true rows="6" value={text.clone()} {onfocus} />
            <p>{ button(action, on_copy.reform(move |_| text.clone())) }</p>
        </>
    }
}
