//! The engine's functions for JavaScript. `index.ts` gives them their types.

use std::ops::ControlFlow;

use serde::{Serialize, Serializer as _};
use serde_wasm_bindgen::{Error, Serializer, from_value};
use sltnf::compare::VariationError;
use sltnf::document::{Motif, Picture};
use sltnf::draw::{Figure, Folding, Illustration};
use sltnf::generate::{Topic, program};
use sltnf::mark::{Scheme, read_goal};
use sltnf::paper::{Handout, Outcome};
use sltnf::{Happening, Input, Options, Procedure, Session, Solved};
use wasm_bindgen::prelude::*;

/// The highest limit on memory, in MiB. wasm has only 4 GiB of addresses, and the program needs some too.
const MOST_MEMORY: u32 = 1024;
const MOST_STEPS: u32 = 300;

fn read(input: JsValue, options: JsValue) -> Result<(Input, Options), Error> {
    console_error_panic_hook::set_once();
    let mut options: Options = from_value(options)?;
    options.limits.max_memory = options.limits.max_memory.min(MOST_MEMORY);
    let mut input: Input = from_value(input)?;
    input
        .history
        .iter_mut()
        .for_each(|turn| turn.limits.max_memory = turn.limits.max_memory.min(MOST_MEMORY));
    Ok((input, options))
}

fn to_js(value: &impl Serialize) -> Result<JsValue, Error> {
    value.serialize(&Serializer::json_compatible())
}

fn run<T: Serialize>(
    input: JsValue,
    options: JsValue,
    function: impl FnOnce(Input, &Options) -> T,
) -> Result<JsValue, Error> {
    let (input, options) = read(input, options)?;
    to_js(&function(input, &options))
}

/// Returns the document without its answers, and then the answers. These go to JavaScript one at a
/// time, because the text of all of them could take more memory than the run was allowed.
#[wasm_bindgen]
pub fn solve(input: JsValue, options: JsValue) -> Result<Vec<JsValue>, Error> {
    answers(input, options, |session| session.solve(&mut |_| ()))
}

/// Returns the same two parts as [`solve`].
#[wasm_bindgen]
pub fn count(input: JsValue, options: JsValue) -> Result<Vec<JsValue>, Error> {
    answers(input, options, Session::count)
}

fn answers(
    input: JsValue,
    options: JsValue,
    find: fn(&mut Session) -> Solved,
) -> Result<Vec<JsValue>, Error> {
    let (input, options) = read(input, options)?;
    let mut session = Session::new(input, &options);
    let (solved, serializer) = (find(&mut session), Serializer::json_compatible());
    let answers = serializer.collect_seq((0..solved.len()).filter_map(|at| session.answer(&solved, at)))?;
    Ok(vec![session.summary(&solved).serialize(&serializer)?, answers])
}

fn methods_or_all(methods: JsValue) -> Result<Vec<Procedure>, Error> {
    Ok(from_value::<Option<_>>(methods)?.unwrap_or_else(|| Procedure::ALL.to_vec()))
}

#[wasm_bindgen]
pub fn compare(input: JsValue, options: JsValue, methods: JsValue) -> Result<JsValue, Error> {
    let methods = methods_or_all(methods)?;
    run(input, options, |input, options| sltnf::compare::methods(input, options, &methods, &mut |_| ()))
}

#[wasm_bindgen]
pub fn growth(input: JsValue, options: JsValue, methods: JsValue, range: &str) -> Result<JsValue, Error> {
    let variation = range.parse().map_err(|error: VariationError| Error::new(format!("sltnf: {error}")))?;
    let methods = methods_or_all(methods)?;
    run(input, options, |input, options| {
        sltnf::compare::growth(input, options, &methods, &variation, &mut |_| ())
    })
}

