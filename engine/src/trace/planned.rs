//! Trees whose answers are those of the plan.
//!
//! The methods know only logic. They draw a procedural goal as one step, and run it out of its turn.
//! That can give other answers than Prolog's, so such trees are checked against the evaluation itself.

use super::Derivation;
use super::run::Task;
use crate::answers::Solved;
use crate::builtin::Obstacle;
use crate::document::Stopped;
use crate::evaluate::{add_prologs_answer, evaluate};
use crate::options::Procedure;
use crate::plan::Plan;
use crate::program::Opacity;
use crate::prolog::{Mode, Runner};
use crate::syntax::Problem;
use crate::term::Terms;

pub fn derive(task: Task, terms: &mut Terms) -> Derivation {
    let Task { program, query, options, .. } = task;
    let (procedure, plan) = (options.procedure(), Plan::new(program, query, options));
    if procedure == Procedure::Prolog {
        return procedure.derive(task, terms);
    }
    let mut derivation = as_open_as_possible(task, terms);
    let drawn = &derivation.solved;
    let has_met_procedure = task.runs_procedures() && drawn.obstacle.is_some();
    let is_logical =
        matches!(plan, Plan::Pure | Plan::WellFounded) && !has_met_procedure && !drawn.needs_machine;
    // Trees that were stopped before any answer claim nothing.
    let has_result = drawn.stopped.is_none() || !drawn.is_empty();
    if has_met_procedure || program.has_prelude() || !is_logical && has_result {
        let evaluated = evaluate(program, query, terms, options, &mut |_| ());
        // A method that can miss the well-founded answers of a pure goal says so itself.
        let is_checked = !is_logical && derivation.departure.is_none() || evaluated.reason.is_some();
        if is_checked && contradicts(task, &derivation.solved, &evaluated) && task.runs_procedures() {
            derivation = opaque(task, terms, true);
        }
        if is_checked && !is_confirmed(task, &derivation.solved, &evaluated) {
            derivation.solved = corrected(task, evaluated);
            return derivation;
        }
        derivation.solved.take_findings(evaluated);
    }
    add_prologs_answer(program, query, terms, options, &mut derivation.solved);
    derivation
}

/// Whenever the method meets something that it cannot look into, it starts again with more of the program as one step.
fn as_open_as_possible(task: Task, terms: &mut Terms) -> Derivation {
    let Task { program, options, .. } = task;
    if program.has_prelude()
        && Runner::new(program, terms, options.limits, Mode::Auto, &mut |_| ()).departs_from_text()
    {
        return opaque(task, terms, true);
    }
    let mut derivation = options.procedure().derive(task, terms);
    if !task.runs_procedures() {
        return derivation;
    }
    if derivation.solved.obstacle == Some(Obstacle::Cut) {
        derivation = opaque(task, terms, false);
    }
    if derivation.solved.obstacle >= Some(Obstacle::Cut) {
        derivation = opaque(task, terms, true);
    }
    derivation
}

/// Draws each call of a predicate with a cut as one step, and perhaps the whole query.
fn opaque(task: Task, terms: &mut Terms, is_query_opaque: bool) -> Derivation {
    let opacity = Opacity { predicates: task.program.cutting_predicates(), is_query_opaque };
    let mut program = task.program.reload(task.options, terms, opacity);
    (program.operators, program.written_operators) =
        (task.program.operators.clone(), task.program.written_operators.clone());
    let query = program.query.as_ref().expect("the text is the same");
    task.options.procedure().derive(Task { program: &program, query, ..task }, terms)
}

/// Whether the trees have an answer that a finished evaluation lacks, or have ended without one that the evaluation has.
fn contradicts(task: Task, drawn: &Solved, evaluated: &Solved) -> bool {
    evaluated.stopped.is_none() && !drawn.is_within(evaluated, task.query)
        || drawn.stopped.is_none() && !evaluated.is_within(drawn, task.query)
}

/// Whether all that the trees say is known to be right. Trees that were stopped only claim their answers.
fn is_confirmed(task: Task, drawn: &Solved, evaluated: &Solved) -> bool {
    match drawn.stopped {
        None => drawn.agrees_with(evaluated, task.query),
        // Two pure runs that are cut short may have found different parts of the same answers.
        Some(_) if evaluated.stopped.is_some() && evaluated.reason.is_none() => true,
        Some(_) => drawn.is_within(evaluated, task.query),
    }
}

/// The result of the evaluation, in place of that of the trees.
fn corrected(task: Task, mut evaluated: Solved) -> Solved {
    let message = match evaluated.stopped {
        None => {
            "the trees do not have the same answers as the evaluation; the answers that are listed are those of the evaluation"
        }
        Some(Stopped::Limit | Stopped::Error | Stopped::Floundered) => {
            "the evaluation has not finished, so it cannot confirm the trees; the answers that are listed are those of the evaluation"
        }
    };
    let hint = "this method does not follow Prolog's order of evaluation; choose the method `prolog` to see that order";
    let warning =
        task.program.sources.diagnostic(Problem::warning("tree-differs", task.query.span, message, hint));
    evaluated.diagnostics.insert(0, warning);
    Solved { times: Vec::new(), ..evaluated }
}
