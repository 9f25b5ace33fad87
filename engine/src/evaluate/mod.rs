//! Carries out a [`Plan`] with the solver and the Prolog machine.
//!
//! The plan says what a goal means. Which evaluator finds that result is only a matter of speed
//! and of limits, because of two facts:
//!
//! - A search of the machine that ends, reaches no procedural construct and does not flounder has
//!   found the well-founded answers, since a finite search is sound and complete.
//! - A run of the solver that tries every clause and reaches no procedural construct proves that
//!   Prolog's search would reach none.

mod floundering;

pub use floundering::add_prologs_answer;

use crate::answers::{Reporter, Solved};
use crate::builtin::Host;
use crate::document::Stopped;
use crate::limit::LimitName;
use crate::options::{Input, Options, Rule};
use crate::plan::Plan;
use crate::program::{Effects, Program, Query};
use crate::prolog::{Bridge, Mode, Runner, Wanted};
use crate::solve::{self, Machine, PATIENCE};
use crate::syntax::Span;
use crate::term::{Extent, Heap, Term, Terms};

const MAY_REACH: &str = "the goal may reach a construct that only Prolog runs";

pub fn evaluate(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    progress: Reporter,
) -> Solved {
    let mut evaluator = Evaluator { program, query, terms, options, progress };
    let mut solved = match Plan::new(program, query, options) {
        Plan::Prolog => {
            let solved =
                evaluator.runner(Mode::Prolog).solve(evaluator.terms, query, Wanted::All, evaluator.progress);
            because("it was chosen", solved)
        }
        Plan::WellFounded => evaluator.well_founded(),
        plan => evaluator.automatic(plan),
    };
    add_prologs_answer(program, query, terms, options, &mut solved);
    solved
}

/// The solver, with the Prolog machine at hand for the goals of the library.
pub fn solver<'a>(program: &'a Program, terms: &'a mut Terms, options: &Options) -> Machine<'a> {
    Machine::new(program, terms, options, Host::new(Bridge::new(program, options.limits, false)))
}

struct Evaluator<'e, 'p> {
    program: &'p Program,
    query: &'p Query,
    terms: &'e mut Terms,
    options: &'e Options,
    progress: Reporter<'e>,
}

/// What a run of the machine under `auto` has shown.
enum Run {
    /// It has reached a procedural construct, so its result is the goal's.
    Procedural(Solved),
    /// It has floundered without reaching a procedural construct, so its answers may not be the well-founded ones.
    Floundered(Solved),
    /// It has done neither, so its answers are well-founded answers.
    Pure(Solved),
}

