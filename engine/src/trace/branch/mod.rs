//! One branch of a tree: its goal, its bindings and names, and the steps that extend it.
//!
//! This module knows resolution and built-ins. It does not know the order in which a method builds its
//! nodes.

mod children;
mod goal;
mod kind;
mod names;
mod resolver;
mod text;

pub use children::{Child, Children, TabledAnswer, Text, prune};
pub use goal::{Body, Goal, Passage, SubgoalId};
pub use kind::kind_of_goal;
pub use names::{Mention, Names};
pub use resolver::{Checkpoint, Parent, Resolver, Snapshot};
pub use text::GoalText;
