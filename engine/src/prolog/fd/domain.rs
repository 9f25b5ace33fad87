//! Sets of integers, as lists of intervals.

use super::integer::{Int, ZERO};
use crate::prolog::error::{self, Raised};
use crate::prolog::memory::{Cell, Memory};
use crate::term::atom;

/// The least and the greatest value. The interval is empty if the first is greater.
pub type Interval = (Int, Int);

/// Invariant: the intervals ascend, none is empty, and at least one integer lies between two of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Domain(Vec<Interval>);

fn is_empty((low, high): &Interval) -> bool {
    low > high || *low == Int::Sup || *high == Int::Inf
}

impl Domain {
    pub fn range(low: Int, high: Int) -> Self {
        Self(Some((low, high)).filter(|interval| !is_empty(interval)).into_iter().collect())
    }

    pub fn all() -> Self {
        Self::range(Int::Inf, Int::Sup)
    }

    /// The union of any intervals.
    pub fn of(mut intervals: Vec<Interval>) -> Self {
        intervals.retain(|interval| !is_empty(interval));
        intervals.sort_unstable();
        intervals.dedup_by(|next, last| {
            let touches = next.0 <= last.1.plus(1);
            if touches && next.1 > last.1 {
                last.1 = next.1.clone();
            }
            touches
        });
        Self(intervals)
    }

    pub fn intervals(&self) -> &[Interval] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The least and the greatest value of a domain that is not empty.
    pub fn bounds(&self) -> (&Int, &Int) {
        (&self.0[0].0, &self.0[self.0.len() - 1].1)
    }

    pub fn size(&self) -> Int {
        self.0.iter().fold(ZERO, |size, (low, high)| &size + &(high - low).plus(1))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (mut common, mut left, mut right) = (Vec::new(), &self.0[..], &other.0[..]);
        // Each round passes the interval that ends first.
        while let ([one, more_left @ ..], [other, more_right @ ..]) = (left, right) {
            let (low, high) = ((&one.0).max(&other.0), (&one.1).min(&other.1));
            if low <= high {
                common.push((low.clone(), high.clone()));
            }
            if one.1 < other.1 { left = more_left } else { right = more_right }
        }
        Self(common)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::of([&self.0[..], &other.0].concat())
    }

    pub fn complement(&self) -> Self {
        let lows = [Int::Inf].into_iter().chain(self.0.iter().map(|(_, high)| high.plus(1)));
        let highs = self.0.iter().map(|(low, _)| low.plus(-1)).chain([Int::Sup]);
        Self(lows.zip(highs).filter(|gap| !is_empty(gap)).collect())
    }

    /// Removes a value, if the domain has it.
    pub fn remove(&mut self, value: &Int) {
        let at = self.0.partition_point(|(_, high)| high < value);
        let Some((low, high)) = self.0.get_mut(at).filter(|(low, _)| low <= value) else { return };
        match (low == value, high == value) {
            (true, true) => _ = self.0.remove(at),
            (true, false) => *low = value.plus(1),
            (false, true) => *high = value.plus(-1),
            (false, false) => {
                let upper = (value.plus(1), std::mem::replace(high, value.plus(-1)));
                self.0.insert(at + 1, upper);
            }
        }
    }

    /// The union of the images of the intervals.
    pub fn map(&self, image: &dyn Fn(&Int, &Int) -> Interval) -> Self {
        Self::of(self.0.iter().map(|(low, high)| image(low, high)).collect())
    }

