//! The subgoals of a generalized tree, and which of them are ancestors of the node being built.

use rustc_hash::FxHashMap;

use super::strategy::Selected;
use crate::program::ClauseId;
use crate::term::{Term, Value};
use crate::trace::branch::SubgoalId;

/// A selected atom to which clauses are applied, or a conjunction at a root.
pub struct Subgoal {
    pub selected: Selected,
    pub tree: usize,
    /// The nearest ancestor that is a variant of it, in its own tree or in one above.
    pub outer_variant: Option<SubgoalId>,
    /// The first flounder or cutoff leaf whose nearest ancestor it is.
    pub stuck: Option<u32>,
    /// The atom on the heap. It is valid only while the subgoal's body is open, because backtracking reuses
    /// the cells.
    pub(super) atom: Value,
    /// The clause that was applied last. The subgoal is using this clause while its body is open.
    clause: Option<ClauseId>,
}

/// Invariant: `open` maps a call to the innermost subgoal that is a variant of it and whose body is open on
/// the current branch. Changes to `open` are trailed, and are undone when the heap's changes are.
#[derive(Default)]
pub struct Subgoals {
    all: Vec<Subgoal>,
    open: FxHashMap<Term, Option<SubgoalId>>,
    trail: Vec<(Term, Option<SubgoalId>)>,
}

impl Subgoals {
    pub fn add(&mut self, selected: Selected, atom: Value, tree: usize) -> SubgoalId {
        debug_assert!(selected.ancestor.is_none_or(|ancestor| self[ancestor].tree == tree));
        let outer_variant = self.open.get(&selected.call).copied().flatten();
        self.all.push(Subgoal { selected, tree, outer_variant, stuck: None, atom, clause: None });
        SubgoalId(self.all.len() - 1)
    }

    /// Records that a clause has been applied to the subgoal, which is then an ancestor of the following
    /// nodes.
    pub fn enter(&mut self, id: SubgoalId, clause: ClauseId) {
        self.all[id.0].clause = Some(clause);
        self.set_open(self[id].selected.call, Some(id));
    }

    /// Records that the subgoal's body is finished, so that it is no longer an ancestor.
    pub fn leave(&mut self, id: SubgoalId) {
        self.set_open(self[id].selected.call, self[id].outer_variant);
    }

    /// The clauses that the variants among a subgoal's ancestors are using.
    pub fn clauses_in_use(&self, id: SubgoalId) -> Vec<ClauseId> {
        let variants = std::iter::successors(self[id].outer_variant, |&outer| self[outer].outer_variant);
        variants.filter_map(|outer| self[outer].clause).collect()
    }

    fn set_open(&mut self, call: Term, subgoal: Option<SubgoalId>) {
        let before = self.open.insert(call, subgoal).flatten();
        self.trail.push((call, before));
    }

    /// The nearest ancestor that is a variant of a call. Only ancestors in the same tree count.
    pub fn variant_ancestor(&self, call: Term, tree: usize) -> Option<SubgoalId> {
        self.open.get(&call).copied().flatten().filter(|&open| self[open].tree == tree)
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.open.extend(self.trail.drain(mark..).rev());
    }

    /// The newest subgoal, if it belongs to this node.
    pub fn just_added_at(&self, node: u32) -> Option<SubgoalId> {
        self.all.last().filter(|last| last.selected.node == node).map(|_| SubgoalId(self.all.len() - 1))
    }

    /// Records that a leaf under the subgoal may hide answers.
    pub fn mark_stuck(&mut self, id: Option<SubgoalId>, leaf: u32) {
        if let Some(id) = id {
            self.all[id.0].stuck.get_or_insert(leaf);
        }
    }

    pub fn into_vec(self) -> Vec<Subgoal> {
        self.all
    }
}

impl std::ops::Index<SubgoalId> for Subgoals {
    type Output = Subgoal;

    fn index(&self, id: SubgoalId) -> &Subgoal {
        &self.all[id.0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::PredicateId;
    use crate::term::atom;

    #[test]
    fn a_subgoal_is_an_ancestor_while_its_body_is_open_and_in_its_own_tree() {
        let (mut subgoals, call, top) = (Subgoals::default(), atom::TRUE, 0);
        let selected = Selected { node: 0, predicate: PredicateId(0), call, ancestor: None };
        let id = subgoals.add(selected, Value::ground(call), top);
        assert_eq!(subgoals.variant_ancestor(call, top), None);
        subgoals.enter(id, ClauseId(0));
        let within = subgoals.mark();
        assert_eq!([top, 1].map(|tree| subgoals.variant_ancestor(call, tree)), [Some(id), None]);
        subgoals.leave(id);
        assert_eq!(subgoals.variant_ancestor(call, top), None);
        subgoals.undo(within);
        assert_eq!(subgoals.variant_ancestor(call, top), Some(id));
        subgoals.undo(0);
        assert_eq!(subgoals.variant_ancestor(call, top), None);
    }
}
