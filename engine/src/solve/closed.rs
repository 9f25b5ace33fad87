//! The interface through which the Prolog machine calls the solver, for tabled predicates that are pure logic.

use super::Halt;
use super::machine::Machine;
use super::solver::Solver;
use super::space::TableSpace;
use crate::limit::Limit;
use crate::options::{Limits, Rule};
use crate::program::{Index, PredicateId, Program};
use crate::term::{Heap, Term, Terms};

/// The solver's tables, kept from one call to the next.
#[derive(Default)]
pub struct ClosedTables(Option<Box<(Index, TableSpace)>>);

impl ClosedTables {
    /// The answers of a frozen call to a [closed](crate::program::Predicate::is_closed) predicate. It gives `take`
    /// the values of the call's variables in each answer.
    pub fn rows(
        &mut self,
        program: &Program,
        terms: &mut Terms,
        limits: Limits,
        steps: &mut u64,
        (predicate, call): (PredicateId, Term),
        take: &mut dyn FnMut(&[Term]),
    ) -> Result<(), Limit> {
        let (index, space) =
            self.0.take().map_or_else(|| (Index::new(program, true), TableSpace::default()), |kept| *kept);
        let mut heap =
            Heap::new(terms, Limits { max_steps: limits.max_steps.saturating_sub(*steps), ..limits });
        let goal = heap.thaw(call);
        let mut solver = Solver::new(
            Machine {
                program,
                rule: Rule::Leftmost,
                heap,
                host: Default::default(),
                index,
                tasks: Default::default(),
            },
            space,
        );
        let table = solver.evaluate(predicate, goal, &mut |_| ());
        let Solver { machine: Machine { heap, index, .. }, space, .. } = solver;
        *steps += heap.steps;
        let table = table.map_err(|halt| match halt {
            Halt::Limit(limit) => limit,
            Halt::Proved | Halt::Error(_) => {
                unreachable!("there is no query, and a closed predicate raises no error")
            }
        })?;
        (0..space.row_count(table)).for_each(|row| take(space.row(table, row)));
        *steps += 2 * u64::from(space.row_count(table));
        self.0 = Some(Box::new((index, space)));
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |kept| kept.0.bytes() + kept.1.bytes())
    }
}
