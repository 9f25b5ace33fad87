//! The sentences for the cases of Definition 2.3.

use super::phrases;
use super::step::{Moment, Occasion};
use crate::record::SlsCase as Case;

pub fn describe(moment: &Moment) -> Option<String> {
    let (node, literal, atom) = (moment.node, moment.literal(), moment.atom());
    let case = node.case.as_deref().and_then(Case::from_name);
    Some(match (moment.occasion, case, node.leaf) {
        (Occasion::Built, Some(Case::Atom), None) => phrases::clauses_tried(&literal),
        (Occasion::Built, Some(Case::Atom), Some(_)) => phrases::unresolved(&literal),
        (Occasion::Built, Some(Case::Skipped), None) => {
            phrases::negative_loop(moment, "skipped as undefined")
        }
        (Occasion::Decided, Some(Case::Skipped), _) => phrases::skipped(moment),
        (Occasion::Decided, None, None) => {
            format!(
                "The tree for {atom} was stopped early, so {literal} is skipped, and its value is unknown"
            )
        }
        _ => return None,
    })
}
