//! The solver: well-founded answers without building a tree.
//!
//! It is SLG-resolution with local scheduling. Every predicate except a relation of ground facts is tabled. A body
//! that calls an incomplete table is suspended as a *consumer*, and resumed with each answer. Tables that depend on
//! one another form a *strongly connected component*, which is completed as soon as none of its consumers has an
//! answer left to take. A negation within a component becomes a *delayed literal* of the answers that rely on it,
//! and at completion *simplification* gives all those answers their well-founded values at once.
//!
//! | part | owns |
//! |---|---|
//! | `solver` | the loop that takes one task after another, and the three parts below |
//! | `machine` | the heap and the `tasks`; it runs clause bodies, and `join` with its `formulas` is its fast path |
//! | `space` | what is known: `tables` of `rows`, the `residual` program and its `faults` |
//! | `scheduler` | who waits for whom: the `consumers`, the stack of `components`, and the `timer` |
//!
//! `simplify` and `well_founded` do the work of completing a component; `query` and `model` read the results,
//! `savings` tells whether tabling saves more than it costs, and `closed` serves the Prolog machine.

mod closed;
mod components;
mod consumers;
mod faults;
mod formulas;
mod join;
mod machine;
mod model;
mod operation;
mod query;
mod residual;
mod rows;
mod savings;
mod scheduler;
mod simplify;
mod solver;
mod space;
mod tables;
mod tasks;
mod timer;
mod well_founded;

pub use closed::ClosedTables;
pub use components::CompletionStack;
pub use machine::Machine;
pub use model::model;
pub use operation::Operation;
pub use query::{Explainable, solve, solve_if_pure, solve_while_it_pays, solve_with_derivations};
pub use residual::Delayed;
pub use savings::PATIENCE;
pub use space::TableSpace;
pub use tables::TableId;
pub use well_founded::{GroundLiteral, GroundProgram};

use crate::document::{Diagnostic, Place, Stopped};
use crate::limit::Limit;
use crate::options::Limits;

/// Why a run ends before its tasks are done.
#[derive(Debug)]
enum Halt {
    /// The query is ground and has been proved.
    Proved,
    Limit(Limit),
    Error(Box<Diagnostic>),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Halt {
    /// What to tell the user, if anything. A spent limit is reported at `place`.
    fn report(self, limits: &Limits, place: Place) -> Option<(Stopped, Diagnostic)> {
        match self {
            Self::Proved => None,
            Self::Limit(limit) => Some((Stopped::Limit, limit.diagnostic(limits, place))),
            Self::Error(diagnostic) => Some((Stopped::Error, *diagnostic)),
        }
    }
}
