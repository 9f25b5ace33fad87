//! Turns the errors and warnings of the machine into messages with their places.

use super::code::Site;
use super::error::{self, Stop};
use super::machine::Machine;
use super::machine::findings::Warning;
use super::machine::watch::Suspect;
use super::memory::copy;
use crate::builtin::{Fault, RunError};
use crate::document::{Diagnostic, Stopped};
use crate::syntax::{Printer, Problem, Span, Style, shortened};

fn printer<'m>(machine: &'m Machine) -> Printer<'m> {
    Printer { max_length: 80, ..machine.printer(Style::Goal) }
}

pub fn span(machine: &Machine, site: Site) -> Span {
    match site {
        Site::Goal(clause, goal) => match machine.program.negations.of_goal(Some(clause), goal) {
            Some(negation) => negation.span,
            None => machine.program.span_of(&machine.memory.terms, clause, goal),
        },
        Site::Text(span) => span,
    }
}

/// The goal as it is written, if the site is a single goal.
pub fn goal_text(machine: &Machine, site: Site) -> Option<String> {
    let Site::Goal(clause, goal) = site else { return None };
    Some(shortened(&printer(machine).named(goal, machine.program.names(machine.program.clause(clause)))))
}

/// Describes the procedural construct at a site, if the site is a single goal. A clause's head stands for a table
/// with modes.
pub fn construct(machine: &Machine, site: Site) -> Option<String> {
    let is_head = matches!(site, Site::Goal(clause, goal) if goal == machine.program.clause(clause).head);
    goal_text(machine, site)
        .map(|goal| format!("{}`{goal}`", if is_head { "the table with modes of " } else { "" }))
}

/// Converts a stop into a fault of the goal that was asked. An error names the goal that was running, and has that
/// goal's place.
pub fn fault(machine: &mut Machine, stop: Stop) -> Fault {
    let site = machine.site();
    let mut fault = match stop {
        Stop::Fault(fault) => fault,
        Stop::Undecided(_) => Fault::Flounder,
        Stop::Uncaught(record) => {
            let ball = record.thaw(&mut machine.memory);
            copy::variant(&mut machine.memory, ball)
                .map_or_else(Fault::Limit, |ball| error::uncaught(printer(machine), ball))
        }
        Stop::Procedural | Stop::Halt | Stop::Unmendable(_) | Stop::Endless => {
            let construct = construct(machine, site).unwrap_or("a goal that this calls".into());
            Fault::Error(Box::new(RunError::procedural(&construct)))
        }
    };
    if let (Fault::Error(error), Site::Goal(..)) = (&mut fault, site) {
        if let Some(goal) = goal_text(machine, site).filter(|_| !error.names_literal) {
            error.message = format!("{} in `{goal}`", error.message);
        }
        (error.names_literal, error.span) = (true, Some(span(machine, site)));
    }
    fault
}

/// The status and the diagnostic for a run that a stop has ended. `asked` is the place of the run's goal.
pub fn stopped(machine: &mut Machine, stop: Stop, asked: Span) -> (Stopped, Diagnostic) {
    let (stopped, mut diagnostic) = cause(machine, stop, asked);
    if machine.world.input.has_met_end {
        let hint = "the program has tried to read after the end of its input; it may need more input".into();
        diagnostic.hints.insert(0, hint);
    }
    (stopped, diagnostic)
}

fn cause(machine: &mut Machine, stop: Stop, asked: Span) -> (Stopped, Diagnostic) {
    let (program, limits) = (machine.program, machine.memory.limits);
    if let Stop::Undecided(goal) = stop {
        let message = format!("an answer leaves `{goal}` undecided, so the evaluation floundered");
        let hint = "bind its variables in an earlier or a later goal; outside a table, the evaluation `auto` shows such an answer";
        return (
            Stopped::Floundered,
            program.sources.diagnostic(Problem::warning("floundered", asked, message, hint)),
        );
    }
    let site = machine.site();
    match fault(machine, stop) {
        Fault::Limit(limit) => {
            let mut diagnostic = limit.diagnostic(&limits, program.sources.place(asked));
            // If the repeating call was last seen long ago, the run has left that loop since then.
            if let Some(suspect) =
                machine.watch.suspect.as_ref().filter(|suspect| suspect.seen_at >= machine.memory.steps / 64)
            {
                diagnostic.message += &format!("; {}", repeating(machine, suspect));
                diagnostic.hints[0] = format!(
                    "if the call has a finite number of answers, {} would make it finish",
                    declaration(machine, suspect)
                );
            }
            (Stopped::Limit, diagnostic)
        }
        Fault::Error(error) => {
            let problem = Problem::error(
                error.code,
                error.span.unwrap_or(span(machine, site)),
                error.message,
                error.hint,
            );
            (Stopped::Error, program.sources.diagnostic(problem))
        }
        Fault::Flounder => {
            let goal = goal_text(machine, site).unwrap_or_else(|| "a negation".into());
            (
                Stopped::Floundered,
                program.fault_diagnostic(&Fault::Flounder, span(machine, site), &goal, &limits),
            )
        }
    }
}

fn repeating(machine: &Machine, suspect: &Suspect) -> String {
    format!("`{}` calls itself again and again", shortened(&printer(machine).text(suspect.call)))
}

fn declaration(machine: &Machine, suspect: &Suspect) -> String {
    // No predicate of the loop is left if each has a side effect.
    let predicates =
        if suspect.predicates.is_empty() { &[suspect.indicator][..] } else { &suspect.predicates };
    let names = predicates.iter().map(|&(name, arity)| format!("{}/{arity}", printer(machine).text(name)));
    format!("`:- table {}.`", names.collect::<Vec<_>>().join(", "))
}

pub fn would_loop(machine: &Machine, suspect: &Suspect) -> Diagnostic {
    let message = format!(
        "Prolog would loop here, because {}; a table was used to end the loop",
        repeating(machine, suspect)
    );
    let hint = format!(
        "to prevent the loop in Prolog, add {} Each call then gives each answer only once, as it does here",
        declaration(machine, suspect)
    );
    machine.program.sources.diagnostic(Problem::warning(
        "would-loop",
        span(machine, suspect.site),
        message,
        hint,
    ))
}

/// The warning for a query that `halt` has ended before its first answer.
pub fn halted(machine: &Machine) -> Diagnostic {
    let message = "`halt` has ended the run before the query could succeed or fail, so it has no answer";
    let hint = "leave `halt` out, or put the goal in an `initialization` directive";
    machine.program.sources.diagnostic(Problem::warning(
        "halted",
        span(machine, machine.site()),
        message,
        hint,
    ))
}

pub fn warnings(machine: &Machine) -> Vec<Diagnostic> {
    let diagnostic = |Warning { site, code, message, hint }: &Warning| {
        let (program, span) = (machine.program, span(machine, *site));
        let repair = program.negations.repair_at(span).filter(|_| *code == "unsound-negation");
        program.sources.diagnostic(Problem::warning(code, span, message, hint).repaired(repair))
    };
    machine.findings.warnings.iter().map(diagnostic).collect()
}
