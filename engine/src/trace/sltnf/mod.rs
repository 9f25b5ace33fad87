//! SLTNF-resolution (Shen, You and Yuan, 2004), with the repairs of `docs/semantics.md`.
//!
//! | in the paper | here |
//! |---|---|
//! | Definition 3.1, the cases of an SLTNF-tree | `cases` |
//! | Theorem 3.2, the completion criteria | `completion` |
//! | Definition 3.3, answer iteration | `iteration` |
//! | the set NEW, and the loops of criterion 2 | `trace::frozen` |
//!
//! `tree` applies the cases while a tree is built, and `words` has the sentences that end an
//! iteration. Each place that departs from the paper has a comment that starts with "Repair".

mod cases;
mod completion;
mod iteration;
mod tree;
mod words;

pub use iteration::resolve;

use self::completion::Finding;
use super::Derivation;
use super::methods::Resolution;
use super::run::Task;
use crate::document::Repair;
use crate::term::Terms;

/// Each table stores the latest finding on its completeness, with the iteration that made the finding. A
/// table has u* answers only under repair 2.
type Tables = super::tables::Tables<(Finding, u32)>;
type Table = super::tables::Table<(Finding, u32)>;

/// The departures from the published rules that are in force.
#[derive(Clone, Copy)]
pub struct Repairs {
    /// Repair 1: completion follows chains of loops.
    closure: bool,
    /// Repair 2: loops use u* answers too.
    undefined_answers: bool,
    /// Repair 3: outdated u* answers are removed.
    withdrawal: bool,
}

impl Repairs {
    pub fn of(repairs: &[Repair]) -> Self {
        Self {
            closure: repairs.contains(&Repair::Closure),
            undefined_answers: repairs.contains(&Repair::UndefinedAnswers),
            withdrawal: repairs.contains(&Repair::Withdrawal),
        }
    }
}

pub struct Sltnf;

impl Resolution for Sltnf {
    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        resolve(task, terms, Repairs::of(Repair::ALL))
    }
}
