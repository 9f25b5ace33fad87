//! Decides which typed goal is meant as which right goal.

use super::comparison::{core, predicate};
use super::step::Step;
use crate::term::{Term, Terms};

/// The goals of a reply and of the right reply, by their indexes. Each list is in ascending order.
#[derive(Default)]
pub struct Alignment {
    /// A typed goal, and the right goal that it is meant as.
    pub pairs: Vec<[usize; 2]>,
    /// The typed goals that have no partner.
    pub extra: Vec<usize>,
    /// The right goals that have no partner.
    pub missing: Vec<usize>,
}

impl Step<'_> {
    /// How much a typed goal resembles a right one. It is 0 if even the names of their predicates differ.
    fn likeness(&self, terms: &Terms, typed: Term, right: Term) -> u32 {
        let [(own, negations), (other, right_negations)] = [typed, right].map(|goal| core(terms, goal));
        let [(name, arity), (right_name, right_arity)] = [own, other].map(|goal| predicate(terms, goal));
        let of_core = match () {
            () if self.is_like(terms, own, other) => 6 + u32::from(own == other),
            () if name != right_name => return 0,
            () => 1 + u32::from(arity == right_arity),
        };
        of_core + 2 * u32::from(negations == right_negations)
    }

    /// Pairs the goals in their order, so that the sum of the likenesses is greatest.
    pub fn align(&self, terms: &Terms, typed: &[Term]) -> Alignment {
        let (right, width) = (&self.right, self.right.len() + 1);
        // The greatest sum for the goals from each two indexes on.
        let mut best = vec![0; (typed.len() + 1) * width];
        for own in (0..typed.len()).rev() {
            for other in (0..right.len()).rev() {
                let at = own * width + other;
                let paired = self.likeness(terms, typed[own], right[other]) + best[at + width + 1];
                best[at] = paired.max(best[at + 1]).max(best[at + width]);
            }
        }
        let (mut alignment, mut own, mut other) = (Alignment::default(), 0, 0);
        while own < typed.len() && other < right.len() {
            let (at, likeness) = (own * width + other, self.likeness(terms, typed[own], right[other]));
            if likeness > 0 && best[at] == likeness + best[at + width + 1] {
                alignment.pairs.push([own, other]);
                (own, other) = (own + 1, other + 1);
            } else if best[at] == best[at + width] {
                alignment.extra.push(own);
                own += 1;
            } else {
                alignment.missing.push(other);
                other += 1;
            }
        }
        alignment.extra.extend(own..typed.len());
        alignment.missing.extend(other..right.len());
        alignment
    }

    /// If a reply is right except for the order of its goals: the index of the typed goal for each right one.
    pub fn reordering(&self, terms: &Terms, typed: &[Term]) -> Option<Vec<usize>> {
        let mut order = Vec::new();
        for &right in &self.right {
            let unused = (0..typed.len()).rev().filter(|own| !order.contains(own));
            order.push(unused.max_by_key(|&own| self.likeness(terms, typed[own], right))?);
        }
        let pairs: Vec<_> = order.iter().zip(&self.right).map(|(&own, &right)| [typed[own], right]).collect();
        (order.len() == typed.len() && self.difference(terms, &pairs).is_none()).then_some(order)
    }
}
