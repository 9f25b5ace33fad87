//! The tables of a forest, their answers, and the conditional answer nodes that support those answers.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::document::Diagnostic;
use crate::growth::{SPREAD, Store};
use crate::program::PredicateId;
use crate::term::{Term, Value};
use crate::trace::branch::Text;

/// Identifies a table, and is also its index in the record. A younger table has a higher number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TableId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnswerId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SupportId(pub usize);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Open,
    /// The table was completed at this node.
    Complete(u32),
    /// The table can get no more answers, but it is not complete, because a floundered branch may hide some.
    Stuck,
}

/// The root of a tree. Its heap values are valid in every node of that tree.
pub struct Root {
    pub node: u32,
    pub predicate: PredicateId,
    /// The call, as a frozen term.
    pub call: Term,
    /// `atom` is the call on the heap, from which answers are frozen. `head` is the call as the user wrote
    /// it.
    pub atom: Value,
    pub head: Value,
}

pub struct Table {
    pub root: Root,
    pub text: Text,
    pub status: Status,
    /// The diagnostic of a floundered branch in its tree, or in a tree from which it takes answers.
    pub flounder: Option<Rc<Diagnostic>>,
    /// Its answers, in the order in which they were found.
    pub answers: Vec<AnswerId>,
    /// An answer is appended here each time that it becomes valid. An answer that loses its support and gets
    /// another appears twice, so that a node which skipped it in between still takes it. The flag marks its first
    /// arrival.
    pub arrivals: Vec<(AnswerId, bool)>,
    by_atom: FxHashMap<Term, AnswerId>,
    /// The conditional answers that have delayed its negation.
    negated_in: Vec<SupportId>,
}

/// Invariant: an answer never has both a proof and supports. It *stands*, that is, it is valid, if it has
/// either.
pub struct Answer {
    pub table: TableId,
    pub atom: Term,
    pub text: Text,
    /// The node at which it became unconditional.
    pub proof: Option<u32>,
    pub supports: Vec<SupportId>,
    /// The node whose `found` lists it as conditional.
    pub found_at: u32,
    has_arrived: bool,
    /// The conditional answers that have delayed it.
    delayed_in: Vec<SupportId>,
}

/// What decides the value of a delayed literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Negation(TableId),
    Answer(AnswerId),
    /// The built-in `undefined`.
    Undefined,
}

pub struct Delayed {
    pub cause: Cause,
    pub text: String,
}

/// A conditional answer: a leaf with delayed literals and no goals.
pub struct Support {
    pub answer: AnswerId,
    /// The answer's node. Simplification replaces it by a child of that node.
    pub node: u32,
    pub depth: u32,
    pub head: String,
    /// The delayed literals. The list is empty once the answer has failed, has become unconditional, or is
    /// no longer needed.
    pub delayed: Vec<Delayed>,
}

impl Answer {
    pub fn stands(&self) -> bool {
        self.proof.is_some() || !self.supports.is_empty()
    }
}

#[derive(Default)]
pub struct Tables {
    pub all: Vec<Table>,
    pub answers: Vec<Answer>,
    pub supports: Vec<Support>,
    by_call: FxHashMap<Term, TableId>,
    /// The number of literals that the supports have had.
    delayed_count: usize,
    /// `proved` lists the ground calls that have just been proved. `changed` lists the tables whose waiting
    /// nodes must be woken.
    proved: VecDeque<TableId>,
    changed: Vec<TableId>,
}

impl Tables {
    pub const QUERY: TableId = TableId(0);

    pub fn bytes(&self) -> usize {
        // These are estimates for the small blocks that each table, each answer and each delayed literal has.
        let blocks = 320 * self.all.len() + 64 * self.answers.len() + 96 * self.delayed_count;
        self.all.footprint() + self.answers.footprint() + self.supports.footprint() + blocks * SPREAD.min(2)
    }

    pub fn id(&self, call: Term) -> Option<TableId> {
        self.by_call.get(&call).copied()
    }

    pub fn add(&mut self, root: Root, text: Text) -> TableId {
        let id = TableId(self.all.len());
        self.by_call.insert(root.call, id);
        let (status, flounder, answers, arrivals, by_atom, negated_in) = Default::default();
        self.all.put(Table { root, text, status, flounder, answers, arrivals, by_atom, negated_in });
        id
    }

    pub fn is_open(&self, id: TableId) -> bool {
        self[id].status == Status::Open
    }

    /// The answers of a table that have a proof or a support.
    pub fn standing(&self, id: TableId) -> impl Iterator<Item = &Answer> {
        self[id].answers.iter().map(|&answer| &self[answer]).filter(|answer| answer.stands())
    }

