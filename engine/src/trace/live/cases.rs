//! Which case applies at a node of a tree with live tables.

use crate::record::LiveCase as Case;

/// The state of the work on a table.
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

/// The case of a negation, before or after its subsidiary tree is built. `stage` is `None` if the negation
/// has a variable, because only a ground negation has a table.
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
