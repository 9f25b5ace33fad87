//! Global SLS-resolution: the SLS-trees of Definition 2.3.

use super::branch::Passage;
use super::methods::Resolution;
use super::run::Task;
use super::search::{Expansion, Extent, Ruling, Selected, Situation};
use super::{Derivation, untabled};
use crate::document::Leaf;
use crate::record::SlsCase as Case;
use crate::term::Terms;

pub struct Sls;

fn rule(selected: &Selected, situation: Situation) -> Ruling {
    let (case, expansion) = match situation {
        Situation::Atom { .. } => (Some(Case::Atom), Expansion::CLAUSES),
        Situation::Negation { .. } if !selected.call.is_ground() => {
            (Some(Case::Flounder), Expansion::Leaf(Leaf::Flounder))
        }
        // Here the recursion of the definition is infinite. It defines the result of that as undefined.
        Situation::Negation { repeats_root: Some(root) } => {
            (Some(Case::Skipped), Expansion::NegativeLoop(root, Passage::Skipped))
        }
        Situation::Negation { repeats_root: None } => (None, Expansion::Subsidiary(Extent::Whole)),
        Situation::Decided(tree) if tree.has_success => {
            (Some(Case::Successful), Expansion::Leaf(Leaf::Failure))
        }
        // The literal's value is unknown, but the rest of the goal may fail whatever that value is.
        Situation::Decided(tree) if tree.is_cut => (None, Expansion::Pass(Passage::Unknown)),
        Situation::Decided(tree) if tree.flounder.is_some() => {
            (Some(Case::Floundered), Expansion::Leaf(Leaf::Flounder))
        }
        Situation::Decided(tree) if tree.has_undefined => {
            (Some(Case::Skipped), Expansion::Pass(Passage::Skipped))
        }
        Situation::Decided(_) => (Some(Case::Failed), Expansion::Pass(Passage::Holds)),
    };
    Ruling { case: case.map(Case::name), expansion }
}

fn case_of_leaf(leaf: Leaf) -> Option<&'static str> {
    Some(if leaf == Leaf::Success { Case::Success } else { Case::Skipped }.name())
}

impl Resolution for Sls {
    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        let case_of_atom = Some(Case::Atom.name());
        untabled::derive(task, terms, untabled::Definition { rule, case_of_atom, case_of_leaf })
    }
}
