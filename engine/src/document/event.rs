use serde::{Deserialize, Serialize};

use crate::options::named;

named! {
    /// What an [`Event`] does. Later releases may add kinds, and a reader should ignore the kinds that it
    /// does not know.
    #[non_exhaustive]
    EventKind {
        /// `node` is built.
        Built = "built",
        /// `table` is used for the first time in the trace.
        Met = "met",
        /// `table` gains an answer, which is listed in the `found` of `node`.
        Answered = "answered",
        /// The `leaf` and `case` of `node` become known, for example when its subsidiary tree is finished.
        Decided = "decided",
        /// `table` becomes complete.
        Completed = "completed",
        /// The search starts to try the clauses for `table`, at `node`.
        Opened = "opened",
        /// The last child of `node`, which opened `table`, is finished.
        Done = "done",
        /// `table` has missed an answer: the atom at `node` got a new answer after the search had left that
        /// node.
        Missed = "missed",
        /// `table` loses the conditional answer that is listed in the `found` of `node`.
        Retracted = "retracted",
    }
}

/// One thing that happens while an iteration is built. The module `record` reads them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Event {
    /// The step that the event belongs to. Steps count from 0, with no gaps.
    pub step: u32,
    /// What happens.
    pub kind: EventKind,
    /// The `id` of the node that the event concerns.
    pub node: Option<u32>,
    /// The index of the table that the event concerns.
    pub table: Option<u32>,
}
