//! The engine's wasm module, which is compiled for speed and runs only in workers.

mod compare;
mod serve;

use js_sys::{ArrayBuffer, Date, Uint8Array, WebAssembly};
use sltnf_protocol::{Reply, pack, unpack};
use wasm_bindgen::prelude::*;

const RESERVED_BYTES: usize = 40 << 20;
const HEAVY_BYTES: u32 = 128 << 20;
/// Progress is passed on no more often than this.
const PROGRESS_MS: f64 = 100.0;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: Uint8Array);
}

fn post(reply: &Reply) {
    post_message(pack(reply).as_slice().into());
}

/// Answers one request by `postMessage`.
#[wasm_bindgen]
pub fn serve(request: &[u8]) -> Result<(), JsValue> {
    console_error_panic_hook::set_once();
    let request = unpack(request).ok_or("not a request")?;
    // Growing a wasm memory is slow, so it is done once, in advance. Untouched pages cost nothing.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(RESERVED_BYTES)));
    let mut last_progress = Date::now();
    serve::answer(&request, &mut |reply| match reply {
        Reply::Progress(_) if Date::now() - last_progress < PROGRESS_MS => {}
        Reply::Progress(_) => {
            last_progress = Date::now();
            post(&reply);
        }
        _ => post(&reply),
    });
    let memory = wasm_bindgen::memory().unchecked_into::<WebAssembly::Memory>();
    post(&Reply::Done {
        is_heavy: memory.buffer().unchecked_into::<ArrayBuffer>().byte_length() > HEAVY_BYTES,
    });
    Ok(())
}
