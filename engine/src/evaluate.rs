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

    let (may_be_procedural, mut first) = (program.may_be_procedural(query), *options);
    if may_be_procedural {
        first.limits.max_steps = options.limits.max_steps.div_ceil(FIRST_SHARE);
    }
    // Another computation rule is chosen to see what it does, which may be not to end. Without function
    // symbols there is little to waste, and much to gain by joins.
    let is_leftmost = options.rule == Rule::Leftmost;
    let solved = match is_leftmost && !program.predicate(query.call.predicate).finite {
        true => solve::solve_while_it_pays(program, query, terms, &first, progress),
        false => Some(solve::solve(program, query, terms, &first, progress)),
    };
    let has_given_way = solved.is_none();
    let solved = solved.unwrap_or(Solved { stopped: Some(Stopped::Limit), ..Solved::default() });
    let has_met_procedure = solved.obstacle >= Some(Obstacle::Procedure);
    let is_cut_short = solved.stopped == Some(Stopped::Limit);
    let may_run_again = has_given_way || is_cut_short && may_be_procedural;
    let may_take_over = has_waiting_inequation(&solved) || is_cut_short && is_leftmost;
    let may_get_further =
        may_take_over && (!is_cut_short || has_given_way || may_be_spent_on_tables(&solved));
    if solved.stopped.is_none() || !(may_be_procedural || has_met_procedure || may_get_further) {
        return after_prelude(solved);
    }

    let mut runner = runner.unwrap_or_else(|| start(terms, progress));
    if !(may_be_procedural || has_met_procedure || has_given_way) {
        runner.halve_steps();
    }
    let prologs =
        runner.solve(terms, query, if has_met_procedure { Wanted::All } else { Wanted::Answers }, progress);
    let procedure = runner.procedure(terms);
    if procedure.is_some() || has_met_procedure && solved.stopped == Some(Stopped::Error) {
        return Solved { reason: Some(reason(program, procedure)), ..prologs };
    }
    // Only the machine can get past an inequation, so what stops it then is the run's own end.
    let is_further = prologs.stopped.is_none()
        || has_waiting_inequation(&solved)
        || has_given_way && has_too_many_answers(&prologs);
    // The solver has the last word on disputed terms, and on which undefined answers are worth listing.
    let is_final = !may_run_again || !runner.has_met_dispute() && prologs.undefined_count == 0;
    let prologs = as_pure(runner, prologs).filter(|_| may_take_over && is_further);
    match prologs {
        Some(prologs) if is_final => prologs,
        _ if !may_run_again => after_prelude(solved),
        _ => {
            let solved = solve::solve(program, query, terms, options, progress);
            let is_blocked = solved.stopped == Some(Stopped::Limit) || has_waiting_inequation(&solved);
            prologs.filter(|_| is_blocked).unwrap_or_else(|| after_prelude(solved))
        }
    }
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
    if !is_allowed || spent.stopped != Some(Stopped::Limit) || spent.len() >= STREAM {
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
