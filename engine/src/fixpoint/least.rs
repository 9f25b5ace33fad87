//! The least model of a ground program whose negative literals have been decided.

use super::atoms::AtomId;
use super::ground::{Ground, GroundLiteral, Instance};
use super::rounds::{Derived, Rounds};
use crate::program::Strata;
use crate::term::Heap;

/// Says whether a literal holds without being derived. It returns `false` for every positive literal.
pub type Grant<'a> = &'a dyn Fn(GroundLiteral) -> bool;

/// A set of atoms, each with the index of the instance that has put it there.
pub struct Interpretation(Vec<Option<u32>>);

impl Interpretation {
    pub fn empty(ground: &Ground) -> Self {
        Self(vec![None; ground.atoms.all.len()])
    }

    pub fn insert(&mut self, atom: AtomId, instance: usize) {
        self.0[atom.0] = Some(instance as u32);
    }

    pub fn has(&self, atom: AtomId) -> bool {
        self.0[atom.0].is_some()
    }

    pub fn support(&self, atom: AtomId) -> Option<usize> {
        self.0[atom.0].map(|instance| instance as usize)
    }

    pub fn members(&self) -> impl Iterator<Item = bool> {
        self.0.iter().map(Option::is_some)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

pub fn model(ground: &Ground, heap: &mut Heap, is_granted: Grant) -> Interpretation {
    derive(ground, heap, is_granted, None, &mut |_, _, _| ())
}

/// The same model, round by round. Without `strata`, all atoms are in one stratum.
pub fn rounds(ground: &Ground, heap: &mut Heap, is_granted: Grant, strata: Option<&Strata>) -> Rounds {
    let mut places = vec![(0, 0); ground.atoms.all.len()];
    let model = derive(ground, heap, is_granted, strata, &mut |atom, stratum, round| {
        places[atom.0] = (stratum, round)
    });
    let mut rounds = Rounds { strata: Vec::new(), is_complete: true };
    rounds.strata.resize_with(strata.map_or(1, |strata| strata.members.len()), Vec::new);
    // No body has a hidden atom as a positive literal, so leaving them out makes no round empty.
    for &id in &ground.shown {
        let Some(Instance { rule, values, .. }) = model.support(id).map(|support| &ground.instances[support])
        else {
            continue;
        };
        let ((stratum, round), atom) = (places[id.0], &ground.atoms[id]);
        let own = &mut rounds.strata[stratum];
        own.resize_with(own.len().max(round + 1), Vec::new);
        own[round].push(Derived {
            predicate: atom.predicate,
            atom: atom.term,
            rule: *rule,
            values: values.clone(),
        });
    }
    rounds
}

/// Computes the model in linear time, by counting the literals that each instance still lacks (Dowling and
/// Gallier). It works breadth first, so an atom is derived in the round of T_P in which it is new. `visit` gets
/// each atom with its stratum and that round, both counted from 0.
fn derive(
    ground: &Ground,
    heap: &mut Heap,
    is_granted: Grant,
    strata: Option<&Strata>,
    visit: &mut dyn FnMut(AtomId, usize, usize),
) -> Interpretation {
    let (instances, mut model) = (&ground.instances, Interpretation::empty(ground));
    let lacks = |body: &[GroundLiteral]| body.iter().filter(|&&literal| !is_granted(literal)).count();
    let mut lacking: Vec<usize> = instances.iter().map(|instance| lacks(&instance.body)).collect();
    heap.steps +=
        (model.0.len() + instances.iter().map(|instance| 1 + instance.body.len()).sum::<usize>()) as u64;
    let stratum_of = |instance: usize| {
        strata.map_or(0, |strata| {
            strata.of[ground.atoms[instances[instance].head].predicate.0 as usize] as usize
        })
    };
    // For each stratum, the instances that fire in its next round. An instance is listed once, when the last
    // literal of its body becomes true.
    let mut ready = vec![Vec::new(); strata.map_or(1, |strata| strata.members.len())];
    (0..lacking.len()).filter(|&at| lacking[at] == 0).for_each(|at| ready[stratum_of(at)].push(at));
    for stratum in 0..ready.len() {
        let mut round = 0;
        while !ready[stratum].is_empty() {
            for instance in std::mem::take(&mut ready[stratum]) {
                let head = instances[instance].head;
                if model.has(head) {
                    continue;
                }
                model.insert(head, instance);
                visit(head, stratum, round);
                for &user in &ground.atoms[head].uses {
                    lacking[user] -= 1;
                    ready[stratum_of(user)].extend((lacking[user] == 0).then_some(user));
                }
            }
            round += 1;
        }
    }
    model
}
