//! Attributed variables: what a variable carries while goals or constraints wait for it.
//!
//! All of it lies on the heap and is changed by `Memory::set`. So backtracking, the collector and a copy treat
//! it as they treat any term. A program never sees these structures, and no walk of a term enters them.

use super::{Cell, Memory};
use crate::limit::Limit;
use crate::term::atom;

/// A part of a variable's attributes. Each but `Domain` is a list of suspensions, with the latest first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    /// Goals and inequations. They wake when the variable is bound, also to another attributed variable.
    Goals,
    /// The integers that the variable may be, or `[]` if it may be any term.
    Domain,
    /// Constraints that wake when the variable gets its value.
    OnValue,
    /// Constraints that also wake when a bound of the domain moves.
    OnBounds,
    /// Constraints that wake at every change of the domain.
    OnDomain,
}

impl Slot {
    pub const CONSTRAINTS: [Self; 3] = [Self::OnValue, Self::OnBounds, Self::OnDomain];
    pub const SUSPENSIONS: [Self; 4] = [Self::Goals, Self::OnValue, Self::OnBounds, Self::OnDomain];
}

/// The attributes of one variable: a structure with one argument for each [`Slot`].
#[derive(Clone, Copy)]
pub struct Attributes(Cell);

impl Attributes {
    #[inline]
    pub fn get(self, memory: &Memory, slot: Slot) -> Cell {
        memory.at(self.0.address() + 1 + slot as u32)
    }

    #[inline]
    pub fn set(self, memory: &mut Memory, slot: Slot, content: Cell) {
        memory.set(self.0.address() + 1 + slot as u32, content);
    }

    pub fn attach(self, memory: &mut Memory, slot: Slot, suspension: Suspension) {
        let list = memory.structure(atom::CONS, &[suspension.0, self.get(memory, slot)]);
        self.set(memory, slot, list);
    }

    /// The suspensions of a slot, also the retired ones, with the latest first.
    pub fn suspensions(self, memory: &mut Memory, slot: Slot) -> Vec<Suspension> {
        let mut found = Vec::new();
        memory.walk_list(self.get(memory, slot), |item| found.push(Suspension(item)));
        found
    }

    /// Whether they still restrict their variable.
    pub fn are_in_force(self, memory: &mut Memory) -> bool {
        self.get(memory, Slot::Domain) != Cell::NIL
            || self.suspensions(memory, Slot::Goals).iter().any(|goal| !goal.is_retired(memory))
    }
}

/// A goal or a constraint that waits. One suspension may be on the lists of several variables.
///
/// It is a structure whose arguments are a flag that says it is retired, a flag that says it is in a queue,
/// a number for its kind, and then its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Suspension(pub Cell);

impl Suspension {
    const RETIRED: u32 = 1;
    const QUEUED: u32 = 2;
    const KIND: u32 = 3;
    const OPERANDS: u32 = 4;

    pub fn new(memory: &mut Memory, kind: usize, operands: &[Cell]) -> Self {
        let (address, arity) = (memory.top(), Self::KIND + operands.len() as u32);
        memory.steps += 1 + operands.len() as u64 / 4;
        let start = [Cell::header(atom::SUSPENSION, arity), Cell::NIL, Cell::NIL, Cell::index(kind)];
        memory.cells.allocate(1 + arity)[..start.len()].copy_from_slice(&start);
        for (at, &operand) in (address + Self::OPERANDS..).zip(operands) {
            let operand = memory.embed(operand);
            memory.overwrite(at, operand);
        }
        Self(Cell::structure(address))
    }

    #[inline]
    pub fn kind(self, memory: &Memory) -> usize {
        memory.at(self.0.address() + Self::KIND).as_index()
    }

    /// The operands are not resolved, so one that has got a value still tells which variable it was.
    #[inline]
    pub fn operands(self, memory: &Memory) -> &[Cell] {
        &memory.args(self.0)[Self::KIND as usize..]
    }

