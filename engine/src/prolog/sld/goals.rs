//! Lists of goals that share their tails, and the calls from whose clauses those goals come.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::NodeId;
use crate::growth::{Store, map_footprint};
use crate::program::ClauseId;
use crate::prolog::machine::Level;
use crate::prolog::memory::{Cell, Memory};
use crate::term::atom;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Goals(Option<u32>);

/// A clause in use, or the query.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Activation(Option<u32>);

/// The state of a call is compared with the states of at most this many ancestors that are variants of it.
const MOST_ROUNDS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct CallId(u32);

#[derive(Clone, Copy)]
pub struct Selected {
    pub term: Cell,
    /// The activation whose body contains the goal.
    pub owner: Activation,
    /// The activation in whose proof the goal belongs. That is the owner, unless the head of the owner's clause has
    /// woken the goal. Such a goal makes the clause fail if it fails, but it is no part of the clause.
    pub proved_in: Activation,
    /// The goal is inside a negation, a condition or `findall/3` in that body.
    pub is_subsidiary: bool,
    /// The level that a cut in the goal goes back to. Its height refers to the search's own stack of choices.
    pub(super) level: Level,
}

#[derive(Clone, Copy)]
pub enum Item {
    Goal(Selected),
    /// When this item is reached, the call has a solution.
    Exit(CallId),
    /// Leaves a `catch/3`, by binding this variable.
    LeaveCatch(Cell),
    /// When this item is reached, the subsidiary tree of the choice at this height has a solution. No item follows
    /// it.
    End(usize),
}

/// A selected atom of a predicate that is not tabled.
pub struct Call {
    pub node: NodeId,
    /// Calls that are variants have the same hash. It is `None` if the atom is too large to compare, or has an
    /// inequation waiting.
    pub hash: Option<u64>,
    pub variables: SmallVec<[Cell; 2]>,
    /// The items that follow the call, from the first one that is not an exit.
    pub rest: Goals,
    /// The number of side effects before the atom was selected.
    pub changes: u64,
    /// The node of the newest call of the whole search at the time when this call had its latest solution.
    pub last_exit: Option<NodeId>,
    /// The nearest and the farthest of the ancestors that are variants of this call.
    pub variants: Option<(CallId, CallId)>,
    /// How many ancestors are variants of this call.
    pub repeats: u32,
}

/// The store of all goal lists, calls and activations. Each entry refers only to earlier entries.
#[derive(Default)]
pub struct Lists {
    /// The term of the query. It takes the place of a clause instance for the query's activation.
    pub query: Option<Cell>,
    entries: Vec<(Item, Goals)>,
    /// For each entry, its list from the first item that is not an exit. A tail recursion leaves an exit for
    /// each call, so walking past them at every node would take time proportional to the depth.
    without_exits: Vec<Goals>,
    calls: Vec<Call>,
    /// The node of the latest call.
    newest: NodeId,
    /// For the hash of each ancestor of the current node, the nearest ancestor that has it.
    ancestors: FxHashMap<u64, CallId>,
    /// The changes to `ancestors` on the current branch: a call, and whether it was added or removed.
    trail: Vec<(CallId, bool)>,
    /// For each activation: its call, its clause, the instance of that clause, and the address of its first variable.
    activations: Vec<(CallId, Option<ClauseId>, Cell, u32)>,
}

/// The lengths of the vectors of [`Lists`] at a node.
#[derive(Clone, Copy)]
pub struct ListsMark {
    entries: u32,
    calls: u32,
    activations: u32,
    trail: u32,
}

impl Lists {
    pub fn mark(&self) -> ListsMark {
        let [entries, calls, activations, trail] =
            [self.entries.len(), self.calls.len(), self.activations.len(), self.trail.len()]
                .map(|length| length as u32);
        ListsMark { entries, calls, activations, trail }
    }

    /// Goes back to the ancestors of an earlier node of the branch.
    pub fn undo(&mut self, mark: ListsMark) {
        while self.trail.len() > mark.trail as usize {
            if let Some((id, was_added)) = self.trail.pop() {
                self.set_ancestor(id, !was_added);
            }
        }
    }

    /// Frees all that was added since a mark, to which the search has gone back.
    pub fn forget(&mut self, mark: ListsMark) {
        self.entries.truncate(mark.entries as usize);
        self.without_exits.truncate(mark.entries as usize);
        self.calls.truncate(mark.calls as usize);
        self.activations.truncate(mark.activations as usize);
    }

    pub fn bytes(&self) -> usize {
        let lists = self.entries.footprint() + self.without_exits.footprint() + self.activations.footprint();
        lists + self.calls.footprint() + self.trail.footprint() + map_footprint(&self.ancestors)
    }

    fn set_ancestor(&mut self, id: CallId, is_ancestor: bool) {
        let Some(hash) = self[id].hash else { return };
        match if is_ancestor { Some(id) } else { self[id].variants.map(|(nearest, _)| nearest) } {
            Some(nearest) => self.ancestors.insert(hash, nearest),
            None => self.ancestors.remove(&hash),
        };
    }

    pub fn push(&mut self, item: Item, rest: Goals) -> Goals {
        let goals = Goals(Some(self.entries.len() as u32));
        self.entries.put((item, rest));
        self.without_exits.put(if let Item::Exit(_) = item { self.past_exits(rest) } else { goals });
        goals
    }

