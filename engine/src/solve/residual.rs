//! The residual program: conditional answers, each with the delay lists of its derivations.
//!
//! For explanations it also keeps the derivations of unconditional answers, whose lists then hold
//! the literals that were true.

use super::faults::FaultId;
use super::tables::TableId;
use crate::document::Truth;
use crate::growth::Store;
use crate::program::ClauseId;
use crate::term::Term;

/// A literal that a derivation has delayed: the derivation continued without knowing the literal's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delayed {
    /// This row of a table.
    Positive(TableId, u32),
    /// The negation of a ground call.
    Negative(TableId),
    /// The built-in `undefined`.
    Undefined,
    /// A literal that could not be evaluated. It counts as undefined, and the answers that depend on it are marked
    /// with its fault.
    Stuck(FaultId),
}

/// The head of a list of delayed literals. The branches of a body share their tails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DelayList(u32);

#[derive(Clone, Copy)]
pub struct Link {
    pub literal: Delayed,
    /// The position of the literal in its body.
    pub position: u32,
    rest: DelayList,
}

/// The assumptions on which a running body depends.
#[derive(Clone, Copy)]
pub struct Delays {
    pub list: DelayList,
    /// Some literal of the list is not known to be true.
    pub is_conditional: bool,
    /// A literal floundered, so bindings may be missing.
    pub floundered: Option<FaultId>,
}

impl Delays {
    pub const NONE: Self = Self { list: DelayList(u32::MAX), is_conditional: false, floundered: None };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnswerId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DerivationId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// The answer has no truth value yet. While its component is being simplified, `number` is its atom in the
    /// ground program.
    Conditional { number: u32 },
    /// The answer has had this truth value since `time`. Everything that the value depends on was decided earlier,
    /// or is in the same unfounded set.
    Decided { truth: Truth, time: u32 },
}

/// A row of a table that has an entry in the residual program. Once the answer is decided, it never changes.
pub struct Answer {
    pub standing: Standing,
    /// While the answer is conditional, this is set if some derivation of it floundered. Once the answer is
    /// undefined, this is set if floundering is the cause.
    pub floundered: Option<FaultId>,
    /// The answer's latest derivation. Once the answer is decided, this is the derivation that shows its value.
    derivation: Option<DerivationId>,
}

impl Answer {
    #[inline]
    pub fn truth(&self) -> Option<Truth> {
        if let Standing::Decided { truth, .. } = self.standing { Some(truth) } else { None }
    }

