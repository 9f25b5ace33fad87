//! The depth-first search that builds one generalized tree.
//!
//! It knows resolution, built-ins and limits, and no method: at each atom and each negation it asks
//! a [`Strategy`] what follows. This file has the order in which things happen; `resolver` makes
//! the steps.

mod children;
mod goal;
mod names;
mod resolver;
mod strategy;
mod subgoals;
mod text;
mod trees;

pub use strategy::{Exit, Expansion, Extent, Passage, Ruling, Selected, Situation, Strategy, TabledAnswer};
pub use subgoals::{Subgoal, SubgoalId};
pub use trees::{Loop, Tree};

use self::children::{Child, Children};
use self::goal::Goal;
use self::resolver::{Parent, Resolver};
use self::trees::{TreeId, Trees};
use super::run::Run;
use crate::builtin::{self, Fault};
use crate::document::{Diagnostic, Edge, Leaf, Stopped};
use crate::limit::Limit;
use crate::program::{Call, Candidates, Literal, LiteralKind};
use crate::term::Value;

/// What a node and each of its bindings take in the record, besides their text.
const NODE_BYTES: usize = 512;
const BINDING_BYTES: usize = 64;

/// What a method may need to know of a finished tree, besides what it was told on the way.
pub struct Explored {
    /// By their ids.
    pub subgoals: Vec<Subgoal>,
    /// The top tree, then the subsidiary ones.
    pub trees: Vec<Tree>,
}

impl Explored {
    pub fn top(&self) -> &Tree {
        &self.trees[0]
    }
}

/// Builds and records the generalized tree of the query. It leaves the heap as it was.
pub fn explore(run: &mut Run, strategy: &mut dyn Strategy) -> Explored {
    let (program, query) = (run.task.program, run.task.query);
    let mut resolver = Resolver::new(run);
    let start = resolver.checkpoint(run);
    let frame = resolver.new_frame(run, &query.locals);
    // Even with no budget at all there is a root, which is then cut off.
    run.budget.reserve_node();
    let root = run.record.add_node(None, 0);
    let mut search = Search { run, strategy, resolver, trees: Trees::default(), stack: Vec::new() };
    let selected = Selected { node: root, predicate: query.call.predicate, call: query.call.goal };
    let atom = Value::new(query.call.goal, frame);
    let goal = search.start_tree(selected, atom, program.literals(&query.body), 0, Extent::Whole);
    search.stack.push(Work::Root(root, goal));
    // Each entry is pushed for a node that is taken from the budget, so the stack runs out.
    while let Some(work) = search.stack.pop() {
        match work {
            Work::Root(node, goal) => search.visit_root(node, goal),
            Work::Child(parent, child, rest) => search.build_child(parent, child, rest),
            Work::Negation(parent, selected, tree) => search.decide_negation(parent, selected, tree),
        }
    }
    search.resolver.restore(search.run, start);
    Explored { subgoals: search.resolver.subgoals.into_vec(), trees: search.trees.into_vec() }
}

