//! A goal as a stack of open bodies. Goals share their outer bodies, so each takes constant space.

use crate::program::{Agenda, Literal};
use crate::term::Value;

/// Identifies a subgoal, which is a selected atom that is resolved with clauses. Subgoals are numbered in
/// the order of their selection, so an ancestor has a lower number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SubgoalId(pub usize);

impl SubgoalId {
    pub const QUERY: Self = Self(0);
}

/// What happens to the selected literal when a goal continues past it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage {
    /// The literal is true, and is dropped.
    Holds,
    /// The literal is replaced by u*.
    Starred,
    /// The literal is undefined, and stays in the goal as skipped.
    Skipped,
    /// The literal's value is unknown and it is skipped, so the branch can still fail but cannot give an
    /// answer.
    Unknown,
}

/// The literals of one clause body that are not resolved yet.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    pub literals: &'a [Literal],
    pub frame: u32,
    pub agenda: Agenda,
    /// The position of the selected literal. The next body is inserted there.
    pub selected: usize,
    /// The subgoal that gets an answer when this body is finished.
    pub owner: Option<SubgoalId>,
    /// The nearest ancestor subgoal of its literals.
    pub ancestor: Option<SubgoalId>,
    /// Whether an undefined literal has been skipped or replaced by u* within this body.
    pub is_undefined: bool,
    /// The body around this one, in `Goals::bodies`.
    outer: Option<usize>,
    /// The nearest body around this one that has literals left. A tail recursion leaves many bodies that
    /// have none.
    unfinished_outer: Option<usize>,
}

impl<'a> Body<'a> {
    fn new(literals: &'a [Literal], frame: u32, owner: Option<SubgoalId>) -> Self {
        Self {
            literals,
            frame,
            agenda: Agenda::START,
            selected: 0,
            owner,
            ancestor: owner,
            is_undefined: false,
            outer: None,
            unfinished_outer: None,
        }
    }

    pub fn is_done(&self) -> bool {
        self.agenda.is_done(self.literals)
    }

    /// The selected literal.
    pub fn literal(&self) -> &'a Literal {
        &self.literals[self.selected]
    }

    /// The selected literal as the user wrote it, with its bindings.
    pub fn shown(&self) -> Value {
        Value::new(self.literal().shown, self.frame)
    }
}

#[derive(Clone, Copy)]
pub struct Goal<'a> {
    /// The body that was opened last. The computation rule selects in this body.
    pub body: Body<'a>,
    /// The number of its tree, in the order in which trees are started.
    pub tree: usize,
    /// The number of edges from the root of the top tree.
    pub depth: u32,
    /// Whether the goal ends in u*.
    pub is_starred: bool,
    /// Whether a literal of unknown value was skipped.
    pub is_doubtful: bool,
    /// The latest skipped literal, in `Goals::skipped`.
    skipped: Option<usize>,
}

impl<'a> Goal<'a> {
    pub fn root(
        literals: &'a [Literal],
        frame: u32,
        owner: Option<SubgoalId>,
        tree: usize,
        depth: u32,
    ) -> Self {
        let body = Body::new(literals, frame, owner);
        Self { body, tree, depth, is_starred: false, is_doubtful: false, skipped: None }
    }

    /// The goal of a child, before the step to it is made.
    pub fn deeper(&self) -> Self {
        Self { depth: self.depth + 1, ..*self }
    }

    /// Whether the goal depends on a literal that is undefined.
    pub fn is_undefined(&self) -> bool {
        self.is_starred || self.skipped.is_some()
    }
}

/// The parts that goals share. Entries are only added, and each refers only to earlier entries, so every
/// chain of them ends.
#[derive(Default)]
pub struct Goals<'a> {
    bodies: Vec<Body<'a>>,
    /// A skipped literal, and the one skipped before it.
    skipped: Vec<(String, Option<usize>)>,
}

impl<'a> Goals<'a> {
    /// Puts a body in the place of the selected literal.
    pub fn open(
        &mut self,
        goal: &mut Goal<'a>,
        literals: &'a [Literal],
        frame: u32,
        owner: Option<SubgoalId>,
    ) {
        let (around, outer) = (goal.body, Some(self.bodies.len()));
        self.bodies.push(around);
        goal.body = Body {
            outer,
            unfinished_outer: if around.is_done() { around.unfinished_outer } else { outer },
            ancestor: owner.or(around.ancestor),
            ..Body::new(literals, frame, owner)
        };
    }

    /// Moves from a finished body to the body around it. Returns `false` if there is none.
    pub fn close(&self, goal: &mut Goal<'a>) -> bool {
        debug_assert!(goal.body.is_done());
        let Some(outer) = goal.body.outer.map(|outer| self.bodies[outer]) else { return false };
        goal.body = Body { is_undefined: outer.is_undefined || goal.body.is_undefined, ..outer };
        true
    }

    /// The nearest body around this one that has literals left.
    pub fn unfinished_outer(&self, body: &Body) -> Option<Body<'a>> {
        body.unfinished_outer.map(|outer| self.bodies[outer])
    }

    /// Continues past the selected literal. `text` is called only if the literal stays in the goal as
    /// skipped.
    pub fn pass(&mut self, goal: &mut Goal, passage: Passage, text: impl FnOnce() -> String) {
        match passage {
            Passage::Holds => return,
            Passage::Starred => goal.is_starred = true,
            Passage::Skipped | Passage::Unknown => {
                self.skipped.push((text(), goal.skipped));
                goal.skipped = Some(self.skipped.len() - 1);
            }
        }
        goal.body.is_undefined = true;
        goal.is_doubtful |= passage == Passage::Unknown;
    }

    /// The texts of a goal's skipped literals, the latest first.
    pub fn skipped(&self, goal: &Goal) -> impl Iterator<Item = &str> {
        std::iter::successors(goal.skipped, |&at| self.skipped[at].1).map(|at| self.skipped[at].0.as_str())
    }
}
