//! Definition 3.1: which case applies at a node of an SLTNF-tree.

/// The cases, in the order of the definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// 1: the goal is empty, or u*, or `LOOP`. It is a leaf of that kind.
    Leaf,
    /// 2a: an atom whose table is complete. It has a child for each answer.
    CompleteTable,
    /// 2b-i: a descendant loop node. It has the child `LOOP`, and one for each tabled answer.
    DescendantLoop,
    /// 2b-ii: any other atom. It has a child for each tabled answer, then for each clause.
    Clauses,
    /// 3: ¬A with a variable. It is a flounder leaf.
    Flounder,
    /// 3a: A's table is complete and empty, so ¬A holds.
    FalseByTable,
    /// 3b: A's table is complete and holds A, so ¬A fails.
    TrueByTable,
    /// 3c: A is the root of this tree or of one above, so ¬A is replaced by u*.
    NegativeLoop,
    /// 3d: any other ¬A. A subsidiary tree is built for A, and then one of the next four applies.
    Subsidiary,
    /// 3d-i: that tree has a success leaf, so ¬A fails.
    TrueByTree,
    /// 3d-ii: it has a flounder leaf, and so this node is one.
    FlounderByTree,
    /// 3d-iii: it has no u* leaf, and none of its loops has a new answer, so ¬A holds.
    FalseByTree,
    /// 3d-iv: otherwise ¬A is replaced by u*.
    UndefinedByTree,
}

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
    /// The negation of case 3d, once its subsidiary tree is built.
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
    /// The ancestor loop subgoal of one of its loop leaves has an answer that is not yet tabled.
    pub has_loop_with_new_answer: bool,
}

/// `None` where the definition cannot speak, since a limit cut off a tree that it needs whole.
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

/// Each case with its number in the definition, in the order of the enum.
const LABELS: [(Case, &str); 13] = [
    (Case::Leaf, "1"),
    (Case::CompleteTable, "2a"),
    (Case::DescendantLoop, "2b-i"),
    (Case::Clauses, "2b-ii"),
    (Case::Flounder, "3"),
    (Case::FalseByTable, "3a"),
    (Case::TrueByTable, "3b"),
    (Case::NegativeLoop, "3c"),
    (Case::Subsidiary, "3d"),
    (Case::TrueByTree, "3d-i"),
    (Case::FlounderByTree, "3d-ii"),
    (Case::FalseByTree, "3d-iii"),
    (Case::UndefinedByTree, "3d-iv"),
];

impl Case {
    /// As the record holds it.
    pub fn label(self) -> &'static str {
        LABELS[self as usize].1
    }

    pub fn from_label(label: &str) -> Option<Self> {
        LABELS.iter().find(|(_, known)| *known == label).map(|(case, _)| *case)
    }
}

#[cfg(test)]
mod tests {
    use super::TableState::*;
    use super::*;

    #[track_caller]
    fn check(facts: Facts, expected: &str) {
        assert_eq!(classify(facts).map_or("none", Case::label), expected);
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

    #[test]
    fn labels_read_back() {
        for (case, label) in LABELS {
            assert_eq!((case.label(), Case::from_label(label)), (label, Some(case)));
        }
    }
}
