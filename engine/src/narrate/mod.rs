//! A trace in sentences, step by step.
//!
//! | file | holds |
//! |---|---|
//! | `general` | the sentences that are true of the tree of any method |
//! | `sltnf`, `sls`, `live`, `slg`, `slt`, `prolog` | a method's own sentences, which replace the general ones |
//! | `constraints` | the sentences of `prolog` on constraints and on goals that wait |
//! | `step`, `phrases` | the facts about a step, and the parts of sentences that the others share |
//!
//! The sentences are chosen by the typed fields of the nodes, never by their display text.

mod constraints;
mod general;
mod live;
mod phrases;
mod prolog;
mod slg;
mod sls;
mod slt;
mod sltnf;
mod step;

pub(crate) use self::phrases::{atom, literal, with_bindings};
use self::step::{Moment, Step};
use crate::document::{EventKind, Stopped, Trace};
use crate::options::Procedure;
use crate::record::Forest;
pub use crate::wording::name;

/// The sentences for the step that builds a node: how the node follows from its parent, which case applies,
/// and which negations it decides. The text is empty if there is no such node. To narrate many steps,
/// [`events`] is faster.
pub fn step(trace: &Trace, iteration: usize, id: u32) -> String {
    let Some(tree) = trace.iterations.get(iteration).filter(|tree| (id as usize) < tree.nodes.len()) else {
        return String::new();
    };
    let forest = Forest::new(tree);
    events(trace, iteration, &forest, forest.built_at(id))
}

/// The sentences for a step of an iteration. `forest` must be that iteration's. The text is empty if there
/// is no such step.
pub fn events(trace: &Trace, iteration: usize, forest: &Forest, step: u32) -> String {
    if iteration >= trace.iterations.len() {
        return String::new();
    }
    let mut sentences = sentences(trace, iteration, forest, step);
    // The last step also says why the iteration ends. "That was the last branch" is left out where the
    // summary says so itself.
    if step == forest.last_step() {
        let is_halted = matches!(trace.stopped, Some(Stopped::Limit | Stopped::Error));
        let needs_word =
            !(trace.procedure.builds_forest() || trace.procedure == Procedure::Prolog || is_halted);
        let builds = forest.events_at(step).iter().any(|event| event.kind == EventKind::Built);
        sentences.extend((needs_word && builds).then(|| "That was the last branch.".into()));
        sentences.push(trace.iterations[iteration].summary.clone());
    }
    sentences.join(" ")
}

/// The sentences of a step, without the summary that follows the last step.
pub(crate) fn sentences(trace: &Trace, iteration: usize, forest: &Forest, step: u32) -> Vec<String> {
    let step = &Step::new(trace, iteration, forest, step);
    let mut sentences = match trace.procedure {
        Procedure::Live => live::tell(step),
        Procedure::Slg => slg::tell(step),
        Procedure::Prolog => prolog::tell(step),
        Procedure::Sltnf | Procedure::Published | Procedure::Sls | Procedure::Sldnf | Procedure::Slt => {
            step.of_nodes()
        }
    };
    sentences.extend(step.of_occurs_check());
    sentences
}

/// The method's own sentence for a node, without the full stop. `None` leaves it to the general sentences.
fn describe(moment: &Moment) -> Option<String> {
    match moment.step.trace.procedure {
        Procedure::Sltnf | Procedure::Published => sltnf::describe(moment),
        Procedure::Sls => sls::describe(moment),
        Procedure::Live => live::describe(moment),
        Procedure::Slt => slt::describe(moment),
        Procedure::Sldnf | Procedure::Slg | Procedure::Prolog => None,
    }
}

/// Whether the paper numbers the method's cases, so that a sentence can cite the case that applies.
fn cites_cases(procedure: Procedure) -> bool {
    matches!(procedure, Procedure::Sltnf | Procedure::Published | Procedure::Sls)
}
