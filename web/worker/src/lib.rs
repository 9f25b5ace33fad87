//! The engine as a worker runs it: a wasm module that does every task of the page.

mod compare;
mod converse;
mod database;
mod export;
mod practice;
mod reading;
mod review;
mod scores;
mod serve;

use js_sys::{ArrayBuffer, Date, Uint8Array, WebAssembly};
use sltnf_protocol::{Message, Reply, WorkerState, pack, unpack};
use wasm_bindgen::prelude::*;

const RESERVED_BYTES: usize = 40 << 20;
/// A worker whose memory has grown past this size is not used again.
const HEAVY_BYTES: u32 = 128 << 20;
/// Progress is passed on no more often than this.
const PROGRESS_MS: f64 = 100.0;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: Uint8Array);
}

fn post(reply: Reply, state: WorkerState) {
    post_message(pack(&Message { reply, state }).as_slice().into());
}

/// Answers one request by `postMessage`.
#[wasm_bindgen]
pub fn serve(request: &[u8]) -> Result<(), JsValue> {
    console_error_panic_hook::set_once();
    let request = unpack(request).ok_or("not a request")?;
    // Growing a wasm memory is slow, so it is done once, in advance. Untouched pages cost nothing.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(RESERVED_BYTES)));
    let mut last_progress = Date::now();
    let mut is_due = || {
        let is_due = Date::now() - last_progress >= PROGRESS_MS;
        if is_due {
            last_progress = Date::now();
        }
        is_due
    };
    let result = serve::answer(&request, &mut is_due, &mut |reply| post(reply, WorkerState::Working));
    let memory = wasm_bindgen::memory().unchecked_into::<WebAssembly::Memory>();
    let is_heavy = memory.buffer().unchecked_into::<ArrayBuffer>().byte_length() > HEAVY_BYTES;
    post(result, if is_heavy { WorkerState::Heavy } else { WorkerState::Free });
    Ok(())
}

/// Gives the result of a request. The page calls it on its own thread, since a print cannot wait for a worker.
#[wasm_bindgen(js_name = answerNow)]
pub fn answer_now(request: &[u8]) -> Option<Vec<u8>> {
    console_error_panic_hook::set_once();
    Some(pack(&serve::result(&unpack(request)?)))
}
