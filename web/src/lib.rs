//! The playground's view, as a wasm module that is compiled for size. `web/js` loads it and calls
//! [`mount_page`] or [`mount_element`]. It reads and draws traces, but links no parser and no
//! evaluator: those are in `web/worker`.

mod components;
mod element;
mod host;
mod jobs;
mod lessons;
mod link;
mod page;
mod setup;
mod shared;
mod snippets;
mod state;
mod storage;
mod traced;

use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::{AppHandle, Renderer};

use crate::components::{App, AppProps};
use crate::host::Host;
use crate::setup::Setup;

/// A running playground.
#[wasm_bindgen]
pub struct Mounted(AppHandle<App>);

#[wasm_bindgen]
impl Mounted {
    /// Removes it, and ends its workers.
    pub fn destroy(self) {
        self.0.destroy();
    }
}

fn mount(host: Host, root: Element, setup: Setup, is_page: bool) -> Mounted {
    console_error_panic_hook::set_once();
    host.install();
    Mounted(
        Renderer::<App>::with_root_and_props(root, AppProps { opening: storage::open(setup), is_page })
            .render(),
    )
}

/// Starts the full page, or its iframe form, on what the address asks for.
#[wasm_bindgen(js_name = mountPage)]
pub fn mount_page(host: Host, root: Element) -> Mounted {
    mount(host, root, page::requested(), true)
}

/// Starts an element. `file` is what its `src` gave.
#[wasm_bindgen(js_name = mountElement)]
pub fn mount_element(
    host: Host,
    root: Element,
    markup: JsValue,
    file: Option<Vec<u8>>,
) -> Result<Mounted, JsValue> {
    Ok(mount(host, root, element::setup(serde_wasm_bindgen::from_value(markup)?, file), false))
}
