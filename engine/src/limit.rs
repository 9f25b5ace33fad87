//! A spent budget, and how it is reported.

use crate::document::{Diagnostic, Place, Severity};
use crate::options::Limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Nodes,
    Depth,
    Steps,
    Memory,
    Answers,
    TermSize,
    AnswerSize,
    IntegerDigits,
}

impl Limit {
    pub fn diagnostic(self, limits: &Limits, place: Place) -> Diagnostic {
        const GROWS: &str = "look for a recursion that builds ever larger terms or numbers";
        const TREE: &str = "the solver needs no tree, and may still have the whole answer";
        let (name, amount, unit, cause) = match self {
            Self::Nodes => ("nodes", limits.max_nodes.into(), "nodes", TREE),
            Self::Depth => {
                ("depth", limits.max_depth.into(), "steps on one branch", "the branch may be endless")
            }
            Self::Steps => ("steps", limits.max_steps, "steps", GROWS),
            Self::Memory => ("memory", limits.max_memory.into(), "MiB of memory", GROWS),
            Self::Answers => ("answers", limits.max_answers.into(), "answers", GROWS),
            Self::TermSize => ("term-size", limits.max_term_size.into(), "symbols in a term", GROWS),
            Self::AnswerSize => ("term-size", limits.max_term_size.into(), "symbols in long answers", GROWS),
            Self::IntegerDigits => {
                ("integer-digits", limits.max_integer_digits.into(), "digits in an integer", GROWS)
            }
        };
        let message = format!("stopped at the limit of {} {unit}", grouped(amount));
        Diagnostic::new(Severity::Warning, &format!("limit-{name}"), message, place)
            .hint(cause)
            .hint(format!("`--max-{name}` raises the limit"))
    }
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    let mut text = number.to_string();
    for at in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    text
}
