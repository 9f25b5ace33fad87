//! The engine's functions for JavaScript. `index.ts` gives them their types.

use serde::Serialize;
use serde_wasm_bindgen::{Error, Serializer, from_value};
use sltnf::generate::{Topic, program};
use sltnf::{Input, Options};
use wasm_bindgen::prelude::*;

/// wasm has 4 GiB of addresses, and a growing vector needs room for two copies.
const MOST_MEMORY: u32 = 1024;

fn run<T: Serialize>(
    input: JsValue,
    options: JsValue,
    function: impl FnOnce(Input, &Options) -> T,
) -> Result<JsValue, Error> {
    console_error_panic_hook::set_once();
    let mut options: Options = from_value(options)?;
    options.limits.max_memory = options.limits.max_memory.min(MOST_MEMORY);
    function(from_value(input)?, &options).serialize(&Serializer::json_compatible())
}

#[wasm_bindgen]
pub fn solve(input: JsValue, options: JsValue) -> Result<JsValue, Error> {
    run(input, options, sltnf::solve)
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
