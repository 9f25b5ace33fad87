//! The sentences for the cases of SLT-resolution.

use super::phrases;
use super::step::{Moment, Occasion};
use crate::document::Leaf;
use crate::record::SltCase as Case;
use crate::wording::name;

pub fn describe(moment: &Moment) -> Option<String> {
    let (node, literal, atom) = (moment.node, moment.literal(), moment.atom());
    let Some(case) = node.case.as_deref().and_then(Case::from_name) else {
        return (node.leaf == Some(Leaf::Undefined)).then(|| phrases::STARRED_LEAF.into());
    };
    Some(match (moment.occasion, case, node.loops_to.map(name), node.leaf) {
        (_, Case::Atom, Some(ancestor), None) => format!(
            "{literal} is a variant of its ancestor at {ancestor}, so it gets its tabled answers and only those clauses that no such ancestor is using"
        ),
        (_, Case::Atom, Some(ancestor), Some(_)) => format!(
            "{literal} is a variant of its ancestor at {ancestor}, and has no tabled answer and no unused clause that matches, so the branch fails"
        ),
        (_, Case::Atom, None, Some(_)) => phrases::unresolved(&literal),
        (_, Case::Atom, None, None) => phrases::answers_and_clauses(moment),
        (_, Case::TrueByTable, ..) => format!("{atom} is a tabled answer, so {literal} fails"),
        (_, Case::FalseByRecord, ..) => format!("{atom} is recorded as false, so {literal} holds"),
        (Occasion::Decided, Case::Unproved, ..) => format!(
            "The tree for {atom} has no success leaf, but {atom} is not recorded as false, so {literal} is replaced by u*"
        ),
        _ => return None,
    })
}
