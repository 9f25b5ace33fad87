//! SLDNF-resolution. It is Prolog's search, except for the differences that `docs/semantics.md` lists.

use super::branch::Passage;
use super::methods::Resolution;
use super::run::Task;
use super::search::{Expansion, Extent, Ruling, Selected, Situation};
use super::{Derivation, departure, untabled};
use crate::document::{Departure, Leaf, Stopped};
use crate::term::Terms;
use crate::wording::name;

pub struct Sldnf;

fn rule(selected: &Selected, situation: Situation) -> Ruling {
    let expansion = match situation {
        Situation::Atom { .. } => Expansion::CLAUSES,
        Situation::Negation { .. } if !selected.call.is_ground() => Expansion::Leaf(Leaf::Flounder),
        // Prolog does not detect a negative loop, and it stops a negation's search at the first proof of the
        // atom.
        Situation::Negation { .. } => Expansion::Subsidiary(Extent::FirstProof),
        Situation::Decided(tree) if tree.has_success => Expansion::Leaf(Leaf::Failure),
        Situation::Decided(tree) if tree.is_cut => Expansion::Leaf(Leaf::Cutoff),
        Situation::Decided(tree) if tree.flounder.is_some() => Expansion::Leaf(Leaf::Flounder),
        Situation::Decided(tree) if tree.has_undefined => Expansion::Pass(Passage::Skipped),
        Situation::Decided(_) => Expansion::Pass(Passage::Holds),
    };
    Ruling { case: None, expansion }
}

impl Resolution for Sldnf {
    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        let mut derivation = untabled::derive(
            task,
            terms,
            untabled::Definition { rule, case_of_atom: None, case_of_leaf: |_| None },
        );
        if let Some(found) = find_departure(task, terms, &derivation) {
            departure::report(task, &mut derivation, found);
        }
        derivation
    }
}

/// This search can differ from the well-founded model in only one way: it may not end.
fn find_departure(task: Task, terms: &mut Terms, derivation: &Derivation) -> Option<Departure> {
    if !matches!(derivation.solved.stopped, None | Some(Stopped::Limit)) {
        return None;
    }
    let cut = derivation.cutoff?.node;
    let verdict = departure::well_founded(task, terms)?.verdict();
    let message = format!(
        "The search was stopped at {}. If that branch is infinite, Prolog's search does not finish. The well-founded result is {verdict}.",
        name(cut)
    );
    Some(Departure { verdict, message, repairs: Vec::new() })
}
