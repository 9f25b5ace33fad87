//! Which clause, answer or branch gives a node its next child.

use super::question::{Choice, Move, Question};
use super::reader::{Head, Reader};
use super::situation::{Situation, as_in_program, capitalised, clause_name};
use super::treatment::why_no_clause;
use crate::document::{Edge, Node, Truth, Via};
use crate::narrate::{literal, name};
use crate::program::ClauseId;
use crate::record::HeldAnswer;
use crate::syntax::shortened;
use crate::term::Term;

/// Something that a student might take next.
enum Candidate<'s> {
    Answer(HeldAnswer),
    /// A clause, with its number among the clauses of its predicate.
    Clause(ClauseId, u32),
    /// A child that is known only by its edge.
    Child(&'s Node),
}

struct Asking<'a, 's> {
    at: &'a Situation<'s>,
    parent: &'s Node,
    child: &'s Node,
    atom: Option<Term>,
}

pub fn question(at: &Situation, reader: &mut Reader, id: u32) -> Question {
    let child = at.node(id);
    let parent = at.parent(id);
    let asking = Asking { at, parent, child, atom: reader.literal(&parent.selected_text()) };
    let is_first = at.children(parent.id).next().is_none_or(|first| first.id == id);
    let mut candidates = asking.candidates(reader, is_first);
    let is_right = |candidate: &Candidate| asking.child_of(candidate).is_some_and(|found| found.id == id);
    if !candidates.iter().any(is_right) {
        candidates = vec![Candidate::Child(child)];
    }
    let right = candidates.iter().position(is_right).unwrap_or(0);
    let choices = at
        .some_around(candidates, right)
        .iter()
        .filter_map(|candidate| asking.choice(reader, candidate))
        .collect();
    let (kind, hint) = match child.edge {
        _ if child.via == Some(Via::Choice) => (
            "choice",
            "Labeling tries each choice once. It starts with the smallest value, unless an option gives another order.",
        ),
        Some(Edge::Builtin) => {
            ("branch", "The branches are tried from left to right, and each is tried once.")
        }
        Some(Edge::Answer) if is_first => {
            ("answer", "The answers of a table are used in the order in which they were found.")
        }
        _ if is_first || parent.table.is_none() => (
            "clause",
            "The clauses are tried from top to bottom, and each is tried once. Skip a clause if its head does not unify with the goal.",
        ),
        _ => (
            "clause or answer",
            "The answers of the table come first, in the order in which they were found. Then the clauses are tried from top to bottom, if this call may use clauses.",
        ),
    };
    let is_tabled = parent.table.is_some() && (child.edge == Some(Edge::Answer) || !is_first);
    let stars = if is_tabled { at.if_starred(" True answers come before answers with u*.") } else { "" };
    let when = if is_first { "first" } else { "next" };
    let prompt = format!("Which {kind} comes {when} for {} at {}?", literal(parent), name(parent.id));
    let is_routine = is_first && right == 0 || at.tree.number > 0 && !child.fresh;
    Question { is_routine, ..at.question(Some(parent.id), prompt, &format!("{hint}{stars}"), choices) }
}

/// The label that an edge has if it takes this answer.
fn edge_label(held: &HeldAnswer) -> String {
    format!("{}{}", held.text, if held.truth == Truth::True { "" } else { " (u*)" })
}

