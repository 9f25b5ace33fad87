//! A trace as a series of questions, by which a student builds it.
//!
//! The trace decides which reply is right, so the questions cannot disagree with the method. The program is
//! used only to find the wrong choices and the reasons why they are wrong.
//!
//! | for | see |
//! |---|---|
//! | the order of the decisions | `script` |
//! | what the student sees at each | `sight` |
//! | which literal, what happens to it, which clause or answer | `selection`, `treatment`, `resolvents` |
//! | which ancestor, where the search goes back to | `returns` |
//! | which tables are complete, whether to go on | `completion` |
//! | a goal or a unifier that is typed | `goals`, `unifiers` |
//! | the clauses and tables that go with a question | `notes` |
//!
//! A question uses only the terms that its trace needs, so that a beginner can read it. It says "goal" and never "atom"
//! or "literal". Under Prolog it has no term of tabling, and `situation::Level` decides on the terms of negation.
//!
//! ```
//! use sltnf::practice::{Decision, Practice};
//!
//! let input = sltnf::Input::new("p(b).  p(a).  ?- p(a).");
//! let mut practice = Practice::new(input, &Default::default()).unwrap();
//! let mut questions = (0..practice.len()).filter_map(|index| practice.question(index));
//! let clause = questions.find(|question| question.decision == Decision::Resolvent).unwrap();
//! assert_eq!(clause.choices[0].reason, "The head p(b) of C₁ does not unify with p(a): b is not a.");
//! ```

mod completion;
mod goals;
mod notes;
mod question;
mod reader;
mod resolvents;
mod returns;
mod script;
mod selection;
mod sight;
mod situation;
mod treatment;
mod unifiers;

pub use question::{Choice, Decision, Judgement, Move, Note, Question, Treatment};
pub use sight::trace_at;

use self::reader::Reader;
use self::script::{Subject, Turn};
use self::situation::{Level, Situation};
use crate::choices::Choices;
use crate::document::Trace;
use crate::options::{Input, Options, Procedure};
use crate::record::Forest;
use crate::session::Session;

/// The methods that can be practised.
pub const METHODS: &[Procedure] = &[Procedure::Sltnf, Procedure::Live, Procedure::Prolog];

/// The questions on one trace. They end at the end of the trace, or where a limit or an error has cut it
/// off.
pub struct Practice {
    reader: Reader,
    trace: Trace,
    choices: Choices,
    /// The forest of each iteration.
    forests: Vec<Forest>,
    turns: Vec<Turn>,
    level: Level,
}

impl Practice {
    /// Traces the program. Returns `None` if the method is not among the [`METHODS`], or if the text has an
    /// error.
    pub fn new(input: Input, options: &Options) -> Option<Self> {
        if !METHODS.contains(&options.procedure()) {
            return None;
        }
        let choices = input.choices.clone();
        let mut session = Session::new(input, options);
        let trace = session.trace();
        let reader = Reader::new(session, options.limits);
        let forests: Vec<Forest> = trace.iterations.iter().map(Forest::new).collect();
        let (turns, level) = (script::turns(&trace, false), Level::of(&trace));
        (!forests.is_empty()).then_some(Self { reader, trace, choices, forests, turns, level })
    }

    /// Also asks for the most general unifier of each step, before the goal that the step leads to. This changes the
    /// indexes of the questions, but not their keys.
    #[must_use]
    pub fn with_unifiers(self) -> Self {
        Self { turns: script::turns(&self.trace, true), ..self }
    }

    /// The whole trace, which the right choices build.
    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// The number of questions, including those that have only one possible reply.
    pub fn len(&self) -> usize {
        self.turns.len()
    }

    /// Whether there is no question. That happens if the root is cut off.
    pub fn is_empty(&self) -> bool {
        self.turns.is_empty()
    }

    /// The index of the question with this [`key`](Question::key).
    pub fn find(&self, key: &str) -> Option<usize> {
        self.turns.iter().position(|turn| turn.key() == key)
    }

    /// A question, counting from 0. Each is made when it is asked for.
    pub fn question(&mut self, index: usize) -> Option<Question> {
        let turn = *self.turns.get(index)?;
        let at = Situation::new(&self.trace, &self.forests[turn.sight.iteration], turn, self.level);
        let reader = &mut self.reader;
        let question = match turn.subject {
            Subject::Literal(node) => selection::question(&at, reader, node, &self.choices),
            Subject::Treatment(node) => treatment::question(&at, reader, node, false),
            Subject::Verdict(node) => treatment::question(&at, reader, node, true),
            Subject::Ancestor(node) => returns::ancestor(&at, reader, node),
            Subject::Resolvent(child) => resolvents::question(&at, reader, child),
            Subject::Unifier(child) => unifiers::question(&at, reader, child),
            Subject::Goal(child) => goals::question(&at, reader, child),
            Subject::Return { from, to } => returns::backtracking(&at, reader, from, to),
            Subject::Done(table) => completion::of_done_table(&at, table),
            Subject::Table(table) => completion::of_table(&at, table),
            Subject::Iteration => completion::of_iteration(&at),
        };
        let notes = if question.is_forced() { Vec::new() } else { notes::of(&at, reader, &question) };
        Some(Question { notes, ..question })
    }

    /// Judges what has been typed for a question that [`is_typed`](Question::is_typed).
    pub fn judge(&mut self, index: usize, typed: &str) -> Option<Judgement> {
        let turn = *self.turns.get(index)?;
        let at = Situation::new(&self.trace, &self.forests[turn.sight.iteration], turn, self.level);
        match turn.subject {
            Subject::Goal(child) => goals::judge(&at, &mut self.reader, child, typed),
            Subject::Unifier(child) => unifiers::judge(&at, &mut self.reader, child, typed),
            _ => None,
        }
    }

    /// The part of the trace that is built when a question is asked, without anything that would reveal the
    /// reply. It ends with that question's iteration. For an index after the last question, it is the whole
    /// trace.
    pub fn shown(&self, index: usize) -> Trace {
        self.turns.get(index).map_or_else(|| self.trace.clone(), |turn| turn.sight.of(&self.trace))
    }
}
