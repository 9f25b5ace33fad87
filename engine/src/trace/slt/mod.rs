//! SLT-resolution, as section 4 of the paper sums it up; `docs/semantics.md` has the rules.
//!
//! A loop is not cut off, but it may not use the clauses that its ancestors are using. Tables hold only true
//! answers, and do not change during an iteration. A table counts as complete only if its atom has been
//! recorded false.

mod tree;
mod words;

use self::tree::GeneralizedTree;
use super::branch::Text;
use super::methods::Resolution;
use super::run::{Outcome, Run, Task};
use super::tables::TableId;
use super::{Derivation, departure};
use crate::document::Departure;
use crate::record::Ending;
use crate::term::Terms;

type Tables = super::tables::Tables<()>;

pub struct Slt;

impl Resolution for Slt {
    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        let mut derivation = resolve(task, terms);
        if let Some(model) = departure::well_founded(task, terms)
            && let Some(miss) = departure::miss(task, terms, &derivation.solved, &model)
        {
            let found =
                Departure { verdict: model.verdict(), message: words::departure(&miss), repairs: Vec::new() };
            departure::report(task, &mut derivation, found);
        }
        derivation
    }
}

fn resolve(task: Task, terms: &mut Terms) -> Derivation {
    let mut run = Run::new(task, terms);
    let mut tables = Tables::new(&mut run);
    // Each round except the last adds an answer or a false atom. If there is no end to such rounds, a
    // limit stops them.
    loop {
        let tree = tree::build(&mut run, &mut tables);
        // An atom that was wrongly recorded false stays false. The departure reports any wrong result that
        // follows.
        let new = tables.add_all(&mut run, &tree.new).unwrap_or_default();
        let may_refute = new.is_empty() && !run.budget.is_halted();
        let refuted = if may_refute { record_false(&mut run, &mut tables, &tree) } else { Vec::new() };
        let stopped = run.budget.stopped();
        tables.end_iteration(&mut run, || {
            let snapshots = tables.all().iter().map(|table| table.snapshot(words::reason(table))).collect();
            Ending {
                tables: snapshots,
                summary: words::summary(stopped, &new, &refuted),
                ..Ending::default()
            }
        });
        if run.budget.is_halted() || new.is_empty() && refuted.is_empty() {
            let query = &tables[TableId::QUERY];
            return run.finish(Outcome {
                true_answers: query.true_answers().atoms(),
                undefined_answers: tree.undefined,
                is_complete: query.call.is_ground() && query.has_true_answer(),
                ..tree.top.outcome()
            });
        }
    }
}

/// Records as false the roots that the tree has refuted, and returns their texts.
fn record_false(run: &mut Run, tables: &mut Tables, tree: &GeneralizedTree) -> Vec<Text> {
    let mut refuted = Vec::new();
    for &call in &tree.refuted {
        let is_open = |&table: &TableId| !tables[table].is_complete() && !tables[table].has_true_answer();
        if let Some(table) = tables.id(call).filter(is_open) {
            tables.complete(run, table);
            refuted.push(tables[table].text.clone());
        }
    }
    refuted
}
