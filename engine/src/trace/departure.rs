//! Compares what a method reached with the well-founded answer, for the methods that can give a different answer.

use rustc_hash::FxHashMap;

use super::Derivation;
use super::run::Task;
use crate::answers::Solved;
use crate::document::{Departure, Truth};
use crate::evaluate::evaluate;
use crate::options::{Evaluation, Options};
use crate::syntax::{Problem, shortened};
use crate::term::{Term, Terms};

/// The solver's answers, if it finds them all.
pub fn well_founded(task: Task, terms: &mut Terms) -> Option<Solved> {
    let options = Options { evaluation: Evaluation::WellFounded, ..*task.options };
    let solved = evaluate(task.program, task.query, terms, &options, &mut |_| ());
    solved.stopped.is_none().then_some(solved)
}

/// An instance of the query on which a result disagrees with the well-founded one.
pub struct Miss {
    /// The instance as text, shortened to fit in a sentence.
    pub goal: String,
    pub reached: Truth,
    pub right: Truth,
}

/// The first miss, if there is one. An answer that a stopped run has left out does not count as a miss.
pub fn miss<'s>(task: Task, terms: &Terms, reached: &'s Solved, right: &'s Solved) -> Option<Miss> {
    let query = task.query;
    let truths = |solved: &'s Solved| -> FxHashMap<&[Term], Truth> {
        (0..solved.len()).map(|index| (solved.row(query, index), solved.truth(index))).collect()
    };
    let (reached_truths, right_truths) = (truths(reached), truths(right));
    let compared: &[&Solved] = if reached.stopped.is_some() { &[reached] } else { &[right, reached] };
    let answers = compared.iter().flat_map(|&solved| (0..solved.len()).map(move |index| (solved, index)));
    let mut valued = answers.map(|(solved, index)| {
        let value = |truths: &FxHashMap<&[Term], Truth>| {
            truths.get(solved.row(query, index)).copied().unwrap_or(Truth::False)
        };
        (solved, index, value(&reached_truths), value(&right_truths))
    });
    let (solved, index, reached, right) = valued.find(|(_, _, reached, right)| reached != right)?;
    let mut goal = String::new();
    solved.write_goal(task.program, terms, index, &mut goal);
    Some(Miss { goal: shortened(&goal), reached, right })
}

/// Adds a departure to a derivation, together with a warning that has the same message.
pub fn report(task: Task, derivation: &mut Derivation, departure: Departure) {
    let summary = format!("the method `{}` does not reach the well-founded result", task.options.procedure());
    let warning = Problem::warning("not-well-founded", task.query.span, summary, &departure.message);
    derivation.solved.diagnostics.push(task.program.sources.diagnostic(warning));
    derivation.departure = Some(departure);
}
