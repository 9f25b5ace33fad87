//! The goal of a new node, which the student types.

use super::question::{Judgement, Question};
use super::reader::{Goal, Reader};
use super::situation::{Situation, capitalised};
use crate::document::{Edge, Node, Via};
use crate::narrate::{literal, name};
use crate::syntax::shortened;
use crate::term::atom;

const HINT: &str = "Put the clause's body, or nothing, in the place of the selected literal, and apply the bindings to the whole goal. Give the clause new variables. Write \\+ for ¬, and true for the empty goal.";

/// The goal that the student must type, or `None` if the node does not show a whole goal.
fn expected(reader: &mut Reader, node: &Node) -> Option<Goal> {
    let is_whole = node.repeats.is_none() && !node.goal.contains('…');
    reader.goal(&node.goal).ok().filter(|_| is_whole)
}

pub fn question(at: &Situation, reader: &mut Reader, id: u32) -> Question {
    let (child, parent) = (at.node(id), at.node(at.node(id).parent.unwrap_or_default()));
    let step = match (child.edge, child.clause) {
        (_, Some(clause)) => {
            let text = shortened(&at.trace.clauses[clause as usize].text);
            format!("{}, {text}, resolves {}.", at.way_to(child), literal(parent))
        }
        (Some(Edge::Answer), _) => {
            format!("{} resolves {}.", capitalised(&at.way_to(child)), literal(parent))
        }
        (Some(Edge::Negative), _) => format!("A subsidiary tree starts under {}.", name(parent.id)),
        _ => format!("The search goes on from {} at {}.", literal(parent), name(parent.id)),
    };
    // Nothing on the page shows an asserted clause, or which answer a declared table gives.
    let is_unseen =
        at.is_prolog() && matches!(child.edge, Some(Edge::Clause | Edge::Answer)) && child.clause.is_none();
    // Nor does it show the goals that wait, or the constraints from which propagation takes its bindings.
    let is_propagated = child.woken > 0
        || child.via == Some(Via::Choice)
        || !parent.domains.is_empty() && !child.bindings.0.is_empty();
    let goal = expected(reader, child).filter(|_| !is_unseen && !is_propagated);
    let question =
        at.question(Some(id), format!("{step} What is left to prove at {}?", name(id)), HINT, Vec::new());
    Question {
        is_routine: child.goal.is_empty() || at.tree.number > 0 && !child.fresh,
        solution: goal.map(|_| if child.goal.is_empty() { "true".into() } else { child.goal.clone() }),
        ..question
    }
}

pub fn judge(at: &Situation, reader: &mut Reader, id: u32, typed: &str) -> Judgement {
    let node = at.node(id);
    let right = expected(reader, node).unwrap_or_default();
    let objection = match reader.goal(typed) {
        Err(mistake) => Some(mistake),
        Ok(mut given) => {
            if right.literals.is_empty() && given.literals == [atom::TRUE] {
                given.literals.clear();
            }
            objection(reader, node, &given, &right)
        }
    };
    let accepted = || match node.goal.as_str() {
        "" => format!("No literal is left at {}.", name(id)),
        goal => format!("The goal of {} is {}.", name(id), shortened(goal)),
    };
    Judgement { is_right: objection.is_none(), reason: objection.unwrap_or_else(accepted) }
}

/// Describes the first difference between the two goals, without revealing the right goal.
fn objection(reader: &mut Reader, node: &Node, given: &Goal, right: &Goal) -> Option<String> {
    let (count, wanted) = (given.literals.len(), right.literals.len());
    if count != wanted {
        let plural = if wanted == 1 { "" } else { "s" };
        let why = match count < wanted {
            true => "The rest of the old goal stays, beside whatever takes the place of the selected literal",
            false => "The selected literal goes, and only a clause's body takes its place",
        };
        return Some(format!("There should be {wanted} literal{plural} left to prove, not {count}. {why}."));
    }
    let mut pairs = given.literals.iter().copied().zip(right.literals.iter().copied()).enumerate();
    let Some((index, (typed, wanted))) = pairs.find(|(_, (typed, wanted))| typed != wanted) else {
        return match (given.is_starred, right.is_starred) {
            (true, false) => Some("No literal on this branch has been replaced by u*.".into()),
            (false, true) => Some("The branch rests on an undefined literal, so the goal ends in u*.".into()),
            _ => None,
        };
    };
    let place = if count == 1 { "The literal".into() } else { format!("Literal {}", index + 1) };
    Some(match (reader.subsumes(typed, wanted), reader.subsumes(wanted, typed)) {
        (true, true) => format!(
            "{place} does not share the right variables with those before it. A clause's own variables are new, and the others keep their links."
        ),
        (true, false) if reader.is_same_predicate(typed, wanted) => {
            format!("{place} is too general. The bindings of the step apply to every literal of the goal.")
        }
        (false, true) => format!("{place} is too specific: the step does not bind that much."),
        _ if reader.is_same_predicate(typed, wanted) => {
            format!(
                "{place} has the right predicate, but not the right arguments. Work out the unifier again."
            )
        }
        _ if node.edge == Some(Edge::Negative) => {
            format!("{place} is wrong: a subsidiary tree starts from the goal inside, alone.")
        }
        _ => format!(
            "{place} has the wrong predicate. What is new stands where the selected literal stood, and the order is kept."
        ),
    })
}
