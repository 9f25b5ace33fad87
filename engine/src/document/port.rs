use serde::{Deserialize, Serialize};

use crate::options::named;

named! {
    /// A way into or out of a goal, in Byrd's box model. Later releases may add kinds.
    #[non_exhaustive]
    PortKind {
        /// Prolog starts to prove the goal.
        Call = "call",
        /// The goal has an answer.
        Exit = "exit",
        /// Prolog goes back into a goal that has had a solution, to look for another.
        Redo = "redo",
        /// The goal has no answer, or no further answer.
        Fail = "fail",
        /// An exception leaves the goal, and is caught further out.
        Exception = "exception",
    }
}

impl PortKind {
    /// The name that a Prolog debugger shows.
    pub fn title(self) -> &'static str {
        match self {
            Self::Call => "Call",
            Self::Exit => "Exit",
            Self::Redo => "Redo",
            Self::Fail => "Fail",
            Self::Exception => "Exception",
        }
    }
}

/// One line of the port trace of Prolog's search.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Port {
    /// The port that the search passes.
    pub kind: PortKind,
    /// A goal of the query has depth 1, and a goal in a clause is one deeper than the call of that clause.
    pub depth: u32,
    /// The goal as it was called. At an exit, it has the bindings of its solution.
    pub goal: String,
    /// The `id` of the node that selects the goal.
    pub node: u32,
    /// The step of the tree in which the port is passed.
    pub step: u32,
}

/// The port trace of Prolog's search.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ports {
    /// The ports, in the order in which they are passed.
    pub lines: Vec<Port>,
    /// Whether a limit has ended the list before the end of the tree.
    pub truncated: bool,
}
