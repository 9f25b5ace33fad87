//! Terms, unification and variants, shared by the tracer and the solver.

pub mod atom;
mod store;

pub use store::{Constant, Term, Terms, View};
