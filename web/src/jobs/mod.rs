//! Work for the engine, which never runs on the page's thread: the messages, both ends of the
//! conversation, and the hook through which components ask.

mod hook;
mod pool;
mod serve;

use std::rc::Rc;

pub use hook::{Job, use_job};
use js_sys::Uint8Array;
pub use pool::Lease;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sltnf::document::{Diagnostic, Explanation, Model, Progress, Report, Solution, Trace, Verdict};
use wasm_bindgen::{JsCast, JsValue};

use crate::setup::Document;
use crate::state::State;

/// The `file` of diagnostics in the clauses that the editor does not show.
pub const HELPERS: &str = "helpers";
/// How often the limits can be raised.
pub const MOST_EFFORT: u32 = 2;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Task {
    Solve,
    Trace,
    Explain,
    Glance,
    /// The verdict of each of these goals.
    Mark(Vec<String>),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub task: Task,
    pub document: Document,
    helpers: Rc<str>,
    effort: u32,
    /// Makes a request differ from its twin, so that Run runs again.
    run: u32,
}

impl Request {
    pub fn new(state: &State, task: Task) -> Self {
        let mut document = state.submitted.clone();
        if task != Task::Trace {
            document.method = Default::default();
        }
        if matches!(task, Task::Glance | Task::Mark(_)) {
            document.query = "true".into();
        }
        Self { task, document, helpers: state.setup.helpers.clone(), effort: state.effort, run: state.run }
    }
}

/// What is known as soon as the program has been read.
#[derive(Serialize, Deserialize)]
pub struct Checked {
    pub query: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// Names and arities, for completion.
    pub predicates: Vec<(String, u32)>,
}

#[derive(Serialize, Deserialize)]
pub struct Solved {
    /// Without its answers.
    pub summary: Solution,
    pub true_count: usize,
    /// Filled in from [`Reply::Answers`].
    #[serde(skip)]
    pub answers: Lines,
}

/// Many lines of text, in the pieces in which they came.
#[derive(Default)]
pub struct Lines {
    /// Each with the number of its first line.
    pieces: Vec<(usize, String)>,
    pub count: usize,
}

impl Lines {
    fn push(&mut self, piece: String) {
        let first = self.count;
        self.count += piece.bytes().filter(|&byte| byte == b'\n').count();
        self.pieces.push((first, piece));
    }

    pub fn starting_at(&self, line: usize) -> impl Iterator<Item = &str> {
        let pieces =
            &self.pieces[self.pieces.partition_point(|(first, _)| *first <= line).saturating_sub(1)..];
        pieces
            .iter()
            .flat_map(|(_, piece)| piece.lines())
            .skip(pieces.first().map_or(0, |(first, _)| line - first))
    }
}

#[derive(Serialize, Deserialize)]
pub struct Glance {
    /// Without its dependencies, and with no more predicates than the page lists.
    pub report: Report,
    pub graph: Option<String>,
    pub model: Option<Model>,
}

#[derive(Serialize, Deserialize)]
enum Reply {
    Checked(Checked),
    Progress(Progress),
    /// Some answers, one a line. Small pieces keep the page's thread free.
    Answers(String),
    Solved(Solved),
    Trace(Trace),
    Explanation(Explanation),
    Glance(Glance),
    Marks(Vec<Verdict>),
    /// The last reply. A worker's memory never shrinks, so a heavy one is not used again.
    Done {
        heavy: bool,
    },
}

/// Both ends are one build of one module, so a message needs no field names. Reading it that way
/// is several times as fast as reading JavaScript objects, and takes less code.
fn packed(message: &impl Serialize) -> JsValue {
    Uint8Array::from(postcard::to_allocvec(message).unwrap_or_default().as_slice()).into()
}

fn unpacked<T: DeserializeOwned>(message: &JsValue) -> Option<T> {
    postcard::from_bytes(&message.dyn_ref::<Uint8Array>()?.to_vec()).ok()
}
