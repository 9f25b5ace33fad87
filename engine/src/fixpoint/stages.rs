//! The stages of the alternating fixpoint. Stage 0 is empty. Each later stage is the least model of the
//! program in which `\+ a` holds if `a` is not in the previous stage.

use super::atoms::AtomId;
use super::ground::{Ground, GroundLiteral};
use super::least::{self, Interpretation};
use super::rounds::Rounds;
use crate::document::Truth;
use crate::limit::Limit;
use crate::program::Strata;
use crate::term::Heap;

/// The bytes that an atom takes in a list of the document, besides its text.
pub const LISTED_BYTES: usize = 64;

pub struct Stages {
    /// It starts with stage 0, and ends with the first stage n that equals stage n - 2, or at a limit.
    pub all: Vec<Interpretation>,
    pub ending: Result<(), Limit>,
    /// The memory of the ground program and the stages, and of the lists that a document makes of them.
    pub bytes: usize,
}

impl Stages {
    pub fn alternate(ground: &Ground, heap: &mut Heap) -> Self {
        let (mut all, mut bytes) = (vec![first(ground)], ground.bytes);
        // Even stages grow and odd ones shrink, so one of them repeats.
        loop {
            let (number, last) = (all.len(), &all[all.len() - 1]);
            let next = least::model(ground, heap, &|literal| is_granted(literal, last, number));
            let listed = next.members().zip(&ground.texts).filter(|&(is_in, _)| is_in);
            bytes += next.bytes() + listed.map(|(_, text)| LISTED_BYTES + text.len()).sum::<usize>();
            if let ending @ Err(_) = heap.check(bytes) {
                return Self { all, ending, bytes };
            }
            let is_last = number >= 2 && next.members().eq(all[number - 2].members());
            all.push(next);
            if is_last {
                return Self { all, ending: Ok(()), bytes };
            }
        }
    }

    /// The atom's value in the well-founded model. It is `None` if a limit was reached before that was known.
    pub fn truth(&self, atom: AtomId) -> Option<Truth> {
        // The latest even stage, and the latest odd one.
        let last = self.all.len() - 1;
        let (under, over) = (&self.all[last - last % 2], self.all.get((last + last % 2).wrapping_sub(1)));
        match (under.has(atom), over.map(|over| over.has(atom))) {
            (true, _) => Some(Truth::True),
            (_, Some(false)) => Some(Truth::False),
            _ => self.ending.is_ok().then_some(Truth::Undefined),
        }
    }

    /// The rounds of a stage after stage 0.
    pub fn rounds_of(&self, ground: &Ground, heap: &mut Heap, number: usize) -> Rounds {
        least::rounds(ground, heap, &|literal| is_granted(literal, &self.all[number - 1], number), None)
    }

    /// The rounds of a stratified program, whose stages must have ended. A negated atom belongs to an earlier
    /// stratum, so its value there is its value in the last stage.
    pub fn rounds_by_stratum(&self, ground: &Ground, heap: &mut Heap, strata: &Strata) -> Rounds {
        let number = self.all.len();
        least::rounds(
            ground,
            heap,
            &|literal| is_granted(literal, &self.all[number - 1], number),
            Some(strata),
        )
    }
}

/// No atom of the user's predicates is in stage 0. A hidden atom is in it if built-ins alone make it true, so
/// that `\+ X = Y` means the same in stage 1 as in any other stage.
fn first(ground: &Ground) -> Interpretation {
    let mut stage = Interpretation::empty(ground);
    for (number, instance) in ground.instances.iter().enumerate() {
        if instance.body.is_empty() && ground.is_hidden(instance.head) {
            stage.insert(instance.head, number);
        }
    }
    stage
}

/// Whether a literal that is not positive holds in the stage with this number.
pub fn is_granted(literal: GroundLiteral, before: &Interpretation, number: usize) -> bool {
    match literal {
        GroundLiteral::Positive(_) => false,
        GroundLiteral::Negative(atom) => !before.has(atom),
        GroundLiteral::Undefined => number % 2 == 1,
    }
}
