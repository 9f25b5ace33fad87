//! The ways in which a branch ends, and how each updates the tree and the subgoals above it.

use super::{Extent, Loop, Parent, Search, Work};
use crate::builtin::Fault;
use crate::document::{Detail, Diagnostic, Leaf};
use crate::trace::branch::{Goal, SubgoalId, TabledAnswer};

impl Search<'_, '_> {
    pub(super) fn leaf(&mut self, node: u32, goal: &Goal, leaf: Leaf) {
        self.run.record[node].leaf = Some(leaf);
        self.trees[goal.tree].add_leaf(leaf);
        if matches!(leaf, Leaf::Cutoff | Leaf::Flounder) {
            self.subgoals.mark_stuck(self.subgoals.just_added_at(node).or(goal.body.ancestor), node);
        }
        if leaf == Leaf::Cutoff {
            self.run.record[node].case = None;
        }
        if leaf == Leaf::Success && self.trees[goal.tree].extent == Extent::FirstProof {
            // The tree stops at its first proof. Its unbuilt children are the entries on the stack above its
            // negation.
            while self.stack.pop_if(|work| matches!(work, Work::Child(..))).is_some() {
                self.run.budget.release_node();
            }
        }
    }

    /// Makes a leaf of a node that has no literal left to select.
    pub(super) fn final_leaf(&mut self, node: u32, goal: &Goal, leaf: Leaf) {
        self.run.record[node].case = self.strategy.case_of_leaf(leaf).map(String::from);
        self.leaf(node, goal, leaf);
    }

    pub(super) fn loop_leaf(&mut self, node: u32, parent: &Parent, ancestor: SubgoalId) {
        let under = parent.goal.body.ancestor.unwrap_or(ancestor);
        self.trees[parent.goal.tree].loops.push(Loop { under, ancestor });
        let target = Some(self.subgoals[ancestor].selected.node);
        self.run.record[parent.node].loops_to = target;
        self.run.record[node].loops_to = target;
        self.run.record[node].goal = "LOOP".into();
        if self.run.budget.is_halted() {
            self.leaf(node, &parent.goal, Leaf::Cutoff);
        } else {
            self.final_leaf(node, &parent.goal, Leaf::Loop);
        }
    }

    /// Makes a leaf that shows the answer which it repeats. The rest of its goal is never resolved.
    pub(super) fn repeat_leaf(&mut self, node: u32, goal: &Goal, repeated: &TabledAnswer) {
        let recorded = &mut self.run.record[node];
        recorded.goal = format!("{}{}", repeated.text, if goal.body.is_undefined { ", u*" } else { "" });
        recorded.starred = goal.body.is_undefined;
        (recorded.detail, recorded.repeats) = (Some(Detail::Repeat), Some(repeated.origin));
        self.leaf(node, goal, Leaf::Failure);
    }

    /// Makes a node a flounder leaf, or cuts it off and halts the run.
    pub(super) fn fault(&mut self, node: u32, goal: &Goal, fault: Fault) {
        if let Fault::Flounder = fault {
            let cause = self.run.diagnostic(node, goal.body.literal(), &fault);
            self.note_flounder(node, goal, Box::new(cause));
            self.leaf(node, goal, Leaf::Flounder);
        } else {
            self.run.halt(node, || goal.body.literal(), fault);
            self.leaf(node, goal, Leaf::Cutoff);
        }
    }

    pub(super) fn note_flounder(&mut self, node: u32, goal: &Goal, cause: Box<Diagnostic>) {
        if let Some(subgoal) = goal.body.ancestor {
            self.watch(|watcher, _| watcher.flounder(subgoal, node, &cause));
        }
        self.trees[goal.tree].flounder.get_or_insert(cause);
    }
}
