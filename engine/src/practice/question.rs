//! Questions and their choices, as plain data.

use serde::{Deserialize, Serialize};

use crate::document::Place;
use crate::options::named;

named! {
    /// What a question is about.
    #[non_exhaustive]
    Decision {
        /// Which literal is selected.
        Literal = "literal",
        /// What happens at a node.
        Treatment = "treatment",
        /// Which ancestor a loop leads back to.
        Ancestor = "ancestor",
        /// Which clause, answer or branch comes next.
        Resolvent = "resolvent",
        /// The goal of a new node.
        Goal = "goal",
        /// Where the search goes back to.
        Return = "return",
        /// What a finished subsidiary tree means.
        Verdict = "verdict",
        /// Whether a table is complete.
        Completion = "completion",
        /// Whether another iteration follows.
        Iteration = "iteration",
    }
}

impl Decision {
    /// A few words, for a summary.
    pub fn title(self) -> &'static str {
        match self {
            Self::Literal => "Selecting a literal",
            Self::Treatment => "What happens at a node",
            Self::Ancestor => "Finding a loop's ancestor",
            Self::Resolvent => "The next clause or answer",
            Self::Goal => "Writing the next goal",
            Self::Return => "Going back",
            Self::Verdict => "Reading a subsidiary tree",
            Self::Completion => "Completing tables",
            Self::Iteration => "Ending the iteration",
        }
    }
}

named! {
    /// What happens at a node: the way to its first child, or the kind of leaf that it is.
    #[non_exhaustive]
    Treatment {
        /// A clause resolves its atom.
        Clause = "clause",
        /// A tabled answer resolves its atom.
        Answer = "answer",
        /// It gets a `LOOP` leaf.
        Loop = "loop",
        /// It gets a subsidiary tree.
        Subsidiary = "subsidiary",
        /// Its literal holds.
        Holds = "holds",
        /// Its literal is replaced by u\*.
        Star = "star",
        /// Its cut removes branches.
        Cut = "cut",
        /// Its condition holds.
        Then = "then",
        /// Its condition does not.
        Else = "else",
        /// The branches of its disjunction are tried, or the goal that its literal calls.
        Inside = "inside",
        /// It is a success leaf.
        Success = "success",
        /// It is a failure leaf.
        Failure = "failure",
        /// It is an undefined leaf.
        Undefined = "undefined",
        /// It is a flounder leaf.
        Flounder = "flounder",
        /// It repeats an answer.
        Repeat = "repeat",
        /// Prolog never gets past it.
        Endless = "endless",
        /// It raises an exception.
        Thrown = "thrown",
    }
}

/// What a choice does, for a program that follows the choices or lets them be pressed in a picture.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Move {
    /// Selects the literal at this index of the node's goal.
    Select(u32),
    /// Says what happens at the node.
    Treat(Treatment),
    /// Leads a loop, or the search, back to this node.
    Node(u32),
    /// Ends the search of the iteration.
    Finish,
    /// Resolves the node with the clause that stands here.
    Clause(Place),
    /// Resolves it with an answer of the table at this index, as the edge is labelled.
    Answer(u32, String),
    /// Gives it a child in some other way, with this label on the edge.
    Child(Option<String>),
    /// Says whether the table at this index is complete.
    Complete(u32, bool),
    /// Says whether another iteration follows.
    GoOn(bool),
}

/// A possible reply.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choice {
    /// Words, or the name of a node or a clause. It may be empty.
    pub label: String,
    /// Text of the program that follows the label. It may be empty.
    pub code: String,
    /// What it does.
    pub action: Move,
    /// Whether the method does that.
    pub is_right: bool,
    /// Whole sentences on why it is right or wrong.
    pub reason: String,
}

/// One decision of the method. It has exactly one right choice, unless it has none at all.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Question {
    /// Tells it from the others on its trace, in the same way in every release.
    pub key: String,
    /// What it is about.
    pub decision: Decision,
    /// The node that it is about, which is built by then.
    pub node: Option<u32>,
    /// Whole sentences, of which the last asks.
    pub prompt: String,
    /// How to find the reply.
    pub hint: String,
    /// In an order that does not depend on which is right.
    pub choices: Vec<Choice>,
    /// If the reply is to be typed, a right one.
    pub solution: Option<String>,
    /// Whoever knows the method would not stop to think.
    pub is_routine: bool,
}

impl Question {
    /// Whether the reply is a text, for [`Practice::judge`](super::Practice::judge).
    pub fn is_typed(&self) -> bool {
        self.solution.is_some()
    }

    /// Whether there is nothing to decide, so that it need not be asked.
    pub fn is_forced(&self) -> bool {
        self.choices.len() < 2 && !self.is_typed()
    }
}

/// The verdict on a try.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Judgement {
    /// Whether the method does that.
    pub is_right: bool,
    /// Whole sentences on why.
    pub reason: String,
}

impl Choice {
    pub(super) fn new(label: impl Into<String>, action: Move, is_right: bool, reason: String) -> Self {
        Self { label: label.into(), code: String::new(), action, is_right, reason }
    }

    pub(super) fn with_code(self, code: &str) -> Self {
        Self { code: crate::syntax::shortened(code), ..self }
    }

    /// The verdict on choosing it.
    pub fn judgement(&self) -> Judgement {
        Judgement { is_right: self.is_right, reason: self.reason.clone() }
    }
}
