//! The top tree and the subsidiary trees, each described by the kinds of leaf that it has.

use rustc_hash::FxHashMap;

use super::strategy::Extent;
use crate::document::{Diagnostic, Leaf};
use crate::term::Term;
use crate::trace::branch::SubgoalId;

/// A `LOOP` leaf.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    /// The nearest ancestor of the looping atom. The leaf lies under this subgoal and under all ancestors of
    /// this subgoal.
    pub under: SubgoalId,
    /// The ancestor loop subgoal.
    pub ancestor: SubgoalId,
}

/// The leaves of one tree, not counting those of its subsidiary trees.
#[derive(Default)]
pub struct Tree {
    pub has_success: bool,
    pub has_undefined: bool,
    pub is_cut: bool,
    /// The diagnostic for the tree's first flounder leaf.
    pub flounder: Option<Box<Diagnostic>>,
    pub loops: Vec<Loop>,
    pub(super) extent: Extent,
}

impl Tree {
    pub(super) fn add_leaf(&mut self, leaf: Leaf) {
        debug_assert!(leaf != Leaf::Flounder || self.flounder.is_some(), "floundering has a cause");
        self.has_success |= leaf == Leaf::Success;
        self.has_undefined |= leaf == Leaf::Undefined;
        self.is_cut |= leaf == Leaf::Cutoff;
    }
}

/// Invariant: `roots` holds the goals of the tree being built and of the trees above it.
#[derive(Default)]
pub struct Trees {
    all: Vec<Tree>,
    roots: FxHashMap<Term, u32>,
}

impl Trees {
    /// Starts a tree, and returns its number.
    pub fn start(&mut self, goal: Term, root: u32, extent: Extent) -> usize {
        self.roots.insert(goal, root);
        self.all.push(Tree { extent, ..Tree::default() });
        self.all.len() - 1
    }

    /// The number that the next tree gets.
    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn finish(&mut self, goal: Term) {
        self.roots.remove(&goal);
    }

    /// The root of an unfinished tree with this goal.
    pub fn open_root(&self, goal: Term) -> Option<u32> {
        self.roots.get(&goal).copied()
    }

    /// All trees, starting with the top tree.
    pub fn into_vec(self) -> Vec<Tree> {
        self.all
    }
}

impl std::ops::Index<usize> for Trees {
    type Output = Tree;

    fn index(&self, id: usize) -> &Tree {
        &self.all[id]
    }
}

impl std::ops::IndexMut<usize> for Trees {
    fn index_mut(&mut self, id: usize) -> &mut Tree {
        &mut self.all[id]
    }
}