    pub fn shifted(&self, by: &Int) -> Self {
        Self(self.0.iter().map(|(low, high)| (low + by, high + by)).collect())
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().rev().map(|(low, high)| (-high, -low)).collect())
    }

    /// Reads the form that a domain has on the heap: a structure whose arguments are the bounds of its intervals.
    pub fn read(memory: &mut Memory, stored: Cell) -> Self {
        let count = memory.header(stored).arity() / 2;
        memory.steps += u64::from(count / 2);
        let mut intervals = Vec::with_capacity(count as usize + 1);
        for at in 0..count {
            intervals.push((stored_bound(memory, stored, 2 * at), stored_bound(memory, stored, 2 * at + 1)));
        }
        Self(intervals)
    }

    /// The form on the heap of a domain that is not empty. `old` is such a form that is no longer needed, or `[]`.
    /// Its cells are used again if no backtracking can need them, so that a long propagation takes no memory.
    pub fn write(&self, memory: &mut Memory, old: Cell) -> Cell {
        let arity = 2 * self.0.len() as u32;
        let mut address = old.address();
        if !(old.is_structure() && address >= memory.boundary && memory.header(old).arity() >= arity) {
            address = memory.top();
            memory.cells.allocate(1 + arity);
        }
        memory.overwrite(address, Cell::header(atom::RANGE, arity));
        for (at, (low, high)) in (address + 1..).step_by(2).zip(&self.0) {
            let [low, high] = [low.to_cell(memory), high.to_cell(memory)];
            memory.overwrite(at, low);
            memory.overwrite(at + 1, high);
        }
        Cell::structure(address)
    }

    /// Reads a domain as a program writes it, such as `1..3 \/ 7`.
    pub fn parse(memory: &mut Memory, written: Cell) -> Raised<Self> {
        enum Task {
            Read(Cell),
            /// Replaces the intervals from this position on by their complement.
            Complement(usize),
        }
        if !memory.is_ground(written)? {
            return Err(error::unbound());
        }
        let (mut intervals, mut tasks, mut visited) = (Vec::new(), vec![Task::Read(written)], 0);
        let wrong = || error::domain("clpfd_domain", written);
        // Each round takes a part of the term.
        while let Some(task) = tasks.pop() {
            memory.visit(&mut visited, 2)?;
            let term = match task {
                Task::Read(term) => memory.resolve(term),
                Task::Complement(start) => {
                    memory.visit(&mut visited, (intervals.len() - start) as u32)?;
                    let inner = Self::of(intervals.split_off(start));
                    intervals.extend(inner.complement().0);
                    continue;
                }
            };
            match memory.functor(term) {
                Some((atom::RANGE, 2)) => {
                    let low = Int::of_bound(memory, memory.arg(term, 0)).filter(|low| *low != Int::Sup);
                    let high = Int::of_bound(memory, memory.arg(term, 1)).filter(|high| *high != Int::Inf);
                    intervals.push(low.zip(high).ok_or_else(wrong)?);
                }
                Some((atom::BIT_OR | atom::COMMA, 2) | (atom::CURLY, 1)) => {
                    tasks.extend(memory.args(term).iter().map(|&part| Task::Read(part)));
                }
                Some((name, 1)) if memory.terms.text(name) == "\\" => {
                    tasks.extend([Task::Complement(intervals.len()), Task::Read(memory.arg(term, 0))]);
                }
                _ => intervals
                    .push(Int::of(memory, term).map(|value| (value.clone(), value)).ok_or_else(wrong)?),
            }
        }
        Ok(Self::of(intervals))
    }

    /// The domain as a program writes it. An empty one is `1..0`.
    pub fn to_term(&self, memory: &mut Memory) -> Cell {
        let mut whole = None;
        for (low, high) in &self.0 {
            let ends = [low.to_cell(memory), high.to_cell(memory)];
            let part = if low == high { ends[0] } else { memory.structure(atom::RANGE, &ends) };
            whole = Some(whole.map_or(part, |before| memory.structure(atom::BIT_OR, &[before, part])));
        }
        whole.unwrap_or_else(|| memory.structure(atom::RANGE, &[Cell::index(1), Cell::index(0)]))
    }
}

/// One of the bounds in the form of a domain on the heap, counted from 0.
#[inline]
pub fn stored_bound(memory: &mut Memory, stored: Cell, index: u32) -> Int {
    Int::of_bound(memory, memory.at(stored.address() + 1 + index)).expect("`write` has made it")
}

/// Whether the form of a domain on the heap has a value.
pub fn stored_contains(memory: &mut Memory, stored: Cell, value: &Int) -> bool {
    let (mut first, mut end) = (0, memory.header(stored).arity() / 2);
    // A binary search among the intervals.
    while first < end {
        let middle = (first + end) / 2;
        if *value < stored_bound(memory, stored, 2 * middle) {
            end = middle;
        } else if *value > stored_bound(memory, stored, 2 * middle + 1) {
            first = middle + 1;
        } else {
            return true;
        }
    }
    false
}
