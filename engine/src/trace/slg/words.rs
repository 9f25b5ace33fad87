//! The texts that SLG-resolution records: the labels of edges, a sentence for each table, and the summary.

use super::tables::Status;
use crate::document::Stopped;
use crate::trace::summary::halted;
use crate::wording::name;

/// The label of an answer completion.
pub const UNSUPPORTED: &str = "no support";

/// The label of a negative return.
pub fn returned(literal: &str, holds: bool) -> String {
    format!("{literal} {}", if holds { "holds" } else { "fails" })
}

pub fn delayed(literal: &str) -> String {
    format!("delay {literal}")
}

pub fn simplified(literal: &str, is_true: bool) -> String {
    format!("{literal} is {is_true}")
}

/// Why a table is or is not complete.
pub fn reason(status: Status) -> String {
    match status {
        Status::Complete(node) => {
            format!("Complete: its tree was closed by the completion at {}.", name(node))
        }
        Status::Stuck => "Not complete: a floundered branch may hide answers.".into(),
        Status::Open => "Not complete: the run was stopped before its tree was finished.".into(),
    }
}

pub fn summary(stopped: Option<Stopped>, has_floundered: bool, residual: usize) -> String {
    match stopped {
        Some(stopped) => halted(stopped),
        None if has_floundered => {
            "No operation applies any more, but a branch has floundered, so not every tree is complete."
        }
        None if residual > 0 => {
            "Every tree is complete. The answers that are still conditional are undefined."
        }
        None => "Every tree is complete, and no answer is conditional.",
    }
    .into()
}
