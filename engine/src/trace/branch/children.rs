//! The children of a node, found one at a time.

use std::rc::Rc;

use super::goal::{Body, Passage};
use crate::builtin::{self, Builtin, Fault, Obstacle, Outcome, Retry};
use crate::document::{Edge, Origin, Via};
use crate::program::{Candidates, ClauseId, Condition, Construct, IfThenElse, Literal, LiteralKind};
use crate::record::Link;
use crate::term::{Term, Value};
use crate::trace::run::Run;

/// The text of a table or of an answer. It is cheap to clone, and is empty if the trees are not kept.
#[derive(Clone, Default)]
pub struct Text(Option<Rc<String>>);

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self(Some(text.into()))
    }
}

impl std::ops::Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        self.0.as_ref().map_or("", |text| text)
    }
}

/// An answer that an atom is resolved with.
#[derive(Clone)]
pub struct TabledAnswer {
    pub atom: Term,
    pub text: Text,
    pub origin: Origin,
    /// Whether it is a u* answer.
    pub is_undefined: bool,
}

/// A child that is known to exist but is not built yet, described by the step that leads to it.
pub enum Child<'a> {
    Answer(TabledAnswer),
    Clause(ClauseId),
    /// A solution of a built-in, and the number of solutions before it.
    Solution(Builtin, Option<Retry>, u32),
    /// The branch at this index of a disjunction.
    Disjunct(&'a [ClauseId], usize),
    If(&'a IfThenElse),
    Pass(Edge, Passage),
    /// A clause that a guard has removed. `None` stands for the remaining solutions of a built-in.
    Pruned(Option<ClauseId>),
}

impl Child<'_> {
    /// The child's edge, and a key that distinguishes the child from its siblings. The key is the same in
    /// every iteration.
    pub fn identity(&self) -> (Edge, u64) {
        match *self {
            Self::Answer(ref answer) => {
                (Edge::Answer, Term::hash_all(answer.is_undefined.into(), &[answer.atom]))
            }
            Self::Clause(clause) | Self::Pruned(Some(clause)) => (Edge::Clause, clause.0.into()),
            Self::Solution(_, _, count) => (Edge::Builtin, count.into()),
            Self::Disjunct(_, index) => (Edge::Builtin, index as u64),
            Self::If(_) => (Edge::Builtin, 0),
            Self::Pass(edge, passage) => (edge, (passage != Passage::Holds).into()),
            Self::Pruned(None) => (Edge::Builtin, u64::MAX),
        }
    }
}

