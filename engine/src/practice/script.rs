//! The decisions of a trace, in the order in which the method makes them.

use super::question::Decision;
use super::sight::{Sight, Veil, ordered_events};
use crate::document::{Edge, Event, EventKind, Iteration, Leaf, Node, Stopped, Trace};

/// A decision, with the nodes or the table that it is about.
#[derive(Clone, Copy)]
pub enum Subject {
    Literal(u32),
    Treatment(u32),
    /// Which ancestor this loop node leads back to.
    Ancestor(u32),
    /// Which clause, answer or branch leads to this child.
    Resolvent(u32),
    /// The unifier on the edge into this child.
    Unifier(u32),
    Goal(u32),
    /// Where the search goes back to from a node whose branch has ended. If `to` is `None`, the tree is
    /// finished.
    Return {
        from: u32,
        to: Option<u32>,
    },
    Verdict(u32),
    /// A live table has just become done.
    Done(u32),
    /// The tree is finished, and this table was not complete.
    Table(u32),
    Iteration,
}

#[derive(Clone, Copy)]
pub struct Turn {
    pub subject: Subject,
    pub sight: Sight,
}

impl Turn {
    pub fn decision(self) -> Decision {
        match self.subject {
            Subject::Literal(_) => Decision::Literal,
            Subject::Treatment(_) => Decision::Treatment,
            Subject::Ancestor(_) => Decision::Ancestor,
            Subject::Resolvent(_) => Decision::Resolvent,
            Subject::Unifier(_) => Decision::Unifier,
            Subject::Goal(_) => Decision::Goal,
            Subject::Return { .. } => Decision::Return,
            Subject::Verdict(_) => Decision::Verdict,
            Subject::Done(_) | Subject::Table(_) => Decision::Completion,
            Subject::Iteration => Decision::Iteration,
        }
    }

    /// Identifies the question. Stored progress refers to questions by this key, so it must never change.
    pub fn key(self) -> String {
        let about = match self.subject {
            Subject::Literal(node)
            | Subject::Treatment(node)
            | Subject::Ancestor(node)
            | Subject::Resolvent(node)
            | Subject::Unifier(node)
            | Subject::Goal(node)
            | Subject::Verdict(node) => format!("n{node}"),
            Subject::Return { from, to } => {
                format!("n{from}-{}", to.map_or("end".into(), |to| format!("n{to}")))
            }
            Subject::Done(table) => format!("done{table}"),
            Subject::Table(table) => format!("table{table}"),
            Subject::Iteration => "end".into(),
        };
        format!("{}:{}:{about}", self.sight.iteration, self.decision())
    }
}

pub fn turns(trace: &Trace, asks_unifiers: bool) -> Vec<Turn> {
    let mut turns = Vec::new();
    for (iteration, tree) in trace.iterations.iter().enumerate() {
        let events = ordered_events(trace, tree);
        let mut walk =
            Walk { trace, iteration, tree, events: &events, at: 0, asks_unifiers, turns: &mut turns };
        let is_last = iteration + 1 == trace.iterations.len();
        // A run that was halted has not finished its last tree, even if no leaf of that tree is cut off.
        if walk.through_tree() && !(is_last && matches!(trace.stopped, Some(Stopped::Limit | Stopped::Error)))
        {
            walk.past_tree();
        }
    }
    turns
}

struct Walk<'w> {
    trace: &'w Trace,
    iteration: usize,
    tree: &'w Iteration,
    events: &'w [Event],
    /// The node that was last built or decided. Before any other node gets a child, the search must go back
    /// to it.
    at: u32,
    asks_unifiers: bool,
    turns: &'w mut Vec<Turn>,
}

