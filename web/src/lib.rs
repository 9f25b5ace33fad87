//! The playground's view, as a wasm module that is compiled for size. `web/js` loads it and calls
//! [`mount_page`] or [`mount_element`]. It reads and draws traces, but links no parser and no
//! evaluator: those are in `web/worker`.

mod components;
mod conversation;
mod element;
mod evaluation;
mod exercise;
mod fix;
mod handout;
mod host;
mod jobs;
mod lessons;
mod link;
mod opening;
mod page;
mod pictured;
mod setup;
mod shared;
mod slot;
mod snippets;
mod state;
mod storage;
mod traced;
mod work;

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::{AppHandle, Renderer};

use crate::components::{App, AppProps};
use crate::element::Markup;
use crate::host::Host;
use crate::opening::Done;

/// A playground, which runs once all that it opens with is there.
#[wasm_bindgen]
pub struct Mounted(Rc<RefCell<Option<AppHandle<App>>>>);

#[wasm_bindgen]
impl Mounted {
    /// Removes it, and ends its workers.
    pub fn destroy(self) {
        if let Some(app) = self.0.take() {
            app.destroy();
        }
    }
}

/// Returns a playground that has not started, and the function that starts it. `news` is shown as a notice,
/// unless it is empty.
fn prepare(host: Host, root: Element, is_page: bool, news: String) -> (Mounted, Done) {
    host.install();
    let mounted = Mounted(Rc::default());
    let place = Rc::downgrade(&mounted.0);
    let start = move |opening| {
        if let Some(place) = place.upgrade() {
            let props = AppProps { opening, is_page, news: news.into() };
            place.replace(Some(Renderer::<App>::with_root_and_props(root, props).render()));
        }
    };
    (mounted, Box::new(start))
}

/// Starts the full page, or its iframe form, on what the address asks for.
#[wasm_bindgen(js_name = mountPage)]
pub fn mount_page(host: Host, root: Element, news: String) -> Mounted {
    let (mounted, start) = prepare(host, root, true, news);
    page::open(start);
    mounted
}

/// Starts an element. `file` is what its `src` gave.
#[wasm_bindgen(js_name = mountElement)]
pub fn mount_element(
    host: Host,
    root: Element,
    news: String,
    markup: &Markup,
    file: Option<Vec<u8>>,
) -> Mounted {
    let (mounted, start) = prepare(host, root, false, news);
    opening::open(element::setup(markup, file.as_deref()), start);
    mounted
}

/// The hand-out of an element that has not started, as HTML. The arguments are as for [`mount_element`].
#[wasm_bindgen(js_name = printElement)]
pub fn print_element(host: Host, markup: &Markup, file: Option<Vec<u8>>) -> String {
    host.install();
    handout::html(&state::State::new(opening::open_now(element::setup(markup, file.as_deref()))), false)
}

/// The value to store for an entry of a file of work. What it replaces is kept as a version.
#[wasm_bindgen(js_name = restoredEntry)]
pub fn restored_entry(key: &str, value: String) -> String {
    storage::restored(key, value)
}
