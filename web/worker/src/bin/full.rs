//! The engine that does every task. It is compiled for speed.

#[wasm_bindgen::prelude::wasm_bindgen]
pub fn serve(request: &[u8]) -> Result<(), wasm_bindgen::JsValue> {
    sltnf_worker::converse(request, sltnf_worker::answer)
}

fn main() {}
