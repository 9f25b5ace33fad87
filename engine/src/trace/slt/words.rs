//! All that SLT-resolution says: of a node, a table, the end of an iteration, and a wrong result.

use std::rc::Rc;

use super::tree::Case;
use crate::document::{Leaf, Stopped};
use crate::narrate::{self, Moment, Occasion, listed, name};
use crate::syntax::shortened;
use crate::trace::departure::Miss;
use crate::trace::tables::Table;

pub fn moment(moment: &Moment) -> Option<String> {
    let (node, literal, atom) = (moment.node, moment.literal(), moment.atom());
    let Some(case) = node.case.as_deref().and_then(Case::from_name) else {
        return (node.leaf == Some(Leaf::Undefined)).then(|| narrate::STARRED_LEAF.into());
    };
    Some(match (moment.occasion, case, node.loops_to.map(name), node.leaf) {
        (_, Case::Atom, Some(ancestor), None) => format!(
            "{literal} is a variant of its ancestor at {ancestor}, so it gets its tabled answers and only those clauses that no such ancestor is using"
        ),
        (_, Case::Atom, Some(ancestor), Some(_)) => format!(
            "{literal} is a variant of its ancestor at {ancestor}, and has no tabled answer and no unused clause that fits, so the branch fails"
        ),
        (_, Case::Atom, None, Some(_)) => narrate::unresolved(&literal),
        (_, Case::Atom, None, None) => narrate::answers_and_clauses(moment),
        (_, Case::TrueByTable, ..) => format!("{atom} is a tabled answer, so {literal} fails"),
        (_, Case::FalseByRecord, ..) => format!("{atom} is recorded false, so {literal} holds"),
        (Occasion::Decided, Case::Unproved, ..) => format!(
            "The tree for {atom} has no success leaf, but {atom} is not recorded false, so {literal} is replaced by u*"
        ),
        _ => return None,
    })
}

/// Why a table is or is not complete.
pub fn reason(table: &Table<()>) -> String {
    match table.is_complete() {
        true => "Recorded false: in an iteration with no new answer, its subsidiary tree had no answer and waited on no u*.",
        false => "SLT-resolution does not test a table for completeness; it only records false atoms.",
    }
    .into()
}

/// Why the iteration ends or goes on, given its new answers and the atoms that it has recorded false.
pub fn summary(stopped: Option<Stopped>, new: &[(Rc<str>, bool)], refuted: &[String]) -> String {
    let atoms: Vec<String> = refuted.iter().map(|atom| shortened(atom)).collect();
    match (stopped, atoms.len()) {
        (Some(stopped), _) => narrate::halted(stopped).into(),
        _ if !new.is_empty() => format!("{}, so the iteration goes on.", narrate::new_answers(new)),
        (_, 0) => "There is neither a new answer nor a new false atom, so the iteration ends.".into(),
        (_, count) => format!(
            "No answer is new, so {} {} recorded false, and the iteration goes on.",
            listed(&atoms),
            if count == 1 { "is" } else { "are" }
        ),
    }
}

pub fn departure(Miss { goal, reached, right }: &Miss) -> String {
    format!(
        "Here {goal} comes out {reached}; in the well-founded model it is {right}. These trees follow a short summary of SLT-resolution, so this is a limit of that summary, and no verdict on the method's own paper."
    )
}
