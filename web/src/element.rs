//! From the markup of an `<sltnf-playground>`, as `web/js/markup.ts` reads it, to a setup.

use sltnf_protocol::fingerprint;
use wasm_bindgen::prelude::*;

use crate::setup::{Setup, Slot};
use crate::storage;

#[wasm_bindgen]
extern "C" {
    pub type Markup;

    /// The attributes, and what the children hold: a name, its value, and so on.
    #[wasm_bindgen(method, getter)]
    fn settings(this: &Markup) -> Vec<String>;
    /// A goal, what is expected of it, and so on.
    #[wasm_bindgen(method, getter)]
    fn goals(this: &Markup) -> Vec<String>;
    /// Tells the element from all others of its origin.
    #[wasm_bindgen(method, getter)]
    fn identity(this: &Markup) -> String;
    /// The identity that the first two releases gave it.
    #[wasm_bindgen(method, getter, js_name = formerIdentity)]
    fn former_identity(this: &Markup) -> String;
    /// Why the file in `src` has not come, if it has not.
    #[wasm_bindgen(method, getter)]
    fn problems(this: &Markup) -> Vec<String>;
}

pub fn setup(markup: &Markup, file: Option<&[u8]>) -> Setup {
    let [slot, former] =
        [markup.identity(), markup.former_identity()].map(|name| Slot::Element(fingerprint(&name)));
    let slot = storage::adopt(slot, former);
    let mut setup = Setup { embedded: true, slot, problems: markup.problems(), ..Setup::default() };
    setup.lacks_file = !setup.problems.is_empty();
    markup.settings().as_chunks().0.iter().for_each(|[name, value]| setup.set(name, value));
    match file.map(sltnf::decode) {
        Some(Ok(text)) => setup.set("program", &text),
        Some(Err(error)) => setup.problems.push(format!("The file in `src` cannot be read: {error}.")),
        None => {}
    }
    markup.goals().as_chunks().0.iter().for_each(|[goal, expected]| setup.expect(goal, expected));
    setup
}
