//! Terms, unification and variants, shared by the tracer and the solver.
//!
//! A [`Terms`] store holds each distinct term once. During a run a [`Heap`] gives the variables of
//! stored terms their values, so that using a clause copies nothing. *Freezing* turns such a
//! [`Value`] back into a stored term with its variables numbered in order, which makes variants equal.

pub mod atom;
mod freeze;
mod heap;
mod number;
pub mod order;
mod store;
mod workspace;

pub use heap::{Heap, Mark, Value};
pub use number::Number;
pub use store::{Extent, Term, Terms, View};
pub use workspace::{Kind, Workspace};
