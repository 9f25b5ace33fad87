//! The writing side of the record.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::document::{Edge, Event, EventKind, Found, Iteration, Node, Origin, ResidualClause, Table, Via};
use crate::sorting::sort_by_rank;

/// Collects the nodes and events of one iteration after another.
///
/// Invariant: each node has one `Built` event, and every step has an event. An event joins the step
/// of the node that it belongs to, or else the latest step.
#[derive(Default)]
pub struct Recorder {
    finished: Vec<Iteration>,
    nodes: Vec<Node>,
    events: Vec<Event>,
    /// For each node, the step that built it.
    built_at: Vec<u32>,
    /// For each node, a hash of the edges from its root. The next iteration uses it to recognise the same
    /// node.
    paths: Vec<u64>,
    earlier_paths: FxHashSet<u64>,
    /// The indexes of the tables that this iteration or an earlier one has used.
    met: FxHashSet<u32>,
    steps: u32,
}

/// What is known of an iteration once it has ended.
#[derive(Default)]
pub struct Ending {
    pub tables: Vec<Table>,
    pub summary: String,
    pub withdrawn: Vec<String>,
    pub residual: Vec<ResidualClause>,
}

impl Recorder {
    /// The number of the iteration that is being recorded.
    fn iteration(&self) -> u32 {
        self.finished.len() as u32
    }

    /// A reference to a node of this iteration that stays valid in later iterations.
    pub fn origin(&self, node: u32) -> Origin {
        Origin { iteration: self.iteration(), node }
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn into_iterations(self) -> Vec<Iteration> {
        debug_assert!(self.nodes.is_empty(), "an iteration was left unfinished");
        self.finished
    }

    /// Adds a node in a new step. `key` distinguishes the node from its siblings, or a root from the other
    /// roots. It must be the same in every iteration.
    pub fn add_node(&mut self, from: Option<(u32, Edge)>, key: u64) -> u32 {
        self.start_step();
        self.add_node_to_step(from, key)
    }

    /// Starts a new step. The caller must record at least one event in it.
    pub fn start_step(&mut self) {
        self.steps += 1;
    }

    /// Like `add_node`, but the node belongs to the latest step.
    pub fn add_node_to_step(&mut self, from: Option<(u32, Edge)>, key: u64) -> u32 {
        let id = self.nodes.len() as u32;
        let (parent, edge) = from.unzip();
        let tree = match from {
            None | Some((_, Edge::Negative)) => id,
            Some((parent, _)) => self[parent].tree,
        };
        let above = parent.map_or(0, |parent| self.paths[parent as usize]);
        let path = FxBuildHasher.hash_one((above.rotate_left(17), edge, key));
        let fresh = !self.finished.is_empty() && !self.earlier_paths.contains(&path);
        self.nodes.push(Node { id, parent, edge, tree, fresh, ..Node::default() });
        self.paths.push(path);
        self.built_at.push(self.latest_step());
        self.note(self.latest_step(), EventKind::Built, Some(id), None);
        id
    }

    /// Records the step that leads to a node, with the label that its edge shows for that step.
    pub fn set_via(&mut self, node: u32, via: Via) {
        self[node].via = Some(via);
        if matches!(via, Via::Then | Via::Else | Via::Others | Via::Asserted | Via::Caught) {
            self[node].label = Some(via.name().into());
        }
    }

    /// Records that a node takes a branch of a disjunction. The branches count from 1.
    pub fn set_branch(&mut self, node: u32, number: usize) {
        (self[node].via, self[node].label) = (Some(Via::Branch), Some(format!("branch {number}")));
    }

    /// Records that a node's leaf or case is now known, for example because its subsidiary tree is finished.
    pub fn decide(&mut self, node: u32) {
        self[node].decided_at = Some(self.nodes.len() as u32 - 1);
        self.note(self.latest_step(), EventKind::Decided, Some(node), None);
    }

    /// Records the table of a node's selected literal.
    pub fn use_table(&mut self, node: u32, table: u32) {
        self[node].table = Some(table);
        self.meet_table(node, table);
    }

    /// Records that a node needs a table. Only the first node that does gets an event.
    pub fn meet_table(&mut self, node: u32, table: u32) {
        if self.met.insert(table) {
            self.note(self.built_at[node as usize], EventKind::Met, Some(node), Some(table));
        }
    }

    /// Records that a sub-derivation ends at a node and gives a table a new answer.
    pub fn add_answer(&mut self, node: u32, found: Found) {
        self.note(self.built_at[node as usize], EventKind::Answered, Some(node), Some(found.table));
        self[node].found.push(found);
    }

    pub fn complete_table(&mut self, table: u32) {
        self.note(self.latest_step(), EventKind::Completed, None, Some(table));
    }

    /// Records any other event of a table, with the node that causes it.
    pub fn change_table(&mut self, kind: EventKind, node: u32, table: u32) {
        self.note(self.latest_step(), kind, Some(node), Some(table));
    }

    /// Closes the iteration, and starts the next.
    pub fn finish(&mut self, Ending { tables, summary, withdrawn, residual }: Ending) {
        debug_assert!(!self.nodes.is_empty(), "an iteration has at least a root");
        let mut events = std::mem::take(&mut self.events);
        // A method with frozen tables learns only at the end which answers are new.
        sort_by_rank(&mut events, |event| event.step.into());
        let nodes = std::mem::take(&mut self.nodes);
        let number = self.iteration();
        self.finished.push(Iteration { number, nodes, tables, summary, withdrawn, events, residual });
        self.earlier_paths = self.paths.drain(..).collect();
        self.built_at.clear();
        self.steps = 0;
    }

    pub fn latest_step(&self) -> u32 {
        self.steps - 1
    }

    fn note(&mut self, step: u32, kind: EventKind, node: Option<u32>, table: Option<u32>) {
        self.events.push(Event { step, kind, node, table });
    }
}

impl std::ops::Index<u32> for Recorder {
    type Output = Node;

