//! The top tree and the subsidiary trees of the current branch, each described by the kinds of leaf that it has.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::strategy::Extent;
use crate::document::{Diagnostic, Leaf};
use crate::growth::{Store, map_footprint};
use crate::term::Term;

/// The leaves of one tree, not counting those of its subsidiary trees.
#[derive(Default)]
pub struct Tree {
    pub number: u32,
    pub has_success: bool,
    pub has_undefined: bool,
    pub is_cut: bool,
    /// The diagnostic for the tree's first flounder leaf.
    pub flounder: Option<Rc<Diagnostic>>,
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

/// The tree being built and the trees above it. A tree's number is its place among these, so the top tree has 0.
#[derive(Default)]
pub struct Trees {
    stack: Vec<Tree>,
    roots: FxHashMap<Term, u32>,
}

impl Trees {
    /// Starts a tree, and returns its number.
    pub fn start(&mut self, goal: Term, root: u32, extent: Extent) -> u32 {
        self.roots.insert(goal, root);
        let number = self.stack.len() as u32;
        self.stack.put(Tree { number, extent, ..Tree::default() });
        number
    }

    /// Removes the latest tree, which has this goal.
    pub fn finish(&mut self, goal: Term) -> Tree {
        self.roots.remove(&goal);
        self.stack.pop().unwrap_or_default()
    }

    /// The root of an unfinished tree with this goal.
    pub fn open_root(&self, goal: Term) -> Option<u32> {
        self.roots.get(&goal).copied()
    }

    pub fn bytes(&self) -> usize {
        self.stack.footprint() + map_footprint(&self.roots)
    }
}

impl std::ops::Index<u32> for Trees {
    type Output = Tree;

    fn index(&self, number: u32) -> &Tree {
        &self.stack[number as usize]
    }
}

impl std::ops::IndexMut<u32> for Trees {
    fn index_mut(&mut self, number: u32) -> &mut Tree {
        &mut self.stack[number as usize]
    }
}
