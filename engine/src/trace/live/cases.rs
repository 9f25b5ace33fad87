//! Which case applies at a node of a tree with live tables.

use crate::options::named;

named! {
    /// The names are those of the record.
    Case {
        /// An atom without a table has a child for each clause.
        Untabled = "untabled",
        /// An atom whose table is complete has a child for each answer.
        CompleteTable = "complete-table",
        /// An atom whose table is idle opens it. It has a child for each answer, then for each clause.
        IdleTable = "idle-table",
        /// An atom whose table is open has a child for each answer, those that arrive meanwhile too.
        OpenTable = "open-table",
        /// So has an atom whose table is done.
        DoneTable = "done-table",
        /// ¬A with a variable is a flounder leaf.
        Flounder = "flounder",
        /// A's table is idle, so a subsidiary tree is built, and then one of the next four applies.
        Subsidiary = "subsidiary",
        /// A's table is complete and empty, so ¬A holds.
        Holds = "negation-holds",
        /// A's table is complete and holds A, so ¬A fails.
        Fails = "negation-fails",
        /// A's table is not complete, and its subsidiary tree has a flounder leaf, so this node is one.
        FlounderByTree = "floundered-tree",
        /// Otherwise ¬A is replaced by u*, and A's table is assumed.
        Assumed = "assumed",
    }
}

/// How far a table has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stage {
    #[default]
    Idle,
    Open,
    Done,
    Complete {
        is_empty: bool,
    },
}

/// The case of an atom, given the stage of its table if it has one.
pub fn of_atom(stage: Option<Stage>) -> Case {
    match stage {
        None => Case::Untabled,
        Some(Stage::Idle) => Case::IdleTable,
        Some(Stage::Open) => Case::OpenTable,
        Some(Stage::Done) => Case::DoneTable,
        Some(Stage::Complete { .. }) => Case::CompleteTable,
    }
}

/// The case of a negation, before or after its subsidiary tree. Only a ground one has a table.
pub fn of_negation(stage: Option<Stage>, has_floundered_tree: bool) -> Case {
    match stage {
        None => Case::Flounder,
        Some(Stage::Complete { is_empty: true }) => Case::Holds,
        Some(Stage::Complete { is_empty: false }) => Case::Fails,
        _ if has_floundered_tree => Case::FlounderByTree,
        Some(Stage::Idle) => Case::Subsidiary,
        Some(Stage::Open | Stage::Done) => Case::Assumed,
    }
}
