//! Which evaluator answers a query: the solver, or the Prolog machine.
//!
//! Whether a run is pure is only known by running it. The solver goes first, and gives way as soon as
//! it reaches a procedural construct, or finds that its tables do not pay. Where it stops short for
//! another reason, the machine may still get further. If that stays pure and ends without floundering,
//! then its answers are the well-founded ones too, since a finite search is sound and complete.
//! Otherwise a solver that has given way early runs again, to its end.

use crate::answers::{Reporter, Solved};
use crate::builtin::Obstacle;
use crate::document::Stopped;
use crate::limit::LimitName;
use crate::options::{Evaluation, Input, Options, Rule};
use crate::program::{Program, Query};
use crate::prolog::{Mode, Runner, Wanted};
use crate::solve;
use crate::term::Terms;

/// The solver's first try gets this share of the steps, where the text says that Prolog's evaluation may be needed.
const FIRST_SHARE: u64 = 64;
/// A solver that has found this many answers before a limit is at an endless stream, and Prolog would be too.
const STREAM: usize = 1000;
/// With fewer tables than this, it is not on tabling every call that the solver has spent its steps.
const MANY_TABLES: usize = 100;

const CHOSEN: &str = "Prolog's evaluation ran, because it was chosen.";

pub fn evaluate(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    progress: Reporter,
) -> Solved {
    match options.evaluation {
        Evaluation::Prolog => {
            let solved = Runner::new(program, terms, options.limits, Mode::Prolog, progress).solve(
                terms,
                query,
                Wanted::All,
                progress,
            );
            Solved { reason: Some(CHOSEN.into()), ..solved }
        }
        Evaluation::WellFounded => {
            let solved = solve::solve(program, query, terms, options, progress);
            if !has_waiting_inequation(&solved) {
                return solved;
            }
            let other = Runner::new(program, terms, options.limits, Mode::WellFounded, progress).solve(
                terms,
                query,
                Wanted::All,
                progress,
            );
            if other.stopped.is_none() { Solved { times: Vec::new(), ..other } } else { solved }
        }
        Evaluation::Auto => automatic(program, query, terms, options, progress),
    }
}

fn is_cut_short(solved: &Solved) -> bool {
    solved.stopped == Some(Stopped::Limit)
}

fn has_waiting_inequation(solved: &Solved) -> bool {
    solved.stopped == Some(Stopped::Floundered) && solved.obstacle == Some(Obstacle::Inequation)
}

/// Whether a run that has spent a limit might have ended with fewer tables.
fn may_be_spent_on_tables(solved: &Solved) -> bool {
    solved.len() < STREAM && (solved.has_spent(LimitName::Memory) || solved.tables >= MANY_TABLES)
}

/// No evaluator could list them all.
fn has_too_many_answers(solved: &Solved) -> bool {
    solved.has_spent(LimitName::Answers) || solved.has_spent(LimitName::TermSize) && solved.len() >= STREAM
}

/// How the solver's first try has ended.
struct FirstTry {
    solved: Solved,
    /// It has found that its tables do not pay. `solved` then only says that it was cut short.
    has_given_way: bool,
    may_be_procedural: bool,
    /// The machine's answers may stand for its own, if they are pure.
    may_be_replaced: bool,
}

impl FirstTry {
    fn run(
        program: &Program,
        query: &Query,
        terms: &mut Terms,
        options: &Options,
        progress: Reporter,
    ) -> Self {
        // Another computation rule is chosen to see what it does, which may be not to end.
        let (may_be_procedural, is_leftmost) =
            (program.may_be_procedural(query), options.rule == Rule::Leftmost);
        let solved = if may_be_procedural {
            let mut share = *options;
            share.limits.max_steps = options.limits.max_steps.div_ceil(FIRST_SHARE);
            Some(solve::solve(program, query, terms, &share, progress))
        } else if is_leftmost && !program.predicate(query.call.predicate).finite {
            solve::solve_while_it_pays(program, query, terms, options, progress)
        } else {
            // Without function symbols there is little to waste, and much to gain by joins.
            Some(solve::solve(program, query, terms, options, progress))
        };
        let has_given_way = solved.is_none();
        let solved = solved.unwrap_or(Solved { stopped: Some(Stopped::Limit), ..Solved::default() });
        let may_be_replaced = has_waiting_inequation(&solved) || is_cut_short(&solved) && is_leftmost;
        Self { solved, has_given_way, may_be_procedural, may_be_replaced }
    }

    fn has_met_procedure(&self) -> bool {
        self.solved.obstacle >= Some(Obstacle::Procedure)
    }

    /// Whether the machine is next in its own right, and not only as a last resort.
    fn is_machines_turn(&self) -> bool {
        self.may_be_procedural || self.has_met_procedure() || self.has_given_way
    }

