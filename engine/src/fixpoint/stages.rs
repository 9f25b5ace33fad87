//! The stages of the alternating fixpoint. Stage 0 is empty. Each later stage is the least model of the
//! program in which `\+ a` holds if `a` is not in the previous stage.

use super::ground::{AtomId, Ground, GroundLiteral};
use crate::limit::Limit;
use crate::term::Heap;

/// The bytes that an atom takes in a list of the document, besides its text.
const LISTED_BYTES: usize = 64;

/// For each atom, the index of the instance that put it in the stage, if one did.
pub struct Stage(Vec<Option<u32>>);

impl Stage {
    pub fn has(&self, atom: AtomId) -> bool {
        self.0[atom.0].is_some()
    }

    pub fn support(&self, atom: AtomId) -> Option<usize> {
        self.0[atom.0].map(|instance| instance as usize)
    }

    fn members(&self) -> impl Iterator<Item = bool> {
        self.0.iter().map(Option::is_some)
    }
}

/// Computes stages until stage n equals stage n - 2, or until a limit is reached. `texts` are the texts of
/// the atoms. The document repeats them, which counts against the limit on memory.
pub fn alternate(ground: &Ground, heap: &mut Heap, texts: &[String]) -> (Vec<Stage>, Result<(), Limit>) {
    let (mut stages, mut bytes) = (vec![first(ground)], ground.bytes);
    // Even stages grow and odd ones shrink, so one of them repeats.
    loop {
        let (number, last) = (stages.len(), &stages[stages.len() - 1]);
        let next = least_model(ground, heap, last, number);
        let listed = next.members().zip(texts).filter(|&(is_in, _)| is_in);
        bytes += size_of_val(&*next.0) + listed.map(|(_, text)| LISTED_BYTES + text.len()).sum::<usize>();
        if let Err(limit) = heap.check(bytes) {
            return (stages, Err(limit));
        }
        let is_last = number >= 2 && next.members().eq(stages[number - 2].members());
        stages.push(next);
        if is_last {
            return (stages, Ok(()));
        }
    }
}

/// No atom of the user's predicates is in stage 0. A hidden atom is in it if built-ins alone make it true, so
/// that `\+ X = Y` means the same in stage 1 as in any other stage.
fn first(ground: &Ground) -> Stage {
    let mut stage = Stage(vec![None; ground.atoms.all.len()]);
    for (number, instance) in (0..).zip(&ground.instances) {
        if instance.body.is_empty() && ground.is_hidden(instance.head) {
            stage.0[instance.head.0] = Some(number);
        }
    }
    stage
}

/// Whether a literal that is not positive holds in the stage with this number.
pub fn is_granted(literal: GroundLiteral, before: &Stage, number: usize) -> bool {
    match literal {
        GroundLiteral::Positive(_) => false,
        GroundLiteral::Negative(atom) => !before.has(atom),
        GroundLiteral::Undefined => number % 2 == 1,
    }
}

/// Computes one stage in linear time, by counting the literals that each instance still lacks (Dowling and
/// Gallier). It works breadth first, so that the instance which supports an atom belongs to a shortest proof.
fn least_model(ground: &Ground, heap: &mut Heap, before: &Stage, number: usize) -> Stage {
    let mut stage = Stage(vec![None; ground.atoms.all.len()]);
    let lacks =
        |body: &[GroundLiteral]| body.iter().filter(|&&literal| !is_granted(literal, before, number)).count();
    let mut lacking: Vec<usize> = ground.instances.iter().map(|instance| lacks(&instance.body)).collect();
    heap.steps += (stage.0.len()
        + ground.instances.iter().map(|instance| 1 + instance.body.len()).sum::<usize>())
        as u64;
    let mut fired: Vec<usize> = (0..lacking.len()).filter(|&instance| lacking[instance] == 0).collect();
    let mut next = 0;
    // An instance is listed once, when the last literal of its body becomes true.
    while let Some(&instance) = fired.get(next) {
        let head = ground.instances[instance].head;
        if !stage.has(head) {
            stage.0[head.0] = Some(instance as u32);
            for &user in &ground.atoms[head].uses {
                lacking[user] -= 1;
                fired.extend((lacking[user] == 0).then_some(user));
            }
        }
        next += 1;
    }
    stage
}