#[wasm_bindgen]
pub fn plot(growth: JsValue, measure: JsValue) -> Result<Option<String>, Error> {
    Ok(sltnf::draw::plot(&from_value(growth)?, from_value(measure)?))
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

/// The figure of an iteration after one step, or else after each step. There is none if the iteration is missing.
#[wasm_bindgen]
pub fn figures(
    input: JsValue,
    options: JsValue,
    format: &str,
    iteration: usize,
    step: Option<u32>,
) -> Result<Vec<String>, Error> {
    let (input, options) = read(input, options)?;
    let trace = sltnf::trace(input, &options);
    let figure = match format {
        "beamer" => Figure::for_slide(&trace, iteration),
        _ => Figure::new(&trace, iteration, &Folding::default()),
    };
    let Some(mut figure) = figure else { return Ok(Vec::new()) };
    let steps = step.map_or(0..=figure.last_step(), |step| step..=step);
    let draw = |step| {
        figure.set_step(step);
        match format {
            "tikz" => figure.tikz(),
            "beamer" => figure.beamer(),
            "dot" => figure.dot(),
            _ => figure.svg(),
        }
    };
    // Each figure of a build-up has the whole tree's size, so a large tree would fill the memory.
    if steps.end() - steps.start() >= MOST_STEPS {
        return Err(Error::new(format!(
            "sltnf: a build-up has at most {MOST_STEPS} steps; call figure() with a step"
        )));
    }
    Ok(steps.map(draw).collect())
}

#[wasm_bindgen]
pub fn unify(input: JsValue, options: JsValue, left: &str, right: &str) -> Result<JsValue, Error> {
    run(input, options, |_, options| sltnf::unify(left, right, options))
}

#[wasm_bindgen]
pub fn picture(input: JsValue, options: JsValue, kind: JsValue, subject: &str) -> Result<JsValue, Error> {
    let motif = Motif::new(from_value(kind)?, subject);
    run(input, options, |input, options| sltnf::picture(input, options, &motif))
}

/// One step of a picture as the text of a file, or all steps for `beamer` and `html`. There is none if it has no step.
#[wasm_bindgen]
pub fn illustrate(picture: JsValue, format: &str, step: u32) -> Result<Option<String>, Error> {
    let picture: Picture = from_value(picture)?;
    Ok(Illustration::new(&picture, step).map(|illustration| match format {
        "tikz" => illustration.tikz(),
        "dot" => illustration.dot(),
        "beamer" => Illustration::beamer(&picture).0,
        "html" => Handout::new(&picture.title, "").with_picture(&picture).html(),
        _ => illustration.svg(),
    }))
}

#[wasm_bindgen]
pub fn handout(input: JsValue, options: JsValue, program: &str) -> Result<String, Error> {
    let (input, options) = read(input, options)?;
    let mut session = Session::new(input, &options);
    let (trace, outcome) = (session.trace(), Outcome::of(&mut session));
    let title = format!("?- {}.", trace.query);
    let mut handout = Handout::new(&title, program).with_trace(&trace);
    handout.outcome = Some(&outcome);
    Ok(handout.html())
}

#[wasm_bindgen]
pub fn generate(topic: JsValue, seed: u64) -> Result<String, Error> {
    Ok(program(from_value::<Topic>(topic)?, seed))
}

/// A scheme with its solution's answers. `index.ts` uses it for `mark`.
#[wasm_bindgen]
pub struct Marker(sltnf::mark::Marker);

#[wasm_bindgen]
impl Marker {
    /// `goals` are lines of text, which are added to the goals of `scheme`.
    #[wasm_bindgen(constructor)]
    pub fn new(input: JsValue, options: JsValue, scheme: JsValue, goals: Vec<String>) -> Result<Self, Error> {
        let ((input, options), mut scheme): (_, Scheme) = (read(input, options)?, from_value(scheme)?);
        scheme.input = input.input;
        for line in goals {
            scheme
                .goals
                .push(read_goal(&line).ok_or_else(|| Error::new(format!("sltnf: \"{line}\" has no goal")))?);
        }
        Ok(Self(sltnf::mark::Marker::new(scheme, &options)))
    }

    pub fn remarks(&self) -> Result<JsValue, Error> {
        to_js(&self.0.remarks())
    }

    /// Returns the marks of a program, and then its report.
    pub fn assess(&self, name: &str, program: &str) -> Result<Vec<JsValue>, Error> {
        let marks = self.0.assess(program);
        Ok(vec![to_js(&marks)?, marks.report(name).into()])
    }
}

/// A conversation with a program. `index.ts` wraps it in a class of the same name.
#[wasm_bindgen]
pub struct TopLevel(sltnf::TopLevel);

#[wasm_bindgen]
impl TopLevel {
    #[wasm_bindgen(constructor)]
    pub fn new(input: JsValue, options: JsValue) -> Result<Self, Error> {
        let (input, options) = read(input, options)?;
        Ok(Self(sltnf::TopLevel::new(input, &options)))
    }

    pub fn ask(&mut self, query: &str) {
        self.0.ask(query);
    }

    /// As [`solve`], and for the same reason, this returns the answers apart from their document.
    pub fn more(&mut self, count: u32) -> Result<Vec<JsValue>, Error> {
        let (mut answers, mut output) = (Vec::new(), String::new());
        self.0.run(count, &mut |happening| {
            match happening {
                Happening::Answer(answer) => answers.push(to_js(&answer.document())),
                Happening::Output(text) => output.push_str(text),
                _ => {}
            }
            ControlFlow::Continue(())
        });
        let mut summary = self.0.summary();
        summary.output = Some(output).filter(|output| !output.is_empty());
        Ok(vec![to_js(&summary)?, answers.into_iter().collect::<Result<Vec<_>, _>>()?.into()])
    }

    #[wasm_bindgen(js_name = giveInput)]
    pub fn give_input(&mut self, text: &str) {
        self.0.give_input(text);
    }

    #[wasm_bindgen(js_name = endInput)]
    pub fn end_input(&mut self) {
        self.0.end_input();
    }

    pub fn status(&self) -> String {
        self.0.status().name().into()
    }

    pub fn database(&mut self) -> Result<JsValue, Error> {
        to_js(&self.0.database(usize::MAX))
    }

    pub fn history(&self) -> Result<JsValue, Error> {
        to_js(&self.0.history())
    }
}
