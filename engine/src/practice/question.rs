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
        /// The most general unifier of a step. See [`Practice::with_unifiers`](super::Practice::with_unifiers).
        Unifier = "unifier",
    }
}

impl Decision {
    /// A short title, for the summary of a student's results.
    pub fn title(self) -> &'static str {
        match self {
            Self::Literal => "Choosing the next goal",
            Self::Treatment => "Deciding what happens at a node",
            Self::Ancestor => "Finding the ancestor of a loop",
            Self::Resolvent => "Choosing the next clause or answer",
            Self::Goal => "Typing the goals of a node",
            Self::Return => "Backtracking",
            Self::Verdict => "Using the result of a subsidiary tree",
            Self::Completion => "Deciding whether a table is complete",
            Self::Iteration => "Deciding whether another iteration follows",
            Self::Unifier => "Finding the unifier",
        }
    }
}

named! {
    /// What happens at a node: how its first child is made, or which kind of leaf it is.
    #[non_exhaustive]
    Treatment {
        /// A clause resolves its atom.
        Clause = "clause",
        /// A tabled answer resolves its atom.
        Answer = "answer",
        /// The node gets a `LOOP` leaf.
        Loop = "loop",
        /// The node gets a subsidiary tree.
        Subsidiary = "subsidiary",
        /// The node's literal holds.
        Holds = "holds",
        /// The node's literal is replaced by u\*.
        Star = "star",
        /// The node's cut removes branches.
        Cut = "cut",
        /// The node's condition holds.
        Then = "then",
        /// The node's condition does not hold.
        Else = "else",
        /// The search tries the branches of its disjunction, or the goal that its literal calls.
        Inside = "inside",
        /// The node is a success leaf.
        Success = "success",
        /// The node is a failure leaf.
        Failure = "failure",
        /// The node is an undefined leaf.
        Undefined = "undefined",
        /// The node is a flounder leaf.
        Flounder = "flounder",
        /// The node repeats an answer.
        Repeat = "repeat",
        /// Prolog would repeat this call, and never finish.
        Endless = "endless",
        /// The node raises an exception.
        Thrown = "thrown",
    }
}

/// What a choice does. A user interface can use this to let the student make the choice in the picture.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Move {
    /// Selects the literal at this index of the node's goal.
    Select(u32),
    /// Says what happens at the node.
    Treat(Treatment),
    /// Names the node that a loop leads to, or that the search goes back to.
    Node(u32),
    /// Ends the search of the iteration.
    Finish,
    /// Resolves the node with the clause at this place in the source.
    Clause(Place),
    /// Resolves the node with an answer of the table at this index. The text is the label of the edge.
    Answer(u32, String),
    /// Gives the node a child in some other way, with this label on the edge.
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
    /// What the choice does.
    pub action: Move,
    /// Whether this is the right reply, that is, what the method does.
    pub is_right: bool,
    /// Sentences that say why the choice is right or wrong.
    pub reason: String,
}

/// One decision of the method. If the question has choices, exactly one of them is right.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Question {
    /// Identifies the question within its trace. The key is the same in every release.
    pub key: String,
    /// What the question is about.
    pub decision: Decision,
    /// The node that the question is about. That node has been built when the question is asked.
    pub node: Option<u32>,
    /// The text of the question. Its last sentence is the question itself.
    pub prompt: String,
    /// How to find the reply.
    pub hint: String,
    /// The possible replies. Their order does not depend on which of them is right.
    pub choices: Vec<Choice>,
    /// If the student must type the reply, one reply that is right.
    pub solution: Option<String>,
    /// Whether the reply is obvious to anyone who knows the method.
    pub is_routine: bool,
    /// The clauses, goals and tables that the question is about, for a screen that cannot show all of them.
    #[serde(default)]
    pub notes: Vec<Note>,
}

/// A clause, the goals of a node, or a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    /// Words, or the name of a node or a clause.
    pub label: String,
    /// Text of the program that follows the label. It may be empty.
    pub code: String,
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

/// Whether a student's reply is right, and why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Judgement {
    /// Whether this is the right reply, that is, what the method does.
    pub is_right: bool,
    /// Sentences that say why the reply is right or wrong.
    pub reason: String,
}

impl Choice {
    pub(super) fn new(label: impl Into<String>, action: Move, is_right: bool, reason: String) -> Self {
        Self { label: label.into(), code: String::new(), action, is_right, reason }
    }

    pub(super) fn with_code(self, code: &str) -> Self {
        Self { code: crate::syntax::shortened(code), ..self }
    }

    /// The judgement that a student gets for making this choice.
    pub fn judgement(&self) -> Judgement {
        Judgement { is_right: self.is_right, reason: self.reason.clone() }
    }
}
