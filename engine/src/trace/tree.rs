//! Builds one generalized tree, depth first, on an explicit stack.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::Tracer;
use super::alternatives::{Alternative, Alternatives};
use super::goal::{Body, Goal};
use super::names::Names;
use super::tables::TableId;
use crate::builtin::Fault;
use crate::document::{Diagnostic, Leaf, Node, Stopped};
use crate::limit::Limit;
use crate::options::Method;
use crate::program::{Call, Literal};
use crate::term::{Mark, Term, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SubgoalId(pub usize);

/// A selected atom to which clauses are applied, or a conjunction at a root.
pub struct Subgoal {
    pub node: u32,
    pub tree: usize,
    pub table: TableId,
    /// Its nearest ancestor, which has a lower id.
    pub ancestor: Option<SubgoalId>,
    /// Good only while its body is open.
    pub atom: Value,
    pub is_loop_ancestor: bool,
    pub new_true: bool,
    pub new_undefined: bool,
    /// A flounder or cutoff leaf whose nearest ancestor it is.
    pub stuck: Option<u32>,
}

/// The end of a sub-derivation.
pub struct Exit {
    pub subgoal: SubgoalId,
    pub atom: Term,
    pub undefined: bool,
    pub node: u32,
}

/// The leaves of one tree, not counting those of its subsidiary trees.
#[derive(Default)]
pub struct Tree {
    pub root: u32,
    pub success: bool,
    pub undefined: bool,
    pub cut: bool,
    pub flounder: Option<Box<Diagnostic>>,
    /// For each loop leaf: the nearest ancestor of the looping atom, and its ancestor loop subgoal.
    pub loops: Vec<(SubgoalId, SubgoalId)>,
}

/// A generalized tree, and what completion needs to know of it.
#[derive(Default)]
pub struct Built {
    pub nodes: Vec<Node>,
    /// By node: a hash of the steps that lead to it, and the table of its selected atom.
    pub paths: Vec<u64>,
    pub tables: Vec<Option<TableId>>,
    pub trees: Vec<Tree>,
    pub subgoals: Vec<Subgoal>,
    pub exits: Vec<Exit>,
}

impl Built {
    pub fn undefined_at_top(&self) -> Vec<Term> {
        self.exits
            .iter()
            .filter(|exit| exit.undefined && exit.subgoal == SubgoalId(0))
            .map(|exit| exit.atom)
            .collect()
    }
}

/// A node with a selected literal, and the state to return to for each of its children.
#[derive(Clone)]
pub struct Parent<'a> {
    pub node: u32,
    pub goal: Goal<'a>,
    /// The cells whose names it shows.
    pub shown: Rc<[u32]>,
    marks: (Mark, usize, usize),
}

