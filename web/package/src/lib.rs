//! The engine's functions for JavaScript. `index.ts` gives them their types.

use serde::{Serialize, Serializer as _};
use serde_wasm_bindgen::{Error, Serializer, from_value};
use sltnf::generate::{Topic, program};
use sltnf::{Input, Options, Session};
use wasm_bindgen::prelude::*;

/// The highest limit on memory, in MiB. wasm has only 4 GiB of addresses, and the program needs some too.
const MOST_MEMORY: u32 = 1024;

fn read(input: JsValue, options: JsValue) -> Result<(Input, Options), Error> {
    console_error_panic_hook::set_once();
    let mut options: Options = from_value(options)?;
    options.limits.max_memory = options.limits.max_memory.min(MOST_MEMORY);
    Ok((from_value(input)?, options))
}

fn run<T: Serialize>(
    input: JsValue,
    options: JsValue,
    function: impl FnOnce(Input, &Options) -> T,
) -> Result<JsValue, Error> {
    let (input, options) = read(input, options)?;
    function(input, &options).serialize(&Serializer::json_compatible())
}

/// Returns the document without its answers, and then the answers. These go to JavaScript one at a
/// time, because the text of all of them could take more memory than the run was allowed.
#[wasm_bindgen]
pub fn solve(input: JsValue, options: JsValue) -> Result<Vec<JsValue>, Error> {
    let (input, options) = read(input, options)?;
    let mut session = Session::new(input, &options);
    let (solved, serializer) = (session.solve(&mut |_| ()), Serializer::json_compatible());
    let answers = serializer.collect_seq((0..solved.len()).filter_map(|at| session.answer(&solved, at)))?;
    Ok(vec![session.summary(&solved).serialize(&serializer)?, answers])
}

#[wasm_bindgen]
pub fn trace(input: JsValue, options: JsValue) -> Result<JsValue, Error> {
    run(input, options, sltnf::trace)
}

#[wasm_bindgen]
pub fn explain(input: JsValue, options: JsValue) -> Result<JsValue, Error> {
    run(input, options, sltnf::explain)
}

#[wasm_bindgen(js_name = explainAnswer)]
pub fn explain_answer(input: JsValue, options: JsValue, answer: &str) -> Result<JsValue, Error> {
    run(input, options, |input, options| sltnf::explain_answer(input, options, answer))
}

#[wasm_bindgen]
pub fn model(input: JsValue, options: JsValue) -> Result<JsValue, Error> {
    run(input, options, sltnf::fixpoint)
}

#[wasm_bindgen]
pub fn check(input: JsValue, options: JsValue) -> Result<JsValue, Error> {
    run(input, options, sltnf::check)
}

#[wasm_bindgen]
pub fn generate(topic: JsValue, seed: u64) -> Result<String, Error> {
    Ok(program(from_value::<Topic>(topic)?, seed))
}
