//! Proofs for the answers that Prolog's evaluation takes from tables.
//!
//! Such an answer is one step of the search. Its clauses are searched afterwards, against the complete tables,
//! which may give several proofs. Some of those may depend on the answer itself.

use crate::document::{Claim, Reason, Truth};
use crate::term::Term;

/// At most this many proofs of one answer are kept.
pub const MOST_PROOFS: usize = 32;

pub struct TabledAnswer {
    /// The claim about the answer. It has no reason until a proof is chosen.
    pub claim: u32,
    pub atom: Term,
    pub proofs: Vec<Reason>,
}

/// A claim and one reason for it. If the reason is a proof of a tabled answer, the last field holds the index of
/// the answer and the index of the proof.
type Rule<'r> = (u32, &'r Reason, Option<(usize, usize)>);

/// For each answer, chooses a proof such that no true claim depends on itself, if there is such a proof. This
/// computes the least fixpoint of the claims, read as Horn clauses.
pub fn choose(claims: &[Claim], answers: &[TabledAnswer]) -> Vec<Option<usize>> {
    let is_true = |id: &u32| claims[*id as usize].truth == Truth::True;
    let mut chosen = vec![None; answers.len()];
    let mut rules: Vec<Rule> = Vec::new();
    for (index, TabledAnswer { claim, proofs, .. }) in answers.iter().enumerate() {
        if is_true(claim) {
            rules.extend(proofs.iter().enumerate().map(|(at, proof)| (*claim, proof, Some((index, at)))));
        } else if !proofs.is_empty() {
            chosen[index] = Some(0);
        }
    }
    let proved = claims.iter().filter(|claim| is_true(&claim.id));
    rules.extend(proved.filter_map(|claim| Some((claim.id, claim.reasons.first()?, None))));

    let mut is_open = vec![false; claims.len()];
    rules.iter().for_each(|&(claim, ..)| is_open[claim as usize] = true);
    let (mut missing, mut citing) = (vec![0; rules.len()], vec![Vec::new(); claims.len()]);
    for (rule, (_, reason, _)) in rules.iter().enumerate() {
        for cited in reason.premises.iter().filter_map(|premise| premise.claim) {
            if is_open[cited as usize] {
                missing[rule] += 1;
                citing[cited as usize].push(rule);
            }
        }
    }
    // The order is breadth first, so that short proofs are chosen. The loop ends because each rule is queued at
    // most once.
    let mut ready: std::collections::VecDeque<usize> =
        (0..rules.len()).filter(|&rule| missing[rule] == 0).collect();
    while let Some((claim, _, choice)) = ready.pop_front().map(|rule| rules[rule]) {
        if !std::mem::take(&mut is_open[claim as usize]) {
            continue;
        }
        if let Some((answer, proof)) = choice {
            chosen[answer] = Some(proof);
        }
        for &rule in &citing[claim as usize] {
            missing[rule] -= 1;
            ready.extend((missing[rule] == 0).then_some(rule));
        }
    }
    chosen
}
