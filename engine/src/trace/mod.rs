//! The tracer: the trees that the methods define.
//!
//! | for | see |
//! |---|---|
//! | the interface of a method, and the list of them | `methods` |
//! | SLTNF-resolution: Definition 3.1, Theorem 3.2, Definition 3.3 and the repairs | `sltnf` |
//! | the other methods | `live`, `slg`, `slt`, `published`, `sls`, `sldnf`, `prolog` |
//! | the depth-first search of all but `slg`, and the tables of those that iterate | `search`, `tables` |
//! | goals, and the steps of resolution | `branch` |

mod answers;
mod branch;
mod budget;
mod departure;
mod live;
mod methods;
mod prolog;
mod published;
mod run;
mod search;
mod sldnf;
mod slg;
mod sls;
mod slt;
mod sltnf;
mod tables;
mod untabled;

pub use live::Case as LiveCase;
pub use methods::{Procedure, Sign};
pub use sltnf::Case as SltnfCase;

use self::run::Task;
use crate::answers::Solved;
use crate::builtin::Obstacle;
use crate::choices::Choices;
use crate::document::{ClauseInfo, Departure, Iteration, Solution, Trace};
use crate::options::{Evaluation, Options};
use crate::program::{Opacity, Program};
use crate::prolog::{Mode, Runner};
use crate::term::Terms;

/// All that a method makes.
#[derive(Default)]
pub struct Derivation {
    solved: Solved,
    iterations: Vec<Iteration>,
    clauses: Vec<ClauseInfo>,
    departure: Option<Departure>,
}

pub fn trace(program: &Program, terms: &mut Terms, options: &Options, choices: &Choices) -> Trace {
    let procedure = options.procedure();
    let Derivation { solved, iterations, clauses, departure } = match program.runnable_query() {
        Some(query) if procedure == Procedure::Prolog || options.evaluation == Evaluation::WellFounded => {
            procedure.derive(Task { program, query, options, choices }, terms)
        }
        Some(query) => derive_around_procedures(Task { program, query, options, choices }, terms),
        None => Derivation { solved: Solved::refused(program), ..Derivation::default() },
    };
    let Solution { version, query, verdict, stopped, answers, diagnostics, evaluation, reason, output } =
        solved.solution(program, terms);
    Trace {
        version,
        query,
        verdict,
        stopped,
        answers,
        diagnostics,
        method: procedure.nearest_method(),
        procedure,
        rule: options.rule,
        departure,
        clauses,
        iterations,
        evaluation,
        reason,
        output,
    }
}

/// A method that knows only logic looks into as much as it can. Whenever it meets what it cannot
/// look into, it starts afresh on a reading of the program in which more is one step.
fn derive_around_procedures(task: Task, terms: &mut Terms) -> Derivation {
    let Task { program, query, options, choices } = task;
    let has_directives = !program.directives.is_empty();
    let is_changed = has_directives
        && Runner::new(program, terms, options.limits, Mode::Auto, &mut |_| ())
            .machine
            .findings
            .has_changed_program;
    let mut derivation =
        if is_changed { Derivation::default() } else { options.procedure().derive(task, terms) };
    let mut obstacle = if is_changed { Some(Obstacle::Change) } else { derivation.solved.obstacle };
    for is_query_opaque in [false, true] {
        if obstacle == Some(Obstacle::Cut) || is_query_opaque && obstacle == Some(Obstacle::Change) {
            let program = &program.reload(
                options,
                terms,
                Opacity { predicates: program.cutting_predicates(), is_query_opaque },
            );
            let query = program.query.as_ref().expect("the text is the same");
            derivation = options.procedure().derive(Task { program, query, options, choices }, terms);
            obstacle = derivation.solved.obstacle;
        }
    }
    // A tree runs a goal out of its turn, and perhaps many times, so the output is that of a real run.
    if has_directives || obstacle >= Some(Obstacle::Procedure) {
        derivation.solved.take_findings(crate::evaluate::evaluate(
            program,
            query,
            terms,
            options,
            &mut |_| (),
        ));
    }
    derivation
}
