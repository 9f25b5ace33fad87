//! What the student sees of a trace while a question is open.

use crate::document::{Bindings, Detail, Event, EventKind, Iteration, Node, Table, Trace, Truth};
use crate::record::{Standing, TableState, standings_after};
use crate::sorting::{rank_of_pair, sort_by_rank};

/// Which part of the newest node is hidden. Each variant also hides what the later variants hide.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Veil {
    Goal,
    Selection,
    /// The node's leaf and its case.
    Fate,
}

#[derive(Clone, Copy)]
pub struct Sight {
    pub iteration: usize,
    /// How many of the [`ordered_events`] have happened.
    pub events: usize,
    pub veil: Option<(u32, Veil)>,
    /// This many tables, from the first on, already show whether the end of the iteration completes them.
    pub settled_tables: usize,
}

/// The events in the order in which a student meets them. This differs from the record under a method with
/// frozen tables, which records the tables and answers of a step after the negations that the step decides.
pub fn ordered_events(trace: &Trace, tree: &Iteration) -> Vec<Event> {
    let mut events = tree.events.clone();
    if !trace.procedure.has_live_tables() {
        sort_by_rank(&mut events, |event| {
            let rank = match event.kind {
                EventKind::Built => 0,
                EventKind::Answered => 1,
                EventKind::Decided => 3,
                EventKind::Completed => 4,
                _ => 2,
            };
            rank_of_pair(event.step, rank)
        });
    }
    events
}

/// A trace as it stands after a step of one of its iterations, and without the later iterations. Before the last
/// step of that iteration it has no answers. Returns `None` if there is no such iteration.
pub fn trace_at(trace: &Trace, iteration: usize, step: u32) -> Option<Trace> {
    let events = &trace.iterations.get(iteration)?.events;
    let count = events.partition_point(|event| event.step <= step);
    if count < events.len() {
        return Some(Sight { iteration, events: count, veil: None, settled_tables: 0 }.of(trace));
    }
    Some(Trace { iterations: trace.iterations[..=iteration].into(), ..trace.clone() })
}

impl Sight {
    /// The events that have happened.
    pub fn events(self, trace: &Trace) -> Vec<Event> {
        let mut events = ordered_events(trace, &trace.iterations[self.iteration]);
        events.truncate(self.events);
        events
    }

    pub fn of(self, trace: &Trace) -> Trace {
        let (tree, events) = (&trace.iterations[self.iteration], self.events(trace));
        let nodes_of =
            |kind| events.iter().filter(move |event| event.kind == kind).filter_map(|event| event.node);
        let mut nodes = tree.nodes[..nodes_of(EventKind::Built).count()].to_vec();
        let mut is_waiting: Vec<bool> = nodes.iter().map(|node| node.decided_at.is_some()).collect();
        nodes_of(EventKind::Decided).for_each(|id| is_waiting[id as usize] = false);
        // If a node has a child and is also a leaf, that child is the root of a subsidiary tree. The leaf
        // mark is hidden until the node is decided.
        for parent in tree.nodes.iter().filter_map(|node| node.parent) {
            if let Some(node) = nodes.get(parent as usize).filter(|node| node.decided_at.is_none()) {
                is_waiting[parent as usize] = node.leaf.is_some();
            }
        }
        for (node, is_waiting) in nodes.iter_mut().zip(is_waiting) {
            node.fresh = false;
            if is_waiting {
                hold_back(node, Veil::Fate);
            }
        }
        if let Some((id, veil)) = self.veil {
            hold_back(&mut nodes[id as usize], veil);
        }
        let tables = self.tables(tree, standings_after(trace, self.iteration, &events));
        let (summary, withdrawn, residual) = Default::default();
        let partial = Iteration { number: tree.number, nodes, tables, summary, withdrawn, events, residual };
        let iterations = trace.iterations[..self.iteration].iter().cloned().chain([partial]).collect();
        let (answers, diagnostics, departure, output) = Default::default();
        let (query, clauses, reason) = (trace.query.clone(), trace.clauses.clone(), trace.reason.clone());
        Trace {
            query,
            answers,
            diagnostics,
            departure,
            clauses,
            iterations,
            reason,
            output,
            ports: None,
            ..*trace
        }
    }

    /// The tables that the student sees. A table keeps its index, so showing one table also shows all tables
    /// before it.
    fn tables(self, tree: &Iteration, standings: Vec<Standing>) -> Vec<Table> {
        let empty = |table: &Table| {
            let (answers, undefined, origins, undefined_origins, reason) = Default::default();
            let call = table.call.clone();
            Table {
                call,
                complete: false,
                answers,
                undefined,
                origins,
                undefined_origins,
                completed_in: None,
                reason,
            }
        };
        let count = standings.last().map_or(0, |last| last.index + 1).max(self.settled_tables);
        let mut tables: Vec<Table> = tree.tables[..count].iter().map(empty).collect();
        for standing in &standings {
            let table = &mut tables[standing.index];
            table.complete = standing.state == TableState::Complete;
            for held in &standing.answers {
                let (texts, origins) = match held.truth {
                    Truth::True => (&mut table.answers, &mut table.origins),
                    _ => (&mut table.undefined, &mut table.undefined_origins),
                };
                texts.push(held.text.clone());
                origins.push(held.origin);
            }
        }
        for (index, (table, whole)) in tables.iter_mut().zip(&tree.tables).enumerate() {
            if table.complete || index < self.settled_tables {
                (table.complete, table.completed_in) = (whole.complete, whole.completed_in);
                table.reason.clone_from(&whole.reason);
            } else {
                table.reason = "It is not known yet whether this table is complete.".into();
            }
        }
        tables
    }
}

fn hold_back(node: &mut Node, veil: Veil) {
    if node.leaf.take().is_some() && !matches!(node.detail, Some(Detail::Table | Detail::Procedure)) {
        node.detail = None;
    }
    (node.case, node.loops_to, node.decided_at, node.repeats, node.producer) = (None, None, None, None, None);
    (node.output, node.answer, node.selectable) = (None, None, Vec::new());
    (node.fails_occurs_check, node.emptied, node.residual) = (false, None, Vec::new());
    if veil != Veil::Fate {
        (node.selected, node.selected_kind) = (None, None);
    }
    if veil == Veil::Goal {
        (node.goal, node.literals, node.starred) = ("?".into(), Vec::new(), false);
        (node.domains, node.more_domains, node.woken) = (Vec::new(), 0, 0);
        (node.bindings, node.clause_bindings) = (Bindings::default(), Bindings::default());
    }
}
