//! Waiting goals and constraints. `prolog/library.rs` compares each predicate with SWI-Prolog's.

#[allow(dead_code)]
pub mod problems;
pub mod trees;

const IMPORT: &str = ":- use_module(library(clpfd)).\n";
