//! The children of a node, found one at a time.

use std::rc::Rc;

use super::goal::{Body, Passage, SubgoalId};
use crate::builtin::{self, Builtin, Fault, Outcome, Retry};
use crate::document::{Edge, Origin};
use crate::program::{Candidates, ClauseId, IfThenElse, Literal, LiteralKind, Program};
use crate::term::{Term, Value};
use crate::trace::run::Run;

/// An answer that an atom is resolved with.
#[derive(Clone)]
pub struct TabledAnswer {
    pub atom: Term,
    pub text: Rc<str>,
    pub origin: Origin,
    /// It is a u* answer.
    pub is_undefined: bool,
}

/// A child that is known to exist, as the step that leads to it.
pub enum Child<'a> {
    Answer(TabledAnswer),
    /// A clause, and the subgoal that gets an answer when its body runs out.
    Clause(ClauseId, Option<SubgoalId>),
    /// A solution of a built-in, and how many came before it.
    Solution(Builtin, Option<Retry>, u64),
    /// The branch at this index of a disjunction.
    Disjunct(&'a [ClauseId], usize),
    If(&'a IfThenElse),
    Pass(Edge, Passage),
}

impl Child<'_> {
    /// Its edge, and a key that tells it from its siblings in the same way in every iteration.
    pub fn identity(&self) -> (Edge, u64) {
        match *self {
            Self::Answer(ref answer) => {
                (Edge::Answer, Term::hash_all(answer.is_undefined.into(), &[answer.atom]))
            }
            Self::Clause(clause, _) => (Edge::Clause, clause.0.into()),
            Self::Solution(_, _, count) => (Edge::Builtin, count),
            Self::Disjunct(_, index) => (Edge::Builtin, index as u64),
            Self::If(_) => (Edge::Builtin, 0),
            Self::Pass(edge, passage) => (edge, (passage != Passage::Holds).into()),
        }
    }
}

/// Where the search for a node's next child goes on, as far as the program alone decides that.
pub enum Children<'a> {
    None,
    Clauses(Candidates, Option<SubgoalId>),
    Solutions(Builtin, Option<Retry>, u64),
    Disjuncts(&'a [ClauseId], usize),
    If(&'a IfThenElse),
}

impl<'a> Children<'a> {
    /// The children of a node whose selected literal is a built-in, a disjunction or an
    /// if-then-else. Any other literal has none but those that its method gives it.
    pub fn of_builtin(program: &'a Program, literal: &'a Literal) -> Result<Self, Fault> {
        Ok(match &literal.kind {
            LiteralKind::Builtin(builtin) => Self::Solutions(*builtin, None, 0),
            LiteralKind::Call(helper) if !program.predicate(helper.predicate).is_user() => {
                Self::Disjuncts(&program.predicate(helper.predicate).clauses, 0)
            }
            LiteralKind::If(choice) => Self::If(choice),
            LiteralKind::Unsupported(unsupported) => return Err(unsupported.fault()),
            LiteralKind::Call(_) | LiteralKind::Not(..) | LiteralKind::Undefined => Self::None,
        })
    }

    /// The next child of the node whose innermost body this is. It leaves no binding.
    pub fn next(&mut self, run: &mut Run, body: &Body) -> Result<Option<Child<'a>>, Fault> {
        match self {
            Self::None => Ok(None),
            Self::Clauses(candidates, owner) => {
                Ok(next_clause(run, candidates, body.shown())?.map(|clause| Child::Clause(clause, *owner)))
            }
            &mut Self::If(choice) => {
                // Tried now, so that a fault in the condition is this node's and not its child's.
                let mark = run.heap.mark();
                let holds = builtin::holds(&mut run.heap, &choice.condition, body.frame);
                run.heap.undo(mark);
                *self = Self::None;
                holds.map(|_| Some(Child::If(choice)))
            }
            &mut Self::Solutions(builtin, retry, count) => {
                let mark = run.heap.mark();
                let outcome = builtin.call(&mut run.heap, body.shown(), retry);
                run.heap.undo(mark);
                *self = match outcome? {
                    Outcome::Fails => return Ok(None),
                    Outcome::Succeeds => Self::None,
                    Outcome::More(again) => Self::Solutions(builtin, Some(again), count + 1),
                };
                Ok(Some(Child::Solution(builtin, retry, count)))
            }
            &mut Self::Disjuncts(branches, index) => {
                *self = Self::Disjuncts(branches, index + 1);
                Ok((index < branches.len()).then_some(Child::Disjunct(branches, index)))
            }
        }
    }
}

/// The next candidate whose head unifies with an atom.
fn next_clause(run: &mut Run, candidates: &mut Candidates, atom: Value) -> Result<Option<ClauseId>, Fault> {
    let (mark, heap) = (run.heap.mark(), &mut run.heap);
    // Each round uses up a candidate.
    while let Some(entry) = run.index.next(candidates) {
        heap.steps += 1;
        let frame = heap.frame(run.task.program.clause(entry.clause).variables());
        let unifies = heap.unify_args(Value::new(entry.head, frame), atom);
        heap.undo(mark);
        heap.check(0)?;
        if unifies? {
            return Ok(Some(entry.clause));
        }
    }
    Ok(None)
}
