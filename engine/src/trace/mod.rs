//! The tracer: the trees that the methods define.
//!
//! | for | see |
//! |---|---|
//! | the interface of a method | `methods` |
//! | SLTNF-resolution: Definition 3.1, Theorem 3.2, Definition 3.3 and the repairs | `sltnf` |
//! | the other methods | `live`, `slg`, `slt`, `published`, `sls`, `sldnf`, `prolog` |
//! | the depth-first search of all but `slg`, and the tables of those that iterate | `search`, `tables` |
//! | how the trees are made to agree with the evaluation that the plan chooses | `planned` |
//! | goals, and the steps of resolution | `branch` |

mod answers;
mod branch;
mod budget;
mod departure;
mod live;
mod methods;
mod planned;
mod prolog;
mod published;
mod run;
mod search;
mod sldnf;
mod slg;
mod sls;
mod slt;
mod sltnf;
mod summary;
mod tables;
mod untabled;

use self::run::Task;
use crate::answers::Solved;
use crate::choices::Choices;
use crate::document::{ClauseInfo, Departure, Iteration, Ports, Solution, Trace};
use crate::options::Options;
use crate::program::Program;
use crate::term::Terms;

/// Everything that a method produces.
#[derive(Default)]
pub struct Derivation {
    solved: Solved,
    iterations: Vec<Iteration>,
    clauses: Vec<ClauseInfo>,
    departure: Option<Departure>,
    ports: Option<Ports>,
}

pub fn trace(program: &Program, terms: &mut Terms, options: &Options, choices: &Choices) -> Trace {
    let procedure = options.procedure();
    let Derivation { solved, mut iterations, clauses, departure, ports } = match program.runnable_query() {
        Some(query) => planned::derive(Task { program, query, options, choices }, terms),
        None => Derivation { solved: Solved::refused(program), ..Derivation::default() },
    };
    if let Some(last) = iterations.last_mut().filter(|_| solved.is_waiting()) {
        last.summary = "The tree ends where the program needs more input.".into();
    }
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
        ports,
    }
}
