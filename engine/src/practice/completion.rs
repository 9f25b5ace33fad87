//! Which tables are complete, and whether the iteration goes on.

use super::question::{Choice, Move, Question};
use super::situation::Situation;
use crate::document::EventKind;
use crate::narrate;
use crate::syntax::shortened;

const LIVE_HINT: &str = "Take it with all the tables that it needs. It is complete if all are done, none has missed an answer, and it has no u* answer itself.";
const FROZEN_HINT: &str = "A call without variables is complete once it is proved. Otherwise nothing under it may rest on u*, and no loop under it may lead to a call with a new answer.";

fn of_completion(at: &Situation, table: u32, opening: &str, is_complete: bool, reason: &str) -> Question {
    let choice = |(label, reply)| {
        Choice::new(label, Move::Complete(table, reply), reply == is_complete, reason.into())
    };
    let choices = [("Complete", true), ("Not complete", false)].map(choice).into();
    let prompt =
        format!("{opening} Is the table of {} complete?", shortened(&at.tree.tables[table as usize].call));
    at.question(None, prompt, if at.is_live() { LIVE_HINT } else { FROZEN_HINT }, choices)
}

/// The question on a live table that has just become done.
pub fn of_done_table(at: &Situation, table: u32) -> Question {
    let done = at.events[at.events.len() - 1];
    let is_complete = at
        .forest
        .events_at(done.step)
        .iter()
        .any(|event| event.kind == EventKind::Completed && event.table == Some(table));
    let sentences = narrate::sentences(at.trace, at.turn.sight.iteration, at.forest, done.step);
    let reason = sentences.into_iter().next().unwrap_or_default();
    let opening = format!("{} has no branch left.", narrate::name(done.node.unwrap_or_default()));
    Question { node: done.node, ..of_completion(at, table, &opening, is_complete, &reason) }
}

pub fn of_table(at: &Situation, index: u32) -> Question {
    let table = &at.tree.tables[index as usize];
    let question = of_completion(at, index, "The tree is finished.", table.complete, &table.reason);
    // Under live tables, the same question was asked when the table became done.
    Question { is_routine: at.is_live() && !table.complete, ..question }
}

pub fn of_iteration(at: &Situation) -> Question {
    let goes_on = at.turn.sight.iteration + 1 < at.trace.iterations.len();
    let choice =
        |(label, reply)| Choice::new(label, Move::GoOn(reply), reply == goes_on, at.tree.summary.clone());
    let choices = [("Go on: build the tree again", true), ("Stop", false)].map(choice).into();
    let hint = match at.is_live() {
        true => {
            "It stops if the query's table is complete. Otherwise it goes on if a table has missed an answer, or an atom whose negation became u* has been settled."
        }
        false => {
            "It stops if the query's table is complete. Otherwise it goes on if some table has gained an answer."
        }
    };
    at.question(None, format!("Iteration {} is over. Does another follow?", at.tree.number), hint, choices)
}
