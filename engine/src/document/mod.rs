//! The results, as plain data. The command line, the worker and the JavaScript package all
//! serialise these types, so a field may be added but never renamed or removed.

mod diagnostic;
mod event;
mod explanation;
mod fixpoint;
mod report;
mod solution;
mod trace;

pub use diagnostic::{Diagnostic, Place, Severity};
pub use event::{Event, EventKind};
pub use explanation::{Claim, ClaimKind, Explanation, Premise, Reason};
pub use fixpoint::{AtomRow, Cell, Fixpoint, Instance};
pub use report::{Dependency, Model, PredicateInfo, Relation, Report, Tabled};
pub use solution::{Answer, Bindings, Progress, Solution, Stopped, Truth, Verdict};
pub use trace::{
    ClauseInfo, Cost, Departure, Detail, Edge, Found, Iteration, Leaf, Node, Operation, Origin, Repair,
    ResidualClause, Table, TextRange, Trace,
};

/// The `version` of every document.
pub const VERSION: u32 = 1;
