//! The clauses and tables that a question is about, for a screen that has no room for the whole program.

use super::question::{Move, Note, Question};
use super::reader::Reader;
use super::script::Subject;
use super::situation::{Situation, as_in_program, clause_name};
use crate::document::{Node, Truth};
use crate::narrate::name;
use crate::record::{Standing, TableState, standings_after};
use crate::syntax::shortened;
use crate::wording::listed;

/// A question has at most this many clauses, and this many tables.
const MOST: usize = 24;

/// Invariant: the notes depend only on what the student sees, so they do not reveal the reply.
pub fn of(at: &Situation, reader: &mut Reader, question: &Question) -> Vec<Note> {
    let tables = standings_after(at.trace, at.turn.sight.iteration, &at.events);
    let table_of = |index: Option<u32>| tables.iter().filter(move |table| Some(table.index as u32) == index);
    let branch = |id: u32| [at.node(id)].into_iter().chain(at.above(at.node(id)));
    let (mut notes, mut shown_tables) = (Vec::new(), Vec::new());
    let goals: Vec<String> = match at.turn.subject {
        // The choices are the clauses.
        Subject::Resolvent(_)
            if question.choices.iter().any(|choice| matches!(choice.action, Move::Clause(_))) =>
        {
            return notes;
        }
        Subject::Unifier(id) | Subject::Goal(id) => {
            let (child, parent) = (at.node(id), at.parent(id));
            notes.push(Note { label: name(parent.id), code: parent.goal.clone() });
            if let Some(clause) = child.clause.map(|index| &at.trace.clauses[index as usize]) {
                notes.push(Note { label: clause_name(clause.number), code: as_in_program(clause) });
                return notes;
            }
            vec![parent.selected_text()]
        }
        Subject::Literal(id) => at.node(id).literals.iter().map(|&range| at.node(id).text(range)).collect(),
        Subject::Resolvent(id) => vec![at.parent(id).selected_text()],
        Subject::Treatment(id) | Subject::Verdict(id) | Subject::Ancestor(id) => {
            shown_tables.extend(table_of(at.node(id).table));
            vec![at.node(id).selected_text()]
        }
        Subject::Return { from, .. } => branch(from).take(MOST).map(Node::selected_text).collect(),
        Subject::Done(index) | Subject::Table(index) => {
            shown_tables.extend(table_of(Some(index)));
            vec![at.tree.tables[index as usize].call.clone()]
        }
        Subject::Iteration => {
            shown_tables.extend(tables.iter().take(MOST));
            Vec::new()
        }
    };
    let mut clauses = reader.clauses_for(&goals, MOST);
    // A leaf and a built-in have no clauses, so they get those of the nearest call above them.
    for node in branch(question.node.unwrap_or(0)).skip(usize::from(question.node.is_some())).take(MOST) {
        if clauses.is_empty() {
            clauses = reader.clauses_for(&[node.selected_text()], MOST);
        }
    }
    notes.extend(
        clauses.iter().map(|clause| Note { label: clause_name(clause.number), code: as_in_program(clause) }),
    );
    notes.extend(shown_tables.into_iter().map(|table| of_table(at, table)));
    notes
}

fn of_table(at: &Situation, table: &Standing) -> Note {
    let star = |truth| if truth == Truth::True { "" } else { " (u*)" };
    let answers: Vec<String> =
        table.answers.iter().map(|held| format!("{}{}", shortened(&held.text), star(held.truth))).collect();
    let whole = &at.tree.tables[table.index];
    let is_complete =
        table.state == TableState::Complete || whole.complete && table.index < at.turn.sight.settled_tables;
    let (kind, call) = (if is_complete { "complete table" } else { "table" }, shortened(&whole.call));
    let verb = if answers.is_empty() { "is empty" } else { "has" };
    Note { label: format!("The {kind} of {call} {verb}"), code: listed(&answers) }
}