impl<'p> Evaluator<'_, 'p> {
    /// Runs the directives.
    fn runner(&mut self, mode: Mode) -> Runner<'p> {
        Runner::new(self.program, self.terms, self.options.limits, mode, self.progress)
    }

    fn by_solver(&mut self) -> Solved {
        solve::solve(solver(self.program, self.terms, self.options), self.query, self.progress)
    }

    /// As in a result of the solver, no undefined answer is listed that is an instance of a true one.
    fn answers_of(&mut self, runner: &mut Runner, wanted: Wanted) -> Solved {
        let mut solved = runner.solve(self.terms, self.query, wanted, self.progress);
        solved.remove_covered(self.query, &mut Heap::new(self.terms, self.options.limits));
        solved
    }

    /// The machine can continue after a waiting `dif/2` or a constraint, and tables every recursion as the solver does.
    fn well_founded(&mut self) -> Solved {
        let solved = self.by_solver();
        if !solved.needs_machine {
            return solved;
        }
        let mut runner = self.runner(Mode::WellFounded);
        let other = self.answers_of(&mut runner, Wanted::All);
        // A floundering with no answers says nothing that could be wrong.
        let is_kept =
            other.stopped.is_some() && solved.stopped == Some(Stopped::Floundered) && solved.is_empty();
        if is_kept { solved } else { Solved { times: Vec::new(), ..other } }
    }

    fn automatic(&mut self, plan: Plan) -> Solved {
        let mut runner = self.program.has_prelude().then(|| self.runner(Mode::Auto));
        // What the directives have written and warned of. A result of the machine has that already.
        let mut prelude = Solved::default();
        if let Some(runner) = &mut runner {
            if runner.departs_from_text() {
                return because("a directive changes the program", self.answers_of(runner, Wanted::All));
            }
            runner.add_findings(self.terms, &mut prelude);
        }
        let mut solved = match plan {
            Plan::Procedural => self.procedural(runner),
            _ => self.pure(runner),
        };
        if solved.mended.is_none() {
            solved.take_findings(prelude);
        }
        solved
    }

    /// The solver goes first. The machine is tried if tables do not pay, or if the solver does not finish.
    fn pure(&mut self, runner: Option<Runner<'p>>) -> Solved {
        let (program, limits, start) = (self.program, self.options.limits, self.terms.extent());
        // The solver cannot keep a constraint. Without function symbols its tables waste little, and its joins gain much.
        let mut first = if self.is_leftmost() && self.may_constrain() {
            None
        } else if self.is_leftmost() && !program.predicate(self.query.call.predicate).finite {
            // A goal of the library tables all that it calls, so a long one is a reason to give up too.
            let host = Host::new(Bridge::new(program, limits, false).impatient(4 * PATIENCE));
            solve::solve_while_it_pays(
                Machine::new(program, self.terms, self.options, host),
                self.query,
                self.progress,
            )
        } else {
            Some(self.by_solver())
        };
        if let Some(solved) = first.take_if(|solved| !self.may_machine_get_further(solved)) {
            return solved;
        }
        self.free_terms(start, first.as_mut().unwrap_or(&mut Solved::default()));
        let mut runner = runner.unwrap_or_else(|| self.runner(Mode::Auto));
        if first.as_ref().is_some_and(|solved| solved.stopped == Some(Stopped::Limit)) {
            // An endless goal should not take twice as long to reach its limit.
            runner.limit_steps(limits.max_steps / 2);
        }
        match self.by_machine(runner, Wanted::Answers) {
            // The text does not show every construct: an expression that is built at run time may draw a random number.
            Run::Procedural(solved) => solved,
            Run::Pure(solved) if is_final(&solved) => solved,
            run => {
                let solved = first.unwrap_or_else(|| self.by_solver());
                self.further(solved, run)
            }
        }
    }

    /// The machine's run decides. The solver's answers count once it is known that this run is pure.
    fn procedural(&mut self, runner: Option<Runner<'p>>) -> Solved {
        // This is only for speed: Prolog may take very long over a goal that is short with tables.
        if let Some(solved) = self.if_pure(PATIENCE) {
            return solved;
        }
        let runner = runner.unwrap_or_else(|| self.runner(Mode::Auto));
        match self.by_machine(runner, Wanted::All) {
            Run::Procedural(solved) => solved,
            Run::Pure(solved) if is_final(&solved) && self.is_leftmost() => solved,
            // With more steps the machine might have reached a construct.
            run if run.solved().stopped == Some(Stopped::Limit) => {
                self.if_pure(u64::MAX).unwrap_or_else(|| run.into_solved())
            }
            run => {
                let solved = self.by_solver();
                self.further(solved, run)
            }
        }
    }

    /// The solver's result, if it proves within so many steps that Prolog reaches no procedural construct.
    fn if_pure(&mut self, steps: u64) -> Option<Solved> {
        let mut options = Options { rule: Rule::Leftmost, ..*self.options };
        options.limits.max_steps = options.limits.max_steps.min(steps);
        let solved =
            solve::solve_if_pure(solver(self.program, self.terms, &options), self.query, self.progress)?;
        if self.is_leftmost() {
            return Some(solved);
        }
        let by_rule = self.by_solver();
        Some(if is_blocked(&by_rule) { solved } else { by_rule })
    }

    fn by_machine(&mut self, mut runner: Runner, wanted: Wanted) -> Run {
        let (of_directives, start) = (runner.diagnostics().to_vec(), self.terms.extent());
        let mut solved = self.answers_of(&mut runner, wanted);
        if let Some((construct, span)) = runner.procedure(self.terms) {
            let construct = construct.unwrap_or("a procedural goal".into());
            return Run::Procedural(because(
                &format!("the run reaches {construct}{}", self.place(span)),
                solved,
            ));
        }
        if solved.stopped.is_some() || runner.has_floundered() {
            self.free_terms(start, &mut solved);
        }
        if runner.has_floundered() {
            // With more steps the run might reach a construct, or end without one. Only an answer from
            // before the floundering counts in both cases.
            if solved.stopped == Some(Stopped::Limit) {
                let sound = runner.sound_answer().map(|row| self.terms.args(row));
                let index =
                    (0..solved.true_count).find(|&index| Some(solved.row(self.query, index)) == sound);
                solved.retain(self.query, |other| Some(other) == index);
            }
            return Run::Floundered(because(MAY_REACH, solved));
        }
        // A pure run is as if tabled throughout, so it has no repeats and no loops to report.
        solved.times.clear();
        solved.diagnostics.retain(|found| found.code != "would-loop" || of_directives.contains(found));
        Run::Pure(solved)
    }

    /// Frees the terms of a run that is over, except those of its result, since another run may follow.
    fn free_terms(&mut self, start: Extent, solved: &mut Solved) {
        let mut names: Vec<Term> = solved.mended.iter().flatten().map(|&(name, _)| name).collect();
        self.terms.rewind(start, &mut [&mut solved.values, &mut solved.residuals, &mut names]);
        solved.mended.iter_mut().flatten().zip(names).for_each(|(predicate, name)| predicate.0 = name);
    }

    /// Another rule than Prolog's is chosen to see what it does, even if it does not end. So the
    /// machine stands in for the solver only under this one.
    fn is_leftmost(&self) -> bool {
        self.options.rule == Rule::Leftmost
    }

    fn may_constrain(&self) -> bool {
        self.program.effects(self.query.call.predicate).has_any(Effects::CONSTRAINS)
    }

    fn may_machine_get_further(&self, solved: &Solved) -> bool {
        // Prolog does not try the other clauses of a negated goal once it has a proof, so it may miss an error.
        let is_cut_short = matches!(solved.stopped, Some(Stopped::Limit | Stopped::Error));
        is_blocked(solved) || is_cut_short && self.is_leftmost() && !has_too_many_answers(solved)
    }

    /// The solver's result for a pure goal, unless the machine has got further.
    fn further(&self, solved: Solved, run: Run) -> Solved {
        match run {
            run if is_blocked(&solved) && solved.obstacle.is_some() => because(MAY_REACH, run.into_solved()),
            Run::Floundered(other) if solved.needs_machine && solved.stopped != Some(Stopped::Floundered) => {
                other
            }
            Run::Pure(other) if self.may_machine_get_further(&solved) => {
                let is_further =
                    is_blocked(&solved) || is_final(&other) || other.true_count > solved.true_count;
                if is_further { other } else { solved }
            }
            _ => solved,
        }
    }

    fn place(&self, span: Span) -> String {
        let place = self.program.sources.place(span);
        match place.file.as_str() {
            "" => String::new(),
            Input::QUERY => " in the query".into(),
            _ => format!(" on line {}", place.line),
        }
    }
}

