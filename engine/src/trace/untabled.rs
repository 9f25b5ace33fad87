//! The part that the methods without tables share. They build one tree, which is cut at the depth bound, and
//! its leaves are the answers.

use super::Derivation;
use super::branch::{Passage, SubgoalId, TabledAnswer};
use super::mentions::Mentions;
use super::run::{Outcome, Run, Task};
use super::search::{self, Exit, Ruling, Selected, Situation, Strategy};
use super::summary::halted;
use crate::document::Leaf;
use crate::growth::SPREAD;
use crate::record::Ending;
use crate::term::{Term, Terms};

/// A definition of a tree that needs no state.
pub struct Definition {
    pub rule: fn(&Selected, Situation) -> Ruling,
    pub case_of_atom: Option<&'static str>,
    pub case_of_leaf: fn(Leaf) -> Option<&'static str>,
}

struct Untabled {
    definition: Definition,
    /// The true and the undefined answers of the query.
    answers: [Mentions<Term>; 2],
}

impl Strategy for Untabled {
    fn rule(&mut self, _: &mut Run, selected: &Selected, situation: Situation) -> Ruling {
        (self.definition.rule)(selected, situation)
    }

    fn case_of_leaf(&self, leaf: Leaf) -> Option<&'static str> {
        (self.definition.case_of_leaf)(leaf)
    }

    fn past_undefined(&self) -> Passage {
        Passage::Skipped
    }

    fn case_of_plain_atom(&self) -> Option<&'static str> {
        self.definition.case_of_atom
    }

    fn has_tables(&self) -> bool {
        false
    }

    fn bytes(&self) -> usize {
        // Removing the repeats takes as much again for a moment.
        self.answers.iter().map(|answers| 2 * SPREAD * answers.bytes()).sum()
    }

    fn wants_exits(&self, subgoal: SubgoalId) -> bool {
        subgoal == SubgoalId::QUERY
    }

    fn exit(&mut self, _: &mut Run, exit: Exit) -> Option<TabledAnswer> {
        self.answers[usize::from(exit.is_undefined)].add(exit.answer, exit.node);
        None
    }
}

pub fn derive(task: Task, terms: &mut Terms, definition: Definition) -> Derivation {
    let (mut run, mut strategy) =
        (Run::new(task, terms), Untabled { definition, answers: Default::default() });
    let top = search::explore(&mut run, &mut strategy);
    let summary = match run.budget.stopped() {
        Some(stopped) => halted(stopped),
        None if top.is_cut => "Some branches reached the depth limit, and may be infinite.",
        None => "This method has no tables, so there is one tree.",
    };
    run.end_iteration(0, |_| Ending { summary: summary.into(), ..Ending::default() });
    let [true_answers, undefined_answers]: [Vec<Term>; 2] = strategy.answers.map(|mut answers| {
        answers.remove_repeats();
        answers.keys().collect()
    });
    let is_complete = task.query.call.goal.is_ground() && !true_answers.is_empty();
    run.finish(Outcome { true_answers, undefined_answers, is_complete, ..top.outcome() })
}
