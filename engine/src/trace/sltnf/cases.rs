//! Definition 3.1: which case applies at a node of an SLTNF-tree.
//!
//! The enum of the cases is in `record::cases`, because the readers of a trace need it too.

use crate::record::SltnfCase as Case;

/// All that the definition asks about a node.
#[derive(Clone, Copy, Debug)]
pub enum Facts {
    NothingToSelect,
    Atom {
        table: TableState,
        has_variant_ancestor: bool,
    },
    Negation {
        is_ground: bool,
        table: TableState,
        repeats_root: bool,
    },
    /// A negation of case 3d, after its subsidiary tree has been built.
    Subsidiary(SubsidiaryTree),
}

/// The table of a selected atom. An atom that has none counts as `Incomplete`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableState {
    Incomplete,
    CompleteAndEmpty,
    CompleteWithAnswers,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct SubsidiaryTree {
    pub has_success_leaf: bool,
    pub has_cutoff_leaf: bool,
    pub has_flounder_leaf: bool,
    pub has_undefined_leaf: bool,
    /// Whether the ancestor loop subgoal of one of its loop leaves has an answer that is not tabled yet.
    pub has_loop_with_new_answer: bool,
}

/// The case that applies. It is `None` if the case depends on a subsidiary tree that a limit has cut off.
pub fn classify(facts: Facts) -> Option<Case> {
    use TableState::{CompleteAndEmpty, CompleteWithAnswers, Incomplete};
    Some(match facts {
        Facts::NothingToSelect => Case::Leaf,

        Facts::Atom { table: CompleteAndEmpty | CompleteWithAnswers, .. } => Case::CompleteTable,
        Facts::Atom { table: Incomplete, has_variant_ancestor: true } => Case::DescendantLoop,
        Facts::Atom { table: Incomplete, has_variant_ancestor: false } => Case::Clauses,

        Facts::Negation { is_ground: false, .. } => Case::Flounder,
        Facts::Negation { table: CompleteAndEmpty, .. } => Case::FalseByTable,
        Facts::Negation { table: CompleteWithAnswers, .. } => Case::TrueByTable,
        Facts::Negation { table: Incomplete, repeats_root: true, .. } => Case::NegativeLoop,
        Facts::Negation { table: Incomplete, repeats_root: false, .. } => Case::Subsidiary,

        Facts::Subsidiary(tree) if tree.has_success_leaf => Case::TrueByTree,
        Facts::Subsidiary(tree) if tree.has_cutoff_leaf => return None,
        Facts::Subsidiary(tree) if tree.has_flounder_leaf => Case::FlounderByTree,
        Facts::Subsidiary(tree) if !tree.has_undefined_leaf && !tree.has_loop_with_new_answer => {
            Case::FalseByTree
        }
        Facts::Subsidiary(_) => Case::UndefinedByTree,
    })
}

#[cfg(test)]
mod tests {
    use super::TableState::*;
    use super::*;

    #[track_caller]
    fn check(facts: Facts, expected: &str) {
        assert_eq!(classify(facts).map_or("none", Case::name), expected);
    }

    #[test]
    fn a_complete_table_comes_before_a_loop() {
        check(Facts::Atom { table: CompleteAndEmpty, has_variant_ancestor: true }, "2a");
        check(Facts::Atom { table: Incomplete, has_variant_ancestor: true }, "2b-i");
        check(Facts::Negation { is_ground: true, table: CompleteWithAnswers, repeats_root: true }, "3b");
        check(Facts::Negation { is_ground: true, table: Incomplete, repeats_root: true }, "3c");
    }

    #[test]
    fn a_variable_flounders_whatever_the_table_holds() {
        check(Facts::Negation { is_ground: false, table: CompleteAndEmpty, repeats_root: false }, "3");
    }

    #[test]
    fn each_leaf_of_a_subsidiary_tree_outweighs_those_before() {
        let mut tree = SubsidiaryTree::default();
        check(Facts::Subsidiary(tree), "3d-iii");
        check(Facts::Subsidiary(SubsidiaryTree { has_loop_with_new_answer: true, ..tree }), "3d-iv");
        tree.has_undefined_leaf = true;
        check(Facts::Subsidiary(tree), "3d-iv");
        tree.has_flounder_leaf = true;
        check(Facts::Subsidiary(tree), "3d-ii");
        tree.has_cutoff_leaf = true;
        check(Facts::Subsidiary(tree), "none");
        tree.has_success_leaf = true;
        check(Facts::Subsidiary(tree), "3d-i");
    }
}
