//! What a goal may do besides logic, as far as the text of the program tells.

use std::ops::BitOr;

use super::{Condition, Directive, Literal, LiteralKind, PredicateId, Program, Reach};
use crate::builtin::Builtin;
use crate::graph;
use crate::library::Kind;

/// A set of things that a call may do. A predicate has the effects of all that it may call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects(u8);

impl Effects {
    pub const NONE: Self = Self(0);
    /// It may reach a procedural construct. `OUTPUT` and `STATE` always come with this.
    pub const PROCEDURAL: Self = Self(1);
    pub const OUTPUT: Self = Self(1 << 1);
    /// It may read the input, or use or change the database or other state.
    pub const STATE: Self = Self(1 << 2);
    /// It may call a goal that is only known at run time, and so may do anything.
    pub const UNKNOWN: Self = Self(1 << 3);
    /// It may commit to a result because two terms unify. It can then lose answers if it is called
    /// with fewer bindings, or without the inequations that wait on its arguments.
    pub const COMMITS: Self = Self(1 << 4);
    /// It may call `\=`, which succeeds if a waiting inequation keeps its terms from unifying.
    pub const DIFFERS: Self = Self(1 << 5);
    /// It may post a constraint or suspend a goal.
    pub const CONSTRAINS: Self = Self(1 << 6);
    /// An inequation that waits on its arguments can do more than remove some of its answers.
    pub const SEES_INEQUATIONS: Self = Self(Self::COMMITS.0 | Self::DIFFERS.0);

    /// Whether it has at least one of some effects.
    #[inline]
    pub fn has_any(self, effects: Self) -> bool {
        self.0 & effects.0 != 0
    }

    fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::NONE }
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Effects> for Effects {
    fn from_iter<I: IntoIterator<Item = Self>>(all: I) -> Self {
        all.into_iter().fold(Self::NONE, Self::bitor)
    }
}

impl Reach {
    /// The effects of the library's predicates in the goal.
    fn effects(&self) -> Effects {
        let of_kind = |kind: &Kind| match kind {
            Kind::Pure => Effects::NONE,
            Kind::Constraint => Effects::CONSTRAINS,
            Kind::Control => Effects::PROCEDURAL,
            Kind::Output => Effects::PROCEDURAL | Effects::OUTPUT,
            Kind::Input | Kind::Change | Kind::Count => Effects::PROCEDURAL | Effects::STATE,
        };
        self.kinds.iter().map(of_kind).collect::<Effects>() | Effects::UNKNOWN.only_if(self.is_open)
    }
}

/// Whether a condition depends on what its terms unify with, and not only on what they are.
fn unifies(condition: &Condition) -> bool {
    match condition {
        Condition::Test(builtin, ..) => !matches!(
            builtin,
            Builtin::True | Builtin::Fail | Builtin::Arithmetic(_) | Builtin::Order(_) | Builtin::Type(_)
        ),
        Condition::All(parts) | Condition::Any(parts) => parts.iter().any(unifies),
        Condition::Not(inner, _) => unifies(inner),
    }
}

impl Literal {
    /// Its effects, without those of the predicates that it calls.
    fn own_effects(&self) -> Effects {
        let own = match &self.kind {
            LiteralKind::Procedural(..) => Effects::PROCEDURAL | Effects::COMMITS,
            LiteralKind::If(choice) => Effects::COMMITS.only_if(unifies(&choice.condition)),
            // Many predicates of the library have a condition or a cut in their clauses.
            LiteralKind::Builtin(Builtin::Library) => Effects::COMMITS,
            LiteralKind::Builtin(Builtin::NotUnify(_)) => Effects::DIFFERS,
            _ => Effects::NONE,
        };
        own | Effects::CONSTRAINS.only_if(self.may_wait)
            | self.reach.as_deref().map_or(Effects::NONE, Reach::effects)
    }
}

impl Program {
    pub fn effects(&self, predicate: PredicateId) -> Effects {
        self.predicate(predicate).effects
    }

    pub fn literal_effects(&self, literal: &Literal) -> Effects {
        literal.own_effects() | literal.callees().map(|id| self.effects(id)).collect()
    }

    pub fn directive_effects(&self, directive: &Directive) -> Effects {
        let called = directive.reach.predicates.iter().map(|&id| self.effects(id));
        directive.reach.effects() | called.collect()
    }

    /// Works out the effects of each predicate, given the predicates that each may call.
    pub(super) fn classify_effects(&mut self, calls: &[Vec<u32>]) {
        let of_predicate = |predicate| self.literals_of(predicate).map(Literal::own_effects).collect();
        let own: Vec<Effects> = self.predicates.iter().map(of_predicate).collect();
        let all: Effects = own.iter().copied().collect();
        for effect in (0..u8::BITS).map(|bit| Effects(1 << bit)).filter(|&effect| all.has_any(effect)) {
            let mut has_it: Vec<bool> = own.iter().map(|effects| effects.has_any(effect)).collect();
            graph::spread_back(calls, &mut has_it);
            for (predicate, has_it) in self.predicates.iter_mut().zip(has_it) {
                predicate.effects = predicate.effects | effect.only_if(has_it);
            }
        }
    }
}