    fn is_worth_the_machine(&self) -> bool {
        let may_get_further = !is_cut_short(&self.solved) || may_be_spent_on_tables(&self.solved);
        self.solved.stopped.is_some() && (self.is_machines_turn() || self.may_be_replaced && may_get_further)
    }

    fn has_steps_left(&self) -> bool {
        self.has_given_way || self.may_be_procedural && is_cut_short(&self.solved)
    }
}

fn automatic(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    progress: Reporter,
) -> Solved {
    let start = |terms: &mut Terms, progress: Reporter| {
        Runner::new(program, terms, options.limits, Mode::Auto, progress)
    };
    let mut runner = (!program.directives.is_empty()).then(|| start(terms, progress));
    if let Some(runner) = runner.as_mut().filter(|runner| runner.machine.findings.has_changed_program) {
        let reason = "Prolog's evaluation ran, because a directive changes the program.";
        return Solved { reason: Some(reason.into()), ..runner.solve(terms, query, Wanted::All, progress) };
    }
    // What the directives have written and warned of, which stands before any answers of the solver's.
    let mut prelude = Solved::default();
    if let Some(runner) = &mut runner {
        runner.add_findings(terms, &mut prelude);
    }
    let after_prelude = |mut solved: Solved| {
        solved.take_findings(prelude.clone());
        solved
    };

    let first = FirstTry::run(program, query, terms, options, progress);
    if !first.is_worth_the_machine() {
        return after_prelude(first.solved);
    }
    let mut runner = runner.unwrap_or_else(|| start(terms, progress));
    if !first.is_machines_turn() {
        runner.halve_steps();
    }
    let wanted = if first.has_met_procedure() { Wanted::All } else { Wanted::Answers };
    let prologs = runner.solve(terms, query, wanted, progress);

    let procedure = runner.procedure(terms);
    if procedure.is_some() || first.has_met_procedure() && first.solved.stopped == Some(Stopped::Error) {
        drop(runner);
        // The solver ends a ground goal at its first proof, and so may never reach the construct.
        let pure = first.has_given_way.then(|| solve::solve(program, query, terms, options, progress));
        return match pure.filter(|pure| pure.stopped.is_none()) {
            Some(pure) => after_prelude(pure),
            None => Solved { reason: Some(reason(program, procedure)), ..prologs },
        };
    }
    let is_whole = prologs.stopped.is_none() || first.has_given_way && has_too_many_answers(&prologs);
    // The solver has the last word on disputed terms, and on which undefined answers are worth listing.
    let is_final = is_whole && !runner.has_met_dispute() && prologs.undefined_count == 0;
    let prologs = as_pure(runner, prologs).filter(|_| first.may_be_replaced);
    let solved = match first.has_steps_left() && !(is_final && prologs.is_some()) {
        true => solve::solve(program, query, terms, options, progress),
        false => first.solved,
    };
    // Only the machine can get past an inequation, so what stops it then is the run's own end.
    let is_further = is_whole && is_cut_short(&solved) || has_waiting_inequation(&solved);
    prologs.filter(|_| is_further).unwrap_or_else(|| after_prelude(solved))
}

/// The machine's answers to a query on which the solver has spent a limit, if they are the well-founded ones.
pub fn without_tables(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    spent: &Solved,
    progress: Reporter,
) -> Option<Solved> {
    let is_allowed = (options.evaluation, options.rule) == (Evaluation::Auto, Rule::Leftmost);
    if !is_allowed || !is_cut_short(spent) || spent.len() >= STREAM {
        return None;
    }
    let mut runner = Runner::new(program, terms, options.limits, Mode::Auto, progress);
    let prologs = runner.solve(terms, query, Wanted::Answers, progress);
    as_pure(runner, prologs).filter(|prologs| prologs.stopped.is_none())
}

/// The result of a run of the machine as that of the well-founded evaluation, if it can pass for one.
fn as_pure(runner: Runner, mut prologs: Solved) -> Option<Solved> {
    // A pure run is as if tabled throughout, so it has neither repeats nor loops to speak of.
    prologs.times.clear();
    prologs.diagnostics.retain(|found| found.code != "would-loop");
    let findings = &runner.machine.findings;
    (findings.procedure.is_none() && !findings.has_floundered).then_some(prologs)
}

fn reason(program: &Program, procedure: Option<(Option<String>, crate::syntax::Span)>) -> String {
    let (goal, place) = procedure.map(|(goal, span)| (goal, program.sources.place(span))).unwrap_or_default();
    let construct = goal.unwrap_or("a procedural goal".into());
    let place = match place.file.as_str() {
        "" => String::new(),
        Input::QUERY => " in the query".into(),
        _ => format!(" on line {}", place.line),
    };
    format!("Prolog's evaluation ran, because the run reaches {construct}{place}.")
}
