//! What a selected literal asks for. The solver and the explainer both go by this, so that an
//! explanation follows the path that the solver took.

use crate::builtin::{self, Builtin, Fault, Host, Obstacle};
use crate::program::{Call, Effects, Literal, LiteralKind, Program};
use crate::term::Heap;

pub enum Operation {
    Call(Call),
    Negation(Call),
    Builtin(Builtin),
    Undefined,
    /// It is left unevaluated, because an earlier literal floundered.
    PassOver,
}

impl Operation {
    /// An if-then-else is decided here, and keeps the bindings of its condition.
    #[inline]
    pub fn of(
        literal: &Literal,
        program: &Program,
        heap: &mut Heap,
        host: &mut Host,
        frame: u32,
        has_floundered: bool,
    ) -> Result<Self, Fault> {
        if has_floundered && !survives_floundering(literal, program) {
            return Ok(Self::PassOver);
        }
        Ok(match &literal.kind {
            LiteralKind::Call(call) => Self::Call(*call),
            LiteralKind::Not(call, _) => Self::Negation(*call),
            LiteralKind::Builtin(builtin) => Self::Builtin(*builtin),
            LiteralKind::If(choice) => {
                let holds = builtin::holds(heap, host, &choice.condition, frame)?;
                Self::Call(if holds { choice.then } else { choice.otherwise })
            }
            LiteralKind::Undefined => Self::Undefined,
            LiteralKind::Procedural(..) | LiteralKind::Unsupported(_) => {
                if matches!(literal.kind, LiteralKind::Procedural(..)) {
                    host.meet(Obstacle::Procedure);
                }
                return Err(literal.refusal());
            }
        })
    }
}

/// Whether a literal is safe to evaluate when bindings may be missing. Only such literals are, so
/// that a floundered branch can still be refuted, but never wrongly.
fn survives_floundering(literal: &Literal, program: &Program) -> bool {
    match &literal.kind {
        LiteralKind::Call(call) | LiteralKind::Not(call, _) => {
            let predicate = program.predicate(call.predicate);
            predicate.finite && !predicate.effects.has_any(Effects::COMMITS)
        }
        LiteralKind::Builtin(builtin) => builtin.is_tame(),
        LiteralKind::Undefined
        | LiteralKind::If(_)
        | LiteralKind::Procedural(..)
        | LiteralKind::Unsupported(_) => false,
    }
}
