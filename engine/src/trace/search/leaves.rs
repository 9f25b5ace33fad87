//! The ways in which a branch ends, and how each updates the tree and the subgoals above it.

use std::rc::Rc;

use super::{Extent, Next, Search};
use crate::builtin::Fault;
use crate::document::{Detail, Diagnostic, Leaf};
use crate::trace::branch::{Goal, SubgoalId, TabledAnswer};
use crate::trace::run::Cutoff;

impl Search<'_, '_> {
    pub(super) fn leaf(&mut self, node: u32, goal: &Goal, leaf: Leaf) {
        self.run.record.edit(node, |node| node.leaf = Some(leaf));
        self.trees[goal.tree].add_leaf(leaf);
        if matches!(leaf, Leaf::Cutoff | Leaf::Flounder)
            && let Some(under) = self.subgoals.just_added_at(node).or(goal.body.ancestor)
        {
            self.strategy.note_stuck(under, node);
        }
        if leaf == Leaf::Cutoff {
            self.set_case(node, None);
            let follows_success = self.trees[0].has_success;
            let cutoff = self.run.cutoff.get_or_insert(Cutoff { node, follows_success });
            cutoff.node = cutoff.node.min(node);
        }
        if leaf == Leaf::Success && self.trees[goal.tree].extent == Extent::FirstProof {
            // The tree stops at its first proof. Its points are those above the point of its negation.
            while let Some(point) = self.stack.pop_if(|point| !matches!(point.next, Next::Decision(_))) {
                if matches!(point.next, Next::Child(_)) {
                    self.run.budget.release_node();
                }
            }
        }
    }

    #[inline]
    pub(super) fn set_case(&mut self, node: u32, case: Option<&'static str>) {
        self.run.record.edit(node, |node| node.case = case.map(String::from));
    }

    /// Makes a leaf of a node that has no literal left to select.
    pub(super) fn final_leaf(&mut self, node: u32, goal: &Goal, leaf: Leaf) {
        self.run.record.edit(node, |node| node.case = self.strategy.case_of_leaf(leaf).map(String::from));
        self.leaf(node, goal, leaf);
    }

    pub(super) fn loop_leaf(&mut self, node: u32, (parent, goal): (u32, &Goal), ancestor: SubgoalId) {
        self.strategy.note_loop(goal.body.ancestor.unwrap_or(ancestor), ancestor);
        self.run.record.write(|record| {
            let target = Some(self.subgoals[ancestor].node);
            record[parent].loops_to = target;
            (record[node].loops_to, record[node].goal) = (target, "LOOP".into());
        });
        if self.run.budget.is_halted() {
            self.leaf(node, goal, Leaf::Cutoff);
        } else {
            self.final_leaf(node, goal, Leaf::Loop);
        }
    }

    /// Makes a leaf that shows the answer which it repeats. The rest of its goal is never resolved.
    pub(super) fn repeat_leaf(&mut self, node: u32, goal: &Goal, repeated: &TabledAnswer) {
        self.run.record.edit(node, |node| {
            node.goal = format!("{}{}", &*repeated.text, if goal.body.is_undefined { ", u*" } else { "" });
            node.starred = goal.body.is_undefined;
            (node.detail, node.repeats) = (Some(Detail::Repeat), Some(repeated.origin));
        });
        self.leaf(node, goal, Leaf::Failure);
    }

    /// Makes a node a flounder leaf, or cuts it off and halts the run.
    pub(super) fn fault(&mut self, node: u32, goal: &Goal, fault: Fault) {
        if let Fault::Flounder = fault {
            let cause = self.run.flounder(node, &goal.body);
            self.note_flounder(node, goal, cause);
            self.leaf(node, goal, Leaf::Flounder);
        } else {
            self.run.halt(node, &goal.body, fault);
            self.leaf(node, goal, Leaf::Cutoff);
        }
    }

    pub(super) fn note_flounder(&mut self, node: u32, goal: &Goal, cause: Rc<Diagnostic>) {
        if let Some(subgoal) = goal.body.ancestor {
            self.watch(|watcher| watcher.flounder(subgoal, node, &cause));
        }
        self.trees[goal.tree].flounder.get_or_insert(cause);
    }
}