    /// The node that proves a ground call.
    pub fn proof(&self, id: TableId) -> Option<u32> {
        self.standing(id).next()?.proof.filter(|_| self[id].root.call.is_ground())
    }

    /// The node that represents an answer: its proof, or else its first support.
    pub fn node_of(&self, answer: &Answer) -> u32 {
        answer.proof.or(answer.supports.first().map(|&support| self[support].node)).unwrap_or(answer.found_at)
    }

    /// The value of a literal if that is known, with the node that shows it.
    pub fn value(&self, cause: Cause) -> Option<(bool, u32)> {
        let completion =
            |table: TableId| if let Status::Complete(node) = self[table].status { Some(node) } else { None };
        match cause {
            Cause::Negation(table) if self.standing(table).next().is_none() => {
                Some((true, completion(table)?))
            }
            Cause::Negation(table) => Some((false, self.proof(table)?)),
            Cause::Answer(id) if !self[id].stands() => Some((false, completion(self[id].table)?)),
            Cause::Answer(id) => Some((true, self[id].proof?)),
            Cause::Undefined => None,
        }
    }

    /// The conditional answers that have a literal among their delayed ones.
    pub fn delaying(&self, cause: Cause) -> impl Iterator<Item = SupportId> {
        let ever: &[SupportId] = match cause {
            Cause::Negation(table) => &self[table].negated_in,
            Cause::Answer(answer) => &self[answer].delayed_in,
            Cause::Undefined => &[],
        };
        ever.iter().copied().filter(move |&id| self[id].delayed.iter().any(|literal| literal.cause == cause))
    }

    /// The entry of an atom in a table. It is made if it does not exist, and then has neither a proof nor a
    /// support.
    pub fn answer(&mut self, table: TableId, atom: Term, text: impl FnOnce() -> Text) -> AnswerId {
        let Table { by_atom, answers, .. } = &mut self.all[table.0];
        *by_atom.entry(atom).or_insert_with(|| {
            let (id, (proof, supports, found_at, delayed_in)) =
                (AnswerId(self.answers.len() as u32), Default::default());
            self.answers.put(Answer {
                table,
                atom,
                text: text(),
                proof,
                supports,
                found_at,
                has_arrived: false,
                delayed_in,
            });
            answers.push(id);
            id
        })
    }

    /// Makes an answer unconditional. Returns the nodes of its supports, which are no longer needed.
    pub fn prove(&mut self, id: AnswerId, node: u32) -> Vec<u32> {
        let table = self[id].table;
        self.arrive(id);
        self[id].proof = Some(node);
        if self[table].root.call.is_ground() && self.is_open(table) {
            self.proved.push_back(table);
        }
        let supports = std::mem::take(&mut self[id].supports);
        supports.iter().for_each(|&support| self[support].delayed.clear());
        supports.iter().map(|&support| self[support].node).collect()
    }

    pub fn add_support(&mut self, support: Support) -> SupportId {
        let (id, answer) = (SupportId(self.supports.len()), support.answer);
        self.arrive(answer);
        self[answer].supports.push(id);
        for literal in &support.delayed {
            match literal.cause {
                Cause::Negation(table) => self[table].negated_in.push(id),
                Cause::Answer(other) => self[other].delayed_in.push(id),
                Cause::Undefined => {}
            }
        }
        self.delayed_count += support.delayed.len();
        self.supports.put(support);
        id
    }

    pub fn remove_support(&mut self, id: SupportId) {
        let answer = self[id].answer;
        self[id].delayed.clear();
        self[answer].supports.retain(|&other| other != id);
        self.changed.push(self[answer].table);
    }

    pub fn close(&mut self, id: TableId, status: Status) {
        debug_assert!(self.is_open(id) && status != Status::Open);
        self[id].status = status;
        self.changed.push(id);
    }

    /// Must be called just before an answer gets a proof or a support.
    fn arrive(&mut self, id: AnswerId) {
        let table = self[id].table;
        if !self[id].stands() {
            let is_first = !std::mem::replace(&mut self[id].has_arrived, true);
            self[table].arrivals.push((id, is_first));
        }
        self.changed.push(table);
    }

    pub fn take_proved(&mut self) -> Option<TableId> {
        self.proved.pop_front()
    }

    pub fn take_changed(&mut self) -> impl Iterator<Item = TableId> {
        self.changed.drain(..)
    }
}

/// Lets an id index the list that it belongs to.
macro_rules! indexes {
    ($($id:ty => $list:ident: $item:ty,)*) => {$(
        impl std::ops::Index<$id> for Tables {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.0 as usize]
            }
        }

        impl std::ops::IndexMut<$id> for Tables {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$list[id.0 as usize]
            }
        }
    )*};
}

indexes! {
    TableId => all: Table,
    AnswerId => answers: Answer,
    SupportId => supports: Support,
}
