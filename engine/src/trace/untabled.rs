//! What the methods without tables share: one tree, cut at the depth bound, whose leaves are the answers.

use rustc_hash::FxHashSet;

use super::Derivation;
use super::run::{Outcome, Run, Task};
use super::search::{self, Exit, Passage, Ruling, Selected, Situation, Strategy, SubgoalId};
use crate::document::Leaf;
use crate::narrate;
use crate::term::{Term, Terms};

/// A definition of a tree that needs no state.
pub struct Definition {
    pub rule: fn(&Selected, Situation) -> Ruling,
    pub case_of_leaf: fn(Leaf) -> Option<&'static str>,
}

pub const USUAL_LEAVES: &[Leaf] = &[Leaf::Success, Leaf::Failure, Leaf::Undefined];
pub const UNDEFINED_LEAF: (&str, &str) = ("u", "undefined");

struct Untabled {
    definition: Definition,
    /// Those of the query.
    exits: Vec<Exit>,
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

    fn is_depth_bounded(&self) -> bool {
        true
    }

    fn wants_exits(&self, subgoal: SubgoalId) -> bool {
        subgoal == SubgoalId::QUERY
    }

    fn exit(&mut self, exit: Exit) {
        self.exits.push(exit);
    }
}

pub fn derive(task: Task, terms: &mut Terms, definition: Definition) -> Derivation {
    let (mut run, mut strategy) = (Run::new(task, terms), Untabled { definition, exits: Vec::new() });
    let explored = search::explore(&mut run, &mut strategy);
    let summary = match run.budget.stopped() {
        Some(stopped) => narrate::halted(stopped),
        None if explored.top().is_cut => "Some branches reached the depth bound, and may be endless.",
        None => "This method has no tables, so there is one tree.",
    };
    run.record.finish(Vec::new(), summary.into(), Vec::new());
    let answers = |undefined: bool| {
        strategy.exits.iter().filter(move |exit| exit.is_undefined == undefined).map(|exit| exit.answer)
    };
    let mut seen = FxHashSet::default();
    let true_answers: Vec<Term> = answers(false).filter(|&answer| seen.insert(answer)).collect();
    let is_complete = task.query.call.goal.is_ground() && !true_answers.is_empty();
    let undefined_answers = answers(true).collect();
    run.finish(Outcome { tree: explored.top(), true_answers, undefined_answers, is_complete })
}
