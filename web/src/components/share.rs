//! A link to the present view, and the two snippets that embed it.

use wasm_bindgen::closure::Closure;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::app::Scene;
use super::widgets::{button, prose, tag};
use crate::host::host;
use crate::state::Panel;
use crate::{link, page, snippets};

/// Some mail and chat programs cut longer links.
const LONG_LINK: usize = 8000;

#[component]
pub fn Share(scene: &Scene) -> Html {
    let (store, copied) = (&scene.store, use_state(|| ""));
    let snapshot = store.snapshot(scene.view().map_or(store.position, |(_, position)| position));
    let fragment = use_memo(snapshot.clone(), link::write);
    let address = fragment.as_ref().as_ref().map(|fragment| format!("{}#{fragment}", host().page()));
    let copy = Callback::from({
        let copied = copied.clone();
        move |text: String| {
            let copied = copied.clone();
            let done = move |worked: bool| {
                copied.set(if worked { "Copied." } else { "Select the text to copy it." })
            };
            host().copy(&text, Closure::once_into_js(done));
        }
    });
    let is_link = store.panel == Some(Panel::Share);
    let (first, shared, own) =
        (copy.clone(), address.clone().zip((*fragment).clone()), !store.setup.slot.starts_with("link:"));
    use_effect_with(is_link, move |&is_link| {
        if let Some((address, fragment)) = shared.filter(|_| is_link) {
            first.emit(address);
            own.then(|| page::set_fragment(&fragment));
        }
    });
    let status = html! { <p role="status">{ *copied }</p> };
    let Some(address) = address else { return tag("p", "", link::TOO_LARGE) };
    let field = |label: &'static str, action: &'static str, text: String| {
        let onfocus =
            Callback::from(|event: FocusEvent| event.target_unchecked_into::<HtmlTextAreaElement>().select());
        html! {
            <>
                <textarea aria-label={label} readonly=true rows="6" value={text.clone()} {onfocus} />
                { tag("p", "", button(action, copy.reform(move |_| text.clone()))) }
            </>
        }
    };
    let parts = if is_link {
        let long =
            if address.len() > LONG_LINK { " It is long, and some mail programs may cut it." } else { "" };
        let about = format!(
            "The link holds the program, the query, the method, the rule, the iteration and the step. Nothing is uploaded.{long}"
        );
        vec![tag("p", "", about), field("Link", "Copy the link", address)]
    } else {
        vec![
            tag("h3", "", "As an element"),
            tag(
                "p",
                "",
                prose("For any page that may run scripts. One `script` tag serves any number of elements."),
            ),
            field("Element snippet", "Copy the element", snippets::element(&host().script(), &snapshot)),
            tag("h3", "", "As an iframe"),
            tag("p", "", "For learning platforms that strip scripts."),
            field("Iframe snippet", "Copy the iframe", snippets::iframe(&address)),
        ]
    };
    parts.into_iter().chain([status]).collect()
}
