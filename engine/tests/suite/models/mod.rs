//! Rounds, strata, stable models and guesses.
//!
//! | file | job |
//! |---|---|
//! | `programs` | random programs, and their models by brute force |
//! | `definitions`, `clingo` | the engine against those models, and against clingo |
//! | `examples` | programs of a course, errors and limits |
//! | `pictures` | the sentences and tables |

#[cfg(feature = "clingo")]
mod clingo;
mod definitions;
mod examples;
mod pictures;
mod programs;

use sltnf::document::Fixpoint;
use sltnf::{Input, Options};

use crate::support::repository;

fn set(atoms: &[String]) -> programs::Set {
    atoms.iter().cloned().collect()
}

/// A program of `tests/models`.
fn example(name: &str) -> String {
    std::fs::read_to_string(repository().join(format!("tests/models/{name}.pl"))).unwrap()
}

/// The document without the cells of the stages.
fn model(program: &str, choose: impl Fn(&mut Options)) -> Fixpoint {
    let mut options = Options::default();
    options.limits.max_claims = 0;
    choose(&mut options);
    sltnf::fixpoint(Input::new(program), &options)
}

fn rounds(program: &str, most: u32) -> Fixpoint {
    model(program, |options| options.rounds = Some(most))
}

fn stable(program: &str, most: Option<u32>) -> Fixpoint {
    model(program, |options| (options.stable, options.max_models) = (true, most))
}
