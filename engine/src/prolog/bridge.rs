//! The interface through which the solver and the tracer call the machine, for one goal at a time.
//!
//! A pure goal is evaluated under the well-founded semantics, with the machine's own tables. The goal's answers do
//! not depend on its caller, so this is sound even if the goal calls its caller again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attempt::{Attempt, End, Goal, Wanted};
use super::error::Stop;
use super::listing::Found;
use super::machine::findings::Mode;
use super::report;
use super::runner::Runner;
use crate::builtin::{Fault, Library, Obstacle, RunError, Solution};
use crate::document::Diagnostic;
use crate::growth::{Store, map_footprint};
use crate::options::Limits;
use crate::program::Program;
use crate::syntax::Span;
use crate::term::{Term, Terms, atom};

/// What a request to the machine costs in steps, besides the steps that the machine takes.
const ASKING: u64 = 64;

/// The first solutions of a goal.
struct Solutions {
    found: Vec<Found>,
    /// What follows these solutions, if that is known: the end of the search, or a fault.
    end: Option<Result<(), Fault>>,
}

impl Solutions {
    /// Puts the solutions of a shorter search of the same goal first. The caller has counted them, so
    /// they must keep their places, even if the longer search has mended a loop and has other repeats.
    fn keep_first(&mut self, mut first: Vec<Found>) {
        let key = |found: &Found| (found.row, found.is_undefined);
        if self.found.iter().take(first.len()).map(key).eq(first.iter().map(key)) {
            return;
        }
        let given: FxHashSet<_> = first.iter().map(key).collect();
        first.extend(self.found.iter().filter(|found| !given.contains(&key(found))));
        self.found = first;
    }
}

pub struct Bridge<'p> {
    program: &'p Program,
    limits: Limits,
    /// The most steps for one search.
    patience: u64,
    /// If set, a procedural goal is run as Prolog would run it. Otherwise it is refused.
    runs_procedures: bool,
    /// One runner for pure goals and one for procedural goals. Each is made when it is first needed.
    runners: [Option<Box<Runner<'p>>>; 2],
    known: FxHashMap<Term, Solutions>,
    /// The memory of the solutions in `known`.
    solution_bytes: usize,
    obstacle: Option<Obstacle>,
}

impl<'p> Bridge<'p> {
    pub fn new(program: &'p Program, limits: Limits, runs_procedures: bool) -> Self {
        Self {
            program,
            // The solutions of a goal within a body are not answers of the query.
            limits: Limits { max_answers: u32::MAX, ..limits },
            patience: u64::MAX,
            runs_procedures,
            runners: [None, None],
            known: FxHashMap::default(),
            solution_bytes: 0,
            obstacle: None,
        }
    }

    /// Makes each search stop at the step limit once it has taken `patience` steps.
    pub fn impatient(self, patience: u64) -> Self {
        Self { patience, ..self }
    }

    fn meet(&mut self, obstacle: Obstacle) {
        self.obstacle = self.obstacle.max(Some(obstacle));
    }

    fn known_bytes(&self) -> usize {
        self.solution_bytes + map_footprint(&self.known)
    }

