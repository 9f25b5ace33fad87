//! What `web/js` provides: the editor, workers, storage, lessons, help, and files in and out.

use std::cell::OnceCell;

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::{CustomEvent, CustomEventInit, Element, File, Node, Worker};

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type Host;

    /// The address of `index.html`.
    #[wasm_bindgen(method, getter)]
    pub fn page(this: &Host) -> String;
    /// The address of `embed.js`.
    #[wasm_bindgen(method, getter)]
    pub fn script(this: &Host) -> String;
    /// The link that a saved file opens with, or nothing.
    #[wasm_bindgen(method, getter)]
    pub fn start(this: &Host) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn storage(this: &Host) -> Storage;
    /// Whether the device may have little memory, as a phone has.
    #[wasm_bindgen(method, getter, js_name = isSmallDevice)]
    pub fn is_small_device(this: &Host) -> bool;
    /// Starts every playground again, from its draft.
    #[wasm_bindgen(method)]
    pub fn restart(this: &Host);
    /// Saves the whole playground as one file, which opens with a link. `done` gets a sentence on how it went.
    #[wasm_bindgen(method, js_name = savePlayground)]
    pub fn save_playground(this: &Host, link: &str, done: JsValue);
    /// Saves all that is stored as a file, or else asks for one and restores it. `done` is as above.
    #[wasm_bindgen(method, js_name = moveWork)]
    pub fn move_work(this: &Host, restores: bool, done: JsValue);
    /// Starts a worker, which gets the event `unavailable` if the engine cannot be loaded.
    #[wasm_bindgen(method, catch, js_name = spawnWorker)]
    pub fn spawn_worker(this: &Host) -> Result<Worker, JsValue>;
    /// Runs a packed request on the page's own thread, and gives the packed result. It gives nothing until the
    /// engine has been loaded.
    #[wasm_bindgen(method, js_name = runNow)]
    pub fn run_now(this: &Host, request: &[u8]) -> Option<Vec<u8>>;
    /// A time in seconds since 1970, as the visitor's language writes it.
    #[wasm_bindgen(method, js_name = timeText)]
    pub fn time_text(this: &Host, seconds: f64) -> String;
    #[wasm_bindgen(method, js_name = createEditor)]
    pub fn create_editor(
        this: &Host,
        parent: &Element,
        text: &str,
        readonly: bool,
        on_change: &JsValue,
    ) -> Editor;
    #[wasm_bindgen(method)]
    pub fn download(this: &Host, name: &str, media_type: &str, text: &str);
    /// Saves some files as one archive, or a single one as it is. `files` has a name, its text, and so on. A name
    /// that ends in `.png` comes with the text of an SVG. `failed` gets a sentence if it does not work.
    #[wasm_bindgen(method, js_name = downloadFigures)]
    pub fn download_figures(this: &Host, archive: &str, files: Vec<String>, failed: JsValue);
    /// `done` is told whether it worked.
    #[wasm_bindgen(method)]
    pub fn copy(this: &Host, text: &str, done: JsValue);
    /// `done` gets the bytes, or nothing.
    #[wasm_bindgen(method, js_name = readFile)]
    pub fn read_file(this: &Host, file: &File, done: JsValue);

    /// `done` gets the lesson's file, or nothing.
    #[wasm_bindgen(method)]
    pub fn lesson(this: &Host, name: &str, done: JsValue);
    /// Opens `manual`, `tour`, or the entry of the glossary with this name, for the element that was pressed.
    #[wasm_bindgen(method)]
    pub fn help(this: &Host, subject: &str, pressed: &Element);

    pub type Storage;

    /// Whether the browser will forget it when it quits, as Safari does in a frame from another site.
    #[wasm_bindgen(method, getter, js_name = isTemporary)]
    pub fn is_temporary(this: &Storage) -> bool;
    #[wasm_bindgen(method)]
    pub fn keys(this: &Storage) -> Vec<String>;
    #[wasm_bindgen(method)]
    pub fn get(this: &Storage, key: &str) -> Option<String>;
    #[wasm_bindgen(method)]
    pub fn put(this: &Storage, key: &str, value: &str) -> bool;
    #[wasm_bindgen(method)]
    pub fn remove(this: &Storage, key: &str);

    pub type Editor;

    /// Replaces the text, as an edit that can be undone.
    #[wasm_bindgen(method, js_name = setText)]
    pub fn set_text(this: &Editor, text: &str);
    #[wasm_bindgen(method, js_name = setMarks)]
    pub fn set_marks(this: &Editor, marks: JsValue);
    #[wasm_bindgen(method, js_name = setPredicates)]
    pub fn set_predicates(this: &Editor, predicates: JsValue);
    /// Highlights a place. Null removes the highlight.
    #[wasm_bindgen(method)]
    pub fn highlight(this: &Editor, place: JsValue);
    /// Makes places pressable. `on_press` gets the index of one.
    #[wasm_bindgen(method)]
    pub fn offer(this: &Editor, places: JsValue, on_press: &JsValue);
    #[wasm_bindgen(method, js_name = goTo)]
    pub fn go_to(this: &Editor, line: u32, column: u32);
    #[wasm_bindgen(method)]
    pub fn destroy(this: &Editor);
}

thread_local! {
    static HOST: OnceCell<Host> = const { OnceCell::new() };
}

impl Host {
    pub fn install(self) {
        console_error_panic_hook::set_once();
        HOST.with(|host| _ = host.set(self));
    }
}

pub fn host() -> Host {
    HOST.with(|host| host.get().cloned()).expect("the host is installed before anything is mounted")
}

pub fn window() -> web_sys::Window {
    web_sys::window().expect("components run in a window")
}

/// Plain objects and arrays, as `JSON.parse` would give them.
pub fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or(JsValue::NULL)
}

/// The time, in seconds since 1970.
pub fn now() -> u64 {
    (js_sys::Date::now() / 1000.0) as u64
}

/// Fires an event that the page around an element can hear.
pub fn announce(target: &Node, name: &str, detail: &JsValue) {
    let init = CustomEventInit::new();
    init.set_bubbles(true);
    init.set_composed(true);
    init.set_detail(detail);
    if let Ok(event) = CustomEvent::new_with_event_init_dict(name, &init) {
        _ = target.dispatch_event(&event);
    }
}
