//! The tracer: the trees that the methods define, or only their counts.
//!
//! | for | see |
//! |---|---|
//! | the interface of a method | `methods` |
//! | SLTNF-resolution: Definition 3.1, Theorem 3.2, Definition 3.3 and the repairs | `sltnf` |
//! | the other methods | `live`, `slg`, `slt`, `published`, `sls`, `sldnf`, `prolog` |
//! | the depth-first search of all but `slg`, and the tables of those that iterate | `search`, `tables`, `frozen` |
//! | how the trees are made to agree with the evaluation that the plan chooses | `planned` |
//! | goals, and the steps of resolution | `branch` |
//! | a method's row in a comparison | `score` |

mod answers;
mod branch;
mod budget;
mod departure;
mod faults;
mod frozen;
mod live;
mod mentions;
mod methods;
mod planned;
mod prolog;
mod published;
mod run;
mod score;
mod search;
mod sldnf;
mod slg;
mod sls;
mod slt;
mod sltnf;
mod summary;
mod tables;
mod untabled;

use self::run::{Cutoff, Task};
use crate::answers::Solved;
use crate::choices::Choices;
use crate::document::{ClauseInfo, Counts, Departure, Iteration, Ports, Score, Solution, Trace};
use crate::options::{Limits, Options};
use crate::program::{Program, Query};
use crate::term::Terms;
use crate::unification::{Context, mark_occurs_checks};

/// Everything that a method produces.
#[derive(Default)]
pub struct Derivation {
    solved: Solved,
    /// The method `prolog` leaves them at zero if it keeps its tree.
    counts: Counts,
    /// There are none if the trees are not kept.
    iterations: Vec<Iteration>,
    clauses: Vec<ClauseInfo>,
    departure: Option<Departure>,
    ports: Option<Ports>,
    cutoff: Option<Cutoff>,
    /// Under `prolog`: the search is sure never to end.
    is_endless: bool,
}

/// Runs the method of the options without keeping its trees. The limit of nodes does not apply.
pub fn count(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    choices: &Choices,
) -> (Solved, Score) {
    // Nodes have 32-bit numbers.
    let options = &Options { limits: Limits { max_nodes: u32::MAX, ..options.limits }, ..*options };
    let task = Task { program, query, options, choices, keeps_trees: false };
    let derivation = planned::derive(task, terms);
    let score = score::score(task, &derivation);
    (Solved { counts: Some(derivation.counts), ..derivation.solved }, score)
}

pub fn trace(program: &Program, terms: &mut Terms, options: &Options, choices: &Choices) -> Trace {
    let procedure = options.procedure();
    let Derivation { solved, mut iterations, clauses, departure, ports, .. } = match program.runnable_query()
    {
        Some(query) => planned::derive(Task { program, query, options, choices, keeps_trees: true }, terms),
        None => Derivation { solved: Solved::refused(program), ..Derivation::default() },
    };
    if let Some(last) = iterations.last_mut().filter(|_| solved.is_waiting()) {
        last.summary = "The tree ends where the program needs more input.".into();
    }
    if solved.has_failed_occurs_check {
        mark_occurs_checks(&mut Context::new(program, terms, options.limits), &mut iterations);
    }
    let Solution {
        version, query, verdict, stopped, answers, diagnostics, evaluation, reason, output, ..
    } = solved.solution(program, terms);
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
