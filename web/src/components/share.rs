//! A link to the present view, and the two snippets that embed it.

use wasm_bindgen::closure::Closure;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::keeping::on_save_playground;
use super::scene::Scene;
use super::widgets::{button, hint, prose, reference, typed};
use crate::host::host;
use crate::setup::{Panel, Setup, Slot};
use crate::state::{Action, Dispatch};
use crate::storage::catalogue::{self, About};
use crate::{link, page, snippets};

/// Mail programs and forums may cut a longer link.
const LONG_LINK: usize = 2000;
/// The longest link that Firefox opens. Chromium's limit is twice this.
const LONGEST_LINK: usize = 1 << 20;

#[component]
pub fn Share(scene: &Scene) -> Html {
    // The text that was last copied, with a sentence on how that went.
    let (store, copied, named) =
        (&scene.store, use_state(|| (String::new(), "")), use_state(|| None::<String>));
    let is_link = store.panel == Some(Panel::Share);
    let snapshot = scene.snapshot();
    // A course page has its own text around the playground.
    let snapshot = Setup { lesson: snapshot.lesson.filter(|_| is_link), ..snapshot };
    let fragment = (*use_memo(snapshot.clone(), link::write)).clone();
    let address = fragment.as_ref().map(|fragment| format!("{}#{fragment}", host().page()));
    let on_copy = Callback::from({
        let copied = copied.setter();
        move |text: String| {
            let (copied, held) = (copied.clone(), text.clone());
            let done = move |has_worked: bool| {
                copied.set((held, if has_worked { "Copied." } else { "Select the text to copy it." }))
            };
            host().copy(&text, Closure::once_into_js(done));
        }
    });

    // Pressing Share copies the link at once, and puts it in the address unless another link is open there.
    let slot = store.setup.slot.clone();
    let (copy, shared) = (on_copy.clone(), address.clone().zip(fragment));
    use_effect_with(is_link, move |&is_link| {
        if let Some((address, fragment)) =
            shared.filter(|(address, _)| is_link && address.len() <= LONGEST_LINK)
        {
            copy.emit(address);
            if !matches!(slot, Slot::Link(_)) {
                page::set_address(&slot, &fragment);
            }
        }
    });

    let Some(address) = address else { return html! { <p>{ link::TOO_LARGE }</p> } };
    let id = (*named).clone().unwrap_or_else(|| snippets::usual_id(&snapshot));
    let (element, iframe) =
        (snippets::element(&host().script(), &snapshot, &id), snippets::iframe(&address, &id));
    let outcome = if [&address, &element, &iframe].contains(&&copied.0) { copied.1 } else { "" };
    let (setup, last_id) = (store.setup.clone(), About::of(&store.setup.slot).snippet);
    let on_copy_snippet = Callback::from({
        let (on_copy, id) = (on_copy.clone(), id.clone());
        move |text| {
            catalogue::note_snippet(&setup, &id);
            on_copy.emit(text);
        }
    });
    let on_reuse = Some(last_id.clone()).filter(|last| !last.is_empty() && *last != id).map(|last| {
        let named = named.setter();
        Callback::from(move |_| named.set(Some(last.clone())))
    });
    let is_plain = |c: &char| c.is_ascii_alphanumeric() || "-_".contains(*c);
    let on_name = move |event: InputEvent| named.set(Some(typed(&event).chars().filter(is_plain).collect()));
    html! {
        <>
            if is_link {
                <p>{ "The link contains the program, your queries and their input, the settings, and the current view and step. Nothing is uploaded." }</p>
                { caution(scene, &address) }
                { field("Link", "Copy the link", address, &on_copy) }
            } else {
                if store.panel == Some(Panel::Embed) && !store.setup.exercise.is_secret {
                    <p>{ button("Write an exercise", store.on(Action::Panel(Some(Panel::Author)))) }</p>
                }
                <label class="choice name"><span>{ "id" }</span><input value={id} spellcheck="false" oninput={on_name} /></label>
                { hint("Students' work is kept under this name. When you replace a snippet that is in use, give the new snippet the old id.") }
                if let Some(on_reuse) = on_reuse {
                    <p>{ "Is this a correction of your last snippet? " }{ reference(format!("Use its id, {last_id}"), on_reuse) }</p>
                }
                // Whoever was given an exercise with a secret solution is not shown its markup.
                if !store.setup.exercise.is_secret {
                    <h3>{ "As an element" }</h3>
                    <p>{ prose("For any page that may run scripts. One `script` tag is enough for all the elements on a page.") }</p>
                    { field("Element snippet", "Copy the element", element, &on_copy_snippet) }
                }
                <h3>{ "As an iframe" }</h3>
                <p>{ "For learning platforms that remove scripts." }</p>
                { caution(scene, &address) }
                { field("Iframe snippet", "Copy the iframe", iframe, &on_copy_snippet) }
            }
            <p role="status">{ outcome }</p>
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
        ..=LONGEST_LINK => {
            format!("This link is long: {length} characters. Email programs and forums may cut off its end.")
        }
        _ => format!(
            "This link is too long: {length} characters, and Firefox opens no link that is longer than 1 MiB."
        ),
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