impl Walk<'_> {
    /// Adds a question. The student sees the first `events` events when it is asked.
    fn ask(&mut self, subject: Subject, events: usize, veil: Option<(u32, Veil)>) {
        let sight = Sight { iteration: self.iteration, events, veil, settled_tables: 0 };
        self.turns.push(Turn { subject, sight });
    }

    fn go_back(&mut self, to: Option<u32>, events: usize) {
        self.ask(Subject::Return { from: self.at, to }, events, None);
    }

    /// Skips the events from `start` on that have one of the given kinds and are in the same step as the
    /// event before `start`. Returns the index of the next event.
    fn past(&self, start: usize, kinds: &[EventKind]) -> usize {
        let is_passed =
            |event: &&Event| kinds.contains(&event.kind) && event.step == self.events[start - 1].step;
        start + self.events[start..].iter().take_while(is_passed).count()
    }

    /// Adds the questions for the tree. Returns `false` if it stopped at a node that is cut off.
    fn through_tree(&mut self) -> bool {
        for (index, event) in self.events.iter().enumerate() {
            let node = event.node.map(|id| &self.tree.nodes[id as usize]);
            match (event.kind, node, event.table) {
                (EventKind::Built, Some(node), _) if node.is_pruned() => {}
                (EventKind::Built, Some(node), _)
                    if node.leaf == Some(Leaf::Cutoff) && !self.has_tree(node) =>
                {
                    return false;
                }
                (EventKind::Built, Some(node), _) => self.build(node, index),
                (EventKind::Decided, Some(node), _) if node.leaf == Some(Leaf::Cutoff) => return false,
                (EventKind::Decided, Some(node), _) => {
                    self.go_back(Some(node.id), index);
                    self.ask(Subject::Verdict(node.id), index, None);
                    self.at = node.id;
                }
                (EventKind::Done, _, Some(table)) => self.ask(Subject::Done(table), index + 1, None),
                _ => {}
            }
        }
        true
    }

    fn has_tree(&self, node: &Node) -> bool {
        let next = self.tree.nodes.get(node.id as usize + 1);
        next.is_some_and(|next| next.parent == Some(node.id) && next.edge == Some(Edge::Negative))
    }

    /// Adds the questions for a node. `index` is the index of the event that builds the node.
    fn build(&mut self, node: &Node, index: usize) {
        if let Some(parent) = node.parent {
            if parent != self.at {
                self.go_back(Some(parent), index);
            }
            if node.edge == Some(Edge::Loop) {
                self.ask(Subject::Ancestor(parent), index, None);
                self.at = node.id;
                return;
            }
            self.ask(Subject::Resolvent(node.id), index, None);
            if self.asks_unifiers {
                self.ask(Subject::Unifier(node.id), index + 1, Some((node.id, Veil::Goal)));
            }
            self.ask(Subject::Goal(node.id), index + 1, Some((node.id, Veil::Goal)));
        }
        self.at = node.id;
        // The answers that are found at a node enter their tables before the node's literal is selected.
        let mut seen = self.past(index + 1, &[EventKind::Answered, EventKind::Missed]);
        if self.trace.procedure.has_live_tables() {
            seen = self.past(seen, &[EventKind::Answered, EventKind::Missed, EventKind::Completed]);
        }
        if node.selected.is_some() {
            self.ask(Subject::Literal(node.id), seen, Some((node.id, Veil::Selection)));
        }
        self.ask(
            Subject::Treatment(node.id),
            self.past(seen, &[EventKind::Met]),
            Some((node.id, Veil::Fate)),
        );
    }

    /// Adds the questions after the tree: the end of the search, the completion of tables, and whether
    /// another iteration follows.
    fn past_tree(&mut self) {
        let seen = self.events.len() - self.late_completions();
        let just_asked = match self.turns.last() {
            Some(&Turn { subject: Subject::Done(table), .. }) if seen == self.events.len() => Some(table),
            _ => None,
        };
        self.go_back(None, seen);
        if !self.trace.procedure.iterates() {
            return;
        }
        let sight = Sight { iteration: self.iteration, events: seen, veil: None, settled_tables: 0 };
        for (index, table) in (0..).zip(&self.tree.tables) {
            let was_open =
                !table.complete || self.events[seen..].iter().any(|event| event.table == Some(index));
            if was_open && just_asked != Some(index) {
                let sight = Sight { settled_tables: index as usize, ..sight };
                self.turns.push(Turn { subject: Subject::Table(index), sight });
            }
        }
        let sight = Sight { settled_tables: self.tree.tables.len(), ..sight };
        self.turns.push(Turn { subject: Subject::Iteration, sight });
    }

    /// How many of the last events complete a table only because the tree is finished.
    fn late_completions(&self) -> usize {
        let last_step =
            self.events.chunk_by(|one, other| one.step == other.step).next_back().unwrap_or_default();
        let count = last_step.iter().rev().take_while(|event| event.kind == EventKind::Completed).count();
        // Under live tables, such events form a separate step.
        if self.trace.procedure.has_live_tables() && count < last_step.len() { 0 } else { count }
    }
}
