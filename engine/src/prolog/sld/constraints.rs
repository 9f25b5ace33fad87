//! Constraints, labeling and goals that wait, as steps of the search and as an observer sees them.

use super::ways::Run;
use super::{Cell, Scene, Step};
use crate::library::{self, Kind};
use crate::limit::Limit;
use crate::prolog::fd::{self, Domain};
use crate::prolog::memory::{Memory, Numbering};
use crate::prolog::waiting::residual;
use crate::term::{Term, atom};

/// A choice of labeling, such as `X = 1` or `X #\= 1`.
#[derive(Clone, Copy)]
pub struct Decision {
    /// The variable, as it was before the choice.
    pub variable: Cell,
    /// The atom `=`, `#\=`, `#=<` or `#>`.
    pub relation: Cell,
    pub value: Cell,
    /// Propagation has refuted the choice. Its node has no goal, and is a failure leaf.
    pub fails: bool,
}

/// One child of a goal that the library unfolds.
pub enum Child {
    /// The goal is done.
    Done(Step),
    /// This goal takes its place.
    Call(Cell),
    /// A choice that has not been made yet, and the goal that follows it.
    Choice(Decision, Cell),
}

impl Child {
    /// Reads the result of `'$unfold_waiting'/2` or `'$unfold_labeling'/2`.
    pub fn read(memory: &Memory, result: Cell) -> Self {
        let result = memory.resolve(result);
        let arg = |at| memory.arg(result, at);
        match memory.args(result).len() {
            0 if result == Cell::constant(atom::TRUE) => Self::Done(Step::Solution),
            0 => Self::Done(Step::Suspended),
            1 => Self::Call(arg(0)),
            _ => Self::Choice(
                Decision { relation: arg(0), variable: arg(1), value: arg(2), fails: false },
                arg(3),
            ),
        }
    }
}

/// How the machine runs a goal of the library, if that is a constraint, a labeling or a goal that may wait.
pub fn run_of(memory: &mut Memory, goal: Cell, opens_labeling: bool) -> Result<Option<Run>, Limit> {
    let Some((name, arity)) = memory.functor(goal) else { return Ok(None) };
    let unfolder = match (memory.terms.text(name), arity) {
        ("freeze" | "when", 2) => "$unfold_waiting",
        ("label" | "indomain", 1) | ("labeling", 2) if !opens_labeling => return Ok(None),
        ("label" | "indomain", 1) | ("labeling", 2) => "$unfold_labeling",
        (name, _) => {
            let is_constraint = (name, arity) == ("dif", 2)
                || library::find(name, arity).is_some_and(|listed| listed.kind == Kind::Constraint);
            // A constraint without a variable is only a test.
            return Ok((is_constraint && !memory.is_ground(goal)?).then_some(Run::Whole(Step::Posted)));
        }
    };
    Ok(Some(Run::Unfolded { unfolder, result: memory.variable() }))
}

impl Scene<'_, '_> {
    /// Whether any variable has ever had a constraint or a waiting goal.
    pub fn has_constraints(&self) -> bool {
        self.machine.memory.has_attributes
    }

    /// The domain of a variable, unless the variable may be any integer or any term.
    pub fn domain(&mut self, variable: Cell) -> Option<Domain> {
        fd::domain_of(&mut self.machine.memory, variable).filter(|domain| *domain != Domain::all())
    }

    /// At a failure leaf, the variables for which propagation has left no value, with the most direct cause first.
    /// They are not resolved. One that the failed step has made may lie anywhere above the leaf's own cells.
    pub fn emptied(&self) -> &[Cell] {
        self.machine.memory.emptied.as_deref().unwrap_or_default()
    }

    pub(super) fn forget_emptied(&mut self) {
        self.machine.memory.emptied.get_or_insert_default().clear();
    }

    /// The constraints and goals that wait on the variables of some terms, and the variable that each variable number
    /// in them stands for. The variables of the terms have the first numbers, as in [`export`](Self::export).
    pub fn residual(&mut self, terms: &[Cell]) -> Result<(Vec<Term>, Vec<Cell>), Limit> {
        if !self.has_constraints() {
            return Ok(Default::default());
        }
        self.machine.memory.tentatively(|memory| {
            let (all, mut numbering) = (memory.list(terms, Cell::NIL), Numbering::default());
            numbering.export(memory, all)?;
            let goals = residual::goals(memory, all)?;
            let goals =
                goals.into_iter().map(|goal| numbering.export(memory, goal)).collect::<Result<_, _>>()?;
            Ok((goals, numbering.variables.to_vec()))
        })
    }
}
