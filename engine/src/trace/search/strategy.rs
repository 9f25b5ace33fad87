//! What the search asks of a method, and what the method may answer.

use super::trees::Tree;
use crate::document::{Diagnostic, Leaf};
use crate::program::PredicateId;
use crate::term::Term;
use crate::trace::branch::{Passage, SubgoalId, TabledAnswer};
use crate::trace::run::Run;
use crate::trace::tables::Cursor;

/// A definition of a tree, as the search consults it. Built-ins, disjunctions and limits are the
/// search's own business.
pub trait Strategy {
    /// Says what happens at a node whose selected literal is an atom or a negation.
    fn rule(&mut self, run: &mut Run, selected: &Selected, situation: Situation) -> Ruling;

    /// The case of a node with nothing left to select, which is a success, undefined or loop leaf.
    fn case_of_leaf(&self, _leaf: Leaf) -> Option<&'static str> {
        None
    }

    /// How a goal goes on past the built-in `undefined`.
    fn past_undefined(&self) -> Passage {
        Passage::Starred
    }

    /// Whether branches end at `max_depth`, as they must where no loop is cut.
    fn is_depth_bounded(&self) -> bool {
        false
    }

    /// Whether to be told of a subgoal's answers. Each costs the time to freeze it.
    fn wants_exits(&self, _subgoal: SubgoalId) -> bool {
        true
    }

    /// Takes the end of a sub-derivation. To end the branch there, it gives the answer that this repeats.
    fn exit(&mut self, run: &mut Run, exit: Exit) -> Option<TabledAnswer>;

    /// The next answer in the table of a call.
    fn answer(&self, _call: Term, _cursor: &mut Cursor) -> Option<TabledAnswer> {
        None
    }

    /// `Some` for a method whose tables change while the tree is built.
    fn watcher(&mut self) -> Option<&mut dyn Watcher> {
        None
    }
}

/// What the search tells and asks a method whose tables change while the tree is built.
pub trait Watcher {
    /// An atom that is given its clauses, or a conjunction at a root, has become a subgoal.
    fn begin(&mut self, run: &mut Run, subgoal: SubgoalId, selected: &Selected);

    /// The last child of that subgoal's node is finished.
    fn end(&mut self, run: &mut Run, subgoal: SubgoalId);

    /// An atom that is given answers alone has taken the last of them, and will take no more.
    fn exhaust(&mut self, selected: &Selected);

    /// A branch in the clauses of a subgoal has floundered at this leaf.
    fn flounder(&mut self, subgoal: SubgoalId, leaf: u32, cause: &Diagnostic);

    /// Whether an answer that was found for a call a while ago still stands as it did.
    fn still_holds(&self, call: Term, answer: &TabledAnswer) -> bool;

    /// Whether a subgoal's remaining clauses are to be tried.
    fn wants_clauses(&self, subgoal: SubgoalId) -> bool;
}

/// The atom of a node's selected literal.
#[derive(Clone, Copy)]
pub struct Selected {
    pub node: u32,
    pub predicate: PredicateId,
    /// Frozen, so that variants are equal.
    pub call: Term,
    /// The subgoal in whose clause it stands, which is in the same tree.
    pub ancestor: Option<SubgoalId>,
}

/// What the search knows of a selected literal.
#[derive(Clone, Copy)]
pub enum Situation<'s> {
    /// An atom, and the nearest ancestor in its own tree that is a variant of it.
    Atom { variant_ancestor: Option<SubgoalId> },
    /// A negation, and the root of its own tree or of one above that has its atom as the goal.
    Negation { repeats_root: Option<u32> },
    /// A negation whose subsidiary tree has just been finished.
    Decided(&'s Tree),
}

pub struct Ruling {
    /// The node's `case` in the record.
    pub case: Option<&'static str>,
    pub expansion: Expansion,
}

/// What follows a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expansion {
    Leaf(Leaf),
    /// The children of an atom, in this order. With none, it is a failure leaf.
    Resolve {
        /// A `LOOP` leaf that leads back to this ancestor.
        loops_to: Option<SubgoalId>,
        /// A child for each tabled answer from here on.
        answers: Option<Cursor>,
        /// A child for each of these clauses whose head unifies.
        clauses: Clauses,
    },
    /// One child, whose goal goes on past the negation.
    Pass(Passage),
    /// As `Pass`, for a negation that leads back to this root.
    NegativeLoop(u32, Passage),
    /// A tree for the negation's atom, after which the method is asked again.
    Subsidiary(Extent),
}

impl Expansion {
    /// Plain SLD-resolution.
    pub const CLAUSES: Self = Self::Resolve { loops_to: None, answers: None, clauses: Clauses::All };
}

/// Which of its clauses an atom is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clauses {
    None,
    All,
    /// Those that no variant among its ancestors is using, in its own tree or in one above.
    Unused,
}

/// How much of a tree is built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    #[default]
    Whole,
    /// Up to its first success leaf.
    FirstProof,
}

/// The end of a sub-derivation: the body that a subgoal opened has run out.
#[derive(Clone, Copy)]
pub struct Exit {
    pub subgoal: SubgoalId,
    /// The subgoal as it was selected, and as it stands now. Both are frozen.
    pub call: Term,
    pub answer: Term,
    /// An undefined literal was set aside within that body.
    pub is_undefined: bool,
    pub node: u32,
}
