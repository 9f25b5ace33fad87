//! What follows a node that has selected a literal: the method's ruling, and the node's first child.
//!
//! Throughout this file, that node is the top point of the search.

use super::point::Next;
use super::{Clauses, Expansion, Extent, Ruling, Search, Selected, Situation, Subgoal, top};
use crate::builtin::Fault;
use crate::document::{Edge, Leaf};
use crate::limit::Limit;
use crate::program::{Call, LiteralKind, PredicateId};
use crate::term::Value;
use crate::trace::branch::{Child, Children, Goal, SubgoalId};

impl<'a> Search<'_, 'a> {
    #[inline]
    pub(super) fn expand_literal(&mut self, node: u32, goal: &Goal<'a>) -> Result<(), Fault> {
        let (program, literal) = (self.run.task.program, goal.body.literal());
        match literal.kind {
            LiteralKind::Call(call) if program.predicate(call.predicate).is_user() => {
                let is_query = self.subgoals.count() == 0;
                if is_query || self.has_tables && self.run.may_have_table(call.predicate) {
                    return self.expand_atom(node, goal, call);
                }
                self.run
                    .record
                    .edit(node, |node| node.case = self.strategy.case_of_plain_atom().map(String::from));
                self.add_clauses(call.predicate, Subgoal::new(node, goal.body.ancestor, goal.tree))?;
            }
            LiteralKind::Not(call, _) => return self.expand_negation(node, goal, call),
            LiteralKind::Undefined => {
                self.grow(
                    node,
                    goal,
                    Next::Child(Child::Pass(Edge::Builtin, self.strategy.past_undefined())),
                );
                return Ok(());
            }
            _ => top(&mut self.stack).others = Children::of_builtin(self.run, literal)?,
        }
        self.find_first(node, goal)
    }

    #[inline]
    fn selected(&mut self, node: u32, goal: &Goal, call: Call) -> Result<Selected, Limit> {
        let frozen = self.run.heap.variant(Value::new(call.goal, goal.body.frame))?;
        Ok(Selected { node, predicate: call.predicate, call: frozen, ancestor: goal.body.ancestor })
    }

    fn expand_atom(&mut self, node: u32, goal: &Goal<'a>, call: Call) -> Result<(), Fault> {
        let selected = self.selected(node, goal, call)?;
        // The frozen atom takes the place of the literal. The variables of a clause are then bound to stored terms,
        // so that freezing the next call does not walk the same arguments again.
        let parent = &mut top(&mut self.stack).parent;
        parent.atom = Value::new(selected.call, self.run.heap.push_renamed());
        parent.saved.0 = self.resolver.checkpoint(self.run);
        let outer_variant = self.subgoals.open_variant(selected.call);
        let variant_ancestor = outer_variant.filter(|&outer| self.subgoals[outer].tree == goal.tree);
        let ruling = self.strategy.rule(self.run, &selected, Situation::Atom { variant_ancestor });
        self.follow(goal, selected, ruling, outer_variant)
    }

    fn expand_negation(&mut self, node: u32, goal: &Goal<'a>, call: Call) -> Result<(), Fault> {
        let selected = self.selected(node, goal, call)?;
        let repeats_root = self.trees.open_root(selected.call);
        let ruling = self.strategy.rule(self.run, &selected, Situation::Negation { repeats_root });
        if ruling.expansion == Expansion::Leaf(Leaf::Flounder) {
            self.set_case(node, ruling.case);
            return Err(Fault::Flounder);
        }
        self.follow(goal, selected, ruling, None)
    }

    pub(super) fn start_subsidiary(&mut self, selected: Selected, extent: Extent) {
        let point = top(&mut self.stack);
        point.next = Next::Decision(selected);
        let (link, body) = (point.parent.link(Edge::Negative), &point.parent.goal.body);
        let LiteralKind::Not(_, literals) = &body.literal().kind else {
            unreachable!("only a negation has a subsidiary tree");
        };
        let body = (self.run.task.program.literals(literals), body.frame);
        let node = self.run.record.add_node(Some(link), 0);
        let goal = self.start_tree(Selected { node, ancestor: None, ..selected }, body, link.depth, extent);
        self.visit_root(node, goal);
    }

    pub(super) fn decide_negation(&mut self, selected: Selected) {
        self.restore();
        let (tree, goal) = (self.trees.finish(selected.call), top(&mut self.stack).parent.goal);
        self.run.record.write(|record| record.decide(selected.node));
        let ruling = self.strategy.rule(self.run, &selected, Situation::Decided(&tree));
        if let (Expansion::Leaf(Leaf::Flounder), Some(cause)) = (ruling.expansion, tree.flounder) {
            self.note_flounder(selected.node, &goal, cause);
        }
        if let Err(fault) = self.follow(&goal, selected, ruling, None) {
            self.fault(selected.node, &goal, fault);
        }
    }

    /// Carries out a method's ruling. For an atom, `outer_variant` is the nearest variant among its ancestors in
    /// any tree.
    fn follow(
        &mut self,
        goal: &Goal<'a>,
        selected: Selected,
        ruling: Ruling,
        outer_variant: Option<SubgoalId>,
    ) -> Result<(), Fault> {
        let node = selected.node;
        self.set_case(node, ruling.case);
        match ruling.expansion {
            Expansion::Leaf(leaf) => self.leaf(node, goal, leaf),
            Expansion::Resolve { loops_to, answers, clauses } => {
                let point = top(&mut self.stack);
                point.answers = answers;
                if let (Clauses::Unused, Some(outer)) = (clauses, outer_variant) {
                    self.run.record.edit(node, |node| node.loops_to = Some(self.subgoals[outer].node));
                    point.skips_used = true;
                }
                if clauses != Clauses::None {
                    let (atom, subgoal) =
                        (Some(point.parent.atom), Subgoal::new(node, selected.ancestor, goal.tree));
                    self.add_clauses(selected.predicate, Subgoal { atom, outer_variant, ..subgoal })?;
                }
                match loops_to {
                    Some(ancestor) => self.grow(node, goal, Next::Loop(ancestor)),
                    None => self.find_first(node, goal)?,
                }
            }
            Expansion::Pass(passage) => {
                self.grow(node, goal, Next::Child(Child::Pass(Edge::Negation, passage)))
            }
            Expansion::NegativeLoop(root, passage) => {
                self.run.record.edit(node, |node| node.loops_to = Some(root));
                self.grow(node, goal, Next::Child(Child::Pass(Edge::Negation, passage)));
            }
            Expansion::Subsidiary(extent) => self.grow(node, goal, Next::Subsidiary(selected, extent)),
        }
        Ok(())
    }

    /// Makes the selected atom a subgoal, and looks up the clauses that may resolve it.
    #[inline]
    fn add_clauses(&mut self, predicate: PredicateId, subgoal: Subgoal) -> Result<(), Limit> {
        let (run, atom) = (&mut *self.run, top(&mut self.stack).parent.atom);
        let candidates = run.index.candidates(run.task.program, &mut run.heap, predicate, atom)?;
        let (id, point) = (self.add_subgoal(subgoal), top(&mut self.stack));
        (point.others, point.subgoal, point.subgoals) =
            (Children::Clauses(candidates), Some(id), self.subgoals.count());
        Ok(())
    }

    /// Finds the node's first child, or makes the node a failure leaf if it has none.
    #[inline]
    fn find_first(&mut self, node: u32, goal: &Goal) -> Result<(), Fault> {
        let point = top(&mut self.stack);
        match point.find_child(self.run, self.strategy, &self.subgoals)? {
            Some(first) => self.grow(node, goal, Next::Child(first)),
            None => {
                self.exhaust();
                self.leaf(node, goal, Leaf::Failure);
            }
        }
        Ok(())
    }

    /// Takes the node's first child from the budget. If a limit forbids that, it cuts the node off.
    #[inline(always)]
    fn grow(&mut self, node: u32, goal: &Goal, first: Next<'a>) {
        let too_deep = !self.has_tables && goal.depth >= self.run.task.options.limits.max_depth;
        if !too_deep && !self.run.budget.is_halted() && self.run.budget.reserve_node() {
            top(&mut self.stack).next = first;
        } else {
            self.leaf(node, goal, Leaf::Cutoff);
        }
    }
}
