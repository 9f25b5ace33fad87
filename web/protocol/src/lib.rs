//! The conversation between the view and a worker: one [`Request`], then [`Message`]s up to the one with the result.
//!
//! Both ends come from one build, since the view names the worker's files by their hashes. So a
//! message needs no field names, and is packed with postcard. Reading that is several times as fast
//! as reading JavaScript objects, but no field that is sent may be left out by `skip_serializing_if`.

mod comparison;
mod conversation;
mod export;
mod practice;

use std::rc::Rc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sltnf::document::{
    Diagnostic, Explanation, Fixpoint, Model, Motif, Picture, PictureKind, Progress, Report, Severity, Trace,
};
use sltnf::generate::Topic;
use sltnf::mark::{Assessment, Scheme};
use sltnf::{Choices, Evaluation, Procedure, Rule};

pub use self::comparison::{Plots, Row, Scores};
pub use self::conversation::{Ask, Change, Dialogue, Dynamic, Ending, Line};
pub use self::export::{Extent, Format, Printing};
pub use self::practice::{Attempt, Practised, Sitting, Tally};

/// What the user can edit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Document {
    pub program: Rc<str>,
    pub query: Rc<str>,
    pub method: Procedure,
    pub rule: Rule,
    /// The evaluation that was chosen, if any. It wins over a comment `% sltnf: evaluation=…`.
    pub evaluation: Option<Evaluation>,
    /// All that the program reads. If it is empty, the program waits for the user to type.
    pub input: Rc<str>,
    /// The literals that are selected in place of the rule's.
    pub choose: Choices,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub task: Task,
    pub document: Document,
    /// Clauses that the editor does not show, with those of a data set.
    pub helpers: Rc<str>,
    /// How often the limits have been raised.
    pub effort: u32,
    /// Makes a repeated request differ from the last one, so that it is sent again.
    pub run: u32,
    pub dialogue: Dialogue,
    /// The device may have little memory, so the limit on memory is lower.
    pub is_small_device: bool,
    /// A search tree shows the goals of a grammar as they were written.
    pub shows_grammar: bool,
}

impl Request {
    /// For a task that needs no document.
    pub fn of(task: Task) -> Self {
        Self { task, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Task {
    /// Asks the query at the top level. `answers` is as in an [`Ask`].
    Solve {
        answers: Option<u32>,
        is_preview: bool,
    },
    /// Whether the program states a query, and whether it differs from that of an earlier text.
    StatedQuery {
        earlier: Rc<str>,
    },
    /// The method's trace, or Prolog's if that would be no more than a procedural step.
    #[default]
    Show,
    Trace,
    /// Explains the query, or only its answer with this `goal` text.
    Explain(Option<Rc<str>>),
    Glance,
    Fixpoint,
    /// The verdict and the counts of each method for the goal.
    Scores,
    /// The counts of each method over the range of a parameter, as it was typed.
    Growth(Rc<str>),
    /// The size of the method's whole trees.
    Count,
    /// Marks the program. The hidden clauses are those of the scheme, not those of the request.
    Mark(Scheme),
    /// Checks an exercise against its own solution.
    Review(Scheme),
    /// An iteration of the trace, as files.
    Export(Format, usize, Extent),
    /// The program with the query in it, as the text of a file.
    Save,
    /// The pages to print, as HTML.
    Handout(Box<Printing>),
    /// The document of `sltnf model`, as JSON.
    ExportFixpoint,
    Picture(Motif),
    /// A picture as files.
    ExportPicture(Motif, Format, Extent),
    /// A step of Practice, and the question that follows it.
    Practice(Sitting),
    /// The program for a seed.
    Generate(Topic, u64),
    /// A file of problems for a list of seeds, as it was typed.
    Worksheet {
        topic: Topic,
        seeds: String,
        is_solved: bool,
    },
}

impl Task {
    pub fn picture_kind(&self) -> Option<PictureKind> {
        if let Self::Picture(motif) | Self::ExportPicture(motif, ..) = self { Some(motif.kind) } else { None }
    }
}

/// A sentence for the author of an exercise. If it has no severity, it says that a goal has no problem.
pub type Comment = (Option<Severity>, String);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    Checked(Checked),
    Progress(Progress),
    /// The first answers of a long run, as in `Answers`, and its output so far.
    Preview {
        lines: String,
        output: Option<String>,
    },
    /// Some answers, each a [`Line`]. Small pieces keep the page's thread free.
    Answers(String),
    /// Follows the last piece of answers.
    Solved(Ending),
    Trace(Told),
    Explanation(Explanation),
    Glance(Glance),
    /// The fixpoint without its lists of atoms, since its rows hold the same facts.
    Fixpoint(Fixpoint),
    /// The flag says that the table is whole. Before that, a long run sends the rows that it has.
    Scores(Scores, bool),
    /// The flag is as for `Scores`.
    Plots(Plots, bool),
    /// A sentence on the size of the whole trees.
    Counted(String),
    Marks(Assessment),
    Review(Vec<Comment>),
    Exported(String),
    /// Names and texts. Several files are saved as one archive, with the name `archive`.
    Files {
        archive: String,
        files: Vec<(String, String)>,
        warning: Option<String>,
    },
    /// What is wrong with the request, in place of a file.
    Refused(String),
    /// The trace as far as the student has built it, and the state of Practice.
    Practised(Box<(Trace, Practised)>),
    Stated(Stated),
    Picture(Picture),
}

/// What a worker posts. The result itself says that the worker is free. If a later message said so, the view could
/// drop the finished job before it came, and that would end a worker which the next edit needs.
#[derive(Serialize, Deserialize)]
pub struct Message {
    pub reply: Reply,
    pub state: WorkerState,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum WorkerState {
    /// More replies will come.
    Working,
    Free,
    /// It has finished too. But a worker's memory never shrinks, so a heavy one is not used again.
    Heavy,
}

/// The program's own query, compared with that of an earlier text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stated {
    /// The program states no query, or none that can be read.
    Absent,
    Same,
    New,
}

/// A trace with a sentence for each step. The worker writes them, so that the page's thread stays free.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Told {
    pub trace: Trace,
    /// The sentences, by iteration and step. There are none in Practice.
    pub sentences: Vec<Vec<String>>,
    /// Why live tables are worth a try, if they are.
    pub offer: Option<String>,
}

/// What is known as soon as the program has been read.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    pub query: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// Names and arities, for completion.
    pub predicates: Vec<(String, u32)>,
    /// The queries that the program states.
    pub queries: Vec<String>,
    pub is_stratified: bool,
    pub has_grammar: bool,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Glance {
    /// The report without its dependencies, and with no more predicates than the page lists.
    pub report: Report,
    /// The dependency graph, as SVG.
    pub graph: Option<String>,
    pub model: Option<Model>,
}

pub fn pack(message: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(message).unwrap_or_default()
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

/// 64-bit FNV-1a. Drafts and progress are stored under it, so it may never change.
pub fn fingerprint(text: &str) -> String {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    format!("{:016x}", text.bytes().fold(0xCBF2_9CE4_8422_2325, mix))
}
