//! What the search asks of a method, and what the method may answer.

use std::rc::Rc;

use super::subgoals::SubgoalId;
use super::trees::Tree;
use crate::document::Leaf;
use crate::program::PredicateId;
use crate::term::Term;
use crate::trace::run::Run;

/// A definition of a tree, as the search consults it. Built-ins, disjunctions and limits are the
/// search's own business.
pub trait Strategy {
    /// Says what happens at a node whose selected literal is an atom or a negation.
    fn rule(&mut self, run: &mut Run, selected: &Selected, situation: Situation) -> Ruling;

    /// The case of a node with nothing left to select, which is a success, undefined or loop leaf.
    fn case_of_leaf(&self, leaf: Leaf) -> Option<&'static str>;

    /// How a goal goes on past the built-in `undefined`.
    fn past_undefined(&self) -> Passage;

    /// Whether branches end at `max_depth`, as they must where no loop is cut.
    fn is_depth_bounded(&self) -> bool;

    /// Whether to be told of a subgoal's answers. Each costs the time to freeze it.
    fn wants_exits(&self, subgoal: SubgoalId) -> bool;

    fn exit(&mut self, exit: Exit);

    /// One of the answers that a ruling has promised for a call.
    fn answer(&self, _call: Term, _index: usize) -> Option<TabledAnswer> {
        None
    }
}

/// The atom of a node's selected literal.
#[derive(Clone, Copy)]
pub struct Selected {
    pub node: u32,
    pub predicate: PredicateId,
    /// Frozen, so that variants are equal.
    pub call: Term,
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
        /// A child for each of so many tabled answers.
        answers: usize,
        /// A child for each clause whose head unifies.
        clauses: bool,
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
    pub const CLAUSES: Self = Self::Resolve { loops_to: None, answers: 0, clauses: true };
}

/// What becomes of a literal that a goal goes on past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage {
    /// It is true, and is dropped.
    Holds,
    /// It is replaced by u*.
    Starred,
    /// It is undefined, and stays in the goal as skipped.
    Skipped,
    /// It is skipped with no known value, so the branch can fail but gives no answer.
    Unknown,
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

/// An answer that an atom is resolved with.
#[derive(Clone)]
pub struct TabledAnswer {
    pub atom: Term,
    pub text: Rc<str>,
    /// It is a u* answer.
    pub is_undefined: bool,
}
