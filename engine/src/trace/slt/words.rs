//! The sentences that SLT-resolution records: one for each table, the summary of an iteration, and
//! the message for a result that is not the well-founded one.

use crate::document::Stopped;
use crate::syntax::shortened;
use crate::trace::branch::Text;
use crate::trace::departure::Miss;
use crate::trace::summary::{halted, new_answers};
use crate::trace::tables::Table;
use crate::wording::listed;

/// Why a table is or is not complete.
pub fn reason(table: &Table<()>) -> String {
    match table.is_complete() {
        true => "Recorded as false: in an iteration with no new answer, its subsidiary tree had no answer and did not depend on u*.",
        false => "SLT-resolution does not test a table for completeness; it only records false atoms.",
    }
    .into()
}

/// Why another iteration follows or does not follow, given its new answers and the atoms that it has recorded false.
pub fn summary(stopped: Option<Stopped>, new: &[(Text, bool)], refuted: &[Text]) -> String {
    let atoms: Vec<String> = refuted.iter().map(|atom| shortened(atom)).collect();
    match (stopped, atoms.len()) {
        (Some(stopped), _) => halted(stopped).into(),
        _ if !new.is_empty() => format!("{}, so another iteration follows.", new_answers(new)),
        (_, 0) => {
            "There is neither a new answer nor a new false atom, so no further iteration is needed.".into()
        }
        (_, count) => format!(
            "No answer is new, so {} {} recorded as false, and another iteration follows.",
            listed(&atoms),
            if count == 1 { "is" } else { "are" }
        ),
    }
}

pub fn departure(Miss { goal, reached, right }: &Miss) -> String {
    format!(
        "In these trees {goal} is {reached}, but in the well-founded model it is {right}. The trees follow a short summary of SLT-resolution, so the fault is in that summary. It does not show that the original method is wrong."
    )
}
