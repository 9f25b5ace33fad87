//! What SLTNF-resolution and SLT-resolution gather while they build a tree. Their tables are frozen meanwhile, so
//! they use it when the iteration ends.
//!
//! Both parts have an entry for each subgoal of the current branch. When a subgoal ends, what is known of it is merged
//! with what is known of the earlier subgoals of its call. So their memory does not grow with the tree.

mod loops;
mod news;

pub use loops::{Loops, Obstacle, Signature, Verdicts};
pub use news::{Found, News};