    pub fn set_operand(self, memory: &mut Memory, index: usize, operand: Cell) {
        memory.set(self.0.address() + Self::OPERANDS + index as u32, operand);
    }

    /// A retired suspension has done its work, and never wakes again.
    #[inline]
    pub fn is_retired(self, memory: &Memory) -> bool {
        memory.at(self.0.address() + Self::RETIRED) != Cell::NIL
    }

    #[inline]
    pub fn retire(self, memory: &mut Memory) {
        memory.set(self.0.address() + Self::RETIRED, Cell::index(1));
    }

    /// Sets or clears the flag for a queue, and returns its former state. Backtracking does not restore it, so the
    /// owner of a queue must clear the flags of all that it drops.
    #[inline]
    pub fn mark_queued(self, memory: &mut Memory, is_queued: bool) -> bool {
        let was_queued = memory.at(self.0.address() + Self::QUEUED) != Cell::NIL;
        memory.overwrite(self.0.address() + Self::QUEUED, if is_queued { Cell::index(1) } else { Cell::NIL });
        was_queued
    }
}

impl Memory {
    /// The attributes of a resolved term, if it is an attributed variable.
    #[inline]
    pub fn attributes(&self, term: Cell) -> Option<Attributes> {
        term.is_awaited().then(|| Attributes(self.at(term.address() + 1)))
    }

    /// The attributes of an unbound variable. If it has none, it is bound to a new variable with empty ones.
    pub fn give_attributes(&mut self, variable: Cell) -> Attributes {
        self.attributes(variable).unwrap_or_else(|| {
            self.has_attributes = true;
            let attributes = self.structure(atom::MINUS, &[Cell::NIL; 5]);
            let awaited = Cell::awaited(self.top());
            self.cells.push([awaited, attributes]);
            self.bind(variable, awaited);
            Attributes(attributes)
        })
    }

    /// Takes the attributed variables that have been bound since the last call, each with its attributes.
    pub fn take_woken(&mut self, taken: &mut Vec<(Cell, Attributes)>) {
        let mut woken = std::mem::take(&mut self.woken);
        woken.retain(|&entry| {
            if let Some(attributes) = self.attributes(entry) {
                taken.push((entry, attributes));
                // No backtracking can unbind a variable that is this young, so its attributes are garbage.
                if entry.address() >= self.boundary {
                    self.overwrite(entry.address() + 1, Cell::NIL);
                }
            }
            !entry.is_awaited()
        });
        self.woken = woken;
    }

    /// Adds a goal that the machine must run before it goes on. See `'$resume_goal'/1` in the library.
    pub fn make_ready(&mut self, goal: Cell) {
        self.woken.push(goal);
    }

    /// Takes the goals that are ready to run, in order. No woken variable may be left.
    pub fn take_ready(&mut self) -> Vec<Cell> {
        debug_assert!(!self.woken.iter().any(|entry| entry.is_reference()));
        std::mem::take(&mut self.woken)
    }

    pub fn forget_woken(&mut self) {
        self.woken.clear();
    }

    /// The bindings that unifying two terms would make, in order, or `None` if the terms do not unify. Each is a variable
    /// and its value. Nothing is bound, and no goal wakes.
    pub fn unifier(&mut self, left: Cell, right: Cell) -> Result<Option<Vec<[Cell; 2]>>, Limit> {
        self.tentatively(|memory| {
            let start = memory.trail.len();
            if !memory.unify(left, right)? {
                return Ok(None);
            }
            // The trail also has marks. A variable that has only been marked still refers to itself.
            let changes = memory.trail[start..].iter().map(|&(address, old)| [old, memory.at(address)]);
            let is_binding = |[old, new]: &[Cell; 2]| {
                old.is_reference() && !(new.is_reference() && new.address() == old.address())
            };
            Ok(Some(changes.filter(is_binding).collect()))
        })
    }
}
