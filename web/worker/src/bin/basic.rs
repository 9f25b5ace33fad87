//! The engine that the first screen needs, for answers, trees and marks. It is compiled for size.

#[wasm_bindgen::prelude::wasm_bindgen]
pub fn serve(request: &[u8]) -> Result<(), wasm_bindgen::JsValue> {
    sltnf_worker::converse(request, sltnf_worker::answer_basic)
}

fn main() {}
