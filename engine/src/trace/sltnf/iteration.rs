//! Definition 3.3: answer iteration. Build a tree, table its new answers, test the tables for
//! completeness, and go on until nothing is new or the query's table is complete.

use std::rc::Rc;

use super::completion::{Finding, SubTree, criterion_1, criterion_2};
use super::tree::{self, GeneralizedTree};
use super::{Repairs, Table, Tables, words};
use crate::document::Stopped;
use crate::record::Ending;
use crate::term::Terms;
use crate::trace::Derivation;
use crate::trace::branch::SubgoalId;
use crate::trace::run::{Outcome, Run, Task};
use crate::trace::search::Loop;
use crate::trace::tables::TableId;

/// Why the iteration ends or goes on, in the order in which it is asked.
pub enum Decision<'t> {
    /// The iteration ends: a limit or an error has stopped the run.
    Halted(Stopped),
    /// The iteration ends: the query's table is complete.
    Complete,
    /// The iteration goes on: this atom, whose negation was replaced by u*, has turned out true.
    Withdrawn(&'t Table),
    /// The iteration ends: no table has gained an answer.
    Fixpoint { has_floundered: bool },
    /// The iteration goes on, because there are these new answers. The flag beside an answer says that it is
    /// a u* answer.
    Grown(&'t [(Rc<str>, bool)]),
}

pub fn resolve(task: Task, terms: &mut Terms, repairs: Repairs) -> Derivation {
    let mut run = Run::new(task, terms);
    let mut tables = Tables::new(&run);
    let mut assumed = Vec::new();
    // Each round except the last adds an answer to a table, or withdraws u* answers because an assumed atom
    // has become true, which happens once for each atom. If there is no end to such rounds, the node limit
    // stops them.
    loop {
        let tree = tree::build(&mut run, &mut tables, repairs);
        record_tables_of_nodes(&mut run, &tables, &tree);
        let new = table_answers(&mut run, &mut tables, &tree, repairs);
        // If a limit kept some answers out of the tables, no table may be marked complete.
        if new.is_some() {
            complete_tables(&mut run, &mut tables, &tree, repairs);
        }
        let new = new.unwrap_or_default();

        // Repair 3: once an assumed atom is true, any u* answer may rest on its false negation.
        assumed.extend(&tree.assumed);
        let refuted = assumed.iter().copied().find(|&atom| tables[atom].has_true_answer());
        let mut withdrawn = Vec::new();
        if refuted.is_some() {
            assumed.clear();
            withdrawn = tables.withdraw_undefined();
        }

        let query_table = &tables[TableId::QUERY];
        let decision = match (run.budget.stopped(), refuted) {
            (Some(stopped), _) => Decision::Halted(stopped),
            _ if query_table.is_complete() => Decision::Complete,
            (_, Some(atom)) => Decision::Withdrawn(&tables[atom]),
            _ if new.is_empty() => {
                Decision::Fixpoint { has_floundered: tree.explored.top().flounder.is_some() }
            }
            _ => Decision::Grown(&new),
        };
        let snapshot = |table: &Table| table.snapshot(words::finding(table.notes.0, table.notes.1));
        let (tables, summary) =
            (tables.all().iter().map(snapshot).collect(), words::decision(&decision, query_table));
        run.end_iteration(Ending { tables, summary, withdrawn, ..Ending::default() });
        if !matches!(decision, Decision::Withdrawn(_) | Decision::Grown(_)) {
            return run.finish(outcome(query_table, &tree));
        }
    }
}

/// Records each node's table. This is done at the end, because a call may get its table later in the
/// iteration.
fn record_tables_of_nodes(run: &mut Run, tables: &Tables, tree: &GeneralizedTree) {
    run.record.meet_table(0, TableId::QUERY.0);
    for selected in &tree.selected {
        if let Some(TableId(table)) = tables.id(selected.call) {
            run.record[selected.node].table = Some(table);
            run.record.meet_table(selected.node, table);
        }
    }
}

/// Adds NEW to the tables, the true answers first. Returns the texts of the new answers, or `None` if a
/// limit was reached.
fn table_answers(
    run: &mut Run,
    tables: &mut Tables,
    tree: &GeneralizedTree,
    repairs: Repairs,
) -> Option<Vec<(Rc<str>, bool)>> {
    let mut is_loop_ancestor = vec![false; tree.explored.subgoals.len()];
    for leaf in loops(tree) {
        is_loop_ancestor[leaf.ancestor.0] = true;
    }
    // Repair 2: the u* answers of an ancestor loop subgoal are tabled too.
    let undefined = tree
        .exits
        .undefined_ones()
        .filter(|exit| repairs.undefined_answers && is_loop_ancestor[exit.subgoal.0]);
    tables.add_all(run, tree.exits.true_ones().chain(undefined))
}

/// Applies Theorem 3.2 to each table that is not complete yet.
fn complete_tables(run: &mut Run, tables: &mut Tables, tree: &GeneralizedTree, repairs: Repairs) {
    let mut findings = vec![Finding::Unexamined; tables.all().len()];
    let by_subgoal = criterion_2(&sub_trees(tables, tree), &loops(tree).collect::<Vec<_>>(), repairs);
    for (subgoal, finding) in tree.explored.subgoals.iter().zip(by_subgoal) {
        if let Some(TableId(table)) = tables.id(subgoal.selected.call) {
            // One subgoal that meets the criterion is enough. If there is none, the first obstacle is kept.
            let kept = &mut findings[table as usize];
            if finding.is_complete() || *kept == Finding::Unexamined {
                *kept = finding;
            }
        }
    }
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

fn loops(tree: &GeneralizedTree) -> impl Iterator<Item = Loop> {
    tree.explored.trees.iter().flat_map(|tree| tree.loops.iter().copied())
}

fn sub_trees(tables: &Tables, tree: &GeneralizedTree) -> Vec<SubTree> {
    let subgoals = tree.explored.subgoals.iter().enumerate();
    let mut sub_trees: Vec<SubTree> = subgoals
        .map(|(id, subgoal)| SubTree {
            node: subgoal.selected.node,
            ancestor: subgoal.selected.ancestor,
            stuck: subgoal.stuck,
            news: tree.exits.news(SubgoalId(id)),
            ..SubTree::default()
        })
        .collect();
    for exit in tree.exits.undefined_ones() {
        let is_true = tables.find(exit.call).is_some_and(|table| !table.lacks(exit.answer, false));
        let sub_tree = &mut sub_trees[exit.subgoal.0];
        sub_tree.has_undefined_answer = true;
        sub_tree.has_answer_only_undefined |= !is_true;
    }
    sub_trees
}

/// The query's true answers are those of its table, and its undefined ones those of the last tree.
fn outcome<'t>(query: &Table, tree: &'t GeneralizedTree) -> Outcome<'t> {
    let true_answers = query.true_answers().atoms();
    let at_root = tree.exits.undefined_ones().filter(|exit| exit.subgoal == SubgoalId::QUERY);
    let mut undefined_answers: Vec<_> = at_root.map(|exit| exit.answer).collect();
    // As published, a table that stays empty and cannot be completed means that its call is undefined.
    if true_answers.is_empty() && undefined_answers.is_empty() {
        undefined_answers.push(query.call);
    }
    Outcome { true_answers, undefined_answers, is_complete: query.is_complete(), ..tree.explored.outcome() }
}
