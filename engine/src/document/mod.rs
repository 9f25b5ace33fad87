//! The results, as plain data. The command line, the worker and the JavaScript package all
//! serialise these types, so a field may be added but never renamed or removed.

/// Implements `Serialize` for a document. JSON leaves out the fields after the `;` if they are `None`. A
/// compact format has no field names and must keep them, so `skip_serializing_if` cannot be used.
macro_rules! serialize {
    ($kind:ident { $($field:ident $(as $name:literal)?),*; $($optional:ident),* }) => {
        impl serde::Serialize for $kind {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeStruct;
                let keeps_all = !serializer.is_human_readable();
                let count = [$(stringify!($field)),*].len() $(+ usize::from(keeps_all || self.$optional.is_some()))*;
                let mut fields = serializer.serialize_struct(stringify!($kind), count)?;
                $(fields.serialize_field([$($name,)? stringify!($field)][0], &self.$field)?;)*
                $(if keeps_all || self.$optional.is_some() {
                    fields.serialize_field(stringify!($optional), &self.$optional)?;
                })*
                fields.end()
            }
        }
    };
}
pub(crate) use serialize;

mod comparison;
mod conversation;
mod diagnostic;
mod event;
mod explanation;
mod fixpoint;
mod picture;
mod port;
mod report;
pub(crate) mod sign;
mod solution;
mod test;
mod trace;
mod unification;
mod upgrade;

pub use comparison::{Comparison, Counts, Growth, Measure, Point, Remark, Score, notes_of};
pub use conversation::{DynamicPredicate, Status};
pub use diagnostic::{Diagnostic, Edit, Fix, Place, Severity};
pub use event::{Event, EventKind};
pub use explanation::{Claim, ClaimKind, Explanation, Premise, Reason};
pub use fixpoint::{AtomRow, Cell, Fixpoint, Guess, Instance, StableSummary, Stratum};
pub use picture::{
    Entry, Field, Grid, GridStyle, Motif, Offer, Picture, PictureKind, Row, Scene, Step, Tone, Vertex,
};
pub use port::{Port, PortKind, Ports};
pub use report::{Dependency, Model, PredicateInfo, Relation, Report, Tabled};
pub use solution::{Answer, Bindings, Progress, Solution, Stopped, Truth, Verdict};
pub use test::{TestOutcome, TestResult};
pub use trace::{
    ClauseInfo, Cost, Departure, Detail, Domain, Edge, Found, GoalKind, Iteration, Leaf, Node, Operation,
    Origin, Reach, Repair, ResidualClause, Table, TextRange, Trace, Via,
};
pub use unification::{Unification, UnificationFailure, UnificationRule, UnificationStep};

/// The `version` of every document.
pub const VERSION: u32 = 1;
