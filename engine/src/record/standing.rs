//! The tables as they stand at a step, found by replaying the events.

use super::Forest;
use crate::document::{Event, EventKind, Iteration, Origin, Table, Trace, Truth};
use crate::options::named;

named! {
    /// How far the work on a table has come.
    #[non_exhaustive]
    TableState {
        /// The table may get more answers. A method with frozen tables records no finer state than this.
        Incomplete = "incomplete",
        /// The table's clauses have not been tried in this iteration.
        Idle = "idle",
        /// The table's clauses are being tried.
        Open = "open",
        /// All its clauses have been tried in this iteration, but it is not complete.
        Done = "done",
        /// The table has all its answers.
        Complete = "complete",
    }
}

/// An answer that a table holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeldAnswer {
    /// The answer, printed as in its table.
    pub text: String,
    /// The node that found it.
    pub origin: Origin,
    /// True, or undefined for a u\* answer or a conditional one.
    pub truth: Truth,
}

/// A table at one step of an iteration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// The table's index in [`Iteration::tables`].
    pub index: usize,
    /// How far the work on it has come.
    pub state: TableState,
    /// The node at which the search started to try its clauses in this iteration.
    pub opened_at: Option<u32>,
    /// Whether, in this iteration, an atom in its clauses got an answer after the search had left that atom.
    pub has_missed: bool,
    /// The table's answers, in the order in which they were found.
    pub answers: Vec<HeldAnswer>,
    /// Whether the table has ever held an undefined answer. If not, a new true answer cannot replace one,
    /// which saves a search.
    has_held_undefined: bool,
}

/// The tables as they are after a step of an iteration. `forest` must be that iteration's. From the last
/// step on, they are the tables at the end of the iteration.
pub fn standings(trace: &Trace, iteration: usize, forest: &Forest, step: u32) -> Vec<Standing> {
    replay(trace, iteration, forest.events_through(step), step >= forest.last_step())
}

/// The tables as they are after the given events of an iteration, without the changes at the iteration's
/// end.
pub(crate) fn standings_after(trace: &Trace, iteration: usize, events: &[Event]) -> Vec<Standing> {
    replay(trace, iteration, events, false)
}

fn replay(trace: &Trace, iteration: usize, events: &[Event], is_whole: bool) -> Vec<Standing> {
    let Some(tree) = trace.iterations.get(iteration) else { return Vec::new() };
    let inherited = iteration.checked_sub(1).map_or(&[][..], |before| &trace.iterations[before].tables);
    let at_rest = if trace.procedure.has_live_tables() { TableState::Idle } else { TableState::Incomplete };
    let fresh = |index| Standing {
        index,
        state: at_rest,
        opened_at: None,
        has_missed: false,
        answers: Vec::new(),
        has_held_undefined: false,
    };
    let mut tables: Vec<Standing> = (0..tree.tables.len()).map(fresh).collect();
    let mut exists = vec![false; tables.len()];
    for (standing, table) in tables.iter_mut().zip(inherited) {
        standing.take_over(table);
        exists[standing.index] = true;
    }
    for event in events {
        if let Some(standing) = event.table.and_then(|table| tables.get_mut(table as usize)) {
            exists[standing.index] = true;
            standing.follow(event);
            if !is_whole {
                standing.change_answers(event, tree);
            }
        }
    }
    if is_whole {
        tables.iter_mut().zip(&tree.tables).for_each(|(standing, table)| standing.take_over(table));
    } else {
        tables.retain(|standing| exists[standing.index]);
    }
    tables
}

impl Standing {
    fn take_over(&mut self, table: &Table) {
        let kinds = [
            (&table.answers, &table.origins, Truth::True),
            (&table.undefined, &table.undefined_origins, Truth::Undefined),
        ];
        self.answers.clear();
        for (texts, origins, truth) in kinds {
            let held = |(text, &origin): (&String, _)| HeldAnswer { text: text.clone(), origin, truth };
            self.answers.extend(texts.iter().zip(origins).map(held));
        }
        self.has_held_undefined = !table.undefined.is_empty();
        if table.complete {
            self.state = TableState::Complete;
        }
    }

    fn follow(&mut self, event: &Event) {
        match event.kind {
            EventKind::Opened => (self.state, self.opened_at) = (TableState::Open, event.node),
            EventKind::Done => self.state = TableState::Done,
            EventKind::Completed => self.state = TableState::Complete,
            EventKind::Missed => self.has_missed = true,
            _ => {}
        }
    }

    fn change_answers(&mut self, event: &Event, tree: &Iteration) {
        let Some(node) = event.node.and_then(|id| tree.nodes.get(id as usize)) else { return };
        let origin = Origin { iteration: tree.number, node: node.id };
        match event.kind {
            EventKind::Retracted => self.answers.retain(|held| held.origin != origin),
            // A node that gives a table two answers has an event for each, and the first adds both.
            EventKind::Answered if self.answers.last().is_none_or(|last| last.origin != origin) => {
                for found in node.found.iter().filter(|found| Some(found.table) == event.table) {
                    // A true answer replaces an undefined answer with the same text.
                    if found.truth == Truth::True && self.has_held_undefined {
                        self.answers.retain(|held| held.truth == Truth::True || held.text != found.answer);
                    }
                    self.has_held_undefined |= found.truth != Truth::True;
                    self.answers.push(HeldAnswer { text: found.answer.clone(), origin, truth: found.truth });
                }
            }
            _ => {}
        }
    }
}
