//! The children that a node has yet to get.
//!
//! Each child is found one step before it is built. So the node budget is charged only for children that
//! exist, and a tree that is cut off can show where it would have continued.

use super::strategy::{Selected, Strategy};
use crate::builtin::Fault;
use crate::program::ClauseId;
use crate::trace::branch::{Child, Children, Goal, SubgoalId};
use crate::trace::run::Run;
use crate::trace::tables::Cursor;

pub struct Siblings<'a> {
    /// The tabled answers of an atom, which come first.
    pub answers: Option<(Selected, Cursor)>,
    pub others: Children<'a>,
    /// The clauses that must be skipped.
    pub barred: Vec<ClauseId>,
}

impl<'a> From<Children<'a>> for Siblings<'a> {
    fn from(others: Children<'a>) -> Self {
        Self { answers: None, others, barred: Vec::new() }
    }
}

impl<'a> Siblings<'a> {
    /// The next child of the node that has this goal. The heap has the same bindings afterwards.
    pub fn next(
        &mut self,
        run: &mut Run,
        strategy: &dyn Strategy,
        goal: &Goal,
    ) -> Result<Option<Child<'a>>, Fault> {
        if let Some((selected, cursor)) = &mut self.answers {
            match strategy.answer(selected.call, cursor) {
                Some(answer) => return Ok(Some(Child::Answer(answer))),
                // Any later answer of the table comes from these same clauses, so the atom need not take it
                // again.
                None if matches!(self.others, Children::Clauses(..)) => self.answers = None,
                None => {}
            }
        }
        // Each round uses up a clause.
        loop {
            match self.others.next(run, &goal.body)? {
                Some(Child::Clause(clause, _)) if self.barred.contains(&clause) => {}
                next => return Ok(next),
            }
        }
    }

    /// The subgoal whose clauses these children come from.
    pub fn subgoal(&self) -> Option<SubgoalId> {
        if let Children::Clauses(_, subgoal) | Children::PrunedClauses(_, subgoal) = self.others {
            subgoal
        } else {
            None
        }
    }

    /// The atom, if it is resolved only with tabled answers and not with clauses.
    pub fn consumer(&self) -> Option<Selected> {
        self.answers.map(|(selected, _)| selected).filter(|_| self.subgoal().is_none())
    }
}
