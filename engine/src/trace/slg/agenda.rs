//! The work that is left, in the order of local scheduling: a new tree is built as far as possible before
//! its caller takes an answer.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::tables::{AnswerId, Cause, TableId};
use crate::growth::{SPREAD, Store};
use crate::program::{Call, Literal};
use crate::term::Term;
use crate::trace::branch::{Child, Children, Parent, Snapshot, Text};

/// A delayed literal of a node that still has goals, with the frame of its variables.
pub type OpenDelay<'a> = (Cause, &'a Literal, u32);

/// A node with a selected literal, and everything that is needed to give it a child later.
pub struct Point<'a> {
    pub table: TableId,
    pub parent: Parent<'a, Snapshot<'a>>,
    pub delayed: Vec<OpenDelay<'a>>,
}

impl Point<'_> {
    fn bytes(&self) -> usize {
        // It is made of up to four blocks of memory.
        size_of::<Self>() + self.parent.saved.bytes() + size_of_val(&*self.delayed) + 4 * 16
    }
}

/// The call for which a new tree is to be started.
pub struct Subgoal<'a> {
    /// `call` is the frozen call, `names` has a name for each of its variables, and `text` is the call as
    /// its table lists it.
    pub call: Term,
    pub names: Vec<Term>,
    pub text: Text,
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

/// Identifies a wait, also after it is over. A later wait has a higher id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct WaitId {
    node: u32,
    /// Its index among the waits. A later wait may use that index again.
    slot: u32,
}

/// A node whose children depend on another tree, and that may get more of them.
pub struct Wait<'a> {
    pub point: Rc<Point<'a>>,
    pub on: Awaited,
    /// If the literal is an atom, `seen` counts the arrivals of the table that the node has examined, and
    /// `skipped` holds the answers that it has not taken because they were not valid at that time.
    pub seen: usize,
    pub skipped: FxHashSet<AnswerId>,
    pub has_child: bool,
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
    /// The waits that are not over. `free` lists the empty slots.
    waits: Vec<Option<Wait<'a>>>,
    free: Vec<u32>,
    /// The memory of the points in `segments` and `waits`, and of the entries that refer to them.
    point_bytes: usize,
    /// For each table, `waits_in` lists the waits in its tree, and `sleepers` lists the waits that sleep
    /// until the table changes.
    waits_in: Vec<Vec<WaitId>>,
    sleepers: Vec<Vec<WaitId>>,
    /// All open tables, in ascending order. It may also hold closed tables, which are removed when they
    /// reach its end.
    unclosed: Vec<TableId>,
}

/// The memory of the entries for one item of work or one wait, with the spare room of their lists.
const ENTRY_BYTES: usize = 2 * size_of::<Work>();

impl<'a> Agenda<'a> {
    pub fn bytes(&self) -> usize {
        let lists = self.segments.footprint() + self.waits.footprint() + self.free.footprint();
        lists + self.waits_in.footprint() + self.sleepers.footprint() + self.point_bytes * SPREAD.min(2)
    }

    pub fn add_table(&mut self, table: TableId) {
        self.segments.put(Segment { first: table, stack: Vec::new(), ready: VecDeque::new() });
        self.waits_in.put(Vec::new());
        self.sleepers.put(Vec::new());
        self.unclosed.push(table);
    }

    /// Adds work to the youngest segment. Only that segment is worked on, so all new work belongs to it.
    pub fn push(&mut self, work: Work<'a>) {
        if let Some(segment) = self.segments.last_mut() {
            if let Work::Child(point, ..) = &work {
                self.point_bytes += point.bytes() + ENTRY_BYTES;
            }
            segment.stack.push(work);
        }
    }

