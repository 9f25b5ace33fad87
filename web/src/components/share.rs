//! A link to the present view, and the two snippets that embed it.

use wasm_bindgen::closure::Closure;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::keeping::on_save_playground;
use super::scene::Scene;
use super::widgets::{button, prose};
use crate::host::host;
use crate::setup::Panel;
use crate::setup::Slot;
use crate::state::{Action, Dispatch};
use crate::{link, page, snippets};

/// Mail programs and forums may cut a longer link.
const LONG_LINK: usize = 2000;
/// Firefox opens no longer one, and Chromium none of twice this.
const LONGEST_LINK: usize = 1 << 20;

#[component]
pub fn Share(scene: &Scene) -> Html {
    let (store, outcome) = (&scene.store, use_state(|| ""));
    let snapshot = scene.snapshot();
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
        if let Some((address, fragment)) =
            shared.filter(|(address, _)| is_link && address.len() <= LONGEST_LINK)
        {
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
                <p>{ "The link holds the program, the queries with all that you typed for them, the settings and the view, down to the step. Nothing is uploaded." }</p>
                { caution(scene, &address) }
                { field("Link", "Copy the link", address, &on_copy) }
            } else {
                // Whoever was given an exercise with a secret solution is not shown its markup.
                if !store.setup.exercise.is_secret {
                    if store.panel == Some(Panel::Embed) {
                        <p>{ button("Write an exercise", store.on(Action::Panel(Some(Panel::Author)))) }</p>
                    }
                    <h3>{ "As an element" }</h3>
                    <p>{ prose("For any page that may run scripts. One `script` tag serves any number of elements.") }</p>
                    { field("Element snippet", "Copy the element", snippets::element(&host().script(), &snapshot), &on_copy) }
                }
                <h3>{ "As an iframe" }</h3>
                <p>{ "For learning platforms that strip scripts." }</p>
                { caution(scene, &address) }
                { field("Iframe snippet", "Copy the iframe", snippets::iframe(&address), &on_copy) }
            }
            <p role="status">{ *outcome }</p>
        </>
    }
}

/// Why a link may not arrive, and the file that would.
fn caution(scene: &Scene, address: &str) -> Html {
    let length = sltnf::grouped(address.len() as u64);
    let text = match address.len() {
        _ if address.starts_with("file:") => {
            "This link leads to a file on this computer, so it works nowhere else.".into()
        }
        size if size <= LONG_LINK => return Html::default(),
        ..=LONGEST_LINK => format!("This link is long: {length} characters. Mail and forums may cut it."),
        _ => format!("This link is too long: {length} characters, and Firefox stops at 1 MiB."),
    };
    html! { <p class="departure">{ text }{ " " }{ button("Save it as a file", on_save_playground(scene)) }</p> }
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