/// What is left to do. It is kept on the heap, since trees are deeper than wasm's stack.
enum Work<'a> {
    /// A root that has yet to be visited.
    Root(u32, Goal<'a>),
    /// A node's next child, for which the budget has room, and where to find those after it.
    Child(Parent<'a>, Child<'a>, Children<'a>),
    /// A negation that waits for its subsidiary tree, whose work lies above it on the stack.
    Negation(Parent<'a>, Selected, TreeId),
}

struct Search<'s, 'a> {
    run: &'s mut Run<'a>,
    strategy: &'s mut dyn Strategy,
    resolver: Resolver<'a>,
    trees: Trees,
    stack: Vec<Work<'a>>,
}

impl<'a> Search<'_, 'a> {
    /// Starts a tree for `atom`, and gives the goal of its root, which shows as `literals`.
    fn start_tree(
        &mut self,
        root: Selected,
        atom: Value,
        literals: &'a [Literal],
        depth: u32,
        extent: Extent,
    ) -> Goal<'a> {
        let tree = self.trees.start(root.call, root.node, extent);
        // An atom becomes a subgoal when it is selected. A conjunction is one from the start.
        let is_conjunction = !self.run.task.program.predicate(root.predicate).is_user();
        let owner = is_conjunction.then(|| self.resolver.subgoals.add(root, atom, tree, None));
        Goal::root(literals, atom.frame, owner, tree, depth)
    }

    fn visit_root(&mut self, node: u32, goal: Goal<'a>) {
        self.resolver.start_root();
        self.visit(node, goal);
    }

    fn build_child(&mut self, parent: Parent<'a>, child: Child<'a>, rest: Children<'a>) {
        self.resolver.restore(self.run, parent.checkpoint);
        let subgoal = rest.subgoal().or(parent.goal.body.ancestor);
        self.queue_sibling(&parent, rest);
        let (edge, key) = child.identity();
        let node = self.run.record.add_node(Some((parent.node, edge)), key);
        if let Child::Loop(ancestor) = child {
            self.loop_leaf(node, &parent, ancestor);
        } else {
            match self.resolver.step(self.run, &parent, node, child) {
                Ok(goal) => self.visit(node, goal),
                Err(fault) => self.fault(node, &parent.goal, fault),
            }
        }
        // After a halt this child stands for all that are left, so its subgoal may have more answers.
        if self.run.budget.is_halted() {
            self.resolver.subgoals.mark_stuck(subgoal, node);
        }
    }

    fn queue_sibling(&mut self, parent: &Parent<'a>, mut rest: Children<'a>) {
        if self.run.budget.is_halted() {
            return;
        }
        match rest.next(self.run, self.strategy, &parent.goal.body) {
            Ok(Some(next)) if self.run.budget.reserve_node() => {
                self.stack.push(Work::Child(parent.clone(), next, rest))
            }
            Ok(_) => {}
            Err(Fault::Limit(limit)) => self.run.budget.stop_at(limit),
            Err(_) => {
                debug_assert!(false, "only a built-in's first solution can flounder or raise an error");
                self.run.budget.stop_at(Limit::Nodes);
            }
        }
    }

    /// Finishes a node whose goal is known: makes it a leaf, or queues its first child.
    fn visit(&mut self, node: u32, mut goal: Goal<'a>) {
        if let Err(fault) = self.expand(node, &mut goal) {
            self.fault(node, &goal, fault);
        }
        let recorded = &self.run.record[node];
        let bindings = recorded.bindings.0.iter().chain(&recorded.clause_bindings.0);
        let binding_bytes: usize = bindings.map(|(_, value)| BINDING_BYTES + value.len()).sum();
        self.run.budget.charge(NODE_BYTES + recorded.goal.len() + binding_bytes);
    }

    fn expand(&mut self, node: u32, goal: &mut Goal<'a>) -> Result<(), Fault> {
        self.resolver.close_bodies(self.run, self.strategy, node, goal)?;
        match self.resolver.select(self.run, node, goal)? {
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

    fn expand_literal(&mut self, parent: Parent<'a>) -> Result<(), Fault> {
        let (program, body) = (self.run.task.program, parent.goal.body);
        match &body.literal().kind {
            LiteralKind::Call(call) if program.predicate(call.predicate).is_user() => {
                let selected = self.selected(&parent, *call)?;
                let variant_ancestor =
                    self.resolver.subgoals.variant_ancestor(selected.call, parent.goal.tree);
                let ruling = self.strategy.rule(self.run, &selected, Situation::Atom { variant_ancestor });
                self.follow(parent, selected, ruling)?;
            }
            LiteralKind::Call(helper) => {
                self.queue_first(
                    parent,
                    Children::Disjuncts(&program.predicate(helper.predicate).clauses, 0),
                )?;
            }
            LiteralKind::Not(call, _) => {
                let selected = self.selected(&parent, *call)?;
                let repeats_root = self.trees.open_root(selected.call);
                let ruling = self.strategy.rule(self.run, &selected, Situation::Negation { repeats_root });
                if ruling.expansion == Expansion::Leaf(Leaf::Flounder) {
                    self.note_flounder(parent.node, &parent.goal);
                }
                self.follow(parent, selected, ruling)?;
            }
            LiteralKind::Builtin(builtin) => {
                self.queue_first(parent, Children::Solutions(*builtin, None, 0))?
            }
            LiteralKind::If(choice) => {
                // Tried now, so that a fault in the condition is this node's and not its child's.
                builtin::holds(&mut self.run.heap, &choice.condition, body.frame)?;
                self.resolver.restore(self.run, parent.checkpoint);
                self.queue(parent, Child::If(choice), Children::None);
            }
            LiteralKind::Undefined => {
                self.queue(
                    parent,
                    Child::Pass(Edge::Builtin, self.strategy.past_undefined()),
                    Children::None,
                );
            }
            LiteralKind::Unsupported(unsupported) => return Err(unsupported.fault()),
        }
        Ok(())
    }

    fn selected(&mut self, parent: &Parent, call: Call) -> Result<Selected, Limit> {
        let frozen = self.run.heap.variant(Value::new(call.goal, parent.goal.body.frame))?;
        Ok(Selected { node: parent.node, predicate: call.predicate, call: frozen })
    }

    fn decide_negation(&mut self, parent: Parent<'a>, selected: Selected, tree: TreeId) {
        self.resolver.restore(self.run, parent.checkpoint);
        self.trees.finish(selected.call);
        self.run.record.decide(parent.node);
        let ruling = self.strategy.rule(self.run, &selected, Situation::Decided(&self.trees[tree]));
        if ruling.expansion == Expansion::Leaf(Leaf::Flounder)
            && self.trees[parent.goal.tree].flounder.is_none()
        {
            self.trees[parent.goal.tree].flounder = self.trees[tree].flounder.clone();
        }
        let goal = parent.goal;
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
                let clauses = if clauses { Some(self.add_subgoal(selected, &goal)?) } else { None };
                let resolvents = Children::Resolvents { call: selected.call, answers: 0..answers, clauses };
                match loops_to {
                    Some(ancestor) => self.queue(parent, Child::Loop(ancestor), resolvents),
                    None => self.queue_first(parent, resolvents)?,
                }
            }
            Expansion::Pass(passage) => {
                self.queue(parent, Child::Pass(Edge::Negation, passage), Children::None)
            }
            Expansion::NegativeLoop(root, passage) => {
                self.run.record[node].loops_to = Some(root);
                self.queue(parent, Child::Pass(Edge::Negation, passage), Children::None);
            }
            Expansion::Subsidiary(extent) => self.start_subsidiary(parent, selected, extent),
        }
        Ok(())
    }

    /// Makes a selected atom a subgoal, and finds the clauses that may resolve it.
    fn add_subgoal(&mut self, selected: Selected, goal: &Goal) -> Result<(Candidates, SubgoalId), Limit> {
        let (run, atom) = (&mut *self.run, goal.body.shown());
        let candidates = run.index.candidates(run.task.program, &mut run.heap, selected.predicate, atom)?;
        Ok((candidates, self.resolver.subgoals.add(selected, atom, goal.tree, goal.body.ancestor)))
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
            let root = self.start_tree(Selected { node, ..selected }, atom, literals, goal.depth + 1, extent);
            self.stack.extend([Work::Negation(parent, selected, root.tree), Work::Root(node, root)]);
        }
    }

    /// Queues a node's first child, or makes it a failure leaf if it has none.
    fn queue_first(&mut self, parent: Parent<'a>, mut children: Children<'a>) -> Result<(), Fault> {
        match children.next(self.run, self.strategy, &parent.goal.body)? {
            Some(first) => self.queue(parent, first, children),
            None => self.leaf(parent.node, &parent.goal, Leaf::Failure),
        }
        Ok(())
    }

    fn queue(&mut self, parent: Parent<'a>, first: Child<'a>, rest: Children<'a>) {
        if self.may_grow(&parent) {
            self.stack.push(Work::Child(parent, first, rest));
        }
    }

    /// Takes a node's first child from the budget, or else cuts the node off.
    fn may_grow(&mut self, parent: &Parent) -> bool {
        let too_deep =
            self.strategy.is_depth_bounded() && parent.goal.depth >= self.run.task.options.limits.max_depth;
        let may_grow = !too_deep && !self.run.budget.is_halted() && self.run.budget.reserve_node();
        if !may_grow {
            self.leaf(parent.node, &parent.goal, Leaf::Cutoff);
        }
        may_grow
    }

    fn loop_leaf(&mut self, node: u32, parent: &Parent, ancestor: SubgoalId) {
        let under = parent.goal.body.ancestor.unwrap_or(ancestor);
        self.trees[parent.goal.tree].loops.push(Loop { under, ancestor });
        let target = Some(self.resolver.subgoals[ancestor].selected.node);
        self.run.record[parent.node].loops_to = target;
        self.run.record[node].loops_to = target;
        self.run.record[node].goal = "LOOP".into();
        if self.run.budget.is_halted() {
            self.leaf(node, &parent.goal, Leaf::Cutoff);
        } else {
            self.final_leaf(node, &parent.goal, Leaf::Loop);
        }
    }

    /// A leaf with nothing left to select.
    fn final_leaf(&mut self, node: u32, goal: &Goal, leaf: Leaf) {
        self.run.record[node].case = self.strategy.case_of_leaf(leaf).map(String::from);
        self.leaf(node, goal, leaf);
    }

    fn leaf(&mut self, node: u32, goal: &Goal, leaf: Leaf) {
        self.run.record[node].leaf = Some(leaf);
        self.trees[goal.tree].add_leaf(leaf);
        if matches!(leaf, Leaf::Cutoff | Leaf::Flounder) {
            let subgoals = &mut self.resolver.subgoals;
            subgoals.mark_stuck(subgoals.just_added_at(node).or(goal.body.ancestor), node);
        }
        if leaf == Leaf::Cutoff {
            self.run.record[node].case = None;
        }
        if leaf == Leaf::Success && self.trees[goal.tree].extent == Extent::FirstProof {
            // The rest of this tree is the children on the stack above its negation.
            while self.stack.pop_if(|work| matches!(work, Work::Child(..))).is_some() {
                self.run.budget.release_node();
            }
        }
    }

    /// Makes a node a flounder leaf, or cuts it off and halts the run.
    fn fault(&mut self, node: u32, goal: &Goal, fault: Fault) {
        match fault {
            Fault::Flounder => {
                self.note_flounder(node, goal);
                return self.leaf(node, goal, Leaf::Flounder);
            }
            Fault::Limit(limit) => {
                self.run.budget.stop_at(limit);
                if self.run.record[node].goal.is_empty() {
                    self.run.record[node].goal.push('…');
                }
            }
            error => {
                let diagnostic = self.diagnostic(node, goal, &error);
                self.run.budget.stop(Stopped::Error, diagnostic);
            }
        }
        self.leaf(node, goal, Leaf::Cutoff);
    }

    fn note_flounder(&mut self, node: u32, goal: &Goal) {
        if self.trees[goal.tree].flounder.is_none() {
            self.trees[goal.tree].flounder = Some(Box::new(self.diagnostic(node, goal, &Fault::Flounder)));
        }
    }

    fn diagnostic(&self, node: u32, goal: &Goal, fault: &Fault) -> Diagnostic {
        let (task, literal) = (self.run.task, self.run.record[node].selected_text());
        task.program.fault_diagnostic(fault, goal.body.literal().span, &literal, &task.options.limits)
    }
}
