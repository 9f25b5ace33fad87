//! A goal as a stack of open bodies. Goals share their outer bodies, so each takes constant space.

use std::num::NonZeroU32;

use crate::growth::Store;
use crate::program::{Agenda, Literal};
use crate::term::Value;

/// An index into a stack. It is stored as one more, so that an `Option` of it takes no extra room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Slot(NonZeroU32);

impl Slot {
    const fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Identifies a subgoal, which is a selected atom that is resolved with clauses. The subgoals of a branch are
/// numbered in the order of their selection, so an ancestor has a lower number. Another branch uses the same numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SubgoalId(Slot);

impl SubgoalId {
    pub const QUERY: Self = Self::new(0);

    pub const fn new(index: usize) -> Self {
        Self(Slot::new(index))
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0.index()
    }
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
    pub selected: u32,
    /// The subgoal that gets an answer when this body is finished.
    pub owner: Option<SubgoalId>,
    /// The nearest ancestor subgoal of its literals.
    pub ancestor: Option<SubgoalId>,
    /// Whether an undefined literal has been skipped or replaced by u* within this body.
    pub is_undefined: bool,
    /// The body around this one, in `Goals::bodies`.
    outer: Option<Slot>,
    /// The nearest body around this one that has literals left. A tail recursion leaves many bodies that
    /// have none.
    unfinished_outer: Option<Slot>,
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
        &self.literals[self.selected as usize]
    }

    /// The selected literal as the user wrote it, with its bindings.
    pub fn shown(&self) -> Value {
        Value::new(self.literal().shown, self.frame)
    }
}

#[derive(Clone, Copy)]
pub struct Goal<'a> {
    /// The body that was opened last. The selection function selects in this body.
    pub body: Body<'a>,
    /// The number of its tree.
    pub tree: u32,
    /// The number of edges from the root of the top tree.
    pub depth: u32,
    /// Whether the goal ends in u*.
    pub is_starred: bool,
    /// Whether a literal of unknown value was skipped.
    pub is_doubtful: bool,
    /// The latest skipped literal, in `Goals::skipped`.
    skipped: Option<Slot>,
}

impl<'a> Goal<'a> {
    pub fn root(
        literals: &'a [Literal],
        frame: u32,
        owner: Option<SubgoalId>,
        tree: u32,
        depth: u32,
    ) -> Self {
        let body = Body::new(literals, frame, owner);
        Self { body, tree, depth, is_starred: false, is_doubtful: false, skipped: None }
    }

    /// Whether the goal depends on a literal that is undefined.
    pub fn is_undefined(&self) -> bool {
        self.is_starred || self.skipped.is_some()
    }
}

/// The parts that the goals of a branch share. Each entry refers only to earlier entries, so every chain of them
/// ends.
#[derive(Default)]
pub struct Goals<'a> {
    bodies: Vec<Body<'a>>,
    /// A skipped literal, and the one skipped before it.
    skipped: Vec<(String, Option<Slot>)>,
}

/// The numbers of bodies and of skipped literals at an earlier node of the branch.
#[derive(Clone, Copy)]
pub struct GoalsMark([u32; 2]);

impl<'a> Goals<'a> {
    #[inline]
    pub fn mark(&self) -> GoalsMark {
        GoalsMark([self.bodies.len() as u32, self.skipped.len() as u32])
    }

    #[inline]
    pub fn undo(&mut self, GoalsMark([bodies, skipped]): GoalsMark) {
        self.bodies.truncate(bodies as usize);
        self.skipped.truncate(skipped as usize);
    }

    /// A copy of the bodies that a goal still has literals in. After it is loaded, the goal may skip its finished
    /// bodies, but may not close them.
    pub fn save(&self, goal: &Goal) -> Box<[Body<'a>]> {
        self.bodies[..goal.body.unfinished_outer.map_or(0, |outer| outer.index() + 1)].into()
    }

    pub fn load(&mut self, bodies: &[Body<'a>]) {
        bodies.clone_into(&mut self.bodies);
    }

    pub fn bytes(&self) -> usize {
        self.bodies.footprint() + self.skipped.footprint()
    }

    /// Puts a body in the place of the selected literal. `owner` gets an answer when the body is finished.
    /// `ancestor` is given if the body is that of a subgoal.
    #[inline]
    pub fn open(
        &mut self,
        goal: &mut Goal<'a>,
        (literals, frame): (&'a [Literal], u32),
        owner: Option<SubgoalId>,
        ancestor: Option<SubgoalId>,
    ) {
        let around = goal.body;
        // Nothing happens at the end of such a body. Leaving it out saves each leaf of a tail recursion from
        // closing a body for every call above it.
        let is_spent =
            around.is_done() && around.owner.is_none() && !around.is_undefined && around.outer.is_some();
        let outer = if is_spent {
            around.outer
        } else {
            self.bodies.put(around);
            Some(Slot::new(self.bodies.len() - 1))
        };
        goal.body = Body {
            outer,
            unfinished_outer: if around.is_done() { around.unfinished_outer } else { outer },
            ancestor: ancestor.or(around.ancestor),
            ..Body::new(literals, frame, owner)
        };
    }

    /// Moves from a finished body to the body around it. Returns `false` if there is none.
    #[inline]
    pub fn close(&self, goal: &mut Goal<'a>) -> bool {
        debug_assert!(goal.body.is_done());
        let Some(outer) = goal.body.outer.map(|outer| self.bodies[outer.index()]) else { return false };
        goal.body = Body { is_undefined: outer.is_undefined || goal.body.is_undefined, ..outer };
        true
    }

    /// Drops the bodies that were stored since a mark and that a goal does not refer to. No other goal may have been
    /// kept since that mark.
    #[inline]
    pub fn trim(&mut self, GoalsMark([bodies, _]): GoalsMark, goal: &Goal) {
        self.bodies.truncate(goal.body.outer.map_or(0, |outer| outer.index() + 1).max(bodies as usize));
    }

    /// The nearest body around this one that has literals left.
    #[inline]
    pub fn unfinished_outer(&self, body: &Body) -> Option<Body<'a>> {
        body.unfinished_outer.map(|outer| self.bodies[outer.index()])
    }

    /// Continues past the selected literal. `text` is called only if the literal stays in the goal as
    /// skipped.
    pub fn pass(&mut self, goal: &mut Goal, passage: Passage, text: impl FnOnce() -> String) {
        match passage {
            Passage::Holds => return,
            Passage::Starred => goal.is_starred = true,
            Passage::Skipped | Passage::Unknown => {
                self.skipped.put((text(), goal.skipped));
                goal.skipped = Some(Slot::new(self.skipped.len() - 1));
            }
        }
        goal.body.is_undefined = true;
        goal.is_doubtful |= passage == Passage::Unknown;
    }

    /// The texts of a goal's skipped literals, the latest first.
    pub fn skipped(&self, goal: &Goal) -> impl Iterator<Item = &str> {
        let slots = std::iter::successors(goal.skipped, |at| self.skipped[at.index()].1);
        slots.map(|at| self.skipped[at.index()].0.as_str())
    }
}
