//! What a method writes its derivation to: it always counts, and it keeps the trees only if they are wanted.

use super::{Ending, Recorder};
use crate::document::{Counts, Detail, Edge, Iteration, Leaf, Node, Origin};

/// The edge into a new node.
#[derive(Clone, Copy)]
pub struct Link {
    pub parent: u32,
    pub edge: Edge,
    /// The number of edges between the new node and its root.
    pub depth: u32,
}

/// Numbers and counts the nodes of a derivation, and passes them on to a [`Recorder`] if it has one.
///
/// A method may write to the recorder, but must not base a decision on what it reads there. So a method makes
/// the same nodes with a recorder and without one.
pub struct Tally {
    counts: Counts,
    /// The number of nodes in the present iteration.
    built: u32,
    recorder: Option<Recorder>,
}

impl Tally {
    pub fn new(keeps_trees: bool) -> Self {
        Self { counts: Counts::default(), built: 0, recorder: keeps_trees.then(Recorder::default) }
    }

    #[inline]
    pub fn keeps_trees(&self) -> bool {
        self.recorder.is_some()
    }

    /// The number of the iteration that is being built.
    pub fn iteration(&self) -> u32 {
        self.counts.iterations
    }

    /// A reference to a node of this iteration that stays valid in later iterations.
    pub fn origin(&self, node: u32) -> Origin {
        Origin { iteration: self.iteration(), node }
    }

    /// The nodes of this iteration. There are none if the trees are not kept.
    pub fn nodes(&self) -> &[Node] {
        self.recorder.as_ref().map_or(&[], Recorder::nodes)
    }

    /// The selected literal of a node. It is empty if the trees are not kept.
    pub fn selected_text(&self, node: u32) -> String {
        self.nodes().get(node as usize).map(Node::selected_text).unwrap_or_default()
    }

    /// Calls `write` only if the trees are kept.
    #[inline]
    pub fn write(&mut self, write: impl FnOnce(&mut Recorder)) {
        if let Some(recorder) = &mut self.recorder {
            write(recorder);
        }
    }

    /// Calls `edit` only if the trees are kept.
    #[inline]
    pub fn edit(&mut self, node: u32, edit: impl FnOnce(&mut Node)) {
        self.write(|recorder| edit(&mut recorder[node]));
    }

    /// See [`Recorder::add_node`].
    #[inline]
    pub fn add_node(&mut self, link: Option<Link>, key: u64) -> u32 {
        self.write(Recorder::start_step);
        self.add_node_to_step(link, key)
    }

    /// See [`Recorder::add_node_to_step`].
    #[inline]
    pub fn add_node_to_step(&mut self, link: Option<Link>, key: u64) -> u32 {
        self.counts.resolutions += u64::from(link.is_some_and(|link| link.edge == Edge::Clause));
        self.number(link, key)
    }

    /// Adds a leaf for a branch that a cut has removed, in a new step. It does not count as a resolution,
    /// whatever its edge is.
    pub fn add_pruned(&mut self, link: Link, key: u64) -> u32 {
        self.write(Recorder::start_step);
        let node = self.number(Some(link), key);
        self.edit(node, |stub| (stub.leaf, stub.detail) = (Some(Leaf::Failure), Some(Detail::Pruned)));
        node
    }

    #[inline]
    fn number(&mut self, link: Option<Link>, key: u64) -> u32 {
        self.write(|recorder| _ = recorder.add_node_to_step(link.map(|link| (link.parent, link.edge)), key));
        self.counts.depth = self.counts.depth.max(link.map_or(0, |link| link.depth));
        self.built += 1;
        self.built - 1
    }

    /// Closes the iteration, after which the tables hold this many answers. There must be an ending exactly if the
    /// trees are kept.
    pub fn finish(&mut self, tabled_answers: usize, ending: Option<Ending>) {
        debug_assert_eq!(ending.is_some(), self.keeps_trees());
        self.write(|recorder| recorder.finish(ending.unwrap_or_default()));
        self.counts.nodes += u64::from(std::mem::take(&mut self.built));
        self.counts.iterations += 1;
        self.counts.tabled_answers = tabled_answers as u64;
    }

    pub fn into_parts(self) -> (Counts, Vec<Iteration>) {
        (self.counts, self.recorder.map(Recorder::into_iterations).unwrap_or_default())
    }
}
