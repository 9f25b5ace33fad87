//! The fields of the document that list rounds, stable models and the test of a guess.

use super::atoms::AtomId;
use super::ground::Ground;
use super::reduct::Reduct;
use super::rounds::{Derived, Round, Rounds};
use super::rules::Rules;
use super::stable::StableModels;
use super::stages::{LISTED_BYTES, Stages};
use crate::document::{Fixpoint, Guess, StableSummary, Stratum, Truth};
use crate::limit::Limit;
use crate::program::Strata;
use crate::term::Heap;

/// Lists rounds. `check` gets the bytes of the lists so far; if it fails, the later rounds are left out.
pub fn rounds(
    rounds: &Rounds,
    strata: &Strata,
    rules: &Rules,
    heap: &Heap,
    check: &dyn Fn(usize) -> Result<(), Limit>,
    document: &mut Fixpoint,
) -> Result<(), Limit> {
    let (mut listed, mut bytes) = (Vec::<Stratum>::new(), 0);
    let mut texts = |round: &Round| -> Result<Vec<String>, Limit> {
        let text = |derived: &Derived| {
            let text = derived.text(rules, heap, usize::MAX);
            // The list of true atoms repeats the text.
            bytes += 2 * LISTED_BYTES + text.capacity() + text.len();
            check(bytes).map(|()| text)
        };
        round.iter().map(text).collect()
    };
    let ending = rounds.strata.iter().zip(&strata.members).try_for_each(|(rounds, members)| {
        let predicates = members.iter().map(|&id| rules.program.indicator_text(heap.terms, id)).collect();
        let mut stratum = Stratum { predicates, rounds: Vec::new() };
        let ending = rounds.iter().try_for_each(|round| texts(round).map(|atoms| stratum.rounds.push(atoms)));
        listed.push(stratum);
        ending
    });
    document.rounds_complete = Some(rounds.is_complete && ending.is_ok());
    match strata.has_negation {
        true => document.strata = Some(listed),
        false => document.rounds = Some(listed.pop().map_or_else(Vec::new, |only| only.rounds)),
    }
    ending
}

pub fn stable_models(
    found: &StableModels,
    ground: &Ground,
    stages: &Stages,
    heap: &Heap,
    document: &mut Fixpoint,
) {
    if found.models.is_empty() && !found.is_complete {
        return;
    }
    let texts = |atoms: Vec<AtomId>| atoms.into_iter().map(|atom| ground.texts[atom.0].clone()).collect();
    let reason = found.obstacle.as_ref().map(|obstacle| obstacle.reason(ground, heap));
    let mut summary = StableSummary { complete: found.is_complete, reason, ..StableSummary::default() };
    if found.is_complete && !found.models.is_empty() {
        let spread = found.spread();
        let mut is_in_all: Vec<bool> =
            (0..ground.texts.len()).map(|at| stages.truth(AtomId(at)) == Some(Truth::True)).collect();
        spread.all.iter().for_each(|atom| is_in_all[atom.0] = true);
        (summary.all, summary.some, summary.none) =
            (ground.list(&|atom| is_in_all[atom.0]), texts(spread.some), texts(spread.none));
    }
    document.stable =
        Some(found.models.iter().map(|model| texts(found.atoms_of(ground, stages, model))).collect());
    document.stable_summary = Some(summary);
}

pub fn guess(reduct: &Reduct, heap: &Heap) -> Result<Guess, Limit> {
    let (ground, mut clauses, mut bytes) = (&reduct.ground, Vec::new(), reduct.ground.bytes);
    for instance in reduct.instances().filter(|instance| reduct.deleter(instance).is_none()) {
        let text = ground.rules.text(heap, instance.rule, &instance.values, false);
        bytes += LISTED_BYTES + text.len();
        heap.check(bytes)?;
        clauses.push(text);
    }
    Ok(Guess {
        atoms: ground.list(&|atom| reduct.is_guessed(atom)),
        reduct: clauses,
        least_model: ground.list(&|atom| reduct.least.has(atom)),
        stable: reduct.is_stable(),
        reason: reduct.verdict(heap),
    })
}