pub enum Frame<'a> {
    /// A node's next child. It is known to exist, and the node budget has room for it.
    Child(Parent<'a>, Alternative<'a>, Alternatives<'a>),
    /// A negation that waits for its subsidiary tree.
    Negation(Parent<'a>, TableId, usize),
}

pub struct Builder<'r, 'a> {
    pub(super) run: &'r mut Tracer<'a>,
    pub built: Built,
    pub names: Names,
    pub bodies: Vec<Body<'a>>,
    /// A skipped literal, and the one skipped before it.
    pub skipped: Vec<(String, Option<usize>)>,
    pub frames: Vec<Frame<'a>>,
    /// Earlier values of `Table::open`.
    opened: Vec<(TableId, Option<SubgoalId>)>,
}

impl<'r, 'a> Builder<'r, 'a> {
    pub(super) fn build(run: &'r mut Tracer<'a>) -> Built {
        let (query, top, names) = (run.query, run.top, Names::new(run.heap.terms));
        let (built, bodies, skipped, frames, opened) = Default::default();
        let mut builder = Self { run, built, names, bodies, skipped, frames, opened };
        let start = builder.marks();
        let frame = builder.run.heap.frame(query.locals.len() as u32);
        builder.names.introduce(frame, &query.locals);
        if builder.run.has_tables() && builder.run.tables[top].listed.is_none() {
            let text = builder.run.printer(crate::syntax::Style::Figure).named(query.shown, &query.names);
            builder.run.tables.list(top, text);
        }
        if !builder.reserve() {
            builder.run.stop_at(Limit::Nodes);
        }
        builder.start_tree(query.call, builder.run.program.literals(&query.body), frame, top, None);
        while let Some(frame) = builder.frames.pop() {
            match frame {
                Frame::Child(parent, alternative, rest) => builder.next_child(parent, alternative, rest),
                Frame::Negation(parent, table, tree) => builder.after_subsidiary(parent, table, tree),
            }
        }
        builder.run.tables[top].root = None;
        builder.restore(start);
        builder.built
    }

    fn marks(&self) -> (Mark, usize, usize) {
        (self.run.heap.mark(), self.names.mark(), self.opened.len())
    }

    fn restore(&mut self, (heap, names, opened): (Mark, usize, usize)) {
        self.run.heap.undo(heap);
        self.names.undo(names, self.run.heap.top());
        for (table, subgoal) in self.opened.drain(opened..).rev() {
            self.run.tables[table].open = subgoal;
        }
    }

    pub fn return_to(&mut self, parent: &Parent) {
        self.restore(parent.marks);
    }

    pub fn set_open(&mut self, table: TableId, subgoal: Option<SubgoalId>) {
        self.opened.push((table, std::mem::replace(&mut self.run.tables[table].open, subgoal)));
    }

    /// Takes a node from the budget, if there is one.
    pub fn reserve(&mut self) -> bool {
        let has_room = self.run.nodes_left > 0;
        self.run.nodes_left -= u32::from(has_room);
        has_room
    }

    pub fn node(&mut self, id: u32) -> &mut Node {
        &mut self.built.nodes[id as usize]
    }

    /// Notes the case that applies: of Definition 3.1, or of Definition 2.3.
    pub fn set_case(&mut self, node: u32, sltnf: &str, sls: &str) {
        self.node(node).case = match self.run.options.method {
            Method::Sltnf | Method::Published => Some(sltnf.into()),
            Method::Sls => Some(sls.into()),
            Method::Sldnf => None,
        };
    }

    /// `step` tells the node from its siblings, in the same way in every iteration.
    pub fn add_node(&mut self, node: Node, tree: usize, step: u64) -> u32 {
        let id = self.built.nodes.len() as u32;
        let before = node.parent.map_or(0, |parent| self.built.paths[parent as usize]);
        let path = FxBuildHasher.hash_one((before.rotate_left(17), node.edge, step));
        let fresh = !self.run.iterations.is_empty() && !self.run.paths.contains(&path);
        self.built.nodes.push(Node { id, tree: self.built.trees[tree].root, fresh, ..node });
        self.built.paths.push(path);
        self.built.tables.push(None);
        id
    }

    pub fn add_subgoal(
        &mut self,
        node: u32,
        tree: usize,
        table: TableId,
        ancestor: Option<SubgoalId>,
        atom: Value,
    ) -> SubgoalId {
        let (is_loop_ancestor, new_true, new_undefined, stuck) = Default::default();
        self.built.subgoals.push(Subgoal {
            node,
            tree,
            table,
            ancestor,
            atom,
            is_loop_ancestor,
            new_true,
            new_undefined,
            stuck,
        });
        SubgoalId(self.built.subgoals.len() - 1)
    }

    /// Starts the top tree, or a subsidiary one under `parent`. A conjunction at the root is a
    /// subgoal without a step of its own.
    pub fn start_tree(
        &mut self,
        call: Call,
        literals: &'a [Literal],
        frame: u32,
        table: TableId,
        parent: Option<&Parent<'a>>,
    ) {
        let (root, tree) = (self.built.nodes.len() as u32, self.built.trees.len());
        self.built.trees.push(Tree { root, ..Tree::default() });
        let edge = parent.map(|_| crate::document::Edge::Negative);
        self.add_node(Node { parent: parent.map(|parent| parent.node), edge, ..Node::default() }, tree, 0);
        self.run.tables[table].root = Some(root);
        let is_atom = self.run.program.predicate(call.predicate).is_user();
        let own = (!is_atom).then(|| self.add_subgoal(root, tree, table, None, Value::new(call.goal, frame)));
        let depth = parent.map_or(0, |parent| parent.goal.depth + 1);
        let goal = Goal {
            body: Body::root(literals, frame, own),
            tree,
            depth,
            starred: false,
            skipped: None,
            doubtful: false,
        };
        self.run.heap.rename();
        self.names.begin(&[]);
        // The root is expanded from the loop, so that nested negations do not nest calls.
        let parent = Parent { node: root, goal, shown: Rc::new([]), marks: self.marks() };
        self.frames.push(Frame::Child(parent, Alternative::Root, Alternatives::None));
    }

    /// Finishes a node whose goal is known, and queues its first child.
    pub fn visit(&mut self, id: u32, mut goal: Goal<'a>) {
        if let Err(fault) = self.expand(id, &mut goal) {
            self.fault(id, &goal, fault);
        }
        let node = &self.built.nodes[id as usize];
        let bindings = node.bindings.0.iter().chain(&node.clause_bindings.0);
        self.run.bytes += 512 + node.goal.len() + bindings.map(|(_, value)| 64 + value.len()).sum::<usize>();
    }

    fn expand(&mut self, id: u32, goal: &mut Goal<'a>) -> Result<(), Fault> {
        let halted = self.run.halt.is_some();
        let has_literal = self.leave_bodies(id, goal, !halted)?;
        if has_literal {
            let Body { literals, frame, agenda, selected, .. } = &mut goal.body;
            *selected = agenda.select(
                self.run.options.rule,
                self.run.program,
                literals,
                &mut self.run.heap,
                *frame,
            )?;
        }
        let mut node = std::mem::take(self.node(id));
        self.run.heap.rename();
        let written = self.write_goal(goal, has_literal, &mut node);
        let ancestor =
            goal.body.ancestor.map(|subgoal| &self.built.subgoals[subgoal.0]).filter(|_| has_literal);
        let is_atom = |table: TableId| self.run.program.predicate(self.run.tables[table].predicate).is_user();
        node.ancestor = ancestor.filter(|subgoal| is_atom(subgoal.table)).map(|subgoal| subgoal.node);
        *self.node(id) = node;
        written?;
        if halted || goal.doubtful && !has_literal {
            self.leaf(id, goal, Leaf::Cutoff);
        } else if has_literal {
            self.run.heap.check(self.run.bytes)?;
            let parent =
                Parent { node: id, goal: *goal, shown: self.run.heap.renamed().into(), marks: self.marks() };
            self.select(parent)?;
        } else {
            self.set_case(id, "1", if goal.starred { "3d" } else { "1" });
            self.leaf(id, goal, if goal.starred { Leaf::Undefined } else { Leaf::Success });
        }
        Ok(())
    }

    /// Closes the bodies that are used up, each of which ends a sub-derivation. Says whether a
    /// literal is left.
    fn leave_bodies(&mut self, node: u32, goal: &mut Goal<'a>, record: bool) -> Result<bool, Limit> {
        while goal.body.is_done() {
            let Body { own, outer, starred, .. } = goal.body;
            // Without tables, only the query's answers are wanted.
            if let Some(id) =
                own.filter(|&id| record && !goal.doubtful && (self.run.has_tables() || id == SubgoalId(0)))
            {
                let atom = self.run.heap.variant(self.built.subgoals[id.0].atom)?;
                let subgoal = &mut self.built.subgoals[id.0];
                let is_new = self.run.tables[subgoal.table].is_new(atom, starred);
                *(if starred { &mut subgoal.new_undefined } else { &mut subgoal.new_true }) |= is_new;
                self.built.exits.push(Exit { subgoal: id, atom, undefined: starred, node });
                self.run.bytes += 64;
                self.run.heap.steps += 8;
                self.run.heap.check(self.run.bytes)?;
                self.set_open(self.built.subgoals[id.0].table, None);
            }
            let Some(outer) = outer.map(|outer| self.bodies[outer]) else { return Ok(false) };
            goal.body = if record {
                Body { starred: outer.starred || starred, ..outer }
            } else {
                self.shown_outer(goal.body, outer)
            };
        }
        Ok(true)
    }

    pub fn leaf(&mut self, id: u32, goal: &Goal, leaf: Leaf) {
        self.node(id).leaf = Some(leaf);
        let tree = &mut self.built.trees[goal.tree];
        tree.success |= leaf == Leaf::Success;
        tree.undefined |= leaf == Leaf::Undefined;
        tree.cut |= leaf == Leaf::Cutoff;
        if matches!(leaf, Leaf::Cutoff | Leaf::Flounder) {
            let own =
                self.built.subgoals.len().checked_sub(1).filter(|&last| self.built.subgoals[last].node == id);
            self.mark_stuck(own.map(SubgoalId).or(goal.body.ancestor), id);
        }
        if leaf == Leaf::Cutoff {
            self.node(id).case = None;
        }
        // Prolog leaves a negation at the first proof of its atom.
        if leaf == Leaf::Success && goal.tree > 0 && self.run.options.method == Method::Sldnf {
            while matches!(self.frames.last(), Some(Frame::Child(..))) {
                self.frames.pop();
                self.run.nodes_left += 1;
            }
        }
    }

    pub fn mark_stuck(&mut self, subgoal: Option<SubgoalId>, leaf: u32) {
        if let Some(subgoal) = subgoal {
            self.built.subgoals[subgoal.0].stuck.get_or_insert(leaf);
        }
    }

    /// Makes a node a flounder leaf, or cuts it off and halts the run.
    pub fn fault(&mut self, id: u32, goal: &Goal<'a>, fault: Fault) {
        if let Fault::Limit(limit) = fault {
            self.run.stop_at(limit);
            if self.node(id).goal.is_empty() {
                self.node(id).goal.push('…');
            }
            return self.leaf(id, goal, Leaf::Cutoff);
        }
        let text = self.node(id).selected_text();
        let diagnostic = self.run.program.fault_diagnostic(
            &fault,
            goal.body.literal().span,
            &text,
            &self.run.options.limits,
        );
        if matches!(fault, Fault::Flounder) {
            self.built.trees[goal.tree].flounder.get_or_insert_with(|| Box::new(diagnostic));
            self.leaf(id, goal, Leaf::Flounder);
        } else {
            self.run.halt.get_or_insert((Stopped::Error, diagnostic));
            self.leaf(id, goal, Leaf::Cutoff);
        }
    }
}
