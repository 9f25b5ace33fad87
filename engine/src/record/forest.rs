//! The reading side of the record.

use crate::document::{Event, EventKind, Iteration};

/// What the forest knows of one node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Entry {
    children: Vec<u32>,
    depth: u32,
    built_at: u32,
    decided_at: u32,
}

/// The shape of an iteration and the order of its steps. Making one takes time linear in the
/// iteration, so a reader that asks many questions keeps it.
///
/// A method that takes a node's `id` panics if the iteration has no such node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forest {
    entries: Vec<Entry>,
    roots: Vec<u32>,
    depth_first: Vec<u32>,
    /// The iteration's events, sorted by step.
    events: Vec<Event>,
}

impl Forest {
    /// Reads an iteration.
    pub fn new(iteration: &Iteration) -> Self {
        let (mut entries, mut roots) = (vec![Entry::default(); iteration.nodes.len()], Vec::new());
        for (id, node) in (0..).zip(&iteration.nodes) {
            // A document may come from a file. A parent must be an earlier node, so that a damaged document
            // cannot give a cycle.
            match node.parent.filter(|&parent| parent < id) {
                Some(parent) => {
                    entries[parent as usize].children.push(id);
                    entries[id as usize].depth = entries[parent as usize].depth + 1;
                }
                None => roots.push(id),
            }
        }
        let events =
            if iteration.events.is_empty() { implied_events(iteration) } else { iteration.events.clone() };
        for event in &events {
            match (event.kind, event.node.and_then(|id| entries.get_mut(id as usize))) {
                (EventKind::Built, Some(entry)) => {
                    (entry.built_at, entry.decided_at) = (event.step, event.step)
                }
                (EventKind::Decided, Some(entry)) => entry.decided_at = event.step,
                _ => {}
            }
        }
        let mut depth_first = Vec::with_capacity(entries.len());
        let mut pending: Vec<u32> = roots.iter().rev().copied().collect();
        // Each node is pushed once, as a root or by its parent.
        while let Some(id) = pending.pop() {
            depth_first.push(id);
            pending.extend(entries[id as usize].children.iter().rev());
        }
        Self { entries, roots, depth_first, events }
    }

    /// The nodes that have no parent, in the order in which they were built. The root of a subsidiary tree
    /// has a parent, so it is not in this list.
    pub fn roots(&self) -> &[u32] {
        &self.roots
    }

    /// A node's children, from left to right.
    pub fn children(&self, id: u32) -> &[u32] {
        &self.entries[id as usize].children
    }

    /// The number of edges between a node and its root.
    pub fn depth(&self, id: u32) -> u32 {
        self.entries[id as usize].depth
    }

    /// All nodes, tree by tree, each before its children.
    pub fn depth_first(&self) -> &[u32] {
        &self.depth_first
    }

    /// The step that builds a node.
    pub fn built_at(&self, id: u32) -> u32 {
        self.entries[id as usize].built_at
    }

    /// The step from which a node's `leaf` and `case` are known.
    pub fn decided_at(&self, id: u32) -> u32 {
        self.entries[id as usize].decided_at
    }

    /// The last step of the iteration.
    pub fn last_step(&self) -> u32 {
        self.events.last().map_or(0, |event| event.step)
    }

    /// The events up to and including those of a step.
    pub fn events_through(&self, step: u32) -> &[Event] {
        &self.events[..self.events.partition_point(|event| event.step <= step)]
    }

    /// The events of one step.
    pub fn events_at(&self, step: u32) -> &[Event] {
        let through = self.events_through(step);
        &through[through.partition_point(|event| event.step < step)..]
    }

    /// The node that a step is about, if it is about one.
    pub fn focus(&self, step: u32) -> Option<u32> {
        self.events_at(step).iter().find_map(|event| event.node)
    }
}

/// Derives the events from the nodes, for a document of the first release, which lists no events. In such a
/// document, each step builds the next node.
fn implied_events(iteration: &Iteration) -> Vec<Event> {
    let mut steps: Vec<Vec<Event>> = Vec::new();
    for (id, node) in (0..).zip(&iteration.nodes) {
        let event = |kind, table| Event { step: id, kind, node: Some(id), table };
        let answered = node.found.iter().map(|found| event(EventKind::Answered, Some(found.table)));
        steps.push(std::iter::once(event(EventKind::Built, None)).chain(answered).collect());
    }
    // If several subsidiary trees end at one node, the innermost is decided first.
    for node in iteration.nodes.iter().rev() {
        let Some(step) = node.decided_at.filter(|&step| (step as usize) < steps.len()) else { continue };
        steps[step as usize].push(Event { step, kind: EventKind::Decided, node: Some(node.id), table: None });
    }
    steps.concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Edge;
    use crate::record::Recorder;

    #[test]
    fn trees_may_grow_in_turn() {
        let mut recorder = Recorder::default();
        for parent in [None, Some(0), None, Some(2), Some(1), Some(0)] {
            recorder.add_node(parent.map(|parent| (parent, Edge::Clause)), 0);
        }
        recorder.finish(Default::default());
        let forest = Forest::new(&recorder.into_iterations()[0]);
        assert_eq!((forest.roots(), forest.children(0)), (&[0, 2][..], &[1, 5][..]));
        assert_eq!(forest.depth_first(), [0, 1, 4, 5, 2, 3]);
        assert_eq!((forest.depth(4), forest.built_at(4), forest.focus(3)), (2, 4, Some(3)));
        assert_eq!(
            (forest.last_step(), forest.events_through(2).len(), forest.events_at(6).len()),
            (5, 3, 0)
        );
    }
}