impl Run {
    fn solved(&self) -> &Solved {
        let (Self::Procedural(solved) | Self::Floundered(solved) | Self::Pure(solved)) = self;
        solved
    }

    fn into_solved(self) -> Solved {
        let (Self::Procedural(solved) | Self::Floundered(solved) | Self::Pure(solved)) = self;
        solved
    }
}

/// Marks a result as that of Prolog's evaluation.
fn because(cause: &str, solved: Solved) -> Solved {
    Solved { reason: Some(format!("Prolog's evaluation ran, because {cause}.")), ..solved }
}

/// Whether the solver has met something that only the machine can run, and has no sure result because of it.
fn is_blocked(solved: &Solved) -> bool {
    solved.needs_machine
        || solved.obstacle.is_some() && matches!(solved.stopped, Some(Stopped::Floundered | Stopped::Error))
}

/// Whether no other evaluator could add anything to a result.
fn is_final(solved: &Solved) -> bool {
    solved.stopped.is_none() || has_too_many_answers(solved)
}

/// Whether no evaluator could list all the answers within the limits.
fn has_too_many_answers(solved: &Solved) -> bool {
    /// The limit on the size of terms also counts all long answers together. After this many it is those.
    const MANY: usize = 1000;
    solved.has_spent(LimitName::Answers) || solved.has_spent(LimitName::TermSize) && solved.len() >= MANY
}
