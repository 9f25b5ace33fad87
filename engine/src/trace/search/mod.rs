//! The depth-first search that builds one generalized tree.
//!
//! The search knows resolution, built-ins and limits, but no particular method. At each atom and each
//! negation it asks a [`Strategy`] what follows. This file decides the order of the work, `leaves` ends the
//! branches, and a [`Resolver`] makes the steps.

mod leaves;
mod siblings;
mod strategy;
mod subgoals;
mod trees;

pub use strategy::{Clauses, Exit, Expansion, Extent, Ruling, Selected, Situation, Strategy, Watcher};
pub use subgoals::Subgoal;
pub use trees::{Loop, Tree};

use self::siblings::Siblings;
use self::subgoals::Subgoals;
use self::trees::Trees;
use super::branch::{self, Checkpoint, Child, Children, Goal, Resolver, SubgoalId, TabledAnswer};
use super::run::{Outcome, Run};
use crate::builtin::Fault;
use crate::document::{Edge, Leaf};
use crate::limit::Limit;
use crate::program::{Call, Literal, LiteralKind};
use crate::term::Value;

/// The memory and the steps that are charged for recording an exit.
const EXIT_BYTES: usize = 64;
const EXIT_STEPS: u64 = 8;

/// A node with a selected literal. It saves a checkpoint of the branch, and a mark of the open subgoals.
type Parent<'a> = branch::Parent<'a, (Checkpoint, usize)>;

/// What a method can learn about a finished tree, in addition to what the search told it while building the
/// tree.
pub struct Explored {
    /// The subgoals, indexed by their ids.
    pub subgoals: Vec<Subgoal>,
    /// The top tree, then the subsidiary ones.
    pub trees: Vec<Tree>,
}

impl Explored {
    pub fn top(&self) -> &Tree {
        &self.trees[0]
    }

    /// What the leaves of the top tree say about the query. The caller fills in the answers.
    pub fn outcome(&self) -> Outcome<'_> {
        Outcome { is_cut: self.top().is_cut, flounder: self.top().flounder.as_deref(), ..Outcome::default() }
    }
}

/// Builds and records the generalized tree of the query. It leaves the heap as it was.
pub fn explore(run: &mut Run, strategy: &mut dyn Strategy) -> Explored {
    let (program, query) = (run.task.program, run.task.query);
    let mut resolver = Resolver::new(run);
    let start = resolver.checkpoint(run);
    let frame = resolver.query_frame(run);
    // A tree has a root even if the node limit is 0. That root is then cut off.
    run.budget.reserve_node();
    let root = run.record.add_node(None, 0);
    let (subgoals, trees, stack) = Default::default();
    let mut search = Search { run, strategy, resolver, subgoals, trees, stack };
    let selected =
        Selected { node: root, predicate: query.call.predicate, call: query.call.goal, ancestor: None };
    search.start_tree(
        selected,
        Value::new(query.call.goal, frame),
        program.literals(&query.body),
        0,
        Extent::Whole,
    );
    // Each entry belongs to a node that was taken from the budget, so this loop ends.
    while let Some(work) = search.stack.pop() {
        match work {
            Work::Root(node, goal) => search.visit_root(node, goal),
            Work::Loop(parent, ancestor, rest) => search.build_loop(parent, ancestor, rest),
            Work::Child(parent, child, rest) => search.build_child(parent, child, rest),
            Work::LateAnswers(parent, rest) => search.take_late_answers(parent, rest),
            Work::Negation(parent, selected, tree) => search.decide_negation(parent, selected, tree),
            Work::End(subgoal) => search.watch(|watcher, run| watcher.end(run, subgoal)),
        }
    }
    search.resolver.restore(search.run, start);
    Explored { subgoals: search.subgoals.into_vec(), trees: search.trees.into_vec() }
}

