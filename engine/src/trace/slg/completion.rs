//! What is done when no tree of the youngest segment can grow: completion, or else delaying.

use rustc_hash::FxHashMap;

use super::agenda::Awaited;
use super::tables::{Status, TableId};
use super::{Forest, nodes};
use crate::document::{Detail, EventKind, Leaf, Operation};
use crate::graph;
use crate::limit::Limit;
use crate::record::Recorder;

/// Does one operation that lets the forest continue. Returns `false` if nothing is left to do.
pub fn unblock(forest: &mut Forest) -> bool {
    let Some(youngest) = forest.agenda.youngest(|table| forest.tables.is_open(table)) else {
        return forest.agenda.drop_segment();
    };
    let component = independent_component(forest, youngest);
    let waits: Vec<_> = component.iter().flat_map(|&table| forest.agenda.waits_in(table).to_vec()).collect();
    let blocked = waits.iter().filter_map(|&id| match forest.agenda[id].on {
        Awaited::Value(cause) => Some((id, cause)),
        Awaited::Answers(_) => None,
    });
    // Only one negation is delayed at a time, because its consequences may decide the others. The latest one
    // is taken, because it closed the loop.
    match blocked.max_by_key(|&(id, _)| id) {
        Some((id, cause)) => forest.delay(id, cause),
        None if component.iter().any(|&table| forest.tables[table].flounder.is_some()) => {
            give_up(forest, &component)
        }
        None => complete(forest, &component),
    }
    true
}

/// A set of open tables that all wait for one another and for no other open table, in ascending order. The
/// set is reachable from `start`, and is the smallest one that can be completed or needs a delay.
fn independent_component(forest: &mut Forest, start: TableId) -> Vec<TableId> {
    if forest.agenda.waits_in(start).is_empty() {
        return vec![start];
    }
    let (mut reached, mut numbers) = (vec![start], FxHashMap::from_iter([(start, 0)]));
    let mut successors: Vec<Vec<u32>> = Vec::new();
    // Each table that is reached gets its successors once.
    while let Some(&table) = reached.get(successors.len()) {
        let waits = forest.agenda.waits_in(table).to_vec();
        forest.run.heap.steps += 4 * (1 + waits.len() as u64);
        let awaited = waits.iter().filter_map(|&id| forest.agenda[id].on.table());
        let mut number = |other: TableId| {
            *numbers.entry(other).or_insert_with(|| {
                reached.push(other);
                reached.len() as u32 - 1
            })
        };
        successors.push(awaited.filter(|&other| forest.tables.is_open(other)).map(&mut number).collect());
    }
    // No edge leaves component 0.
    let components = reached.into_iter().zip(graph::components(&successors));
    let mut tables: Vec<TableId> =
        components.filter(|&(_, number)| number == 0).map(|(table, _)| table).collect();
    tables.sort_unstable();
    tables
}

/// The operation Completion, recorded as one step. It completes tables that can get no more answers, or the
/// table of a ground call that is proved.
pub fn complete(forest: &mut Forest, tables: &[TableId]) {
    if (forest.run.budget.nodes_left() as usize) < tables.len() {
        return forest.run.budget.stop_at(Limit::Nodes);
    }
    forest.run.record.write(Recorder::start_step);
    for &table in tables {
        forest.run.budget.reserve_node();
        let node = nodes::add(
            &mut forest.run,
            (forest.tables[table].root.node, 0),
            Operation::Completion,
            "complete",
        );
        let proof = forest.tables.proof(table).map(|proof| forest.run.record.origin(proof));
        forest.run.record.write(|record| {
            let recorded = &mut record[node];
            (recorded.leaf, recorded.table, recorded.source) =
                (Some(Leaf::Failure), Some(table.0 as u32), proof);
            record.complete_table(table.0 as u32);
        });
        forest.tables.close(table, Status::Complete(node));
        for id in forest.agenda.take_waits_in(table) {
            forest.end_wait(id, Leaf::Failure, proof.map(|_| Detail::Needless));
        }
        forest.simplifier.after_completion(&forest.tables, table);
    }
}

/// Closes tables that can get no more answers, when one of them has floundered. Each takes answers from the
/// others, so none of them is complete.
fn give_up(forest: &mut Forest, tables: &[TableId]) {
    let cause = tables.iter().find_map(|&table| forest.tables[table].flounder.clone());
    forest.run.record.write(Recorder::start_step);
    for &table in tables {
        forest.tables[table].flounder = forest.tables[table].flounder.take().or(cause.clone());
        forest.tables.close(table, Status::Stuck);
        let root = forest.tables[table].root.node;
        forest.run.record.write(|record| record.change_table(EventKind::Done, root, table.0 as u32));
        for id in forest.agenda.take_waits_in(table) {
            forest.end_wait(id, Leaf::Flounder, None);
        }
    }
}
