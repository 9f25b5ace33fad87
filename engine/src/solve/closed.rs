//! The interface through which the Prolog machine calls the solver, for tabled predicates that are pure logic.

use super::Halt;
use super::machine::Machine;
use super::solver::Solver;
use super::space::TableSpace;
use crate::limit::Limit;
use crate::options::{Limits, Rule};
use crate::program::{Index, PredicateId, Program};
use crate::term::{Heap, Term, Terms, atom};

/// The solver's tables, kept from one call to the next.
#[derive(Default)]
pub struct ClosedTables(Option<Box<(Index, TableSpace)>>);

impl ClosedTables {
    /// The answers of a frozen call to a [closed](crate::program::Predicate::is_closed) predicate. The arguments of
    /// each answer are the values of the call's variables.
    pub fn rows(
        &mut self,
        program: &Program,
        terms: &mut Terms,
        limits: Limits,
        steps: &mut u64,
        predicate: PredicateId,
        call: Term,
    ) -> Result<Vec<Term>, Limit> {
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
        let rows: Vec<Term> = (0..space.row_count(table))
            .map(|row| heap.terms.compound(atom::COMMA, space.row(table, row)))
            .collect();
        *steps += 4 * rows.len() as u64;
        self.0 = Some(Box::new((index, space)));
        Ok(rows)
    }

    pub fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |kept| kept.0.bytes() + kept.1.bytes())
    }
}
