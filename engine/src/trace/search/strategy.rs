//! What the search asks of a method, and what the method may answer.

use std::rc::Rc;

use super::subgoals::Subgoal;
use super::trees::Tree;
use crate::document::{Diagnostic, Leaf};
use crate::program::PredicateId;
use crate::term::Term;
use crate::trace::branch::{Passage, SubgoalId, TabledAnswer};
use crate::trace::run::Run;
use crate::trace::tables::Cursor;

/// A method's definition of a tree, in the form in which the search consults it. The search handles
/// built-ins, disjunctions and limits by itself.
pub trait Strategy {
    /// Says what happens at a node whose selected literal is an atom or a negation.
    fn rule(&mut self, run: &mut Run, selected: &Selected, situation: Situation) -> Ruling;

    /// The case of an atom that can have no table. The search resolves such an atom with all its clauses, and
    /// neither asks for a ruling nor reports its answers.
    fn case_of_plain_atom(&self) -> Option<&'static str>;

    /// The case of a node with nothing left to select, which is a success, undefined or loop leaf.
    fn case_of_leaf(&self, _leaf: Leaf) -> Option<&'static str> {
        None
    }

    /// How a goal continues past the built-in `undefined`.
    fn past_undefined(&self) -> Passage {
        Passage::Starred
    }

    /// A method without tables cuts no loops, so its branches end at `max_depth`.
    fn has_tables(&self) -> bool {
        true
    }

    /// Called when an atom that is resolved with clauses, or a conjunction at a root, has become a subgoal.
    fn begin(&mut self, _run: &mut Run, _id: SubgoalId, _subgoal: &Subgoal) {}

    /// Called when the last child of the subgoal's node is finished. Subgoals end in the opposite order of their
    /// beginning.
    fn end(&mut self, _run: &mut Run, _id: SubgoalId, _subgoal: &Subgoal) {}

    /// Called for a `LOOP` leaf that lies in a clause of `under`, and leads back to `ancestor`.
    fn note_loop(&mut self, _under: SubgoalId, _ancestor: SubgoalId) {}

    /// Called for a leaf in a clause of `under` that has floundered or was cut off, and so may hide answers.
    fn note_stuck(&mut self, _under: SubgoalId, _leaf: u32) {}

    /// The memory that the method holds for this tree, apart from what it has charged to the budget.
    fn bytes(&self) -> usize;

    /// Whether `exit` is to be called for a subgoal's answers. Each such answer must be frozen, which takes
    /// time.
    fn wants_exits(&self, _subgoal: SubgoalId) -> bool {
        true
    }

    /// Called at the end of a sub-derivation. To end the branch there as a repeat, it returns the tabled
    /// answer that is repeated.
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
    /// Called when an atom that is resolved only with tabled answers has taken the last of them. It will
    /// take no more. It is selected at `node`, in a clause of `ancestor`.
    fn exhaust(&mut self, ancestor: SubgoalId, node: u32, call: Term);

    /// Called when a branch in the clauses of a subgoal has floundered at `leaf`.
    fn flounder(&mut self, subgoal: SubgoalId, leaf: u32, cause: &Rc<Diagnostic>);

    /// Whether the table of a call still holds an answer that was taken from it earlier, with the same truth
    /// value.
    fn still_holds(&self, call: Term, answer: &TabledAnswer) -> bool;

    /// Whether a subgoal's remaining clauses are to be tried.
    fn wants_clauses(&self, subgoal: SubgoalId) -> bool;
}

/// The atom of a node's selected literal.
#[derive(Clone, Copy)]
pub struct Selected {
    pub node: u32,
    pub predicate: PredicateId,
    /// The atom as a frozen term, so that variants are equal.
    pub call: Term,
    /// The subgoal whose clause contains the atom. It is in the same tree.
    pub ancestor: Option<SubgoalId>,
}

/// What the search knows of a selected literal.
#[derive(Clone, Copy)]
pub enum Situation<'s> {
    /// An atom, and the nearest ancestor in its own tree that is a variant of it.
    Atom { variant_ancestor: Option<SubgoalId> },
    /// A negation. If its atom is the goal of its own tree or of a tree above, `repeats_root` is that tree's
    /// root.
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
    /// An atom gets these children, in this order. If there are none, its node is a failure leaf.
    Resolve {
        /// A `LOOP` leaf that leads back to this ancestor.
        loops_to: Option<SubgoalId>,
        /// A child for each tabled answer from this cursor on.
        answers: Option<Cursor>,
        /// A child for each of these clauses whose head unifies.
        clauses: Clauses,
    },
    /// One child, whose goal continues past the negation.
    Pass(Passage),
    /// Like `Pass`, for a negation that leads back to this root.
    NegativeLoop(u32, Passage),
    /// A tree for the negation's atom, after which the method is asked again.
    Subsidiary(Extent),
}

impl Expansion {
    /// Plain SLD-resolution.
    pub const CLAUSES: Self = Self::Resolve { loops_to: None, answers: None, clauses: Clauses::All };
}

/// Which clauses an atom is resolved with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clauses {
    None,
    All,
    /// The clauses that no variant among its ancestors is using. Ancestors in the trees above count too.
    Unused,
}

/// How much of a tree is built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    #[default]
    Whole,
    /// The tree is built only up to its first success leaf.
    FirstProof,
}

/// The end of a sub-derivation: the body that a subgoal opened is finished.
#[derive(Clone, Copy)]
pub struct Exit {
    pub subgoal: SubgoalId,
    /// `call` is the subgoal as it was selected, and `answer` is its present instance. Both are frozen.
    pub call: Term,
    pub answer: Term,
    /// Whether an undefined literal was skipped or replaced by u* within that body.
    pub is_undefined: bool,
    pub node: u32,
}
