//! What a selected literal asks for. The solver and the explainer both use this type, so that an explanation
//! follows the path that the solver took.

use crate::builtin::{self, Builtin, Fault, Host, Obstacle};
use crate::program::{Call, Effects, Literal, LiteralKind, Program};
use crate::term::Heap;

pub enum Operation {
    Call(Call),
    Negation(Call),
    Builtin(Builtin),
    Undefined,
    /// The literal is left unevaluated, because an earlier literal floundered.
    PassOver,
}

impl Operation {
    /// Decodes a literal. The condition of an if-then-else is evaluated here, and its bindings are kept.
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

/// Whether a literal is safe to evaluate when bindings may be missing. After floundering, only such literals are
/// evaluated. So a floundered branch can still be refuted, but is never refuted wrongly.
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
