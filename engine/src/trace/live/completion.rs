//! What a table goes through in an iteration, and when it is complete.

use rustc_hash::FxHashSet;

use super::cases::Stage;
use crate::document::{Diagnostic, EventKind, Origin};
use crate::trace::run::Run;
use crate::trace::tables::{self, Table, TableId};

pub type Tables = tables::Tables<Notes>;

/// What is known of a table in the present iteration, or in the one that completed it.
#[derive(Default)]
pub struct Notes {
    /// The node that entered its clauses, and the iteration. It is idle without one.
    pub opened_at: Option<Origin>,
    is_done: bool,
    /// The tables of the atoms in its clauses, and of the negations there that became u*.
    pub needs: Vec<TableId>,
    pub assumes: Vec<TableId>,
    /// The tables that have taken all its answers so far, each with the node that took them.
    pub readers: Vec<(TableId, u32)>,
    /// The first node in its clauses for which an answer came too late.
    pub missed: Option<u32>,
    /// The first flounder leaf in its clauses.
    pub flounder: Option<(u32, Box<Diagnostic>)>,
    /// The table that kept it from completion when that was last tried.
    pub obstacle: Option<TableId>,
    /// Nothing that it needs stands in the way, and so nothing will in this iteration. Only u*
    /// answers keep it incomplete.
    pub is_quiet: bool,
}

pub fn stage(table: &Table<Notes>) -> Stage {
    match table.notes.opened_at {
        _ if table.is_complete() => Stage::Complete { is_empty: !table.has_true_answer() },
        None => Stage::Idle,
        Some(_) if table.notes.is_done => Stage::Done,
        Some(_) => Stage::Open,
    }
}

/// Readies a table for the next iteration.
pub fn make_idle(table: &mut Table<Notes>) {
    if !table.is_complete() {
        table.notes = Notes::default();
    }
}

/// A table has just gained an answer. Its readers have missed it, and a ground call has no other.
pub fn after_answer(run: &mut Run, tables: &mut Tables, id: TableId) {
    for (reader, node) in std::mem::take(&mut tables[id].notes.readers) {
        if !tables[reader].is_complete() && tables[reader].notes.missed.is_none() {
            tables[reader].notes.missed = Some(node);
            run.record.change_table(EventKind::Missed, node, reader.0);
        }
    }
    if tables[id].call.is_ground() && tables[id].has_true_answer() {
        tables.complete(run, id);
    }
}

/// The last child of the node that opened a table is finished. That is a step of its own.
pub fn make_done(run: &mut Run, tables: &mut Tables, id: TableId) {
    if let (Stage::Open, Some(opener)) = (stage(&tables[id]), tables[id].notes.opened_at) {
        tables[id].notes.is_done = true;
        run.record.start_step();
        run.record.change_table(EventKind::Done, opener.node, id.0);
        let complete = try_table(run, tables, id);
        complete.into_iter().for_each(|id| tables.complete(run, id));
    }
}

/// Tries again for every done table, since what stood in its way may have been proved since.
pub fn try_all(run: &mut Run, tables: &mut Tables) {
    let mut complete = Vec::new();
    for id in tables.ids() {
        if stage(&tables[id]) == Stage::Done && !run.budget.is_halted() {
            complete.extend(try_table(run, tables, id));
        }
    }
    if !complete.is_empty() {
        run.record.start_step();
        complete.into_iter().for_each(|id| tables.complete(run, id));
    }
}

/// Whether a table may have answers that those who need it have not seen.
fn stands_in_the_way(table: &Table<Notes>) -> bool {
    let Notes { is_done, missed, flounder, .. } = &table.notes;
    !table.is_complete() && (!is_done || missed.is_some() || flounder.is_some())
}

/// Looks at a done table and the incomplete ones that it needs, directly or not. If none stands in
/// the way, gives those that have no u* answer, which are complete.
fn try_table(run: &mut Run, tables: &mut Tables, start: TableId) -> Vec<TableId> {
    let (mut pending, mut seen) = (vec![start], FxHashSet::default());
    let mut members = Vec::new();
    if let Err(limit) = run.check() {
        run.budget.stop_at(limit);
        return members;
    }
    // Each table's needs are pushed once.
    while let Some(id) = pending.pop() {
        let table = &tables[id];
        run.heap.steps += 1;
        if table.is_complete() || table.notes.is_quiet || !seen.insert(id.0) {
            continue;
        }
        // An earlier obstacle is still needed, since the way to it leads through done tables alone,
        // and none of those can complete while it stands. So a long cycle is not walked again and again.
        let mut suspects = [Some(id), table.notes.obstacle].into_iter().flatten();
        if let Some(obstacle) = suspects.find(|&suspect| stands_in_the_way(&tables[suspect])) {
            tables[start].notes.obstacle = Some(obstacle);
            return Vec::new();
        }
        members.push(id);
        pending.extend(&table.notes.needs);
    }
    members.iter().for_each(|&id| tables[id].notes.is_quiet = true);
    members.retain(|&id| tables[id].undefined_answers().is_empty());
    members.sort_unstable();
    members
}
