//! The Prolog machine: depth-first evaluation in clause order, with cut, exceptions, the database,
//! captured output and supplied input.
//!
//! | part | job |
//! |---|---|
//! | `memory` | terms, unification and garbage collection |
//! | `code`, `compile`, `database` | the instructions, the way to them from a clause, and the clauses |
//! | `machine` | runs a goal |
//! | `builtins` | the predicates that are written in Rust; the crate's `library` has the others |
//! | `waiting`, `fd` | goals that wait for variables, and constraints over integers |
//! | `tabling` | tables, where they are declared or mend a loop |
//! | `runner` | a whole run: the directives, and then each `attempt` at the goal |
//! | `dialogue`, `dynamic` | the queries of a conversation, and the clauses that they leave |
//! | `expansion` | the program's hooks for expansion, which are called while it is loaded |
//! | `mending` | which loops are mended by tables |
//! | `listing`, `report` | the answers of a run, and its messages |
//! | `bridge` | single goals, for the solver and the tracer |
//! | `sld` | the same search a step at a time, for trees and explanations |

mod attempt;
mod bridge;
mod builtins;
mod code;
mod compile;
mod database;
pub mod dialogue;
pub mod dynamic;
mod error;
mod expansion;
mod fd;
mod listing;
mod machine;
mod memory;
mod mending;
mod report;
mod runner;
pub mod sld;
mod tabling;
mod waiting;

pub use attempt::Wanted;
pub use bridge::Bridge;
pub use expansion::expanded;
pub use machine::findings::Mode;
pub use runner::{PROGRESS_EVERY, Runner};