/// The state of the search for a node's next child. It covers the children that depend only on the program,
/// and not on the tables.
///
/// Only built-ins come before the cut of a guard, so it is known in advance whether a branch reaches that
/// cut. The pruned children are therefore identified here, whatever order a method builds them in.
pub enum Children<'a> {
    None,
    Clauses(Candidates),
    /// The clauses that come after a clause whose guard holds.
    PrunedClauses(Candidates),
    Solutions(Builtin, Option<Retry>, u32),
    PrunedSolutions,
    Disjuncts(&'a [ClauseId], usize),
    If(&'a IfThenElse),
}

impl<'a> Children<'a> {
    /// The children of a node whose selected literal is a built-in, a disjunction or an if-then-else. For
    /// any other literal, the method decides the children.
    pub fn of_builtin(run: &mut Run<'a>, literal: &'a Literal) -> Result<Self, Fault> {
        let (program, runs_procedures) = (run.task.program, run.task.runs_procedures());
        Ok(match &literal.kind {
            LiteralKind::Builtin(builtin) => Self::Solutions(*builtin, None, 0),
            LiteralKind::Call(helper) if !program.predicate(helper.predicate).is_user() => {
                Self::Disjuncts(&program.predicate(helper.predicate).clauses, 0)
            }
            LiteralKind::If(choice) => Self::If(choice),
            LiteralKind::Procedural(Construct::Other, _) if runs_procedures => {
                Self::Solutions(Builtin::Procedure, None, 0)
            }
            LiteralKind::Procedural(Construct::Cut, _) if runs_procedures && literal.is_guard => {
                run.host.meet(Obstacle::Procedure);
                Self::Solutions(Builtin::True, None, 0)
            }
            LiteralKind::Procedural(..) => {
                run.host.meet(Obstacle::Cut);
                return Err(literal.refusal());
            }
            LiteralKind::Unsupported(_) => return Err(literal.refusal()),
            LiteralKind::Call(_) | LiteralKind::Not(..) | LiteralKind::Undefined => Self::None,
        })
    }

    /// Whether it is plain that there is no further child.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        match self {
            Self::None => true,
            Self::Clauses(candidates) => candidates.is_empty(),
            _ => false,
        }
    }

    /// The next child of a node. `body` is the node's innermost body, and `atom` its selected literal. The heap has
    /// the same bindings afterwards.
    pub fn next(&mut self, run: &mut Run, body: &Body, atom: Value) -> Result<Option<Child<'a>>, Fault> {
        match self {
            Self::None => Ok(None),
            Self::Clauses(candidates) => {
                let Some((clause, cuts)) = next_clause(run, candidates, atom)? else {
                    return Ok(None);
                };
                if cuts {
                    *self = Self::PrunedClauses(*candidates);
                }
                Ok(Some(Child::Clause(clause)))
            }
            Self::PrunedClauses(candidates) => {
                Ok(next_clause(run, candidates, atom)?.map(|(clause, _)| Child::Pruned(Some(clause))))
            }
            &mut Self::If(choice) => {
                // The condition is tried now, so that an error in it is reported at this node and not at its
                // child.
                let mark = run.heap.mark();
                let holds = builtin::holds(&mut run.heap, &mut run.host, &choice.condition, body.frame);
                run.heap.undo(mark);
                *self = Self::None;
                holds.map(|_| Some(Child::If(choice)))
            }
            &mut Self::Solutions(builtin, retry, count) => {
                let mark = run.heap.mark();
                let outcome = builtin.call(&mut run.heap, &mut run.host, atom, retry);
                let cuts = matches!(outcome, Ok(Outcome::More(_)))
                    && reaches_cut(run, &body.literals[body.selected as usize + 1..], body.frame);
                run.heap.undo(mark);
                *self = match outcome {
                    Ok(Outcome::Fails) => return Ok(None),
                    Ok(Outcome::More(_)) if cuts => Self::PrunedSolutions,
                    Ok(Outcome::More(again) | Outcome::Undefined(again)) => {
                        Self::Solutions(builtin, Some(again), count.saturating_add(1))
                    }
                    Err(fault) if count == 0 || matches!(fault, Fault::Limit(_)) => return Err(fault),
                    // An error in a later solution occurs again when that solution's child is built, and is
                    // reported there.
                    Ok(Outcome::Succeeds) | Err(_) => Self::None,
                };
                Ok(Some(Child::Solution(builtin, retry, count)))
            }
            Self::PrunedSolutions => {
                *self = Self::None;
                Ok(Some(Child::Pruned(None)))
            }
            &mut Self::Disjuncts(branches, index) => {
                *self = Self::Disjuncts(branches, index + 1);
                Ok((index < branches.len()).then_some(Child::Disjunct(branches, index)))
            }
        }
    }
}

/// Whether the literals start with a guard that holds. An error in the guard counts as not holding, and is
/// reported when the branch reaches it.
fn reaches_cut(run: &mut Run, literals: &[Literal], frame: u32) -> bool {
    if !run.task.runs_procedures() || !literals.first().is_some_and(|first| first.is_guard) {
        return false;
    }
    let tests = literals.iter().map_while(|literal| match literal.kind {
        LiteralKind::Builtin(builtin) => Some(Condition::Test(builtin, literal.shown)),
        _ => None,
    });
    builtin::holds(&mut run.heap, &mut run.host, &Condition::All(tests.collect()), frame).unwrap_or(false)
}

/// The next candidate clause whose head unifies with an atom, and whether that clause has a guard that
/// holds.
fn next_clause(
    run: &mut Run,
    candidates: &mut Candidates,
    atom: Value,
) -> Result<Option<(ClauseId, bool)>, Fault> {
    let (mark, program) = (run.heap.mark(), run.task.program);
    // Each round uses up a candidate.
    while let Some(entry) = run.index.next(candidates) {
        run.heap.steps += 1;
        let clause = program.clause(entry.clause);
        let frame = run.heap.frame(clause.variables());
        let unifies = run.heap.unify_args(Value::new(entry.head, frame), atom);
        let cuts = unifies == Ok(true) && reaches_cut(run, program.body(clause), frame);
        run.heap.undo(mark);
        run.check_between()?;
        if unifies? {
            return Ok(Some((entry.clause, cuts)));
        }
    }
    Ok(None)
}

/// Adds a leaf for a branch that a guard has removed.
pub fn prune(run: &mut Run, link: Link, key: u64, clause: Option<ClauseId>) -> u32 {
    let node = run.record.add_pruned(link, key);
    match clause {
        Some(clause) => run.set_clause(node, clause),
        None => run.record.write(|record| record.set_via(node, Via::Others)),
    }
    run.charge_node(node);
    node
}
