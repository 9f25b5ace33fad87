//! The count of inferences, for `time/1` and `statistics/2`.
//!
//! The processor does not count, so other programs pay nothing. While the machine counts, no procedure has a shortcut,
//! and so each call leaves the processor and passes `Machine::enter` exactly once, whatever pauses come between.

use super::Machine;
use crate::builtin::Builtin;
use crate::prolog::builtins::shortcuts;
use crate::prolog::code::FAIL;
use crate::prolog::database::ProcedureId;
use crate::prolog::error::{Raise, Raised};

/// A count that no run reaches, and that fits in a cell.
pub const NO_LIMIT: i64 = 1 << 59;

/// Whether a call of a predicate of the library counts. One that compiled code runs without a call never counts, so
/// that a goal has the same count when it is interpreted. Nor do the control constructs and the internal predicates.
pub fn counts(name: &str, arity: u32) -> bool {
    use Builtin::*;
    let is_inline = matches!(
        Builtin::named(name, arity as usize),
        Some(True | Fail | Unify | NotUnify(_) | Is | Arithmetic(_) | Order(_) | Type(_))
    );
    let is_control = matches!(name, "call" | "catch" | "\\+" | "not" | "tnot") || name.starts_with('$');
    !(is_inline || is_control || shortcuts::Kind::named(name, arity as usize).is_some())
}

impl Machine<'_> {
    /// Has all later inferences counted, and returns their number so far.
    pub fn start_counting(&mut self) -> u64 {
        if self.inferences.is_none() {
            let all: Vec<ProcedureId> = self.database.procedures().map(|(id, _)| id).collect();
            all.into_iter().for_each(|id| self.database.set_shortcut(id, FAIL));
        }
        *self.inferences.get_or_insert(0)
    }

    #[inline]
    pub fn count_inference(&mut self, id: ProcedureId) -> Raised<()> {
        let Some(count) = self.inferences.as_mut().filter(|_| self.database[id].is_counted) else {
            return Ok(());
        };
        *count += 1;
        // A limit ends any loop under it, so no such loop may be mended.
        self.watch.changes += u64::from(self.inference_limit != NO_LIMIT);
        if *count as i64 <= self.inference_limit {
            return Ok(());
        }
        // The limit is lifted, so that cleanups can run. The library then sets the next outer limit.
        self.inference_limit = NO_LIMIT;
        Err(Box::new(Raise::Ball(self.memory.atom("inference_limit_exceeded"))))
    }
}
