//! A node that is getting its children.
//!
//! Each child is found one step before it is built. So the node budget is charged only for children that
//! exist, and a tree that is cut off can show where it would have continued.

use super::Parent;
use super::strategy::{Extent, Selected, Strategy};
use super::subgoals::Subgoals;
use crate::builtin::Fault;
use crate::term::Term;
use crate::trace::branch::{Child, Children, SubgoalId};
use crate::trace::run::Run;
use crate::trace::tables::Cursor;

/// What happens when the search comes back to a point.
#[derive(Default)]
pub enum Next<'a> {
    /// The point is removed.
    #[default]
    Nothing,
    /// This child is built. It has been taken from the budget, as have the nodes of the next two variants.
    Child(Child<'a>),
    /// A `LOOP` leaf is built, which leads back to this ancestor.
    Loop(SubgoalId),
    /// The root of a subsidiary tree is built for the atom of the node's negation.
    Subsidiary(Selected, Extent),
    /// The node's negation is decided, since its subsidiary tree is finished by then.
    Decision(Selected),
    /// The node's atom has taken all answers so far. It takes those that its table has got meanwhile.
    LateAnswers,
}

/// A node with a selected literal, and the state of the search for its children.
pub struct Point<'a> {
    pub parent: Parent<'a>,
    pub next: Next<'a>,
    /// The number of subgoals on the branch up to this node, with its own.
    pub subgoals: u32,
    /// The tabled answers of an atom, which come first. The atom is then frozen in `parent`.
    pub answers: Option<Cursor>,
    pub others: Children<'a>,
    /// The subgoal whose clauses `others` are.
    pub subgoal: Option<SubgoalId>,
    /// Whether the clauses that the subgoal's ancestors are using must be skipped.
    pub skips_used: bool,
}

impl<'a> Point<'a> {
    #[inline]
    pub fn new(parent: Parent<'a>, subgoals: u32) -> Self {
        let (next, others) = (Next::Nothing, Children::None);
        Self { parent, next, subgoals, answers: None, others, subgoal: None, skips_used: false }
    }

    /// Whether it is plain that no child is left to find.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.answers.is_none() && self.others.is_exhausted()
    }

    /// The next child of the node. The heap has the same bindings afterwards.
    #[inline]
    pub fn find_child(
        &mut self,
        run: &mut Run,
        strategy: &dyn Strategy,
        subgoals: &Subgoals,
    ) -> Result<Option<Child<'a>>, Fault> {
        if let Some(cursor) = &mut self.answers {
            match strategy.answer(self.parent.atom.term, cursor) {
                Some(answer) => return Ok(Some(Child::Answer(answer))),
                // Any later answer of the table comes from these same clauses, so the atom need not take it
                // again.
                None if self.subgoal.is_some() => self.answers = None,
                None => {}
            }
        }
        let Some(subgoal) = self.subgoal.filter(|_| self.skips_used) else {
            return self.others.next(run, &self.parent.goal.body, self.parent.atom);
        };
        // Each round uses up a clause.
        loop {
            let next = self.others.next(run, &self.parent.goal.body, self.parent.atom)?;
            let mut used = subgoals.clauses_in_use(subgoal).inspect(|_| run.heap.steps += 1);
            if !used.any(|used| matches!(next, Some(Child::Clause(clause)) if clause == used)) {
                return Ok(next);
            }
        }
    }

    /// The frozen atom, if it is resolved only with tabled answers and not with clauses.
    #[inline]
    pub fn consumer(&self) -> Option<Term> {
        (self.answers.is_some() && self.subgoal.is_none()).then_some(self.parent.atom.term)
    }
}
