use serde::{Deserialize, Serialize};

use crate::options::named;

named! {
    /// Where the current query of a [`TopLevel`](crate::TopLevel) stands. Later releases may add values.
    #[non_exhaustive]
    Status {
        /// The search is not over, so there may be more answers.
        More = "more",
        /// The program waits for a term, which ends with a full stop.
        AwaitsTerm = "awaits-term",
        /// The program waits for a character or a line.
        AwaitsText = "awaits-text",
        /// The search has ended, or has been stopped by a limit or an error.
        Finished = "finished",
        /// The program has called `halt`.
        Halted = "halted",
    }
}

impl Status {
    /// Whether the program waits for input.
    pub fn is_waiting(self) -> bool {
        matches!(self, Self::AwaitsTerm | Self::AwaitsText)
    }
}

/// A predicate whose clauses may change, as it is now.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DynamicPredicate {
    /// The printed name of the predicate.
    pub name: String,
    /// The number of arguments.
    pub arity: u32,
    /// The number of its clauses.
    pub count: u32,
    /// Its first clauses, printed without their full stops.
    pub clauses: Vec<String>,
}