    /// Searches for the first `wanted` solutions of a goal. It always starts from the beginning, since the machine
    /// holds only one search at a time.
    fn search(
        &mut self,
        terms: &mut Terms,
        steps: &mut u64,
        term: Term,
        is_procedural: bool,
        wanted: usize,
    ) -> Solutions {
        let (program, limits) = (self.program, self.limits);
        let mode = if is_procedural { Mode::Auto } else { Mode::WellFounded };
        let runner = self.runners[usize::from(is_procedural)]
            .get_or_insert_with(|| Box::new(Runner::new(program, terms, limits, mode, &mut |_| ())));
        let (before, changes) = (runner.steps(), runner.machine.findings.lasting_changes);
        let goal = Goal {
            term,
            span: program.query.as_ref().map_or_else(Span::default, |query| query.span),
            wanted: Wanted::Solutions(wanted),
            steps: limits.max_steps.saturating_sub(*steps).min(self.patience),
        };
        let (Attempt { mut listing, end, mut undecided }, _) = runner.mended(terms, goal, &mut |_| ());
        // The caller has no variables on which a goal could wait.
        if listing.found.extract_if(.., |found| found.residual != atom::NIL).count() > 0 {
            undecided = Some(Stop::Fault(Fault::Flounder));
        }
        *steps += ASKING + runner.steps() - before;
        let has_changed = runner.machine.findings.lasting_changes > changes;
        runner.machine.world.output = Default::default();
        let stop = match end {
            End::Stopped(stop) if !matches!(stop, Stop::Halt) => Some(stop),
            End::Enough if undecided.is_none() => {
                return self.noting(has_changed, terms, Solutions { found: listing.found, end: None });
            }
            _ => undecided,
        };
        let is_refused = !is_procedural && runner.machine.findings.procedure.is_some();
        let obstacle = (is_procedural || is_refused).then_some(Obstacle::Procedure);
        let fault = stop.map(|stop| runner.machine.with_terms(terms, |machine| report::fault(machine, stop)));
        self.obstacle = self.obstacle.max(obstacle);
        if is_refused && self.runs_procedures {
            return self.search(terms, steps, term, true, wanted);
        }
        self.noting(
            has_changed,
            terms,
            Solutions { found: listing.found, end: Some(fault.map_or(Ok(()), Err)) },
        )
    }

    /// Handles a search that may have changed the state. The machine is restarted, so that the next search starts
    /// from the same state. Only the whole query may change the state; for any other goal the result is an error.
    fn noting(&mut self, has_changed: bool, terms: &mut Terms, solutions: Solutions) -> Solutions {
        if !has_changed {
            return solutions;
        }
        self.runners[1].iter_mut().for_each(|runner| runner.restart(terms));
        if self.program.is_query_opaque {
            return solutions;
        }
        self.meet(Obstacle::Change);
        Solutions {
            found: Vec::new(),
            end: Some(Err(Fault::Error(Box::new(RunError::procedural("a change of state"))))),
        }
    }
}

impl Library for Bridge<'_> {
    fn solution(
        &mut self,
        terms: &mut Terms,
        steps: &mut u64,
        goal: Term,
        is_procedural: bool,
        index: usize,
    ) -> Result<Option<Solution>, Fault> {
        if is_procedural {
            self.meet(Obstacle::Procedure);
        }
        let mut wanted = index;
        // A search may find only repeats of known solutions. The loop ends because each round searches further, and
        // spends steps of the budget.
        while self.known.get(&goal).is_none_or(|known| index >= known.found.len() && known.end.is_none()) {
            wanted = wanted.saturating_mul(4).saturating_add(1);
            let mut solutions = terms
                .lend(self.known_bytes(), |terms| self.search(terms, steps, goal, is_procedural, wanted));
            if let Some(known) = self.known.remove(&goal) {
                self.solution_bytes -= known.found.footprint();
                solutions.keep_first(known.found);
            }
            self.solution_bytes += solutions.found.footprint();
            self.known.insert(goal, solutions);
        }
        let Solutions { found, end } = &self.known[&goal];
        let is_last = index + 1 == found.len() && matches!(end, Some(Ok(())));
        match (found.get(index), end) {
            (Some(&Found { row, is_undefined, .. }), _) => Ok(Some(Solution { row, is_undefined, is_last })),
            (None, Some(Err(fault))) => Err(fault.clone()),
            (None, _) => Ok(None),
        }
    }

    fn bytes(&self) -> usize {
        self.known_bytes()
            + self.runners.iter().flatten().map(|runner| runner.machine.own_bytes()).sum::<usize>()
    }

    fn obstacle(&self) -> Option<Obstacle> {
        self.obstacle
    }

    fn has_ordered_variables(&self) -> bool {
        self.runners.iter().flatten().any(|runner| runner.machine.memory.has_ordered_variables)
    }

    fn has_failed_occurs_check(&self) -> bool {
        self.runners.iter().flatten().any(|runner| runner.machine.memory.has_failed_occurs_check)
    }

    fn warnings(&mut self, terms: &mut Terms) -> Vec<Diagnostic> {
        let machine = self.runners[0].as_mut().map(|runner| &mut runner.machine);
        machine
            .map(|machine| machine.with_terms(terms, |machine| report::warnings(machine)))
            .unwrap_or_default()
    }
}
