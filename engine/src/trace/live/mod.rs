//! SLTNF-resolution with live tables, as `docs/semantics.md` defines it.
//!
//! The method builds one depth-first tree, as SLTNF-resolution does, but tables get answers and become
//! complete while the tree is built. So the clauses for a table are tried at most once in each iteration.
//!
//! | for | see |
//! |---|---|
//! | which case applies at a node | `cases` |
//! | what a table goes through in an iteration, and when it is complete | `completion` |
//! | one tree | `tree` |
//! | whether to build another | this file |

mod cases;
mod completion;
mod tree;
mod words;

use rustc_hash::FxHashSet;

use self::completion::{Notes, Tables};
use super::Derivation;
use super::mentions::Mentions;
use super::methods::Resolution;
use super::run::{Outcome, Run, Task};
use super::tables::{Table, TableId};
use crate::document::{Diagnostic, Stopped};
use crate::record::Ending;
use crate::term::Terms;

pub struct Live;

impl Resolution for Live {
    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        let mut run = Run::new(task, terms);
        let (mut tables, mut assumed) = (Tables::new(&mut run), Mentions::default());
        // Each round except the last completes a table or adds an answer to one. If there is no end to such
        // rounds, a limit stops them.
        loop {
            tree::build(&mut run, &mut tables, &mut assumed);
            completion::try_all(&mut run, &mut tables);
            let decision = decide(&run, &tables, &assumed);
            let mut withdrawn = Vec::new();
            if let Decision::Settled(_) = decision {
                assumed.clear();
                withdrawn = tables.withdraw_undefined(&mut run);
                // Several tables may have held the same answer.
                let mut listed = FxHashSet::default();
                withdrawn.retain(|answer| listed.insert(answer.clone()));
            }
            tables.end_iteration(&mut run, || {
                let snapshot = |id| tables[id].snapshot(words::reason(&tables, id, &withdrawn));
                let (snapshots, summary) =
                    (tables.ids().map(snapshot).collect(), words::decision(decision, &tables));
                Ending { tables: snapshots, summary, withdrawn, ..Ending::default() }
            });
            if !matches!(decision, Decision::Settled(_) | Decision::Missed(_)) {
                return run.finish(outcome(&tables));
            }
            tables.ids().for_each(|id| completion::make_idle(&mut tables[id]));
        }
    }
}

/// Why another iteration follows or does not follow, in the order in which it is asked.
#[derive(Clone, Copy)]
enum Decision {
    /// The iteration ends: a limit or an error has stopped the run.
    Halted(Stopped),
    /// The iteration ends: the query's table is complete.
    Complete,
    /// The iteration goes on, and all u* answers are withdrawn. This assumed table is now complete, so any
    /// u* answer may be out of date.
    Settled(TableId),
    /// The iteration goes on: this incomplete table has missed an answer.
    Missed(TableId),
    /// The iteration ends: another tree would find nothing new.
    Fixpoint { has_floundered: bool },
}

fn decide(run: &Run, tables: &Tables, assumed: &Mentions<TableId>) -> Decision {
    let settled = assumed.keys().find(|&id| tables[id].is_complete());
    let has_missed = |table: &Table<Notes>| !table.is_complete() && table.notes.missed.is_some();
    match (run.budget.stopped(), settled, tables.ids().find(|&id| has_missed(&tables[id]))) {
        (Some(stopped), _, _) => Decision::Halted(stopped),
        _ if tables[TableId::QUERY].is_complete() => Decision::Complete,
        (_, Some(atom), _) => Decision::Settled(atom),
        (_, _, Some(reader)) => Decision::Missed(reader),
        _ => Decision::Fixpoint { has_floundered: floundering(tables).is_some() },
    }
}

/// The diagnostic of a floundered branch on which the query's answers depend, through atoms or through
/// negations.
fn floundering(tables: &Tables) -> Option<&Diagnostic> {
    let (mut pending, mut is_seen) = (vec![TableId::QUERY], vec![false; tables.all().len()]);
    // Each table is examined only once.
    while let Some(id) = pending.pop() {
        let table = &tables[id];
        if !table.is_complete() && !std::mem::replace(&mut is_seen[id.0 as usize], true) {
            if let Some((_, cause)) = &table.notes.flounder {
                return Some(cause);
            }
            pending.extend(table.notes.needs.keys().chain(table.notes.assumes.keys()));
        }
    }
    None
}

fn outcome(tables: &Tables) -> Outcome<'_> {
    let query = &tables[TableId::QUERY];
    Outcome {
        // This method has no depth bound. A branch is cut off only by a limit that halts the whole run.
        is_cut: false,
        flounder: floundering(tables),
        true_answers: query.true_answers().atoms(),
        undefined_answers: query.undefined_answers().atoms(),
        is_complete: query.is_complete(),
    }
}
