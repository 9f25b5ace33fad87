//! The work that is left, in the order of local scheduling: a new tree is built as far as possible before
//! its caller takes an answer.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::tables::{AnswerId, Cause, TableId};
use crate::program::{Call, Literal};
use crate::term::Term;
use crate::trace::branch::{Child, Children, Parent, Snapshot};

/// A delayed literal of a node that still has goals, with the frame of its variables.
pub type OpenDelay<'a> = (Cause, &'a Literal, u32);

/// A node with a selected literal, and everything that is needed to give it a child later.
pub struct Point<'a> {
    pub table: TableId,
    pub parent: Parent<'a, Snapshot>,
    pub delayed: Vec<OpenDelay<'a>>,
}

/// The call for which a new tree is to be started.
pub struct Subgoal<'a> {
    /// `call` is the frozen call, `names` has a name for each of its variables, and `text` is the call as
    /// its table lists it.
    pub call: Term,
    pub names: Vec<Term>,
    pub text: String,
    /// `pattern` is the caller's atom as it is called, `shown` is that atom as the user wrote it, and
    /// `literals` are the literals of the new root.
    pub pattern: Call,
    pub shown: Term,
    pub literals: &'a [Literal],
    /// A name for each variable of the caller's atom.
    pub locals: Vec<Term>,
}

pub enum Work<'a> {
    /// A tree to start, and the node that makes the call.
    Subgoal(Box<Subgoal<'a>>, u32),
    /// A node's next child, and the siblings that follow it.
    Child(Rc<Point<'a>>, Child<'a>, Children<'a>),
    Resume(WaitId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct WaitId(usize);

/// A node whose children depend on another tree.
pub struct Wait<'a> {
    pub point: Rc<Point<'a>>,
    pub on: Awaited,
    /// If the literal is an atom, `seen` counts the arrivals of the table that the node has examined, and
    /// `taken` holds the answers that it has taken.
    pub seen: usize,
    pub taken: FxHashSet<AnswerId>,
    /// Whether the node will get no more children.
    pub is_over: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Awaited {
    Answers(TableId),
    /// The value of a negation, or of `undefined`. It may be delayed.
    Value(Cause),
}

impl Awaited {
    pub fn table(self) -> Option<TableId> {
        match self {
            Self::Answers(table) | Self::Value(Cause::Negation(table)) => Some(table),
            Self::Value(_) => None,
        }
    }
}

/// The tables from `first` up to the first table of the next segment. None of them waits for an open table
/// of an earlier segment, so they can be finished without the earlier segments.
struct Segment<'a> {
    first: TableId,
    /// The work to do, depth first.
    stack: Vec<Work<'a>>,
    /// The waits whose table has changed. They are resumed when the stack is empty, the earliest first.
    ready: VecDeque<WaitId>,
}

/// Invariant: a wait that is not over is in exactly one stack, queue or list of sleepers. The exception is a
/// wait for `undefined`, which is in none of them, because only delaying ends it.
#[derive(Default)]
pub struct Agenda<'a> {
    segments: Vec<Segment<'a>>,
    waits: Vec<Wait<'a>>,
    /// For each table, `waits_in` lists the waits in its tree, and `sleepers` lists the waits that sleep
    /// until the table changes.
    waits_in: Vec<Vec<WaitId>>,
    sleepers: Vec<Vec<WaitId>>,
    /// All open tables, in ascending order. It may also hold closed tables, which are removed when they
    /// reach its end.
    unclosed: Vec<TableId>,
}

impl<'a> Agenda<'a> {
    pub fn add_table(&mut self, table: TableId) {
        self.segments.push(Segment { first: table, stack: Vec::new(), ready: VecDeque::new() });
        self.waits_in.push(Vec::new());
        self.sleepers.push(Vec::new());
        self.unclosed.push(table);
    }

    /// Adds work to the youngest segment. Only that segment is worked on, so all new work belongs to it.
    pub fn push(&mut self, work: Work<'a>) {
        if let Some(segment) = self.segments.last_mut() {
            segment.stack.push(work);
        }
    }

    /// Makes a node wait. The wait is resumed next, or after the tree that is started for its call.
    pub fn add_wait(&mut self, point: Rc<Point<'a>>, on: Awaited) {
        let id = WaitId(self.waits.len());
        self.waits_in[point.table.0].push(id);
        self.waits.push(Wait { point, on, seen: 0, taken: FxHashSet::default(), is_over: false });
        self.push(Work::Resume(id));
    }

    /// Called when the youngest segment starts to wait for an open table. It merges the segments from that
    /// table's segment on.
    pub fn join(&mut self, table: TableId) {
        while let Some(mut younger) = self.segments.pop_if(|segment| segment.first > table) {
            if let Some(older) = self.segments.last_mut() {
                older.stack.append(&mut younger.stack);
                older.ready.append(&mut younger.ready);
            }
        }
    }

    pub fn sleep(&mut self, id: WaitId) {
        if let Some(table) = self[id].on.table() {
            self.sleepers[table.0].push(id);
        }
    }

    /// Wakes the waits that sleep until this table changes.
    pub fn wake(&mut self, table: TableId) {
        for id in std::mem::take(&mut self.sleepers[table.0]) {
            let Wait { point, is_over: false, .. } = &self.waits[id.0] else { continue };
            let own = self.segments.partition_point(|segment| segment.first <= point.table) - 1;
            self.segments[own].ready.push_back(id);
        }
    }

    /// The next work of the youngest segment, or `None` if that segment is blocked or finished.
    pub fn next_work(&mut self) -> Option<Work<'a>> {
        let segment = self.segments.last_mut()?;
        segment.stack.pop().or_else(|| segment.ready.pop_front().map(Work::Resume))
    }

    /// The youngest open table of the youngest segment.
    pub fn youngest(&mut self, is_open: impl Fn(TableId) -> bool) -> Option<TableId> {
        while self.unclosed.pop_if(|table| !is_open(*table)).is_some() {}
        self.unclosed
            .last()
            .copied()
            .filter(|&table| self.segments.last().is_some_and(|last| last.first <= table))
    }

    /// Drops the youngest segment, which must have no open table. Returns `false` if there is no segment.
    pub fn drop_segment(&mut self) -> bool {
        self.segments.pop().is_some()
    }

    /// The waits in a table's tree that are not over.
    pub fn waits_in(&mut self, table: TableId) -> Vec<WaitId> {
        self.waits_in[table.0].retain(|id| !self.waits[id.0].is_over);
        self.waits_in[table.0].clone()
    }
}

impl<'a> std::ops::Index<WaitId> for Agenda<'a> {
    type Output = Wait<'a>;

    fn index(&self, id: WaitId) -> &Wait<'a> {
        &self.waits[id.0]
    }
}

impl std::ops::IndexMut<WaitId> for Agenda<'_> {
    fn index_mut(&mut self, id: WaitId) -> &mut Self::Output {
        &mut self.waits[id.0]
    }
}
