//! From a setup to all that a playground opens with: what must be fetched or generated, and what is stored.

use std::cell::Cell;

use sltnf::generate::Topic;
use sltnf::{Evaluation, Procedure};
use sltnf_protocol::{Ask, Document, Reply, Request, Task};
use wasm_bindgen::closure::Closure;

use crate::exercise::Exercise;
use crate::host::host;
use crate::jobs::{Running, run_now};
use crate::lessons::Lesson;
use crate::setup::{Setup, Theme};
use crate::shared::Shared;
use crate::storage;

/// Seeds that are drawn stay short enough to be read out.
const SEEDS: f64 = 100_000.0;

/// A setup, with what the browser has stored for it.
#[derive(Clone, PartialEq)]
pub struct Opening {
    pub setup: Shared<Setup>,
    /// The visitor's version, or why it cannot be read.
    pub draft: Result<Option<Document>, String>,
    pub visitor: Visitor,
}

#[derive(Clone, Default, PartialEq)]
pub struct Visitor {
    pub theme: Option<Theme>,
    pub is_welcomed: bool,
    /// Practice was on when this setup was last open.
    pub is_practising: bool,
    /// The exercise that the visitor is writing here.
    pub authored: Option<Exercise>,
    /// The setup's program has changed since the visitor changed it.
    pub is_corrected: bool,
    /// The lessons whose checks have been passed.
    pub done: Vec<Lesson>,
    /// The conversation that the visitor last had with this program.
    pub conversation: Option<Vec<Ask>>,
    /// The queries from before a restart, if none has been asked since.
    pub earlier: Vec<Ask>,
    /// The names of the runs that did not finish at an earlier visit.
    pub unfinished: Vec<String>,
    pub has_small_device: bool,
}

pub type Done = Box<dyn FnOnce(Opening)>;

/// `setup` is given the file of the lesson that it names, once that has come.
pub fn with_lesson(setup: Box<dyn Fn(&str) -> Setup>, done: Done) {
    let bare = setup("");
    let Some(lesson) = bare.lesson else { return open(bare, done) };
    let then = move |file: Option<String>| {
        let mut setup = setup(file.as_deref().unwrap_or_default());
        if file.is_none() {
            setup.lack("The lesson could not be loaded. Check the connection.");
        }
        open(setup, done);
    };
    host().lesson(lesson.name, Closure::once_into_js(then));
}

pub fn open(mut setup: Setup, done: Done) {
    let Some(request) = prepare(&mut setup) else { return done(finish(setup)) };
    let waiting = Cell::new(Some((setup, done)));
    Running::start_detached(&request, move |reply| {
        if let Some((setup, done)) = waiting.take() {
            done(finish(with_problem(setup, reply.ok())));
        }
    });
}

/// As [`open`], for a print, which cannot wait for a worker.
pub fn open_now(mut setup: Setup) -> Opening {
    finish(match prepare(&mut setup) {
        Some(request) => with_problem(setup, run_now(&request)),
        None => setup,
    })
}

pub fn draw_seed() -> u64 {
    (js_sys::Math::random() * SEEDS) as u64
}

/// Fills in the method and the seed. Gives the request for the program, if that is generated.
fn prepare(setup: &mut Setup) -> Option<Request> {
    if !setup.has_method {
        setup.document.method = setup.usual_method();
    }
    let topic = setup.topic?;
    setup.keeps_seed |= setup.seed.is_none();
    let seed = *setup.seed.get_or_insert_with(|| storage::seed(&setup.slot).unwrap_or_else(draw_seed));
    Some(Request::of(Task::Generate(topic, seed)))
}

fn with_problem(mut setup: Setup, reply: Option<Reply>) -> Setup {
    match reply {
        Some(Reply::Exported(program)) => setup.document.program = program.into(),
        _ => setup.lack("The problem could not be made. Check the connection."),
    }
    if !setup.has_method && setup.topic.map(Topic::method) == Some(Procedure::Prolog) {
        setup.document.method = Procedure::Prolog;
        setup.document.evaluation.get_or_insert(Evaluation::Prolog);
    }
    setup
}

fn finish(setup: Setup) -> Opening {
    if setup.keeps_seed && !setup.lacks_file {
        storage::save_seed(&setup);
    }
    let opening = storage::open(Shared::new(setup));
    // The lecturer may have corrected the element or the frame since the last visit.
    if matches!(opening.draft, Ok(Some(_))) {
        storage::catalogue::save_origin(&opening.setup);
    }
    opening
}
