use serde::{Deserialize, Serialize};

use crate::options::named;

named! {
    /// What an [`Event`] does. Later releases may add kinds; a reader passes over those that it does not know.
    #[non_exhaustive]
    EventKind {
        /// `node` is built.
        Built = "built",
        /// `table` is met for the first time in the trace.
        Met = "met",
        /// `table` gains an answer, which is listed in the `found` of `node`.
        Answered = "answered",
        /// The subsidiary tree of `node` is finished, so the node's `leaf` and `case` are known.
        Decided = "decided",
        /// `table` becomes complete.
        Completed = "completed",
    }
}

/// One thing that happens while an iteration is built. [`Forest`](crate::record::Forest) reads them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Event {
    /// The step that it is part of. Steps count from 0, with no gaps.
    pub step: u32,
    /// What happens.
    pub kind: EventKind,
    /// The `id` of the node that it happens to.
    pub node: Option<u32>,
    /// The index of the table that it happens to.
    pub table: Option<u32>,
}
