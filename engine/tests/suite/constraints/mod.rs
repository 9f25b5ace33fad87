//! Waiting goals and constraints. `prolog/library.rs` compares each predicate with SWI-Prolog's.

mod examples;
pub mod problems;
mod random;
pub mod trees;

use sltnf::document::Solution;
use sltnf::{Evaluation, Input, Options};

const IMPORT: &str = ":- use_module(library(clpfd)).\n";

fn solve_under(evaluation: Evaluation, program: &str, query: &str) -> Solution {
    let mut options = Options::default();
    (options.evaluation, options.limits.max_steps) = (evaluation, 20_000_000);
    sltnf::solve(Input::new(format!("{IMPORT}{program}")).with_query(query), &options)
}

fn solve_with(program: &str, query: &str) -> Solution {
    solve_under(Evaluation::Prolog, program, query)
}
