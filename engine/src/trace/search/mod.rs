//! The depth-first search that builds one generalized tree.
//!
//! The search knows resolution, built-ins and limits, but no particular method. At each atom and each
//! negation it asks a [`Strategy`] what follows. This file decides the order of the work, `leaves` ends the
//! branches, `literals` finds the children of a selected literal, and a [`Resolver`] makes the steps.
//!
//! The search keeps nothing of a branch that it has left. Its memory is a few stacks, which backtracking shortens.

mod leaves;
mod literals;
mod point;
mod strategy;
mod subgoals;
mod trees;

pub use strategy::{Clauses, Exit, Expansion, Extent, Ruling, Selected, Situation, Strategy, Watcher};
pub use subgoals::Subgoal;
pub use trees::Tree;

use self::point::{Next, Point};
use self::subgoals::Subgoals;
use self::trees::Trees;
use super::branch::{self, Checkpoint, Child, Goal, Resolver, SubgoalId, TabledAnswer};
use super::run::{Outcome, Run};
use crate::builtin::Fault;
use crate::document::{Edge, Leaf};
use crate::growth::Store;
use crate::limit::Limit;
use crate::program::Literal;
use crate::term::Value;

/// The steps that are charged for an exit, besides those for freezing its answer.
const EXIT_STEPS: u64 = 1;

/// A node with a selected literal. It saves a checkpoint of the branch, and a mark of the open subgoals.
type Parent<'a> = branch::Parent<'a, (Checkpoint, u32)>;

impl Tree {
    /// What the leaves of the top tree say about the query. The caller fills in the answers.
    pub fn outcome(&self) -> Outcome<'_> {
        Outcome { is_cut: self.is_cut, flounder: self.flounder.as_deref(), ..Outcome::default() }
    }
}

/// Builds and records the generalized tree of the query, and returns its top tree. It leaves the heap as it was.
pub fn explore(run: &mut Run, strategy: &mut dyn Strategy) -> Tree {
    let (program, query) = (run.task.program, run.task.query);
    let mut resolver = Resolver::new(run);
    let start = resolver.checkpoint(run);
    let frame = resolver.query_frame(run);
    // A tree has a root even if the node limit is 0. That root is then cut off.
    run.budget.reserve_node();
    let root = run.record.add_node(None, 0);
    let (subgoals, trees, stack) = Default::default();
    let has_tables = strategy.has_tables();
    let mut search = Search { run, strategy, has_tables, resolver, subgoals, trees, stack };
    let selected =
        Selected { node: root, predicate: query.call.predicate, call: query.call.goal, ancestor: None };
    let goal = search.start_tree(selected, (program.literals(&query.body), frame), 0, Extent::Whole);
    search.visit_root(root, goal);
    // Each round builds a node that was taken from the budget, or removes a point. So this loop ends.
    while let Some(point) = search.stack.last_mut() {
        let (next, subgoals) = (std::mem::take(&mut point.next), point.subgoals);
        search.end_subgoals(subgoals);
        match next {
            Next::Child(child) => search.build_child(child),
            Next::Loop(ancestor) => search.build_loop(ancestor),
            Next::LateAnswers => search.take_late_answers(),
            Next::Subsidiary(selected, extent) => search.start_subsidiary(selected, extent),
            Next::Decision(selected) => search.decide_negation(selected),
            Next::Nothing => search.pop_if_finished(),
        }
    }
    search.end_subgoals(0);
    search.resolver.restore(search.run, start);
    search.trees.finish(query.call.goal)
}

struct Search<'s, 'a> {
    run: &'s mut Run<'a>,
    strategy: &'s mut dyn Strategy,
    has_tables: bool,
    resolver: Resolver<'a>,
    subgoals: Subgoals,
    trees: Trees,
    /// The nodes of the branch that may get more children, and above them the node that is being worked on. They are
    /// kept in a vector, because recursion would overflow wasm's stack on a deep tree.
    stack: Vec<Point<'a>>,
}

