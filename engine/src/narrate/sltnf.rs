//! The sentences for the cases of Definition 3.1.

use super::phrases;
use super::step::{Moment, Occasion};
use crate::document::Leaf;
use crate::record::SltnfCase as Case;
use crate::wording::name;

pub fn describe(moment: &Moment) -> Option<String> {
    let (node, literal, atom) = (moment.node, moment.literal(), moment.atom());
    let case = Case::from_name(node.case.as_deref()?)?;
    let target = name(node.loops_to.unwrap_or_default());
    Some(match (moment.occasion, case, node.leaf) {
        (Occasion::Built, Case::Leaf, Some(Leaf::Undefined)) => phrases::STARRED_LEAF.into(),
        (Occasion::Built, Case::Leaf, Some(Leaf::Loop)) => {
            let sequel = match moment.step.is_in_last_iteration() {
                true => "the repeated call can use only answers from earlier iterations",
                false => "in the next iteration, the repeated call can use the answers that are found now",
            };
            format!("The loop back to {target} stops here; {sequel}")
        }
        (Occasion::Built, Case::CompleteTable, None) => phrases::complete_table(&literal),
        (Occasion::Built, Case::CompleteTable, Some(_)) => phrases::empty_table(&literal),
        (Occasion::Built, Case::DescendantLoop, _) => phrases::descendant_loop(moment),
        (Occasion::Built, Case::Clauses, Some(_)) => phrases::unresolved(&literal),
        (Occasion::Built, Case::Clauses, None) => phrases::answers_and_clauses(moment),
        (Occasion::Built, Case::FalseByTable, _) => {
            format!("The table of {atom} is complete and empty, so {literal} holds")
        }
        (Occasion::Built, Case::TrueByTable, _) => format!("{atom} is true in its table, so {literal} fails"),
        (Occasion::Built, Case::NegativeLoop, _) => {
            phrases::negative_loop(moment, "replaced by u* (undefined so far)")
        }
        (Occasion::Decided, Case::FalseByTree, _) => format!(
            "The tree for {atom} has no success leaf, no u* leaf and no loop with a new answer, so {literal} holds"
        ),
        (Occasion::Decided, Case::UndefinedByTree, _) => {
            format!(
                "The tree for {atom} does not prove it, and does not yet show that it is false, so {literal} is replaced by u*"
            )
        }
        _ => return None,
    })
}
