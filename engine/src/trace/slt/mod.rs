//! SLT-resolution, as section 4 of the paper sums it up; `docs/semantics.md` has the rules.
//!
//! A loop is not cut off, but it may not use the clauses that its ancestors are using. Tables hold only true
//! answers, and do not change during an iteration. A table counts as complete only if its atom has been
//! recorded false.

mod tree;
mod words;

use self::tree::GeneralizedTree;
use super::branch::SubgoalId;
use super::methods::Resolution;
use super::run::{Outcome, Run, Task};
use super::tables::TableId;
use super::{Derivation, departure};
use crate::document::Departure;
use crate::graph;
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
    let mut tables = Tables::new(&run);
    // Each round except the last adds an answer or a false atom. If there is no end to such rounds, the node
    // limit stops them.
    loop {
        let tree = tree::build(&mut run, &mut tables);
        // An atom that was wrongly recorded false stays false. The departure reports any wrong result that
        // follows.
        let true_exits = tree.exits.iter().filter(|exit| !exit.is_undefined);
        let new = tables.add_all(&mut run, true_exits).unwrap_or_default();
        let may_refute = new.is_empty() && !run.budget.is_halted();
        let refuted = if may_refute { record_false(&mut run, &mut tables, &tree) } else { Vec::new() };
        let summary = words::summary(run.budget.stopped(), &new, &refuted);
        let snapshots = tables.all().iter().map(|table| table.snapshot(words::reason(table))).collect();
        run.end_iteration(Ending { tables: snapshots, summary, ..Ending::default() });
        if run.budget.is_halted() || new.is_empty() && refuted.is_empty() {
            let query = &tables[TableId::QUERY];
            let at_root =
                tree.exits.iter().filter(|exit| exit.is_undefined && exit.subgoal == SubgoalId::QUERY);
            return run.finish(Outcome {
                true_answers: query.true_answers().atoms(),
                undefined_answers: at_root.map(|exit| exit.answer).collect(),
                is_complete: query.call.is_ground() && query.has_true_answer(),
                ..tree.explored.outcome()
            });
        }
    }
}

/// Records as false the root of each subsidiary tree that has neither a true nor a u* answer. A root is not
/// recorded if a loop in its tree leads to an ancestor with a u* answer, directly or through further loops.
/// Returns the texts of the atoms.
fn record_false(run: &mut Run, tables: &mut Tables, tree: &GeneralizedTree) -> Vec<String> {
    let subgoals = &tree.explored.subgoals;
    let [mut has_answer, mut has_undefined] = [(); 2].map(|()| vec![false; subgoals.len()]);
    for exit in &tree.exits {
        has_answer[exit.subgoal.0] = true;
        has_undefined[exit.subgoal.0] |= exit.is_undefined;
    }
    // A subgoal leads to those in its clauses, and a loop node to its ancestor.
    let mut leads_to = vec![Vec::new(); subgoals.len()];
    let mut is_doubtful = Vec::new();
    for (id, subgoal) in (0..).zip(subgoals) {
        subgoal.selected.ancestor.inspect(|ancestor| leads_to[ancestor.0].push(id));
        leads_to[id as usize].extend(subgoal.outer_variant.map(|ancestor| ancestor.0 as u32));
        // A floundered branch has not failed, so it may hide an answer of either kind.
        is_doubtful.push(
            subgoal.stuck.is_some() || subgoal.outer_variant.is_some_and(|outer| has_undefined[outer.0]),
        );
    }
    graph::spread_back(&leads_to, &mut is_doubtful);

    let mut refuted = Vec::new();
    for (id, subgoal) in subgoals.iter().enumerate() {
        let is_subsidiary_root = subgoal.tree > 0 && subgoal.selected.ancestor.is_none();
        let is_open = |&table: &TableId| !tables[table].is_complete() && !tables[table].has_true_answer();
        if let Some(table) = tables.id(subgoal.selected.call).filter(is_open)
            && is_subsidiary_root
            && !has_answer[id]
            && !is_doubtful[id]
        {
            tables.complete(run, table);
            refuted.push(tables[table].text.clone());
        }
    }
    refuted
}
