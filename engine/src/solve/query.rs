//! The answers of a query, read from its table.

use std::ops::Range;

use super::Halt;
use super::machine::Machine;
use super::savings::Savings;
use super::solver::Solver;
use super::space::TableSpace;
use super::tables::TableId;
use crate::answers::{AnswerBudget, Reporter, Solved, is_covered};
use crate::document::{Stopped, Truth};
use crate::limit::{Limit, LimitName};
use crate::options::Rule;
use crate::program::{Effects, Query};
use crate::term::{Heap, Value};

const ROWS_AT_A_TIME: u32 = 1024;

/// A finished run that has kept its derivations.
pub struct Explainable<'a> {
    pub solved: Solved,
    /// For each answer, its row in the query's table.
    pub rows: Vec<u32>,
    pub machine: Machine<'a>,
    pub space: TableSpace,
}

pub fn solve(machine: Machine, query: &Query, progress: Reporter) -> Solved {
    run(machine, query, Aim::Answers, progress).solved
}

/// Like `solve`, but stops and returns `None` once the run would be faster on the Prolog machine, which
/// keeps only the tables that the program declares.
pub fn solve_while_it_pays(machine: Machine, query: &Query, progress: Reporter) -> Option<Solved> {
    let Explainable { solved, machine, .. } = run(machine, query, Aim::Savings, progress);
    let is_early = solved.has_spent(LimitName::Steps) && machine.heap.steps < machine.heap.limits.max_steps;
    (!is_early).then_some(solved)
}

/// Like `solve`, but returns `None` unless the run proves that Prolog's search would reach no procedural construct.
///
/// Under the leftmost rule the solver makes every call that Prolog makes, unless it ends a ground
/// call at its first proof or passes over literals after a fault. This run does neither.
pub fn solve_if_pure(machine: Machine, query: &Query, progress: Reporter) -> Option<Solved> {
    debug_assert_eq!(machine.rule, Rule::Leftmost);
    let Explainable { solved, space, .. } = run(machine, query, Aim::Purity, progress);
    (solved.stopped.is_none()
        && solved.obstacle.is_none()
        && !solved.needs_machine
        && space.faults.is_empty())
    .then_some(solved)
}

pub fn solve_with_derivations<'a>(
    machine: Machine<'a>,
    query: &Query,
    progress: Reporter,
) -> Explainable<'a> {
    run(machine, query, Aim::Derivations, progress)
}

/// What a run is for. Every kind of run also finds the answers.
#[derive(PartialEq, Eq)]
enum Aim {
    Answers,
    Savings,
    Purity,
    Derivations,
}

fn run<'a>(mut machine: Machine<'a>, query: &Query, aim: Aim, progress: Reporter) -> Explainable<'a> {
    let mut space =
        TableSpace::for_query(AnswerBudget::new(query.shown, machine.heap.terms), aim == Aim::Derivations);
    space.savings = (aim == Aim::Savings).then(|| Box::new(Savings::new(machine.program, query)));
    if aim == Aim::Purity {
        space.tries_every_clause_of = Effects::PROCEDURAL | Effects::UNKNOWN;
    }
    let goal = Value::new(query.call.goal, machine.heap.frame(query.names.len() as u32));
    let mut solver = Solver::new(machine, space);
    let evaluated = solver.evaluate(query.call.predicate, goal, progress);
    let Solver { mut machine, space, .. } = solver;

    let mut listing = Listing {
        space: &space,
        solved: Solved::of_host(&mut machine.host, &mut machine.heap),
        rows: Vec::new(),
        undefined: Vec::new(),
    };
    let count = space.tables.query_rows();
    listing.solved.values.reserve_exact(count as usize * query.names.len());
    for start in (0..count).step_by(ROWS_AT_A_TIME as usize) {
        listing.add_true(start..count.min(start + ROWS_AT_A_TIME));
    }
    // An undefined answer is certain only if the run came to its end.
    let outcome: Result<(), Halt> =
        evaluated.and_then(|_| Ok(listing.add_undefined(&mut machine.heap, query)?));
    let Listing { mut solved, rows, .. } = listing;
    if let Err(halt) = outcome
        && let Some((stopped, diagnostic)) =
            halt.report(&machine.heap.limits, machine.program.sources.place(query.span))
    {
        solved.stop(stopped, diagnostic);
    }
    Explainable { solved, rows, machine, space }
}

struct Listing<'s> {
    space: &'s TableSpace,
    solved: Solved,
    /// The row of each answer in `solved`. It is filled only if derivations are kept.
    rows: Vec<u32>,
    /// The undefined rows, which come after all true ones.
    undefined: Vec<u32>,
}

impl Listing<'_> {
    #[inline]
    fn add(&mut self, row: u32) {
        // Most rows are so short that copying them as a slice would be slower.
        self.space.row(TableId::QUERY, row).iter().for_each(|&value| self.solved.values.push(value));
        if self.space.keeps_derivations() {
            self.rows.push(row);
        }
    }

    /// Adds the true rows of a range, and remembers the undefined rows. It is called for a few rows at a time,
    /// because a browser switches to optimised code only at a call.
    #[inline(never)]
    fn add_true(&mut self, rows: Range<u32>) {
        for row in rows {
            match self.space.truth(TableId::QUERY, row) {
                Some(Truth::True) => {
                    self.add(row);
                    self.solved.true_count += 1;
                }
                Some(Truth::Undefined) => self.undefined.push(row),
                Some(Truth::False) | None => {}
            }
        }
    }

    /// Adds the undefined answers that are not instances of a true answer. If one of them is undefined because of
    /// floundering, it adds none, and marks the run as floundered.
    fn add_undefined(&mut self, heap: &mut Heap, query: &Query) -> Result<(), Limit> {
        if self.undefined.is_empty() {
            return Ok(());
        }
        let (general, mut kept) = (self.solved.general_answers(query, heap.terms), Vec::new());
        for &row in &self.undefined {
            if is_covered(heap, &general, self.space.row(TableId::QUERY, row))? {
                continue;
            }
            if let Some(diagnostic) = self.space.floundering(TableId::QUERY, row) {
                self.solved.stop(Stopped::Floundered, diagnostic.clone());
                return Ok(());
            }
            kept.push(row);
        }
        self.solved.undefined_count = kept.len();
        kept.into_iter().for_each(|row| self.add(row));
        Ok(())
    }
}
