//! The playground's view, as a wasm module that is compiled for size. `web/js` loads it and calls
//! [`mount_page`] or [`mount_element`]. It reads and draws traces, but links no parser and no
//! evaluator: those are in `web/worker`.

mod components;
mod element;
mod host;
mod jobs;
mod lessons;
mod link;
mod opening;
mod page;
mod setup;
mod shared;
mod snippets;
mod state;
mod storage;
mod traced;

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::{AppHandle, Renderer};

use crate::components::{App, AppProps};
use crate::element::Markup;
use crate::host::Host;
use crate::opening::Opening;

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

fn render(root: Element, opening: Opening, is_page: bool) -> AppHandle<App> {
    Renderer::<App>::with_root_and_props(root, AppProps { opening, is_page }).render()
}

/// Starts the full page, or its iframe form, on what the address asks for.
#[wasm_bindgen(js_name = mountPage)]
pub fn mount_page(host: Host, root: Element) {
    host.install();
    page::open(move |opening| drop(render(root, opening, true)));
}

/// Starts an element. `file` is what its `src` gave.
#[wasm_bindgen(js_name = mountElement)]
pub fn mount_element(host: Host, root: Element, markup: &Markup, file: Option<Vec<u8>>) -> Mounted {
    host.install();
    let mounted = Mounted(Rc::default());
    let place = Rc::downgrade(&mounted.0);
    let start = move |opening| {
        if let Some(place) = Weak::upgrade(&place) {
            place.replace(Some(render(root, opening, false)));
        }
    };
    opening::open(element::setup(markup, file.as_deref()), Box::new(start));
    mounted
}
