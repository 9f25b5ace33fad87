//! The part that the methods without tables share. They build one tree, which is cut at the depth bound, and
//! its leaves are the answers.

use rustc_hash::FxHashSet;

use super::Derivation;
use super::branch::{Passage, SubgoalId, TabledAnswer};
use super::run::{Outcome, Run, Task};
use super::search::{self, Exit, Ruling, Selected, Situation, Strategy};
use super::summary::halted;
use crate::document::Leaf;
use crate::record::Ending;
use crate::term::{Term, Terms};

/// A definition of a tree that needs no state.
pub struct Definition {
    pub rule: fn(&Selected, Situation) -> Ruling,
    pub case_of_leaf: fn(Leaf) -> Option<&'static str>,
}

struct Untabled {
    definition: Definition,
    /// The exits of the query's subgoal.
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

    fn exit(&mut self, _: &mut Run, exit: Exit) -> Option<TabledAnswer> {
        self.exits.push(exit);
        None
    }
}

pub fn derive(task: Task, terms: &mut Terms, definition: Definition) -> Derivation {
    let (mut run, mut strategy) = (Run::new(task, terms), Untabled { definition, exits: Vec::new() });
    let explored = search::explore(&mut run, &mut strategy);
    let summary = match run.budget.stopped() {
        Some(stopped) => halted(stopped),
        None if explored.top().is_cut => "Some branches reached the depth bound, and may be endless.",
        None => "This method has no tables, so there is one tree.",
    };
    run.end_iteration(Ending { summary: summary.into(), ..Ending::default() });
    let answers = |undefined: bool| {
        strategy.exits.iter().filter(move |exit| exit.is_undefined == undefined).map(|exit| exit.answer)
    };
    let mut seen = FxHashSet::default();
    let true_answers: Vec<Term> = answers(false).filter(|&answer| seen.insert(answer)).collect();
    let is_complete = task.query.call.goal.is_ground() && !true_answers.is_empty();
    let undefined_answers = answers(true).collect();
    run.finish(Outcome { true_answers, undefined_answers, is_complete, ..explored.outcome() })
}
