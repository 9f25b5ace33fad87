//! The result of a forest, once no operation applies or a limit has stopped it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::tables::{Answer, Cause, Status, TableId, Tables};
use super::{nodes, words};
use crate::document::{self, Diagnostic, Leaf, ResidualClause};
use crate::record::{Ending, Recorder};
use crate::trace::Derivation;
use crate::trace::run::{Outcome, Run};

pub fn finish(mut run: Run, tables: &Tables) -> Derivation {
    let taints = taints(tables);
    let mut residual = Vec::new();
    let leaves = if run.budget.is_halted() {
        unfinished(&run).into_iter().map(|node| (node, Leaf::Cutoff)).collect()
    } else {
        let (mut leaves, mut seen) = (Vec::new(), FxHashSet::default());
        for (support, taint) in
            tables.supports.iter().zip(&taints).filter(|(support, _)| !support.delayed.is_empty())
        {
            leaves.push((support.node, if taint.is_some() { Leaf::Flounder } else { Leaf::Undefined }));
            if taint.is_none() && run.task.keeps_trees {
                let text = nodes::clause(&support.head, &support.delayed);
                residual
                    .extend(seen.insert(text.clone()).then_some(ResidualClause { text, node: support.node }));
            }
        }
        leaves
    };
    if !leaves.is_empty() {
        run.record.write(Recorder::start_step);
        leaves.into_iter().for_each(|(node, leaf)| nodes::decide(&mut run, node, leaf, None));
    }

    let query = &tables[Tables::QUERY];
    let tainted = tables
        .standing(Tables::QUERY)
        .flat_map(|answer| &answer.supports)
        .find_map(|id| taints[id.0].as_ref());
    let flounder = query.flounder.as_ref().filter(|_| query.status == Status::Stuck).or(tainted);
    let has_floundered = tables.all.iter().any(|table| table.status == Status::Stuck);
    run.end_iteration(tables.answers.iter().filter(|answer| answer.stands()).count(), |run| {
        let summary = words::summary(run.budget.stopped(), has_floundered, residual.len());
        let snapshots = (0..tables.all.len()).map(|index| snapshot(run, tables, TableId(index))).collect();
        Ending { tables: snapshots, summary, residual, ..Ending::default() }
    });
    let atoms = |is_true: bool| answers(tables, Tables::QUERY, is_true).map(|answer| answer.atom).collect();
    run.finish(Outcome {
        // This method has no depth bound. A branch is cut off only by a limit that halts the whole run.
        is_cut: false,
        flounder: flounder.map(|cause| &**cause),
        true_answers: atoms(true),
        undefined_answers: atoms(false),
        is_complete: tables.proof(Tables::QUERY).is_some(),
    })
}

/// A table's unconditional answers, or its conditional ones.
fn answers(tables: &Tables, id: TableId, is_true: bool) -> impl Iterator<Item = &Answer> {
    tables.standing(id).filter(move |answer| answer.proof.is_some() == is_true)
}

/// The nodes that have no child and are not leaves.
fn unfinished(run: &Run) -> Vec<u32> {
    let nodes = run.record.nodes();
    let mut is_finished: Vec<bool> = nodes.iter().map(|node| node.leaf.is_some()).collect();
    nodes.iter().filter_map(|node| node.parent).for_each(|parent| is_finished[parent as usize] = true);
    (0..nodes.len() as u32).filter(|&id| !is_finished[id as usize]).collect()
}

/// For each conditional answer, the diagnostic of a floundered branch that affects it: one in its own table,
/// or in a table on which its delayed literals depend. Such an answer is not known to be undefined, because
/// the answers that the branch hides might decide it.
fn taints(tables: &Tables) -> Vec<Option<Rc<Diagnostic>>> {
    let (mut taints, mut pending) = (vec![None; tables.supports.len()], Vec::new());
    for (index, table) in tables.all.iter().enumerate().filter(|(_, table)| table.status == Status::Stuck) {
        pending.push((Cause::Negation(TableId(index)), &table.flounder));
        for &answer in &table.answers {
            pending.push((Cause::Answer(answer), &table.flounder));
            tables[answer].supports.iter().for_each(|id| taints[id.0] = table.flounder.clone());
        }
    }
    // Each conditional answer adds to `pending` only the first time that it is affected, so this loop ends.
    while let Some((cause, taint)) = pending.pop() {
        for id in tables.delaying(cause) {
            if taints[id.0].is_none() {
                taints[id.0].clone_from(taint);
                let answer = tables[id].answer;
                pending
                    .extend([(Cause::Answer(answer), taint), (Cause::Negation(tables[answer].table), taint)]);
            }
        }
    }
    taints
}

fn snapshot(run: &Run, tables: &Tables, id: TableId) -> document::Table {
    let texts = |is_true| answers(tables, id, is_true).map(|answer| answer.text.to_string()).collect();
    let origins = |is_true| {
        answers(tables, id, is_true).map(|answer| run.record.origin(tables.node_of(answer))).collect()
    };
    let complete = matches!(tables[id].status, Status::Complete(_));
    document::Table {
        call: tables[id].text.to_string(),
        complete,
        answers: texts(true),
        undefined: texts(false),
        origins: origins(true),
        undefined_origins: origins(false),
        completed_in: complete.then_some(0),
        reason: words::reason(tables[id].status),
    }
}
