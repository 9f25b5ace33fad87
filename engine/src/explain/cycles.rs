//! Finds the cycles in an explanation: unfounded sets, and cycles through negation.

use rustc_hash::FxHashMap;

use crate::document::{Claim, ClaimKind, Truth};
use crate::graph;

/// Marks as unfounded each false claim whose reasons lead back to that claim through false positive literals.
pub fn mark_unfounded(claims: &mut [Claim]) {
    let supports = |claim: &Claim| {
        let premises = claim.reasons.iter().flat_map(|reason| &reason.premises);
        premises
            .filter(|premise| premise.truth == Truth::False && !premise.negative)
            .filter_map(|premise| premise.claim)
            .collect()
    };
    let successors: Vec<Vec<u32>> = claims.iter().map(supports).collect();
    let component = graph::components(&successors);
    let mut firsts = FxHashMap::default();
    for (id, nexts) in successors.iter().enumerate() {
        if nexts.iter().any(|&next| component[next as usize] == component[id]) {
            let claim = &mut claims[id];
            claim.kind = ClaimKind::Unfounded;
            claim.text = format!(
                "{} is false: it depends on itself, and has no proof that avoids this cycle.",
                claim.goal
            );
            claims[*firsts.entry(component[id]).or_insert(id)].unfounded.push(id as u32);
        }
    }
}

/// Follows undefined premises from each undefined root until a claim repeats. The solver's derivations have no
/// positive cycle, so that cycle passes through a negation. Returns false if it needs more than `room` steps, or
/// meets a claim whose reason was left out.
pub fn trace_undefined(claims: &mut [Claim], roots: &[u32], mut room: usize) -> bool {
    for &root in roots {
        let (mut path, mut positions) = (Vec::new(), FxHashMap::default());
        let mut next = Some(root).filter(|&root| claims[root as usize].truth == Truth::Undefined);
        while let Some(id) = next.filter(|id| !positions.contains_key(id)) {
            let Some(reason) = claims[id as usize].reasons.first().filter(|_| room > 0) else { return false };
            room -= 1;
            positions.insert(id, path.len());
            path.push(id);
            next = reason
                .premises
                .iter()
                .find(|premise| premise.truth == Truth::Undefined)
                .and_then(|premise| premise.claim);
        }
        let claim = &mut claims[root as usize];
        claim.cycle = path.split_off(next.map_or(path.len(), |repeated| positions[&repeated]));
        claim.path = path;
    }
    true
}
