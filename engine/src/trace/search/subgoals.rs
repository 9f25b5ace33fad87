//! The subgoals of the current branch, and which of them are ancestors of the node being built.

use rustc_hash::FxHashMap;

use crate::growth::{Store, map_footprint};
use crate::program::ClauseId;
use crate::term::{Term, Value};
use crate::trace::branch::SubgoalId;

/// A selected atom to which clauses are applied, or a conjunction at a root. It lasts until the last child of its
/// node is finished.
#[derive(Clone, Copy)]
pub struct Subgoal {
    pub node: u32,
    /// The subgoal whose clause contains it. That one is in the same tree.
    pub ancestor: Option<SubgoalId>,
    pub tree: u32,
    pub is_conjunction: bool,
    /// The atom as it was selected and frozen, in a frame whose variables lead to those of the goal. An atom that
    /// can have no table is not frozen, and has `None`.
    pub(super) atom: Option<Value>,
    /// The nearest ancestor that is a variant of it, in its own tree or in one above.
    pub outer_variant: Option<SubgoalId>,
    /// The clause that was applied last. The subgoal is using this clause while its body is open.
    pub(super) clause: ClauseId,
}

impl Subgoal {
    pub fn new(node: u32, ancestor: Option<SubgoalId>, tree: u32) -> Self {
        let clause = ClauseId(u32::MAX);
        Self { node, ancestor, tree, is_conjunction: false, atom: None, outer_variant: None, clause }
    }

    /// The frozen atom, unless it is an atom that can have no table.
    pub fn call(&self) -> Option<Term> {
        self.atom.map(|atom| atom.term)
    }
}

/// Invariant: `open` maps a call to the innermost subgoal that is a variant of it and whose body is open on
/// the current branch. Changes to `open` are trailed, and are undone when the heap's changes are.
#[derive(Default)]
pub struct Subgoals {
    stack: Vec<Subgoal>,
    open: FxHashMap<Term, Option<SubgoalId>>,
    trail: Vec<(Term, Option<SubgoalId>)>,
}

impl Subgoals {
    pub fn count(&self) -> u32 {
        self.stack.len() as u32
    }

    /// `subgoal.outer_variant` must be what [`Self::open_variant`] gives for its call.
    pub fn add(&mut self, subgoal: Subgoal) -> SubgoalId {
        debug_assert!(subgoal.ancestor.is_none_or(|ancestor| self[ancestor].tree == subgoal.tree));
        self.stack.put(subgoal);
        SubgoalId::new(self.stack.len() - 1)
    }

    /// Removes the latest subgoal, if there are more than `count`.
    pub fn pop_above(&mut self, count: u32) -> Option<(SubgoalId, Subgoal)> {
        let subgoal = if self.count() > count { self.stack.pop()? } else { return None };
        Some((SubgoalId::new(self.stack.len()), subgoal))
    }

    /// Records that a clause has been applied to the subgoal, which is then an ancestor of the following
    /// nodes.
    pub fn enter(&mut self, id: SubgoalId, clause: ClauseId) {
        self.stack[id.index()].clause = clause;
        self.set_open(id, Some(id));
    }

    /// Records that the subgoal's body is finished, so that it is no longer an ancestor.
    pub fn leave(&mut self, id: SubgoalId) {
        self.set_open(id, self[id].outer_variant);
    }

    /// The clauses that the variants among a subgoal's ancestors are using.
    pub fn clauses_in_use(&self, id: SubgoalId) -> impl Iterator<Item = ClauseId> {
        let variants = std::iter::successors(self[id].outer_variant, |&outer| self[outer].outer_variant);
        variants.map(|outer| self[outer].clause)
    }

    fn set_open(&mut self, id: SubgoalId, innermost: Option<SubgoalId>) {
        if let Some(call) = self[id].call() {
            let before = self.open.insert(call, innermost).flatten();
            self.trail.put((call, before));
        }
    }

    /// The nearest ancestor that is a variant of a call, in any tree.
    pub fn open_variant(&self, call: Term) -> Option<SubgoalId> {
        self.open.get(&call).copied().flatten()
    }

    pub fn mark(&self) -> u32 {
        self.trail.len() as u32
    }

    #[inline]
    pub fn undo(&mut self, mark: u32) {
        while self.trail.len() > mark as usize {
            if let Some((call, before)) = self.trail.pop() {
                self.open.insert(call, before);
            }
        }
    }

    /// The newest subgoal, if it belongs to this node.
    pub fn just_added_at(&self, node: u32) -> Option<SubgoalId> {
        self.stack.last().filter(|last| last.node == node).map(|_| SubgoalId::new(self.stack.len() - 1))
    }

    pub fn bytes(&self) -> usize {
        self.stack.footprint() + self.trail.footprint() + map_footprint(&self.open)
    }
}

impl std::ops::Index<SubgoalId> for Subgoals {
    type Output = Subgoal;

    fn index(&self, id: SubgoalId) -> &Subgoal {
        &self.stack[id.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::atom;

    #[test]
    fn a_subgoal_is_an_ancestor_while_its_body_is_open() {
        let (mut subgoals, call) = (Subgoals::default(), atom::TRUE);
        let id = subgoals.add(Subgoal { atom: Some(Value::ground(call)), ..Subgoal::new(0, None, 0) });
        assert_eq!(subgoals.open_variant(call), None);
        subgoals.enter(id, ClauseId(0));
        let within = subgoals.mark();
        assert_eq!(subgoals.open_variant(call), Some(id));
        subgoals.leave(id);
        assert_eq!(subgoals.open_variant(call), None);
        subgoals.undo(within);
        assert_eq!(subgoals.open_variant(call), Some(id));
        subgoals.undo(0);
        assert_eq!(subgoals.open_variant(call), None);
    }
}