/// The node that is being worked on. This is no method of the search, so that its other fields can be used meanwhile.
#[inline(always)]
fn top<'p, 'a>(stack: &'p mut [Point<'a>]) -> &'p mut Point<'a> {
    stack.last_mut().expect("a node is being worked on")
}

impl<'a> Search<'_, 'a> {
    /// Removes the top point if its node gets no more children.
    #[inline]
    fn pop_if_finished(&mut self) {
        if matches!(top(&mut self.stack).next, Next::Nothing) {
            self.stack.truncate(self.stack.len() - 1);
        }
    }

    /// Ends the subgoals that began after the first `count`. No work is left under them.
    #[inline]
    fn end_subgoals(&mut self, count: u32) {
        while let Some((id, subgoal)) = self.subgoals.pop_above(count) {
            self.strategy.end(self.run, id, &subgoal);
        }
    }

    /// Goes back to the state of the top point.
    #[inline]
    fn restore(&mut self) {
        let (checkpoint, open) = top(&mut self.stack).parent.saved;
        self.resolver.restore(self.run, checkpoint);
        self.subgoals.undo(open);
    }

    #[inline]
    fn check(&mut self) -> Result<(), Limit> {
        if !self.run.is_check_due() {
            return Ok(());
        }
        let branch =
            self.stack.footprint() + self.resolver.bytes() + self.subgoals.bytes() + self.trees.bytes();
        self.run.check(branch + self.strategy.bytes())
    }

    /// Calls the watcher, if the method has one. After the run has halted, the watcher is not called, so the
    /// tables stay as they are.
    fn watch(&mut self, tell: impl FnOnce(&mut dyn Watcher)) {
        if let Some(watcher) = self.strategy.watcher().filter(|_| !self.run.budget.is_halted()) {
            tell(watcher);
        }
    }

    /// Starts a tree, and returns the goal of its root, which has these literals. The variables of the root's call, if it has any, are the
    /// first ones of the frame.
    fn start_tree(
        &mut self,
        root: Selected,
        (literals, frame): (&'a [Literal], u32),
        depth: u32,
        extent: Extent,
    ) -> Goal<'a> {
        let tree = self.trees.start(root.call, root.node, extent);
        // An atom becomes a subgoal when it is selected. A conjunction is one from the start.
        let is_conjunction = !self.run.task.program.predicate(root.predicate).is_user();
        let owner = is_conjunction.then(|| {
            let (atom, outer_variant) =
                (Some(Value::new(root.call, frame)), self.subgoals.open_variant(root.call));
            self.add_subgoal(Subgoal {
                is_conjunction,
                atom,
                outer_variant,
                ..Subgoal::new(root.node, None, tree)
            })
        });
        Goal::root(literals, frame, owner, tree, depth)
    }

    #[inline]
    fn add_subgoal(&mut self, subgoal: Subgoal) -> SubgoalId {
        let id = self.subgoals.add(subgoal);
        self.strategy.begin(self.run, id, &subgoal);
        id
    }

    fn visit_root(&mut self, node: u32, mut goal: Goal<'a>) {
        self.resolver.start_root();
        self.visit(node, &mut goal, self.resolver.checkpoint(self.run));
    }

    fn build_loop(&mut self, ancestor: SubgoalId) {
        self.find_sibling();
        let parent = &top(&mut self.stack).parent;
        let (link, goal) = (parent.link(Edge::Loop), parent.goal);
        let node = self.run.record.add_node(Some(link), 0);
        self.loop_leaf(node, (link.parent, &goal), ancestor);
    }

    #[inline]
    fn build_child(&mut self, child: Child<'a>) {
        self.restore();
        if self.is_outdated(&child) {
            self.run.budget.release_node();
            // If a subgoal needs no more clauses, it is finished. If an answer is outdated, the table may
            // still have other answers.
            if matches!(child, Child::Answer(_)) {
                self.find_sibling();
            }
            return;
        }
        self.find_sibling();
        let &mut Point { ref parent, subgoal, .. } = top(&mut self.stack);
        let (edge, key) = child.identity();
        match (&child, subgoal) {
            (&Child::Pruned(clause), _) => {
                branch::prune(self.run, parent.link(edge), key, clause);
                return;
            }
            // A fact has no literals, so its subgoal is the ancestor of nothing.
            (&Child::Clause(clause), Some(subgoal))
                if !self.run.task.program.clause(clause).body.is_empty() =>
            {
                self.subgoals.enter(subgoal, clause)
            }
            _ => {}
        }
        let node = self.run.record.add_node(Some(parent.link(edge)), key);
        let owner = subgoal.filter(|&id| self.subgoals[id].atom.is_some());
        let (under, before, mut goal) = (subgoal.or(parent.goal.body.ancestor), parent.saved.0, parent.goal);
        let stepped = self.resolver.step(self.run, parent, &mut goal, (node, child), [owner, subgoal]);
        // The last child takes the place of its parent, so a branch without choices needs no points.
        self.pop_if_finished();
        match stepped {
            Ok(()) => self.visit(node, &mut goal, before),
            Err(fault) => self.fault(node, &goal, fault),
        }
        // After a halt, the later children are never built, so the subgoal may have answers that were not
        // found.
        if let Some(under) = under.filter(|_| self.run.budget.is_halted()) {
            self.strategy.note_stuck(under, node);
        }
    }

    /// Whether a child must be dropped, because the live tables have changed since it was found.
    #[inline]
    fn is_outdated(&mut self, child: &Child) -> bool {
        let point = top(&mut self.stack);
        match (child, point.consumer(), point.subgoal) {
            (Child::Answer(answer), Some(atom), _) => {
                self.strategy.watcher().is_some_and(|watcher| !watcher.still_holds(atom, answer))
            }
            (Child::Clause(_), _, Some(subgoal)) => {
                self.strategy.watcher().is_some_and(|watcher| !watcher.wants_clauses(subgoal))
            }
            _ => false,
        }
    }

    /// Finds the child that the top point gets after the one that is being built.
    #[inline]
    fn find_sibling(&mut self) {
        let point = top(&mut self.stack);
        if self.run.budget.is_halted() || point.is_exhausted() {
            return;
        }
        match point.find_child(self.run, self.strategy, &self.subgoals) {
            Ok(Some(next)) if self.run.budget.reserve_node() => point.next = Next::Child(next),
            Ok(None) if point.consumer().is_some() && self.strategy.watcher().is_some() => {
                point.next = Next::LateAnswers
            }
            Ok(_) => {}
            Err(Fault::Limit(limit)) => self.run.budget.stop_at(limit),
            Err(_) => {
                debug_assert!(false, "only a built-in's first solution can flounder or raise an error");
                self.run.budget.stop_at(Limit::Nodes);
            }
        }
    }

    /// Tells the watcher that the top point takes no more answers, if it is resolved only with tabled ones.
    fn exhaust(&mut self) {
        let point = top(&mut self.stack);
        let (node, ancestor) = (point.parent.node, point.parent.goal.body.ancestor);
        if let (Some(call), Some(ancestor)) = (point.consumer(), ancestor) {
            self.watch(|watcher| watcher.exhaust(ancestor, node, call));
        }
    }

    fn take_late_answers(&mut self) {
        let point = top(&mut self.stack);
        let Some(cursor) = &mut point.answers else { return };
        match self.strategy.answer(point.parent.atom.term, cursor) {
            None => self.exhaust(),
            Some(answer) if !self.run.budget.is_halted() && self.run.budget.reserve_node() => {
                point.next = Next::Child(Child::Answer(answer))
            }
            Some(_) => {}
        }
    }

    /// Finishes a node whose goal is known: makes it a leaf, or a point with its first child. `before` is the state
    /// of the branch before the step to the node.
    fn visit(&mut self, node: u32, goal: &mut Goal<'a>, before: Checkpoint) {
        if let Err(fault) = self.expand(node, goal, before) {
            self.fault(node, goal, fault);
        }
        self.run.charge_node(node);
    }

    #[inline]
    fn expand(&mut self, node: u32, goal: &mut Goal<'a>, before: Checkpoint) -> Result<(), Fault> {
        if let Some(repeated) = self.close_bodies(node, goal)? {
            self.repeat_leaf(node, goal, &repeated);
            return Ok(());
        }
        self.resolver.trim(before, goal);
        let has_literal = self.resolver.select(self.run, node, goal)?;
        if self.run.task.keeps_trees {
            self.record_goal(node, goal, has_literal)?;
        }
        if self.run.budget.is_halted() || !has_literal && goal.is_doubtful {
            self.leaf(node, goal, Leaf::Cutoff);
            return Ok(());
        }
        self.check()?;
        if has_literal {
            let saved = (self.resolver.checkpoint(self.run), self.subgoals.mark());
            self.stack.put(Point::new(Parent::new(self.run, node, *goal, saved), self.subgoals.count()));
            self.expand_literal(node, goal)?;
        } else {
            self.final_leaf(node, goal, if goal.is_undefined() { Leaf::Undefined } else { Leaf::Success });
        }
        Ok(())
    }

    /// Closes the finished bodies. Each of them ends a sub-derivation at this node. If the method says that
    /// an answer is a repeat, this stops and returns the repeated answer.
    #[inline]
    fn close_bodies(&mut self, node: u32, goal: &mut Goal<'a>) -> Result<Option<TabledAnswer>, Limit> {
        if self.run.budget.is_halted() {
            // The node will be cut off and gives no answer, so only its text is needed.
            self.resolver.skip_finished_bodies(goal);
            return Ok(None);
        }
        // Each round goes one body outwards.
        while goal.body.is_done() {
            if let Some(subgoal) = goal.body.owner {
                if let Some(atom) = self.subgoals[subgoal].atom
                    && !goal.is_doubtful
                    && self.strategy.wants_exits(subgoal)
                {
                    let (answer, is_undefined) = (self.run.heap.variant(atom)?, goal.body.is_undefined);
                    let exit = Exit { subgoal, call: atom.term, answer, is_undefined, node };
                    let repeated = self.strategy.exit(self.run, exit);
                    self.run.heap.steps += EXIT_STEPS;
                    self.check()?;
                    if repeated.is_some() {
                        return Ok(repeated);
                    }
                }
                if !goal.body.literals.is_empty() {
                    self.subgoals.leave(subgoal);
                }
            }
            if !self.resolver.close_body(goal) {
                break;
            }
        }
        Ok(None)
    }

    /// Writes a node's goal to the record, after its literal has been selected.
    #[inline(never)]
    fn record_goal(&mut self, node: u32, goal: &Goal<'a>, has_literal: bool) -> Result<(), Limit> {
        // The search treats a conjunction at a root as a subgoal, but the record does not list it as an
        // ancestor.
        let ancestor = goal.body.ancestor.map(|id| self.subgoals[id]);
        let atom = ancestor.filter(|ancestor| has_literal && !ancestor.is_conjunction);
        self.run.record.edit(node, |node| node.ancestor = atom.map(|ancestor| ancestor.node));
        let written =
            self.resolver.write_goal(self.run, |writer| writer.goal(goal, has_literal))?.unwrap_or_default();
        self.run.record.edit(node, |node| {
            (node.goal, node.selected, node.skipped) = (written.text, written.selected, written.skipped);
            (node.literals, node.selectable) = (written.literals, written.selectable);
            (node.selected_kind, node.starred) = (written.selected_kind, goal.is_starred);
            node.words = written.words;
        });
        Ok(())
    }
}