/// An item of work that is left to do. The items are kept in a vector, because recursion would overflow
/// wasm's stack on a deep tree.
enum Work<'a> {
    /// A root that has yet to be visited.
    Root(u32, Goal<'a>),
    /// A `LOOP` leaf that leads back to this ancestor, and the siblings that follow it. The leaf has been
    /// taken from the budget.
    Loop(Parent<'a>, SubgoalId, Siblings<'a>),
    /// A node's next child, and the siblings that follow it. The child has been taken from the budget.
    Child(Parent<'a>, Child<'a>, Siblings<'a>),
    /// An atom that has taken all answers so far. Its table may get more while the work above it on the
    /// stack is done.
    LateAnswers(Parent<'a>, Siblings<'a>),
    /// A negation that waits for its subsidiary tree, whose work lies above it on the stack.
    Negation(Parent<'a>, Selected, usize),
    /// A subgoal whose end the watcher must be told of. Its children lie above it on the stack.
    End(SubgoalId),
}

struct Search<'s, 'a> {
    run: &'s mut Run<'a>,
    strategy: &'s mut dyn Strategy,
    resolver: Resolver<'a>,
    subgoals: Subgoals,
    trees: Trees,
    stack: Vec<Work<'a>>,
}

impl<'a> Search<'_, 'a> {
    fn restore(&mut self, parent: &Parent) {
        self.resolver.restore(self.run, parent.saved.0);
        self.subgoals.undo(parent.saved.1);
    }

    /// Calls the watcher, if the method has one. After the run has halted, the watcher is not called, so the
    /// tables stay as they are.
    fn watch(&mut self, tell: impl FnOnce(&mut dyn Watcher, &mut Run)) {
        if let Some(watcher) = self.strategy.watcher().filter(|_| !self.run.budget.is_halted()) {
            tell(watcher, self.run);
        }
    }

    /// Starts a tree for `atom`. Its root shows `literals`.
    fn start_tree(
        &mut self,
        root: Selected,
        atom: Value,
        literals: &'a [Literal],
        depth: u32,
        extent: Extent,
    ) {
        let tree = self.trees.start(root.call, root.node, extent);
        // An atom becomes a subgoal when it is selected. A conjunction is one from the start.
        let is_conjunction = !self.run.task.program.predicate(root.predicate).is_user();
        let owner = is_conjunction.then(|| self.add_subgoal(root, atom, tree));
        self.stack.push(Work::Root(root.node, Goal::root(literals, atom.frame, owner, tree, depth)));
    }

    fn add_subgoal(&mut self, selected: Selected, atom: Value, tree: usize) -> SubgoalId {
        let subgoal = self.subgoals.add(selected, atom, tree);
        if let Some(watcher) = self.strategy.watcher() {
            watcher.begin(self.run, subgoal, &selected);
            self.stack.push(Work::End(subgoal));
        }
        subgoal
    }

    fn visit_root(&mut self, node: u32, goal: Goal<'a>) {
        self.resolver.start_root();
        self.visit(node, goal);
    }

    fn build_loop(&mut self, parent: Parent<'a>, ancestor: SubgoalId, rest: Siblings<'a>) {
        self.queue_sibling(&parent, rest);
        let node = self.run.record.add_node(Some((parent.node, Edge::Loop)), 0);
        self.loop_leaf(node, &parent, ancestor);
    }

    fn build_child(&mut self, parent: Parent<'a>, child: Child<'a>, rest: Siblings<'a>) {
        self.restore(&parent);
        if self.is_outdated(&child, &rest) {
            self.run.budget.release_node();
            // If a subgoal needs no more clauses, it is finished. If an answer is outdated, the table may
            // still have other answers.
            if matches!(child, Child::Answer(_)) {
                self.queue_sibling(&parent, rest);
            }
            return;
        }
        let subgoal = rest.subgoal().or(parent.goal.body.ancestor);
        self.queue_sibling(&parent, rest);
        let (edge, key) = child.identity();
        let node = self.run.record.add_node(Some((parent.node, edge)), key);
        match child {
            Child::Pruned(clause) => return branch::prune(self.run, node, clause),
            Child::Clause(clause, Some(subgoal)) => self.subgoals.enter(subgoal, clause),
            _ => {}
        }
        match self.resolver.step(self.run, &parent, node, child) {
            Ok(goal) => self.visit(node, goal),
            Err(fault) => self.fault(node, &parent.goal, fault),
        }
        // After a halt, the later children are never built, so the subgoal may have answers that were not
        // found.
        if self.run.budget.is_halted() {
            self.subgoals.mark_stuck(subgoal, node);
        }
    }

    /// Whether a child must be dropped, because the live tables have changed since it was found.
    fn is_outdated(&mut self, child: &Child, rest: &Siblings) -> bool {
        match (self.strategy.watcher(), child, rest.consumer()) {
            (Some(watcher), Child::Answer(answer), Some(atom)) => !watcher.still_holds(atom.call, answer),
            (Some(watcher), &Child::Clause(_, Some(subgoal)), _) => !watcher.wants_clauses(subgoal),
            _ => false,
        }
    }

    fn queue_sibling(&mut self, parent: &Parent<'a>, mut rest: Siblings<'a>) {
        if self.run.budget.is_halted() {
            return;
        }
        match rest.next(self.run, self.strategy, &parent.goal) {
            Ok(Some(next)) if self.run.budget.reserve_node() => {
                self.stack.push(Work::Child(parent.clone(), next, rest))
            }
            Ok(None) if rest.consumer().is_some() && self.strategy.watcher().is_some() => {
                self.stack.push(Work::LateAnswers(parent.clone(), rest))
            }
            Ok(_) => {}
            Err(Fault::Limit(limit)) => self.run.budget.stop_at(limit),
            Err(_) => {
                debug_assert!(false, "only a built-in's first solution can flounder or raise an error");
                self.run.budget.stop_at(Limit::Nodes);
            }
        }
    }

    fn take_late_answers(&mut self, parent: Parent<'a>, mut rest: Siblings<'a>) {
        let Some((selected, cursor)) = &mut rest.answers else { return };
        match self.strategy.answer(selected.call, cursor) {
            None => self.watch(|watcher, _| watcher.exhaust(selected)),
            Some(answer) if !self.run.budget.is_halted() && self.run.budget.reserve_node() => {
                self.stack.push(Work::Child(parent, Child::Answer(answer), rest))
            }
            Some(_) => {}
        }
    }

    /// Finishes a node whose goal is known: makes it a leaf, or queues its first child.
    fn visit(&mut self, node: u32, mut goal: Goal<'a>) {
        if let Err(fault) = self.expand(node, &mut goal) {
            self.fault(node, &goal, fault);
        }
        self.run.charge_node(node);
    }

    fn expand(&mut self, node: u32, goal: &mut Goal<'a>) -> Result<(), Fault> {
        if let Some(repeated) = self.close_bodies(node, goal)? {
            self.repeat_leaf(node, goal, &repeated);
            return Ok(());
        }
        match self.select(node, goal)? {
            _ if self.run.budget.is_halted() => self.leaf(node, goal, Leaf::Cutoff),
            Some(parent) => {
                self.run.check()?;
                self.expand_literal(parent)?;
            }
            None if goal.is_doubtful => self.leaf(node, goal, Leaf::Cutoff),
            None => {
                self.final_leaf(node, goal, if goal.is_undefined() { Leaf::Undefined } else { Leaf::Success })
            }
        }
        Ok(())
    }

    /// Closes the finished bodies. Each of them ends a sub-derivation at this node. If the method says that
    /// an answer is a repeat, this stops and returns the repeated answer.
    fn close_bodies(&mut self, node: u32, goal: &mut Goal<'a>) -> Result<Option<TabledAnswer>, Limit> {
        if self.run.budget.is_halted() {
            // The node will be cut off and gives no answer, so only its text is needed.
            self.resolver.skip_finished_bodies(goal);
            return Ok(None);
        }
        // Each round goes one body outwards.
        while goal.body.is_done() {
            if let Some(subgoal) = goal.body.owner {
                if !goal.is_doubtful && self.strategy.wants_exits(subgoal) {
                    let Subgoal { selected, atom, .. } = self.subgoals[subgoal];
                    let (answer, is_undefined) = (self.run.heap.variant(atom)?, goal.body.is_undefined);
                    let exit = Exit { subgoal, call: selected.call, answer, is_undefined, node };
                    let repeated = self.strategy.exit(self.run, exit);
                    self.run.budget.charge(EXIT_BYTES);
                    self.run.heap.steps += EXIT_STEPS;
                    self.run.check()?;
                    if repeated.is_some() {
                        return Ok(repeated);
                    }
                }
                self.subgoals.leave(subgoal);
            }
            if !self.resolver.close_body(goal) {
                break;
            }
        }
        Ok(None)
    }

    /// Selects a literal and records the goal. Returns the node as a parent, or `None` if no literal is
    /// left.
    fn select(&mut self, node: u32, goal: &mut Goal<'a>) -> Result<Option<Parent<'a>>, Limit> {
        let has_literal = self.resolver.select(self.run, node, goal)?;
        let ancestor = goal.body.ancestor.filter(|_| has_literal).map(|id| self.subgoals[id].selected);
        // The search treats a conjunction at a root as a subgoal, but the record does not list it as an
        // ancestor.
        let atom = ancestor.filter(|ancestor| self.run.task.program.predicate(ancestor.predicate).is_user());
        self.run.record[node].ancestor = atom.map(|ancestor| ancestor.node);
        let written = self.resolver.write_goal(self.run, |writer| writer.goal(goal, has_literal))?;
        let recorded = &mut self.run.record[node];
        (recorded.goal, recorded.selected, recorded.skipped) =
            (written.text, written.selected, written.skipped);
        (recorded.literals, recorded.selectable) = (written.literals, written.selectable);
        (recorded.selected_kind, recorded.starred) = (written.selected_kind, goal.is_starred);
        let saved = (self.resolver.checkpoint(self.run), self.subgoals.mark());
        Ok(has_literal.then(|| Parent::new(self.run, node, *goal, saved)))
    }

    fn expand_literal(&mut self, parent: Parent<'a>) -> Result<(), Fault> {
        let (program, literal) = (self.run.task.program, parent.goal.body.literal());
        match &literal.kind {
            LiteralKind::Call(call) if program.predicate(call.predicate).is_user() => {
                let selected = self.selected(&parent, *call)?;
                let variant_ancestor = self.subgoals.variant_ancestor(selected.call, parent.goal.tree);
                let ruling = self.strategy.rule(self.run, &selected, Situation::Atom { variant_ancestor });
                self.follow(parent, selected, ruling)?;
            }
            LiteralKind::Not(call, _) => {
                let selected = self.selected(&parent, *call)?;
                let repeats_root = self.trees.open_root(selected.call);
                let ruling = self.strategy.rule(self.run, &selected, Situation::Negation { repeats_root });
                match ruling.expansion {
                    Expansion::Leaf(Leaf::Flounder) => {
                        self.run.record[parent.node].case = ruling.case.map(String::from);
                        return Err(Fault::Flounder);
                    }
                    _ => self.follow(parent, selected, ruling)?,
                }
            }
            LiteralKind::Undefined => {
                self.pass(parent, Child::Pass(Edge::Builtin, self.strategy.past_undefined()))
            }
            _ => {
                let children = Children::of_builtin(self.run, literal)?;
                self.queue_first(parent, children.into())?
            }
        }
        Ok(())
    }

    fn selected(&mut self, parent: &Parent, call: Call) -> Result<Selected, Limit> {
        let body = &parent.goal.body;
        let frozen = self.run.heap.variant(Value::new(call.goal, body.frame))?;
        Ok(Selected { node: parent.node, predicate: call.predicate, call: frozen, ancestor: body.ancestor })
    }

    fn decide_negation(&mut self, parent: Parent<'a>, selected: Selected, tree: usize) {
        self.restore(&parent);
        self.trees.finish(selected.call);
        self.run.record.decide(parent.node);
        let ruling = self.strategy.rule(self.run, &selected, Situation::Decided(&self.trees[tree]));
        let goal = parent.goal;
        if let (Expansion::Leaf(Leaf::Flounder), Some(cause)) = (ruling.expansion, &self.trees[tree].flounder)
        {
            self.note_flounder(selected.node, &goal, cause.clone());
        }
        if let Err(fault) = self.follow(parent, selected, ruling) {
            self.fault(selected.node, &goal, fault);
        }
    }

    /// Carries out a method's ruling.
    fn follow(&mut self, parent: Parent<'a>, selected: Selected, ruling: Ruling) -> Result<(), Fault> {
        let (node, goal) = (parent.node, parent.goal);
        self.run.record[node].case = ruling.case.map(String::from);
        match ruling.expansion {
            Expansion::Leaf(leaf) => self.leaf(node, &goal, leaf),
            Expansion::Resolve { loops_to, answers, clauses } => {
                let answers = answers.map(|cursor| (selected, cursor));
                let resolvents = Siblings { answers, ..self.clauses(selected, &goal, clauses)? };
                match loops_to {
                    Some(ancestor) if self.may_grow(&parent) => {
                        self.stack.push(Work::Loop(parent, ancestor, resolvents))
                    }
                    Some(_) => {}
                    None => self.queue_first(parent, resolvents)?,
                }
            }
            Expansion::Pass(passage) => self.pass(parent, Child::Pass(Edge::Negation, passage)),
            Expansion::NegativeLoop(root, passage) => {
                self.run.record[node].loops_to = Some(root);
                self.pass(parent, Child::Pass(Edge::Negation, passage));
            }
            Expansion::Subsidiary(extent) => self.start_subsidiary(parent, selected, extent),
        }
        Ok(())
    }

    /// The clauses that may resolve a selected atom. Unless `which` is `Clauses::None`, the atom becomes a
    /// subgoal.
    fn clauses(&mut self, selected: Selected, goal: &Goal, which: Clauses) -> Result<Siblings<'a>, Limit> {
        if which == Clauses::None {
            return Ok(Children::None.into());
        }
        let (run, atom) = (&mut *self.run, goal.body.shown());
        let candidates = run.index.candidates(run.task.program, &mut run.heap, selected.predicate, atom)?;
        let subgoal = self.add_subgoal(selected, atom, goal.tree);
        let mut siblings = Siblings::from(Children::Clauses(candidates, Some(subgoal)));
        if let (Clauses::Unused, Some(outer)) = (which, self.subgoals[subgoal].outer_variant) {
            self.run.record[selected.node].loops_to = Some(self.subgoals[outer].selected.node);
            siblings.barred = self.subgoals.clauses_in_use(subgoal);
            self.run.heap.steps += (siblings.barred.len() as u64).pow(2) / 8;
        }
        Ok(siblings)
    }

    fn start_subsidiary(&mut self, parent: Parent<'a>, selected: Selected, extent: Extent) {
        let goal = parent.goal;
        let LiteralKind::Not(call, literals) = &goal.body.literal().kind else {
            unreachable!("only a negation has a subsidiary tree");
        };
        if self.may_grow(&parent) {
            let node = self.run.record.add_node(Some((parent.node, Edge::Negative)), 0);
            let (atom, literals) =
                (Value::new(call.goal, goal.body.frame), self.run.task.program.literals(literals));
            self.stack.push(Work::Negation(parent, selected, self.trees.count()));
            self.start_tree(
                Selected { node, ancestor: None, ..selected },
                atom,
                literals,
                goal.depth + 1,
                extent,
            );
        }
    }

    /// Queues a node's first child, or makes it a failure leaf if it has none.
    fn queue_first(&mut self, parent: Parent<'a>, mut children: Siblings<'a>) -> Result<(), Fault> {
        match children.next(self.run, self.strategy, &parent.goal)? {
            Some(first) if self.may_grow(&parent) => self.stack.push(Work::Child(parent, first, children)),
            Some(_) => {}
            None => {
                self.leaf(parent.node, &parent.goal, Leaf::Failure);
                if let Some(selected) = children.consumer() {
                    self.watch(|watcher, _| watcher.exhaust(&selected));
                }
            }
        }
        Ok(())
    }

    /// Queues a node's only child, which continues past the selected literal.
    fn pass(&mut self, parent: Parent<'a>, child: Child<'a>) {
        if self.may_grow(&parent) {
            self.stack.push(Work::Child(parent, child, Children::None.into()));
        }
    }

    /// Takes a node's first child from the budget. If a limit forbids that, it cuts the node off and returns
    /// `false`.
    fn may_grow(&mut self, parent: &Parent) -> bool {
        let too_deep =
            self.strategy.is_depth_bounded() && parent.goal.depth >= self.run.task.options.limits.max_depth;
        let may_grow = !too_deep && !self.run.budget.is_halted() && self.run.budget.reserve_node();
        if !may_grow {
            self.leaf(parent.node, &parent.goal, Leaf::Cutoff);
        }
        may_grow
    }
}