    /// Makes a node wait. The wait is resumed next, or after the tree that is started for its call.
    pub fn add_wait(&mut self, point: Rc<Point<'a>>, on: Awaited) {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.waits.put(None);
            self.waits.len() as u32 - 1
        });
        let (id, own) = (WaitId { node: point.parent.node, slot }, point.table.0);
        // The waits that are over are dropped before the list grows, so its length does not depend on their number.
        if self.waits_in[own].len() == self.waits_in[own].capacity() {
            let left = self.waits_in(point.table).len();
            self.waits_in[own].reserve(left);
        }
        self.waits_in[own].push(id);
        self.point_bytes += point.bytes() + ENTRY_BYTES;
        self.waits[slot as usize] =
            Some(Wait { point, on, seen: 0, skipped: FxHashSet::default(), has_child: false });
        self.push(Work::Resume(id));
    }

    /// The wait with this id, or `None` if it has ended.
    pub fn wait(&self, id: WaitId) -> Option<&Wait<'a>> {
        find(&self.waits, id)
    }

    /// Ends a wait that is not over: its node will get no more children.
    pub fn end_wait(&mut self, id: WaitId) -> Wait<'a> {
        debug_assert!(self.wait(id).is_some());
        let wait = self.waits[id.slot as usize].take().expect("the wait is not over");
        self.point_bytes -= wait.point.bytes() + ENTRY_BYTES;
        self.free.put(id.slot);
        wait
    }

    /// Called when the youngest segment starts to wait for an open table. It merges the segments from that
    /// table's segment on.
    pub fn join(&mut self, table: TableId) {
        let kept = self.segments.partition_point(|segment| segment.first <= table);
        if let ([.., older], younger) = self.segments.split_at_mut(kept) {
            for segment in younger {
                older.stack.append(&mut segment.stack);
                older.ready.append(&mut segment.ready);
            }
        }
        self.segments.truncate(kept);
    }

    pub fn sleep(&mut self, id: WaitId) {
        if let Some(table) = self[id].on.table() {
            self.sleepers[table.0].push(id);
        }
    }

    /// Wakes the waits that sleep until this table changes.
    pub fn wake(&mut self, table: TableId) {
        for id in std::mem::take(&mut self.sleepers[table.0]) {
            let Some(Wait { point, .. }) = find(&self.waits, id) else { continue };
            let own = self.segments.partition_point(|segment| segment.first <= point.table) - 1;
            self.segments[own].ready.push_back(id);
        }
    }

    /// The next work of the youngest segment, or `None` if that segment is blocked or finished.
    pub fn next_work(&mut self) -> Option<Work<'a>> {
        let segment = self.segments.last_mut()?;
        let work = segment.stack.pop().or_else(|| segment.ready.pop_front().map(Work::Resume))?;
        if let Work::Child(point, ..) = &work {
            self.point_bytes -= point.bytes() + ENTRY_BYTES;
        }
        Some(work)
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
    pub fn waits_in(&mut self, table: TableId) -> &[WaitId] {
        self.waits_in[table.0].retain(|&id| find(&self.waits, id).is_some());
        &self.waits_in[table.0]
    }

    /// Like `waits_in`, for a table that is being closed and so gets no more waits.
    pub fn take_waits_in(&mut self, table: TableId) -> Vec<WaitId> {
        self.waits_in(table);
        std::mem::take(&mut self.waits_in[table.0])
    }
}

fn find<'w, 'a>(waits: &'w [Option<Wait<'a>>], id: WaitId) -> Option<&'w Wait<'a>> {
    waits[id.slot as usize].as_ref().filter(|wait| wait.point.parent.node == id.node)
}

/// The wait must not have ended.
impl<'a> std::ops::Index<WaitId> for Agenda<'a> {
    type Output = Wait<'a>;

    fn index(&self, id: WaitId) -> &Wait<'a> {
        self.wait(id).expect("the wait is not over")
    }
}

impl std::ops::IndexMut<WaitId> for Agenda<'_> {
    fn index_mut(&mut self, id: WaitId) -> &mut Self::Output {
        self.waits[id.slot as usize].as_mut().expect("the wait is not over")
    }
}
