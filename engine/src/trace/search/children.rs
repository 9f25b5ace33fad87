//! The children of a node, found one at a time.
//!
//! Each child is found one step before it is built. The node budget is thus charged only for
//! children that exist, and a tree that is cut off shows where more was to come.

use std::ops::Range;

use super::goal::Body;
use super::strategy::{Passage, Strategy, TabledAnswer};
use super::subgoals::SubgoalId;
use crate::builtin::{Builtin, Fault, Outcome, Retry};
use crate::document::Edge;
use crate::program::{Candidates, ClauseId, IfThenElse};
use crate::term::{Term, Value};
use crate::trace::run::Run;

/// A child that is known to exist, as the step that leads to it.
pub enum Child<'a> {
    /// The `LOOP` leaf that leads back to this ancestor.
    Loop(SubgoalId),
    Answer(TabledAnswer),
    Clause(ClauseId, SubgoalId),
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
            Self::Loop(_) => (Edge::Loop, 0),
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

/// Where the search for a node's next child goes on.
pub enum Children<'a> {
    None,
    /// Tabled answers of a call, then the clauses for a subgoal.
    Resolvents {
        call: Term,
        answers: Range<usize>,
        clauses: Option<(Candidates, SubgoalId)>,
    },
    Solutions(Builtin, Option<Retry>, u64),
    Disjuncts(&'a [ClauseId], usize),
}

impl<'a> Children<'a> {
    /// The next child of the node whose innermost body this is. It leaves no binding.
    pub fn next(
        &mut self,
        run: &mut Run,
        strategy: &dyn Strategy,
        body: &Body,
    ) -> Result<Option<Child<'a>>, Fault> {
        match self {
            Self::None => Ok(None),
            Self::Resolvents { call, answers, clauses } => {
                match (answers.next(), clauses) {
                    (Some(index), _) => Ok(strategy.answer(*call, index).map(Child::Answer)),
                    (None, Some((candidates, subgoal))) => Ok(next_clause(run, candidates, body.shown())?
                        .map(|clause| Child::Clause(clause, *subgoal))),
                    (None, None) => Ok(None),
                }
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

    /// The subgoal whose clauses these children come from.
    pub fn subgoal(&self) -> Option<SubgoalId> {
        match self {
            Self::Resolvents { clauses: Some((_, subgoal)), .. } => Some(*subgoal),
            _ => None,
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
