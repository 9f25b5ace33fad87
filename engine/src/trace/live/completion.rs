//! The stages of a table during an iteration, and the test for whether it is complete.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::cases::Stage;
use crate::document::{Diagnostic, EventKind, Origin};
use crate::record::Recorder;
use crate::trace::mentions::Mentions;
use crate::trace::run::Run;
use crate::trace::tables::{self, Table, TableId};

type Ids = SmallVec<[TableId; 8]>;

pub type Tables = tables::Tables<Notes>;

/// What is known of a table in the present iteration.
#[derive(Default)]
pub struct Notes {
    /// The node at which the search started to try its clauses. The table is idle if there is none.
    pub opened_at: Option<Origin>,
    is_done: bool,
    /// `needs` lists the tables of the atoms in its clauses, unless they were complete already. `assumes` lists the tables of the negations in
    /// its clauses that were replaced by u*.
    pub needs: Mentions<TableId>,
    pub assumes: Mentions<TableId>,
    /// The tables whose clauses have taken all current answers of this table, each with the node that took
    /// them. A later answer is too late for them.
    pub readers: Mentions<TableId>,
    /// The first node in its clauses for which an answer came too late.
    pub missed: Option<u32>,
    /// The first flounder leaf in its clauses.
    pub flounder: Option<(u32, Rc<Diagnostic>)>,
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

/// Prepares a table for the next iteration. A complete table remembers only where it was opened.
pub fn make_idle(table: &mut Table<Notes>) {
    let opened_at = table.notes.opened_at.filter(|_| table.is_complete());
    table.notes = Notes { opened_at, ..Notes::default() };
}

/// Called when a table has got an answer. Its readers have missed that answer. If the call is ground and the
/// answer is true, the table is complete.
pub fn after_answer(run: &mut Run, tables: &mut Tables, id: TableId) {
    let mut readers = std::mem::take(&mut tables[id].notes.readers);
    for &(reader, node) in readers.entries() {
        if !tables[reader].is_complete() && tables[reader].notes.missed.is_none() {
            tables[reader].notes.missed = Some(node);
            run.record.write(|record| record.change_table(EventKind::Missed, node, reader.0));
        }
    }
    readers.clear();
    tables[id].notes.readers = readers;
    if tables[id].call.is_ground() && tables[id].has_true_answer() {
        tables.complete(run, id);
    }
}

/// Called when the last child of the node that opened a table is finished. It is recorded as a separate
/// step.
pub fn make_done(run: &mut Run, tables: &mut Tables, id: TableId) {
    if let (Stage::Open, Some(opener)) = (stage(&tables[id]), tables[id].notes.opened_at) {
        tables[id].notes.is_done = true;
        run.record.write(|record| {
            record.start_step();
            record.change_table(EventKind::Done, opener.node, id.0);
        });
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
        run.record.write(Recorder::start_step);
        complete.into_iter().for_each(|id| tables.complete(run, id));
    }
}

/// Whether a table may have answers that the tables which need it have not seen.
fn stands_in_the_way(table: &Table<Notes>) -> bool {
    let Notes { is_done, missed, flounder, .. } = &table.notes;
    !table.is_complete() && (!is_done || missed.is_some() || flounder.is_some())
}

/// The table itself if it may have unseen answers, or else its earlier obstacle if that still may.
///
/// A table still needs its earlier obstacle: the path to the obstacle leads only through tables that are done, and
/// none of them can complete while the obstacle remains. This avoids walking a long cycle many times.
fn known_obstacle(tables: &Tables, id: TableId) -> Option<TableId> {
    [Some(id), tables[id].notes.obstacle]
        .into_iter()
        .flatten()
        .find(|&suspect| stands_in_the_way(&tables[suspect]))
}

/// Examines a table that is done, and the incomplete tables that it needs directly or indirectly. If none of
/// them may have unseen answers, it returns those that have no u* answer; they are complete.
fn try_table(run: &mut Run, tables: &mut Tables, start: TableId) -> Ids {
    let (mut pending, mut members): (Ids, Ids) = (smallvec![start], Ids::new());
    // The first table is not entered here, so that a table whose needs are complete allocates nothing.
    let mut seen = FxHashSet::default();
    if let Err(limit) = run.check_between() {
        run.budget.stop_at(limit);
        return members;
    }
    // Each table's needs are pushed once.
    while let Some(id) = pending.pop() {
        let table = &tables[id];
        run.heap.steps += 1;
        if table.is_complete()
            || table.notes.is_quiet
            || if id == start { !members.is_empty() } else { !seen.insert(id) }
        {
            continue;
        }
        // The table that was opened first is done last, so it is the obstacle that lasts longest.
        let outermost = || {
            let needs = table.notes.needs.keys().filter(|&need| !tables[need].is_complete());
            needs
                .filter_map(|need| known_obstacle(tables, need))
                .min_by_key(|&id| tables[id].notes.opened_at.map(|at| at.node))
        };
        if let Some(obstacle) = known_obstacle(tables, id).or_else(outermost) {
            tables[start].notes.obstacle = Some(obstacle);
            return Ids::new();
        }
        members.push(id);
        pending.extend(table.notes.needs.keys());
    }
    members.iter().for_each(|&id| tables[id].notes.is_quiet = true);
    members.retain(|&mut id| tables[id].undefined_answers().is_empty());
    members.sort_unstable();
    members
}