    /// Puts the goals of a conjunction in front of `rest`. Each goal copies its other fields from `pattern`.
    pub fn push_body(
        &mut self,
        memory: &mut Memory,
        body: Cell,
        pattern: Selected,
        mut rest: Goals,
    ) -> Goals {
        let mut pending: SmallVec<[Cell; 16]> = smallvec![body];
        // The loop ends because each round replaces a goal by its smaller parts. The last goal is taken first.
        while let Some(goal) = pending.pop() {
            memory.steps += 1;
            let term = memory.unqualified(memory.resolve(goal));
            match memory.pair(term, atom::COMMA) {
                Some((left, right)) => pending.extend([left, right]),
                None => rest = self.push(Item::Goal(Selected { term, ..pattern }), rest),
            }
        }
        rest
    }

    pub fn split(&self, goals: Goals) -> Option<(Item, Goals)> {
        goals.0.map(|at| self.entries[at as usize])
    }

    pub fn shown(&self, goals: Goals) -> impl Iterator<Item = Selected> {
        let items = std::iter::successors(self.split(goals), |&(_, rest)| self.split(self.past_exits(rest)));
        items.filter_map(|(item, _)| if let Item::Goal(selected) = item { Some(selected) } else { None })
    }

    /// The rest of a list, from its first item that is not an exit.
    pub fn past_exits(&self, goals: Goals) -> Goals {
        goals.0.map_or(goals, |at| self.without_exits[at as usize])
    }

    /// The rest of a list, from its first item that is a goal or the end of a subsidiary tree.
    pub fn past_markers(&self, goals: Goals) -> Goals {
        let mut goals = self.past_exits(goals);
        while let Some((Item::LeaveCatch(_), rest)) = self.split(goals) {
            goals = self.past_exits(rest);
        }
        goals
    }

    /// Adds a call, and finds its nearest ancestor that is a variant.
    pub fn add_call(&mut self, mut call: Call) -> CallId {
        if let Some(&nearest) = call.hash.and_then(|hash| self.ancestors.get(&hash)) {
            call.variants = Some((nearest, self[nearest].variants.map_or(nearest, |(_, farthest)| farthest)));
            call.repeats = self[nearest].repeats + 1;
        }
        self.newest = call.node;
        self.calls.put(call);
        CallId(self.calls.len() as u32 - 1)
    }

    /// Records that a clause with a body has been applied to a call, which is then an ancestor of the following nodes.
    pub fn enter(&mut self, id: CallId) {
        self.set_ancestor(id, true);
        self.trail.put((id, true));
    }

    /// Records that a call has a solution. It is then no longer an ancestor.
    pub fn exit(&mut self, id: CallId) {
        self[id].last_exit = Some(self.newest);
        if self[id].hash.is_some_and(|hash| self.ancestors.get(&hash) == Some(&id)) {
            self.set_ancestor(id, false);
            self.trail.put((id, false));
        }
    }

    /// The ancestor that a call is sure to repeat infinitely often, if there is one. If no side effect lies between
    /// them, a call does everything that its variant ancestor did. So it will reach another such call in three
    /// cases: the ancestor had no solution before this call; or the ancestor's solutions went to exactly the same
    /// goals; or none of those solutions became a solution of the farthest variant, so that no solution of a deeper
    /// call will either.
    pub fn endless(&self, memory: &Memory, id: CallId) -> Option<NodeId> {
        let call = &self[id];
        let (nearest, farthest) = call.variants?;
        let ancestor = Some(&self[nearest]).filter(|ancestor| ancestor.changes == call.changes)?;
        // A call that permutes its variables comes back to the same state only after some rounds.
        let above = |id: &CallId| self[*id].variants.map(|(nearest, _)| nearest);
        let same_state = std::iter::successors(Some(nearest), above)
            .take(MOST_ROUNDS)
            .map(|id| &self[id])
            .take_while(|other| other.rest == call.rest && other.changes == call.changes)
            .find(|other| {
                other.variables.iter().map(|&cell| memory.resolve(cell)).eq(call.variables.iter().copied())
            });
        let has_dried_up =
            self[farthest].last_exit < Some(ancestor.node) && self[farthest].changes == call.changes;
        (ancestor.last_exit.is_none() || has_dried_up)
            .then_some(ancestor)
            .or(same_state)
            .map(|call| call.node)
    }

    pub fn activate(
        &mut self,
        call: CallId,
        clause: Option<ClauseId>,
        instance: Cell,
        frame: u32,
    ) -> Activation {
        self.activations.put((call, clause, instance, frame));
        Activation(Some(self.activations.len() as u32 - 1))
    }

    pub fn clause(&self, activation: Activation) -> (Option<ClauseId>, Cell) {
        activation.0.map_or((None, self.query.unwrap_or(Cell::NIL)), |at| {
            (self.activations[at as usize].1, self.activations[at as usize].2)
        })
    }

    /// The address of the first variable of an activation's clause.
    pub fn frame(&self, activation: Activation) -> u32 {
        activation.0.map_or(0, |at| self.activations[at as usize].3)
    }

    pub fn caller(&self, activation: Activation) -> Option<NodeId> {
        activation.0.map(|at| self[self.activations[at as usize].0].node)
    }
}

impl std::ops::Index<CallId> for Lists {
    type Output = Call;

    fn index(&self, id: CallId) -> &Call {
        &self.calls[id.0 as usize]
    }
}

impl std::ops::IndexMut<CallId> for Lists {
    fn index_mut(&mut self, id: CallId) -> &mut Call {
        &mut self.calls[id.0 as usize]
    }
}
