//! Which tables are complete, and whether another iteration follows.

use super::question::{Choice, Move, Question};
use super::situation::Situation;
use crate::document::EventKind;
use crate::narrate;
use crate::syntax::shortened;

fn hint(at: &Situation) -> String {
    match at.is_live() {
        true => format!(
            "Look at this table and at all tables that it depends on. It is complete if none of them has a branch left to try, and no call has missed one of their answers.{}",
            at.if_starred(" It must also have no answer with u*.")
        ),
        false => format!(
            "The table of a call without variables is complete when the call is proved. Any other table is complete if no loop under its call leads to a call that has a new answer.{}",
            at.if_starred(" Also, nothing under its call may depend on u*.")
        ),
    }
}

fn of_completion(at: &Situation, table: u32, opening: &str, is_complete: bool, reason: &str) -> Question {
    let choice = |(label, reply)| {
        Choice::new(label, Move::Complete(table, reply), reply == is_complete, reason.into())
    };
    let choices = [("Complete", true), ("Not complete", false)].map(choice).into();
    let prompt =
        format!("{opening} Is the table of {} complete?", shortened(&at.tree.tables[table as usize].call));
    at.question(None, prompt, &hint(at), choices)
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
    let opening = format!("{} has no branch left to try.", narrate::name(done.node.unwrap_or_default()));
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
    let choices = [("Yes: build the tree again", true), ("No: stop", false)].map(choice).into();
    let cause = match at.is_live() {
        true => format!(
            "a call has missed an answer of its table{}",
            at.if_starred(", or if a negation that became u* can now be decided")
        ),
        false => "some table has a new answer".into(),
    };
    let hint = format!(
        "The method stops if the table of the query is complete. Otherwise another iteration follows if {cause}."
    );
    let prompt = format!("Iteration {} is finished. Does another iteration follow?", at.tree.number);
    at.question(None, prompt, &hint, choices)
}
