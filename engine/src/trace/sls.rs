//! Global SLS-resolution: the SLS-trees of Definition 2.3.

use super::branch::Passage;
use super::methods::{Profile, Resolution};
use super::run::Task;
use super::search::{Expansion, Extent, Ruling, Selected, Situation};
use super::{Derivation, untabled};
use crate::document::Leaf;
use crate::narrate::{self, Moment, Occasion};
use crate::options::Method;
use crate::term::Terms;

pub struct Sls;

/// The cases of Definition 2.3.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    /// 1: the goal is empty.
    Success,
    /// 2: an atom is resolved with each clause.
    Atom,
    /// 3: ¬A with a variable flounders.
    Flounder,
    /// 3a: the tree of A is failed.
    Failed,
    /// 3b: it is successful.
    Successful,
    /// 3c: it is floundered.
    Floundered,
    /// 3d: it is undefined, so ¬A is skipped; also the leaf that has skipped literals alone.
    Skipped,
}

impl Case {
    const ALL: [Self; 7] = [
        Self::Success,
        Self::Atom,
        Self::Flounder,
        Self::Failed,
        Self::Successful,
        Self::Floundered,
        Self::Skipped,
    ];

    fn label(self) -> &'static str {
        match self {
            Self::Success => "1",
            Self::Atom => "2",
            Self::Flounder => "3",
            Self::Failed => "3a",
            Self::Successful => "3b",
            Self::Floundered => "3c",
            Self::Skipped => "3d",
        }
    }
}

fn rule(selected: &Selected, situation: Situation) -> Ruling {
    let (case, expansion) = match situation {
        Situation::Atom { .. } => (Some(Case::Atom), Expansion::CLAUSES),
        Situation::Negation { .. } if !selected.call.is_ground() => {
            (Some(Case::Flounder), Expansion::Leaf(Leaf::Flounder))
        }
        // The definition recurses for ever here, and calls the result undefined.
        Situation::Negation { repeats_root: Some(root) } => {
            (Some(Case::Skipped), Expansion::NegativeLoop(root, Passage::Skipped))
        }
        Situation::Negation { repeats_root: None } => (None, Expansion::Subsidiary(Extent::Whole)),
        Situation::Decided(tree) if tree.has_success => {
            (Some(Case::Successful), Expansion::Leaf(Leaf::Failure))
        }
        // The literal's value is unknown, but the rest of the goal may fail whatever it is.
        Situation::Decided(tree) if tree.is_cut => (None, Expansion::Pass(Passage::Unknown)),
        Situation::Decided(tree) if tree.flounder.is_some() => {
            (Some(Case::Floundered), Expansion::Leaf(Leaf::Flounder))
        }
        Situation::Decided(tree) if tree.has_undefined => {
            (Some(Case::Skipped), Expansion::Pass(Passage::Skipped))
        }
        Situation::Decided(_) => (Some(Case::Failed), Expansion::Pass(Passage::Holds)),
    };
    Ruling { case: case.map(Case::label), expansion }
}

fn case_of_leaf(leaf: Leaf) -> Option<&'static str> {
    Some(if leaf == Leaf::Success { Case::Success } else { Case::Skipped }.label())
}

impl Resolution for Sls {
    const PROFILE: Profile = Profile {
        title: "No tables (SLS)",
        description: "Right about negation, but endless on a positive loop.",
        nearest_method: Method::Sls,
        cites_cases: true,
        ..untabled::PROFILE
    };

    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        untabled::derive(task, terms, untabled::Definition { rule, case_of_leaf })
    }

    fn describe(moment: &Moment) -> Option<String> {
        let (node, literal, atom) = (moment.node, moment.literal(), moment.atom());
        let case = Case::ALL.into_iter().find(|case| node.case.as_deref() == Some(case.label()));
        Some(match (moment.occasion, case, node.leaf) {
            (Occasion::Built, Some(Case::Atom), None) => narrate::clauses_tried(&literal),
            (Occasion::Built, Some(Case::Atom), Some(_)) => narrate::unresolved(&literal),
            (Occasion::Built, Some(Case::Skipped), None) => {
                narrate::negative_loop(moment, "skipped as undefined")
            }
            (Occasion::Decided, Some(Case::Skipped), _) => narrate::skipped(moment),
            (Occasion::Decided, None, None) => {
                format!("The tree for {atom} was cut off, so {literal} is set aside, its value unknown")
            }
            _ => return None,
        })
    }
}
