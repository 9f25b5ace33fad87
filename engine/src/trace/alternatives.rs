//! The children of a node: cases 2a and 2b of Definition 3.1, built-ins and branches.
//!
//! Each child is found one step before it is built. The node budget is thus charged for children
//! that exist, and a tree that is cut off shows where more was to come.

use super::goal::Goal;
use super::tables::TableId;
use super::tree::{Builder, Frame, Parent, SubgoalId};
use crate::builtin::{self, Builtin, Fault, Outcome, Retry};
use crate::document::{Edge, Leaf, Node};
use crate::limit::Limit;
use crate::program::{Call, Candidates, ClauseId, IfThenElse, LiteralKind};
use crate::term::Value;

#[derive(Clone, Copy)]
pub enum Alternative<'a> {
    /// Not a child: the node is the root of a tree, and has yet to be expanded.
    Root,
    Loop(SubgoalId),
    /// An index in a table's true answers followed by its u* answers.
    Answer(TableId, usize),
    Clause(ClauseId, SubgoalId),
    /// A solution, and how many came before it.
    Builtin(Builtin, Option<Retry>, u64),
    Branch(&'a [ClauseId], usize),
    If(&'a IfThenElse),
    /// The literal is taken off the goal, as true or as undefined.
    Pass {
        edge: Edge,
        undefined: bool,
        doubtful: bool,
    },
}

/// Where the search for a node's next child goes on.
#[derive(Clone, Copy)]
pub enum Alternatives<'a> {
    None,
    /// The answers from `next` up to `end`, then the clauses.
    Atom {
        table: TableId,
        next: usize,
        end: usize,
        clauses: Option<(Candidates, SubgoalId)>,
    },
    Builtin(Builtin, Option<Retry>, u64),
    Branches(&'a [ClauseId], usize),
}

impl<'a> Builder<'_, 'a> {
    /// Works out what applies at a node with a selected literal.
    pub(super) fn select(&mut self, parent: Parent<'a>) -> Result<(), Fault> {
        let (program, literal) = (self.run.program, parent.goal.body.literal());
        let (first, mut rest) = match &literal.kind {
            LiteralKind::Not(call, body) => return self.negation(parent, *call, program.literals(body)),
            LiteralKind::Call(call) => match program.predicate(call.predicate) {
                predicate if predicate.is_user() => self.atom(&parent, *call)?,
                predicate => (None, Alternatives::Branches(&predicate.clauses, 0)),
            },
            LiteralKind::Builtin(builtin) => (None, Alternatives::Builtin(*builtin, None, 0)),
            LiteralKind::If(choice) => {
                builtin::holds(&mut self.run.heap, &choice.condition, parent.goal.body.frame)?;
                self.return_to(&parent);
                (Some(Alternative::If(choice)), Alternatives::None)
            }
            LiteralKind::Undefined => (
                Some(Alternative::Pass { edge: Edge::Builtin, undefined: true, doubtful: false }),
                Alternatives::None,
            ),
            LiteralKind::Unsupported(unsupported) => return Err(unsupported.fault()),
        };
        match first.map_or_else(|| self.find(&parent, &mut rest), |first| Ok(Some(first)))? {
            Some(first) => self.queue(parent, first, rest),
            None => self.leaf(parent.node, &parent.goal, Leaf::Failure),
        }
        Ok(())
    }

    /// Cuts the node off if it may have no child, and otherwise takes one from the budget.
    pub(super) fn may_grow(&mut self, parent: &Parent<'a>) -> bool {
        let too_deep = !self.run.has_tables() && parent.goal.depth >= self.run.options.limits.max_depth;
        if too_deep || self.run.halt.is_some() || !self.reserve() {
            if !too_deep {
                self.run.stop_at(Limit::Nodes);
            }
            self.leaf(parent.node, &parent.goal, Leaf::Cutoff);
            return false;
        }
        true
    }

    pub(super) fn queue(&mut self, parent: Parent<'a>, first: Alternative<'a>, rest: Alternatives<'a>) {
        if self.may_grow(&parent) {
            self.frames.push(Frame::Child(parent, first, rest));
        }
    }

    fn atom(
        &mut self,
        parent: &Parent<'a>,
        call: Call,
    ) -> Result<(Option<Alternative<'a>>, Alternatives<'a>), Limit> {
        let (node, goal) = (parent.node, parent.goal);
        let atom = Value::new(call.goal, goal.body.frame);
        let id = self.run.tables.get(call.predicate, self.run.heap.variant(atom)?);
        self.built.tables[node as usize] = Some(id);
        let is_tabled = self.run.has_tables() && self.run.program.predicate(call.predicate).tabled.is_some();
        if is_tabled && self.run.tables[id].listed.is_none() {
            let text = self.node(node).selected_text();
            self.run.tables.list(id, text);
        }
        let table = &self.run.tables[id];
        let (true_answers, all_answers) = (table.answers.len(), table.answers.len() + table.undefined.len());
        let ancestor = table.open.filter(|open| is_tabled && self.built.subgoals[open.0].tree == goal.tree);
        let (case, end, clauses) = match ancestor {
            _ if table.complete => ("2a", true_answers, None),
            // Repair 2: the u* answers are there only if it is in force.
            Some(_) => ("2b-i", all_answers, None),
            None => {
                let candidates =
                    self.run.index.candidates(self.run.program, &mut self.run.heap, call.predicate, atom)?;
                (
                    "2b-ii",
                    true_answers,
                    Some((candidates, self.add_subgoal(node, goal.tree, id, goal.body.ancestor, atom))),
                )
            }
        };
        self.set_case(node, case, "2");
        let first = ancestor.filter(|_| case == "2b-i").map(Alternative::Loop);
        Ok((first, Alternatives::Atom { table: id, next: 0, end, clauses }))
    }

    /// The next child that exists. Leaves the state as it was at the parent.
    fn find(
        &mut self,
        parent: &Parent<'a>,
        rest: &mut Alternatives<'a>,
    ) -> Result<Option<Alternative<'a>>, Fault> {
        let (heap, body) = (&mut self.run.heap, parent.goal.body);
        let (mark, selected) = (heap.mark(), Value::new(body.literal().shown, body.frame));
        match rest {
            Alternatives::None => Ok(None),
            Alternatives::Atom { table, next, end, .. } if *next < *end => {
                *next += 1;
                Ok(Some(Alternative::Answer(*table, *next - 1)))
            }
            Alternatives::Atom { clauses, .. } => {
                while let Some((candidates, subgoal)) = clauses
                    && let Some(entry) = self.run.index.next(candidates)
                {
                    heap.steps += 1;
                    let head =
                        Value::new(entry.head, heap.frame(self.run.program.clause(entry.clause).variables()));
                    let unifies = heap.unify_args(head, selected);
                    heap.undo(mark);
                    heap.check(0)?;
                    if unifies? {
                        return Ok(Some(Alternative::Clause(entry.clause, *subgoal)));
                    }
                }
                Ok(None)
            }
            &mut Alternatives::Builtin(builtin, retry, count) => {
                let outcome = builtin.call(heap, selected, retry);
                heap.undo(mark);
                *rest = match outcome? {
                    Outcome::Fails => return Ok(None),
                    Outcome::Succeeds => Alternatives::None,
                    Outcome::More(again) => Alternatives::Builtin(builtin, Some(again), count + 1),
                };
                Ok(Some(Alternative::Builtin(builtin, retry, count)))
            }
            Alternatives::Branches(branches, next) => {
                *next += 1;
                Ok((*next <= branches.len()).then_some(Alternative::Branch(branches, *next - 1)))
            }
        }
    }

    pub(super) fn next_child(
        &mut self,
        parent: Parent<'a>,
        alternative: Alternative<'a>,
        mut rest: Alternatives<'a>,
    ) {
        self.return_to(&parent);
        if matches!(alternative, Alternative::Root) {
            return self.visit(parent.node, parent.goal);
        }
        if self.run.halt.is_none() {
            match self.find(&parent, &mut rest) {
                Ok(None) => {}
                Ok(Some(next)) if self.reserve() => {
                    self.frames.push(Frame::Child(parent.clone(), next, rest))
                }
                Err(Fault::Limit(limit)) => self.run.stop_at(limit),
                // Only a first solution can flounder or raise an error.
                _ => self.run.stop_at(Limit::Nodes),
            }
        }
        let (edge, step) = self.identify(alternative);
        let id = self.add_node(
            Node { parent: Some(parent.node), edge: Some(edge), ..Node::default() },
            parent.goal.tree,
            step,
        );
        let mut goal = Goal { depth: parent.goal.depth + 1, ..parent.goal };
        // After a halt this child stands for all that are left, so its subgoal's table is in doubt.
        let own =
            if let Alternatives::Atom { clauses: Some((_, own)), .. } = rest { Some(own) } else { None };
        match self.apply(id, &parent, alternative, &mut goal) {
            Ok(true) => self.visit(id, goal),
            Ok(false) => {}
            Err(fault) => self.fault(id, &parent.goal, fault),
        }
        if self.run.halt.is_some() {
            self.mark_stuck(own.or(parent.goal.body.ancestor), id);
        }
    }

    fn identify(&self, alternative: Alternative) -> (Edge, u64) {
        match alternative {
            Alternative::Root | Alternative::If(_) => (Edge::Builtin, 0),
            Alternative::Loop(_) => (Edge::Loop, 0),
            Alternative::Answer(table, at) => {
                let (answer, undefined) = self.run.tables[table].answer(at);
                (Edge::Answer, crate::term::Term::hash_all(undefined.into(), &[answer.atom]))
            }
            Alternative::Clause(clause, _) => (Edge::Clause, clause.0.into()),
            Alternative::Builtin(_, _, count) => (Edge::Builtin, count),
            Alternative::Branch(_, at) => (Edge::Builtin, at as u64),
            Alternative::Pass { edge, undefined, .. } => (edge, undefined.into()),
        }
    }

    /// Makes the step to a child, and labels its edge. Says whether the child has a goal to visit.
    fn apply(
        &mut self,
        id: u32,
        parent: &Parent<'a>,
        alternative: Alternative<'a>,
        goal: &mut Goal<'a>,
    ) -> Result<bool, Fault> {
        let (program, frame) = (self.run.program, goal.body.frame);
        let selected = Value::new(goal.body.literal().shown, frame);
        let mut used = None;
        match alternative {
            Alternative::Root => {}
            Alternative::Loop(ancestor) => {
                self.loop_leaf(id, parent, ancestor);
                return Ok(false);
            }
            Alternative::Answer(table, at) => {
                let (answer, undefined) = self.run.tables[table].answer(at);
                let label = format!("{}{}", answer.text, if undefined { " (u*)" } else { "" });
                let atom = self.run.heap.thaw(answer.atom);
                self.run.heap.unify(atom, selected)?;
                self.node(id).label = Some(label);
                goal.starred |= undefined;
                goal.body.starred |= undefined;
            }
            Alternative::Clause(clause, subgoal) => {
                self.node(id).clause = self.run.list_clause(clause);
                let (clause, heap) = (program.clause(clause), &mut self.run.heap);
                let (frame, names) = (heap.frame(clause.variables()), program.names(clause));
                self.names.introduce(frame, names);
                heap.unify_args(Value::new(clause.head, frame), selected)?;
                for (cell, &name) in (frame..).zip(names) {
                    heap.resolve(Value::cell(cell)).as_cell().inspect(|&cell| self.names.adopt(cell, name));
                }
                self.open(goal, program.body(clause), frame, Some(subgoal));
                self.set_open(self.built.subgoals[subgoal.0].table, Some(subgoal));
                used = Some((frame, names));
            }
            Alternative::Builtin(builtin, retry, _) => {
                _ = builtin.call(&mut self.run.heap, selected, retry)?
            }
            Alternative::Branch(branches, at) => {
                self.node(id).label = (branches.len() > 1).then(|| format!("branch {}", at + 1));
                let branch = program.clause(branches[at]);
                self.open(goal, program.body(branch), frame, None);
            }
            Alternative::If(choice) => {
                let holds = builtin::holds(&mut self.run.heap, &choice.condition, frame)?;
                let (label, branch) = if holds { ("then", choice.then) } else { ("else", choice.otherwise) };
                self.node(id).label = Some(label.into());
                self.open(
                    goal,
                    program.body(program.clause(program.predicate(branch.predicate).clauses[0])),
                    frame,
                    None,
                );
            }
            Alternative::Pass { undefined, doubtful, .. } => {
                if undefined && !self.run.has_tables() {
                    let text = self.node(parent.node).selected_text();
                    self.skipped.push((text, goal.skipped.replace(self.skipped.len())));
                }
                goal.starred |= undefined;
                goal.body.starred |= undefined;
                goal.doubtful |= doubtful;
            }
        }
        self.run.heap.rename();
        self.names.begin(&parent.shown);
        self.node(id).bindings = self.bindings(&parent.shown)?;
        if let Some((frame, names)) = used {
            self.node(id).clause_bindings = self.clause_bindings(frame, names)?;
        }
        Ok(true)
    }

    fn loop_leaf(&mut self, id: u32, parent: &Parent<'a>, ancestor: SubgoalId) {
        let subgoal = &mut self.built.subgoals[ancestor.0];
        subgoal.is_loop_ancestor = true;
        let target = Some(subgoal.node);
        self.built.trees[parent.goal.tree]
            .loops
            .push((parent.goal.body.ancestor.unwrap_or(ancestor), ancestor));
        (self.node(parent.node).loops_to, self.node(id).loops_to) = (target, target);
        self.node(id).goal = "LOOP".into();
        if self.run.halt.is_some() {
            self.leaf(id, &parent.goal, Leaf::Cutoff);
        } else {
            self.set_case(id, "1", "1");
            self.leaf(id, &parent.goal, Leaf::Loop);
        }
    }
}

impl super::Tracer<'_> {
    fn list_clause(&mut self, clause: ClauseId) -> Option<u32> {
        let mut clauses = std::mem::take(&mut self.clauses);
        let index = clauses.index(self.program, self.printer(crate::syntax::Style::Figure), clause);
        self.clauses = clauses;
        index
    }
}
