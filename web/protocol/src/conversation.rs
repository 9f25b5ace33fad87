//! The messages of the top level. A worker remembers nothing, so each request carries the earlier queries that
//! have had a lasting effect, and the worker runs them again.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use sltnf::document::{PictureKind, Solution, Status};

/// A query, with all that the user has asked of it and typed for it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ask {
    pub query: Rc<str>,
    /// How many answers are wanted. Without a number, a query that is asked in Prolog gets its first answer. Any
    /// other gets all its answers if they are few, and otherwise the first ten.
    pub answers: Option<u32>,
    /// The lines that were typed for the program to read.
    pub typed: Rc<str>,
    /// The user has ended the input after those lines.
    pub ends_input: bool,
    /// How often the limits have been raised.
    pub effort: u32,
}

impl Ask {
    pub const ALL: u32 = u32::MAX;
}

/// What a goal needs from the conversation. The goal itself is in the request's document.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dialogue {
    /// The earlier queries that have had a lasting effect.
    pub history: Vec<Ask>,
    pub typed: Rc<str>,
    pub ends_input: bool,
}

/// Where a query stands after its answers have been sent.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Ending {
    /// The document without its answers, and without the warnings about the program's text.
    pub summary: Solution,
    pub status: Status,
    pub true_count: usize,
    /// For each of the first answers, the length of the output that came before it.
    pub output_before: Vec<usize>,
    /// A later query could see something that this one has changed.
    pub is_lasting: bool,
    /// The dynamic predicates after the query. A preview has those from before it.
    pub database: Vec<Dynamic>,
    /// The picture that suits the query, if one does.
    pub picture: Option<PictureKind>,
}

/// A dynamic predicate.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Dynamic {
    /// Its name and arity.
    pub indicator: String,
    pub count: u32,
    /// The clauses that the query has removed, and then the first of those that it has now.
    pub clauses: Vec<(Change, String)>,
}

/// What a query has done to a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Change {
    Kept,
    Added,
    Removed,
}

/// An answer as a line of text. The printer escapes tabs and line ends, so they can stand between the parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    pub goal: &'a str,
    /// Empty if it binds nothing.
    pub bindings: &'a str,
    /// The goals that the answer rests on, with the variables named as in `goal`. Empty if there are none.
    pub residual: &'a str,
    pub is_undefined: bool,
}

impl<'a> Line<'a> {
    pub fn write(self, out: &mut String) {
        out.extend([self.goal, "\t", self.bindings]);
        // Most answers have neither of the last two parts.
        let mark = if self.is_undefined { "\t?" } else { "\t" };
        match self.residual {
            "" => out.push_str(mark.trim_end()),
            residual => out.extend([mark, "\t", residual]),
        }
        out.push('\n');
    }

    pub fn read(line: &'a str) -> Self {
        let mut parts = line.split('\t');
        let [goal, bindings, mark, residual] = std::array::from_fn(|_| parts.next().unwrap_or_default());
        Self { goal, bindings, residual, is_undefined: !mark.is_empty() }
    }
}
