//! One step of an iteration, and the facts about it that the sentences need.

use super::phrases::{atom, literal};
use crate::document::{Edge, Event, EventKind, Iteration, Node, Origin, Trace, Truth};
use crate::record::Forest;
use crate::syntax::shortened;
use crate::wording::name;

/// The point in a node's life that a sentence describes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    /// The node has been built, and needs no subsidiary tree.
    Built,
    /// The node's subsidiary tree is finished.
    Decided,
}

/// A node at a point in its life, for which a method may have its own sentence.
pub struct Moment<'t> {
    pub step: &'t Step<'t>,
    pub node: &'t Node,
    pub occasion: Occasion,
}

impl Moment<'_> {
    /// The selected literal.
    pub fn literal(&self) -> String {
        literal(self.node)
    }

    /// The atom of the selected literal.
    pub fn atom(&self) -> String {
        atom(self.node)
    }
}

/// One step of an iteration, with the trace that it belongs to.
pub struct Step<'t> {
    pub trace: &'t Trace,
    pub iteration: usize,
    tree: &'t Iteration,
    pub forest: &'t Forest,
    step: u32,
}

impl<'t> Step<'t> {
    pub fn new(trace: &'t Trace, iteration: usize, forest: &'t Forest, step: u32) -> Self {
        Self { trace, iteration, tree: &trace.iterations[iteration], forest, step }
    }

    pub fn is_in_last_iteration(&self) -> bool {
        self.iteration + 1 == self.trace.iterations.len()
    }

    pub fn node(&self, id: Option<u32>) -> Option<&'t Node> {
        self.tree.nodes.get(id? as usize)
    }

    pub fn events(&self, kind: EventKind) -> impl Iterator<Item = &'t Event> {
        self.forest.events_at(self.step).iter().filter(move |event| event.kind == kind)
    }

    /// The nodes of this step's events of one kind.
    pub fn nodes(&self, kind: EventKind) -> impl Iterator<Item = &'t Node> {
        self.events(kind).filter_map(|event| self.node(event.node))
    }

    /// The calls of the tables of this step's events of one kind.
    pub fn calls(&self, kind: EventKind) -> Vec<String> {
        self.events(kind).map(|event| self.call(event.table)).collect()
    }

    pub fn call(&self, table: Option<u32>) -> String {
        let table = table.and_then(|index| self.tree.tables.get(index as usize));
        table.map_or_else(String::new, |table| shortened(&table.call))
    }

    /// Whether a table has had an event of this kind in this iteration, up to and including this step.
    pub fn has_happened(&self, kind: EventKind, table: Option<u32>) -> bool {
        self.forest.events_through(self.step).iter().any(|event| event.table == table && event.kind == kind)
    }

    /// Whether a table holds a u* answer, provided that it gets no more answers in this iteration. The table
    /// in the document cannot be used for this, because the end of the iteration may withdraw u* answers.
    pub fn holds_undefined(&self, index: Option<u32>) -> bool {
        let entry = |tree: &'t Iteration| tree.tables.get(index? as usize);
        let before = self.iteration.checked_sub(1).and_then(|before| entry(&self.trace.iterations[before]));
        let answered = self
            .forest
            .events_through(self.step)
            .iter()
            .filter(|event| event.table == index && event.kind == EventKind::Answered);
        let found = answered.filter_map(|event| self.node(event.node)).flat_map(|node| &node.found);
        let new = found
            .filter(|found| Some(found.table) == index && found.truth != Truth::True)
            .map(|found| &found.answer);
        let mut undefined = before.into_iter().flat_map(|table| &table.undefined).chain(new);
        undefined.any(|answer| entry(self.tree).is_some_and(|table| !table.answers.contains(answer)))
    }

    /// Whether the parent has an earlier child than this one, not counting the root of a subsidiary tree.
    pub fn has_earlier_child(&self, parent: &Node, child: &Node) -> bool {
        let mut earlier = self.forest.children(parent.id).iter().take_while(|&&id| id < child.id);
        earlier.any(|&id| self.tree.nodes[id as usize].edge != Some(Edge::Negative))
    }

    /// A node's name, followed by its iteration if that is not the current one.
    pub fn place(&self, origin: Option<Origin>) -> String {
        match origin {
            Some(Origin { iteration, node }) if iteration == self.tree.number => name(node),
            Some(Origin { iteration, node }) => format!("{} of iteration {iteration}", name(node)),
            None => String::new(),
        }
    }
}
