//! Tabled logic programs under the well-founded semantics.

mod builtin;
pub mod document;
mod options;
mod program;
mod syntax;
mod term;

pub use options::{Input, Limits, Method, Options, Rule, Source};
