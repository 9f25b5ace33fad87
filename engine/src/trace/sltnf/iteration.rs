//! Definition 3.3: answer iteration. Build a tree, table its new answers, test the tables for
//! completeness, and go on until nothing is new or the query's table is complete.

use super::completion::{criterion_1, criterion_2};
use super::tree::{self, GeneralizedTree};
use super::{Repairs, Table, Tables, words};
use crate::document::Stopped;
use crate::record::Ending;
use crate::term::Terms;
use crate::trace::Derivation;
use crate::trace::branch::Text;
use crate::trace::mentions::Mentions;
use crate::trace::run::{Outcome, Run, Task};
use crate::trace::tables::TableId;

/// Why another iteration follows or does not follow, in the order in which it is asked.
pub enum Decision<'t> {
    /// The iteration ends: a limit or an error has stopped the run.
    Halted(Stopped),
    /// The iteration ends: the query's table is complete.
    Complete,
    /// Another iteration follows, because this atom is true and its negation was replaced by u*.
    Withdrawn(&'t Table),
    /// The iteration ends: no table has gained an answer.
    Fixpoint { has_floundered: bool },
    /// The iteration goes on, because there are these new answers. The flag beside an answer says that it is
    /// a u* answer.
    Grown(&'t [(Text, bool)]),
}

pub fn resolve(task: Task, terms: &mut Terms, repairs: Repairs) -> Derivation {
    let mut run = Run::new(task, terms);
    let mut tables = Tables::new(&mut run);
    let mut assumed = Mentions::default();
    // Each round except the last adds an answer to a table, or withdraws u* answers because an assumed atom
    // has become true, which happens once for each atom. If there is no end to such rounds, a limit
    // stops them.
    loop {
        let tree = tree::build(&mut run, &mut tables, &mut assumed, repairs);
        let new = tables.add_all(&mut run, &tree.new);
        // If a limit kept some answers out of the tables, no table may be marked complete.
        if new.is_some() {
            complete_tables(&mut run, &mut tables, &tree, repairs);
        }
        let new = new.unwrap_or_default();

        // Repair 3: once an assumed atom is true, any u* answer may depend on its false negation.
        let refuted = assumed.keys().find(|&atom| tables[atom].has_true_answer());
        let mut withdrawn = Vec::new();
        if refuted.is_some() {
            assumed.clear();
            withdrawn = tables.withdraw_undefined(&mut run);
        }

        let query_table = &tables[TableId::QUERY];
        let decision = match (run.budget.stopped(), refuted) {
            (Some(stopped), _) => Decision::Halted(stopped),
            _ if query_table.is_complete() => Decision::Complete,
            (_, Some(atom)) => Decision::Withdrawn(&tables[atom]),
            _ if new.is_empty() => Decision::Fixpoint { has_floundered: tree.top.flounder.is_some() },
            _ => Decision::Grown(&new),
        };
        let snapshot = |table: &Table| table.snapshot(words::finding(table.notes.0, table.notes.1));
        tables.end_iteration(&mut run, || {
            let (tables, summary) =
                (tables.all().iter().map(snapshot).collect(), words::decision(&decision, query_table));
            Ending { tables, summary, withdrawn, ..Ending::default() }
        });
        if !matches!(decision, Decision::Withdrawn(_) | Decision::Grown(_)) {
            return run.finish(outcome(query_table, &tree));
        }
    }
}

/// Applies Theorem 3.2 to each table that is not complete yet.
fn complete_tables(run: &mut Run, tables: &mut Tables, tree: &GeneralizedTree, repairs: Repairs) {
    let findings = criterion_2(tables, &tree.verdicts, repairs);
    let iteration = run.record.iteration();
    for (id, finding) in tables.ids().zip(findings) {
        let table = &mut tables[id];
        if !table.is_complete() {
            let finding = criterion_1(table.call, table.has_true_answer()).unwrap_or(finding);
            table.notes = (finding, iteration);
            if finding.is_complete() {
                tables.complete(run, id);
            }
        }
    }
}

/// The query's true answers are those of its table, and its undefined ones those of the last tree.
fn outcome<'t>(query: &Table, tree: &'t GeneralizedTree) -> Outcome<'t> {
    let true_answers = query.true_answers().atoms();
    let mut undefined_answers = tree.undefined.clone();
    // As published, a table that stays empty and cannot be completed means that its call is undefined.
    if true_answers.is_empty() && undefined_answers.is_empty() {
        undefined_answers.push(query.call);
    }
    Outcome { true_answers, undefined_answers, is_complete: query.is_complete(), ..tree.top.outcome() }
}