    /// The time at which the answer got the value `wanted`, or `None` if it does not have that value.
    pub fn since(&self, wanted: Truth) -> Option<u32> {
        match self.standing {
            Standing::Decided { truth, time } if truth == wanted => Some(time),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Derivation {
    pub clause: ClauseId,
    pub delays: DelayList,
    /// Where the values of the clause's variables start in `Residual::values`, if they are kept.
    values: u32,
    earlier: Option<DerivationId>,
}

/// Every list here is linked from later entries to earlier ones, so each walk ends.
#[derive(Default)]
pub struct Residual {
    answers: Vec<Answer>,
    derivations: Vec<Derivation>,
    links: Vec<Link>,
    values: Vec<Term>,
    clock: u32,
}

impl Residual {
    /// Advances the clock, and returns the new time.
    #[inline]
    pub fn advance(&mut self, by: u32) -> u32 {
        self.clock += by;
        self.clock
    }

    pub fn link(&mut self, literal: Delayed, position: u32, rest: DelayList) -> DelayList {
        self.links.put(Link { literal, position, rest });
        DelayList(self.links.len() as u32 - 1)
    }

    /// The links of a delay list, the latest first.
    pub fn links(&self, list: DelayList) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.links.get(list.0 as usize), |link| self.links.get(link.rest.0 as usize))
    }

    pub fn add_answer(&mut self) -> AnswerId {
        self.answers.put(Answer {
            standing: Standing::Conditional { number: 0 },
            floundered: None,
            derivation: None,
        });
        AnswerId(self.answers.len() as u32 - 1)
    }

    /// Adds a derivation of an answer that is conditional so far. A derivation without conditions proves the
    /// answer.
    pub fn derive(&mut self, id: AnswerId, clause: ClauseId, delays: Delays, values: &[Term]) {
        let answer = &mut self.answers[id.0 as usize];
        debug_assert!(answer.truth().is_none());
        let earlier = answer.derivation.replace(DerivationId(self.derivations.len() as u32));
        answer.floundered = answer.floundered.or(delays.floundered);
        self.derivations.put(Derivation {
            clause,
            delays: delays.list,
            values: self.values.len() as u32,
            earlier,
        });
        self.values.make_room(values.len());
        self.values.extend_from_slice(values);
        if !delays.is_conditional {
            self.prove(id);
        }
    }

    /// Makes an answer true, unless it is true already.
    pub fn prove(&mut self, id: AnswerId) {
        let time = self.advance(1);
        let answer = &mut self.answers[id.0 as usize];
        debug_assert!(
            matches!(answer.truth(), None | Some(Truth::True)),
            "only completion refutes an answer"
        );
        if answer.truth().is_none() {
            answer.standing = Standing::Decided { truth: Truth::True, time };
        }
    }

    pub fn set_number(&mut self, id: AnswerId, number: u32) {
        debug_assert!(self[id].truth().is_none());
        self.answers[id.0 as usize].standing = Standing::Conditional { number };
    }

    /// Gives a conditional answer the value that simplification has found, and the derivation that shows it.
    pub fn decide(
        &mut self,
        id: AnswerId,
        standing: Standing,
        floundered: Option<FaultId>,
        by: Option<DerivationId>,
    ) {
        let answer = &mut self.answers[id.0 as usize];
        debug_assert!(answer.truth().is_none());
        *answer = Answer { standing, floundered, derivation: by.or(answer.derivation) };
    }

    /// The derivations of an answer, the latest first. For a true answer, the first derivation is its proof. For an
    /// undefined answer, the first derivation has no false literal, and never leads back to the answer through
    /// positive literals alone.
    pub fn derivations(&self, id: AnswerId) -> impl Iterator<Item = (DerivationId, &Derivation)> {
        let ids = std::iter::successors(self[id].derivation, |id| self.derivations[id.0 as usize].earlier);
        ids.map(|id| (id, &self.derivations[id.0 as usize]))
    }

    pub fn values(&self, derivation: &Derivation, variables: u32) -> &[Term] {
        &self.values[derivation.values as usize..][..variables as usize]
    }

    /// Counts what simplification will need as well.
    pub fn bytes(&self) -> usize {
        let simplification =
            size_of_val(&*self.answers) + size_of_val(&*self.derivations) + size_of_val(&*self.links);
        self.answers.footprint()
            + self.derivations.footprint()
            + self.links.footprint()
            + self.values.footprint()
            + simplification
    }
}

impl std::ops::Index<AnswerId> for Residual {
    type Output = Answer;

    #[inline]
    fn index(&self, id: AnswerId) -> &Answer {
        &self.answers[id.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_is_conditional_until_a_derivation_has_no_delays() {
        let mut residual = Residual::default();
        let shared = residual.link(Delayed::Undefined, 0, Delays::NONE.list);
        let longer = residual.link(Delayed::Negative(TableId::QUERY), 1, shared);
        let id = residual.add_answer();
        for (clause, list) in [(0, shared), (1, longer)] {
            residual.derive(
                id,
                ClauseId(clause),
                Delays { list, is_conditional: true, floundered: None },
                &[],
            );
        }
        assert_eq!(residual[id].truth(), None);
        residual.derive(id, ClauseId(2), Delays::NONE, &[]);
        assert_eq!((residual[id].since(Truth::True), residual[id].since(Truth::False)), (Some(1), None));
        let lengths =
            residual.derivations(id).map(|(_, found)| (found.clause.0, residual.links(found.delays).count()));
        assert_eq!(lengths.collect::<Vec<_>>(), [(2, 0), (1, 2), (0, 1)]);
    }
}