    fn index(&self, id: u32) -> &Node {
        &self.nodes[id as usize]
    }
}

impl std::ops::IndexMut<u32> for Recorder {
    fn index_mut(&mut self, id: u32) -> &mut Node {
        &mut self.nodes[id as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Truth;

    fn finish(recorder: &mut Recorder) -> Iteration {
        recorder.finish(Ending::default());
        recorder.finished.last().unwrap().clone()
    }

    #[test]
    fn a_node_is_fresh_if_the_last_iteration_lacked_its_path() {
        let mut recorder = Recorder::default();
        let fresh = [[1, 2], [2, 3], [1, 3]].map(|keys| {
            let root = recorder.add_node(None, 0);
            for key in keys {
                recorder.add_node(Some((root, Edge::Clause)), key);
            }
            finish(&mut recorder).nodes.iter().map(|node| node.fresh).collect::<Vec<_>>()
        });
        assert_eq!(fresh, [[false, false, false], [false, false, true], [false, true, false]]);
    }

    #[test]
    fn a_late_answer_joins_the_step_of_its_node() {
        let mut recorder = Recorder::default();
        let root = recorder.add_node(None, 0);
        let subsidiary = recorder.add_node(Some((root, Edge::Negative)), 0);
        let leaf = recorder.add_node(Some((subsidiary, Edge::Clause)), 0);
        recorder.decide(root);
        recorder.add_answer(subsidiary, Found { table: 0, answer: "p".into(), truth: Truth::True });
        let iteration = finish(&mut recorder);
        let events: Vec<_> = iteration.events.iter().map(|event| (event.step, event.kind.name())).collect();
        assert_eq!(events, [(0, "built"), (1, "built"), (1, "answered"), (2, "built"), (2, "decided")]);
        assert_eq!((iteration.nodes[0].decided_at, iteration.nodes[2].tree), (Some(leaf), subsidiary));
    }
}
