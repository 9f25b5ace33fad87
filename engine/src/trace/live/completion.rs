//! The stages of a table during an iteration, and the test for whether it is complete.

use rustc_hash::FxHashSet;

use super::cases::Stage;
use crate::document::{Diagnostic, EventKind, Origin};
use crate::trace::run::Run;
use crate::trace::tables::{self, Table, TableId};

pub type Tables = tables::Tables<Notes>;

/// What is known of a table in the present iteration, or in the one that completed it.
#[derive(Default)]
pub struct Notes {
    /// The node at which the search started to try its clauses. The table is idle if there is none.
    pub opened_at: Option<Origin>,
    is_done: bool,
    /// `needs` lists the tables of the atoms in its clauses. `assumes` lists the tables of the negations in
    /// its clauses that were replaced by u*.
    pub needs: Vec<TableId>,
    pub assumes: Vec<TableId>,
    /// The tables whose clauses have taken all current answers of this table, each with the node that took
    /// them. A later answer is too late for them.
    pub readers: Vec<(TableId, u32)>,
    /// The first node in its clauses for which an answer came too late.
    pub missed: Option<u32>,
    /// The first flounder leaf in its clauses.
    pub flounder: Option<(u32, Box<Diagnostic>)>,
    /// The table that prevented its completion at the last attempt.
    pub obstacle: Option<TableId>,
    /// Whether it is known that no table which it needs can prevent its completion in this iteration. If it
    /// is still incomplete, that is because it has u* answers.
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

/// Prepares a table for the next iteration.
pub fn make_idle(table: &mut Table<Notes>) {
    if !table.is_complete() {
        table.notes = Notes::default();
    }
}

/// Called when a table has got an answer. Its readers have missed that answer. If the call is ground and the
/// answer is true, the table is complete.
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

/// Called when the last child of the node that opened a table is finished. It is recorded as a separate
/// step.
pub fn make_done(run: &mut Run, tables: &mut Tables, id: TableId) {
    if let (Stage::Open, Some(opener)) = (stage(&tables[id]), tables[id].notes.opened_at) {
        tables[id].notes.is_done = true;
        run.record.start_step();
        run.record.change_table(EventKind::Done, opener.node, id.0);
        let complete = try_table(run, tables, id);
        complete.into_iter().for_each(|id| tables.complete(run, id));
    }
}

/// Tries again to complete each table that is done, because a table that prevented this may have become
/// complete since.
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

/// Whether a table may have answers that the tables which need it have not seen.
fn stands_in_the_way(table: &Table<Notes>) -> bool {
    let Notes { is_done, missed, flounder, .. } = &table.notes;
    !table.is_complete() && (!is_done || missed.is_some() || flounder.is_some())
}

/// Examines a table that is done, and the incomplete tables that it needs directly or indirectly. If none of
/// them may have unseen answers, it returns those that have no u* answer; they are complete.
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
        // A table still needs its earlier obstacle: the path to the obstacle leads only through tables that
        // are done, and none of them can complete while the obstacle remains. Checking it first avoids
        // walking a long cycle many times.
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
