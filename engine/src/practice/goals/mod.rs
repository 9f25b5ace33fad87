//! The goals of a new node, which the student types.
//!
//! A reply is right if it has the goals of the tree in the same order. The variables of the parent keep their names,
//! and the student chooses the names of the new ones. A u\* may be anywhere.
//!
//! | file | job |
//! |---|---|
//! | `notation` | reads goals in the notations that students use |
//! | `step` | the parent's goals, the bindings and the right reply, with their variables in one numbering |
//! | `comparison` | the first place at which two goals differ |
//! | `alignment` | which typed goal is meant as which right goal |
//! | `objection` | the sentences that name the difference |

mod alignment;
mod comparison;
mod notation;
mod objection;
mod step;

use self::step::Step;
use super::question::{Judgement, Question};
use super::reader::Reader;
use super::situation::{Level, Situation, capitalised};
use crate::document::{Edge, Via};
use crate::narrate::{literal, name};
use crate::syntax::shortened;

pub fn question(at: &Situation, reader: &mut Reader, id: u32) -> Question {
    let (child, parent) = (at.node(id), at.parent(id));
    let (goal, place) = (literal(parent), name(parent.id));
    let (step, method) = match (child.edge, child.clause) {
        (_, Some(_)) => (
            format!("{} resolves {goal} at {place}.", at.way_to(child)),
            "Replace the goal by the body of the clause, or remove it if the clause is a fact. Then apply the bindings to all goals.",
        ),
        (Some(Edge::Answer), _) => (
            format!("{} resolves {goal} at {place}.", capitalised(&at.way_to(child))),
            "Remove the goal that the answer resolves. Then apply the bindings to the other goals.",
        ),
        (Some(Edge::Negative), _) => (
            format!("A subsidiary tree starts under {place}."),
            "A subsidiary tree starts with only the inner goal. The other goals wait outside that tree.",
        ),
        _ => (
            format!("The search continues after {goal} at {place}."),
            "Remove the goal, or replace it by the goals inside it that run next. Then apply the bindings to all goals.",
        ),
    };
    let signs = match at.level {
        _ if at.is_prolog() => "",
        Level::Definite => "",
        Level::Negation | Level::Floundering => " You can type \\+ for ¬.",
        Level::Undefined => " You can type \\+ for ¬. If the branch has u*, type that too.",
    };
    let hint = format!(
        "{method} The variables of {place} keep their names, and a new variable needs a different name. Type X1 for X₁, and true if no goal is left.{signs}"
    );
    // Nothing on the page shows an asserted clause, or which answer a declared table gives.
    let is_unseen =
        at.is_prolog() && matches!(child.edge, Some(Edge::Clause | Edge::Answer)) && child.clause.is_none();
    // Nor does it show the goals that wait, or the constraints from which propagation takes its bindings.
    let is_propagated = child.woken > 0
        || child.via == Some(Via::Choice)
        || !parent.domains.is_empty() && !child.bindings.0.is_empty();
    let is_asked = !is_unseen && !is_propagated && Step::new(&mut reader.context(), parent, child).is_some();
    let prompt = format!("{step} What is left to prove at {}?", name(id));
    Question {
        is_routine: child.goal.is_empty() || at.tree.number > 0 && !child.fresh,
        solution: is_asked.then(|| if child.goal.is_empty() { "true".into() } else { child.goal.clone() }),
        ..at.question(Some(id), prompt, &hint, Vec::new())
    }
}

pub fn judge(at: &Situation, reader: &mut Reader, id: u32, typed: &str) -> Option<Judgement> {
    let (context, child) = (&mut reader.context(), at.node(id));
    let mut step = Step::new(context, at.parent(id), child)?;
    let objection = match notation::read(context, typed) {
        Err(mistake) => Some(mistake),
        Ok(written) => {
            // `N1` may be the parent's `N₁`, or a new variable that the clause calls `N1`. Either reading may be meant.
            let [plain, subscripted] = [false, true].map(|prefers_subscripts| {
                let reply = step.reply(context, &written, prefers_subscripts);
                objection::find(at, context, &step, &reply)
            });
            subscripted.and(plain)
        }
    };
    let accepted = || match child.goal.as_str() {
        "" => format!("No goal is left at {}.", name(id)),
        goal => format!("The tree writes {} as {}.", name(id), shortened(goal)),
    };
    Some(Judgement { is_right: objection.is_none(), reason: objection.unwrap_or_else(accepted) })
}
