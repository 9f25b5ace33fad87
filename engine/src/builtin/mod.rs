//! The built-in predicates, shared by the tracer and the solver.

mod names;

pub use names::{Builtin, Comparison, TypeTest};