impl<'s> Asking<'_, 's> {
    /// The choices to offer. For a first child they are only clauses or only answers, because the student
    /// has just said which of the two it takes.
    fn candidates(&self, reader: &Reader, is_first: bool) -> Vec<Candidate<'s>> {
        let (edge, children) = (self.child.edge, self.at.children(self.parent.id));
        if matches!(self.child.via, Some(Via::Branch | Via::Choice)) {
            return children.filter(|own| own.via == self.child.via).map(Candidate::Child).collect();
        }
        let mut candidates = Vec::new();
        if edge == Some(Edge::Answer) || edge == Some(Edge::Clause) && !is_first {
            candidates.extend(
                self.at.table(self.parent).into_iter().flat_map(|table| table.answers).map(Candidate::Answer),
            );
        }
        if edge == Some(Edge::Clause) || edge == Some(Edge::Answer) && !is_first && !self.at.is_prolog() {
            let clauses = self
                .atom
                .and_then(|atom| reader.predicate(atom))
                .map_or(&[][..], |predicate| &predicate.clauses);
            candidates
                .extend(clauses.iter().zip(1..).map(|(&clause, number)| Candidate::Clause(clause, number)));
            // The page cannot distinguish asserted clauses, so only the next one is offered.
            let is_asserted = |node: &&Node| node.via == Some(Via::Asserted);
            candidates.extend(
                children
                    .filter(is_asserted)
                    .find(|node| node.id >= self.child.id && !node.is_pruned())
                    .map(Candidate::Child),
            );
        }
        candidates
    }

    /// The child that is made from a candidate, now or at another time, if there is one.
    fn child_of(&self, candidate: &Candidate<'s>) -> Option<&'s Node> {
        let mut children = self.at.children(self.parent.id);
        match candidate {
            Candidate::Answer(held) => {
                let label = Some(edge_label(held));
                children.find(|child| child.edge == Some(Edge::Answer) && child.label == label)
            }
            Candidate::Clause(_, number) => children.find(|child| {
                child.clause.is_some_and(|index| self.at.trace.clauses[index as usize].number == *number)
            }),
            Candidate::Child(child) => Some(child),
        }
    }

    fn choice(&self, reader: &mut Reader, candidate: &Candidate<'s>) -> Option<Choice> {
        let own = self.child_of(candidate);
        let is_right = own.is_some_and(|own| own.id == self.child.id);
        let reason = match (own, candidate) {
            (Some(own), _) => self.of_child(own),
            (None, Candidate::Answer(held)) => self.why_not_answer(held),
            (None, &Candidate::Clause(clause, number)) => self.why_not_clause(reader, clause, number),
            (None, Candidate::Child(_)) => return None,
        };
        Some(match candidate {
            Candidate::Answer(held) => {
                let action = Move::Answer(self.parent.table?, edge_label(held));
                Choice::new("Answer", action, is_right, reason).with_code(&edge_label(held))
            }
            &Candidate::Clause(clause, number) => {
                let clause = reader.clause(clause)?;
                Choice::new(clause_name(number), Move::Clause(clause.place.clone()), is_right, reason)
                    .with_code(&as_in_program(&clause))
            }
            Candidate::Child(child) => {
                let action = match child.clause {
                    Some(index) => Move::Clause(self.at.trace.clauses[index as usize].place.clone()),
                    None => Move::Child(child.label.clone()),
                };
                let branch = child.label.clone().filter(|_| child.via == Some(Via::Branch));
                let label = branch.unwrap_or_else(|| self.at.way_to(child));
                Choice::new(capitalised(&label), action, is_right, reason)
            }
        })
    }

    /// The sentence on why a child is, or is not, the next one.
    fn of_child(&self, own: &Node) -> String {
        let (way, goal) = (capitalised(&self.at.way_to(own)), literal(self.parent));
        match (own.edge, self.child.edge) {
            (Some(Edge::Builtin | Edge::Negation | Edge::Negative), _) if own.id == self.child.id => {
                format!("The search continues at {}.", name(own.id))
            }
            // The bindings are left out, since the next question may ask for them.
            _ if own.id == self.child.id => format!("{way} comes next, and it resolves {goal}."),
            _ if own.is_pruned() && own.id < self.child.id => format!("{way} has been removed by a cut."),
            _ if own.id < self.child.id => {
                format!("{way} has been used here already. It led to {}.", name(own.id))
            }
            (Some(Edge::Clause), Some(Edge::Answer)) => {
                format!("{way} comes later, because the answers in the table are used before any clause.")
            }
            (Some(Edge::Clause), _) => {
                format!(
                    "{way} comes later. An earlier clause has not been tried yet, and its head unifies with {goal}."
                )
            }
            (Some(Edge::Answer), _) => self.why_later(&way),
            _ if own.via == Some(Via::Choice) => format!("{way} comes later, when the search backtracks."),
            _ => format!("{way} comes later, because the branches are tried from left to right."),
        }
    }

    /// Why an answer that this node may use is not the next one. `answer` starts the sentence.
    fn why_later(&self, answer: &str) -> String {
        match self.child.edge {
            Some(Edge::Answer) => format!(
                "{answer} is not next. The answers are used in the order in which they were found{}.",
                self.at.if_starred(", but true answers come before answers with u*")
            ),
            _ => format!("{answer} is not next, because a clause is tried first."),
        }
    }

    fn why_not_answer(&self, held: &HeldAnswer) -> String {
        let (answer, is_new) = (shortened(&held.text), held.origin.iteration == self.at.tree.number);
        let has_clauses = why_no_clause(self.parent).is_none();
        match self.at.is_live() {
            false if is_new => {
                format!(
                    "{answer} was found in this iteration, so it cannot be used before the next iteration."
                )
            }
            false if held.truth != Truth::True && has_clauses => {
                format!("{answer} has u*, and only a loop uses such an answer.")
            }
            true if is_new && has_clauses => {
                format!(
                    "{answer} comes from the clauses of this same call, and the search has already continued with it at {}.",
                    name(held.origin.node)
                )
            }
            _ => self.why_later(&answer),
        }
    }

    fn why_not_clause(&self, reader: &mut Reader, clause: ClauseId, number: u32) -> String {
        let (name, goal) = (clause_name(number), literal(self.parent));
        let head = reader.head(clause, &self.parent.selected_text());
        let is_dynamic =
            self.atom.and_then(|atom| reader.predicate(atom)).is_some_and(|predicate| predicate.is_dynamic);
        let is_earlier =
            self.child.clause.is_some_and(|index| number < self.at.trace.clauses[index as usize].number);
        match (why_no_clause(self.parent), head) {
            (Some(reason), _) => reason,
            (_, Some(Head { text, obstacle: Some(clash) })) => {
                format!("The head {text} of {name} does not unify with {goal}{clash}.")
            }
            _ if is_dynamic && self.at.is_prolog() => {
                format!("{name} is not the next clause, because the program has changed its clauses.")
            }
            (_, Some(_)) if is_earlier && !self.parent.domains.is_empty() => {
                format!("The head of {name} unifies with {goal}, but its bindings violate a constraint.")
            }
            _ if is_earlier => format!("{name} has been tried already, and it cannot be used for {goal}."),
            _ if self.child.edge == Some(Edge::Answer) => {
                format!("{name} is not next, because the answers in the table are used before any clause.")
            }
            _ => format!(
                "{name} is not next. An earlier clause has not been tried yet, and its head unifies with {goal}."
            ),
        }
    }
}
