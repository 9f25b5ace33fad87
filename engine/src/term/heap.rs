//! Variable bindings with a trail, and unification with the occurs check.

use super::freeze::Renaming;
use super::{Term, Terms, atom};
use crate::growth::Store;
use crate::limit::Limit;
use crate::options::Limits;

/// A stored term whose variable `i` is the heap's cell `frame + i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    pub term: Term,
    pub frame: u32,
}

impl Value {
    #[inline]
    pub fn new(term: Term, frame: u32) -> Self {
        Self { term, frame }
    }

    #[inline]
    pub fn ground(term: Term) -> Self {
        Self { term, frame: 0 }
    }

    /// The variable of a cell. A cell is unbound if it holds this value.
    #[inline]
    pub fn cell(cell: u32) -> Self {
        Self { term: Term::var(0), frame: cell }
    }

    #[inline]
    pub fn as_cell(self) -> Option<u32> {
        self.term.as_var().map(|number| self.frame + number)
    }
}

/// A state of the heap to come back to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    cells: u32,
    trail: u32,
}

/// The bindings of one run, and the count of its work. No operation recurses, and each operation that walks a
/// term stops after `max_term_size` symbols.
pub struct Heap<'a> {
    pub terms: &'a mut Terms,
    pub limits: Limits,
    pub steps: u64,
    /// The run has depended on something that a table forgets: the age of an unbound variable, or an
    /// inequation that waits on it. Or a goal of the library has floundered. In both cases the run's result may
    /// differ from that of the Prolog machine.
    pub needs_machine: bool,
    /// The occurs check has made a unification of the run fail.
    pub has_failed_occurs_check: bool,
    /// The memory that the evaluator held besides this heap and the library, when it last measured it.
    pub other_bytes: usize,
    cells: Vec<Value>,
    trail: Vec<u32>,
    pairs: Vec<(Value, Value)>,
    walk: Vec<Value>,
    pub(super) renaming: Renaming,
    /// `[V0|V1]`
    cons: Term,
}

impl<'a> Heap<'a> {
    pub fn new(terms: &'a mut Terms, limits: Limits) -> Self {
        let cons = terms.compound(atom::CONS, &[Term::var(0), Term::var(1)]);
        let (cells, trail, pairs, walk, renaming) = Default::default();
        Self {
            terms,
            limits,
            steps: 0,
            needs_machine: false,
            has_failed_occurs_check: false,
            other_bytes: 0,
            cells,
            trail,
            pairs,
            walk,
            renaming,
            cons,
        }
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { cells: self.cells.len() as u32, trail: self.trail.len() as u32 }
    }

    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize {
            if let Some(cell) = self.trail.pop() {
                self.cells[cell as usize] = Value::cell(cell);
            }
        }
        self.cells.truncate(mark.cells as usize);
    }

    /// The contents of all cells, for [`Heap::load`].
    pub fn save(&mut self) -> Box<[Value]> {
        self.steps += self.cells.len() as u64 / 8;
        self.cells.as_slice().into()
    }

    /// Replaces all cells by saved ones. Marks that were taken before this call must not be used again.
    pub fn load(&mut self, cells: &[Value]) {
        self.steps += cells.len() as u64 / 8;
        cells.clone_into(&mut self.cells);
        self.trail.clear();
    }

    /// The number of cells, which is the frame that the next allocation gets.
    #[inline]
    pub fn top(&self) -> u32 {
        self.cells.len() as u32
    }

    /// Adds a frame of unbound variables, and returns its first cell.
    #[inline]
    pub fn frame(&mut self, variables: u32) -> u32 {
        let frame = self.top();
        self.steps += u64::from(variables / 8);
        self.cells.make_room(variables as usize);
        self.cells.extend((frame..frame + variables).map(Value::cell));
        frame
    }

    /// Adds a cell that is bound from the start.
    #[inline]
    pub fn push(&mut self, value: Value) {
        self.cells.put(value);
    }

    /// Adds a cell for each of the stored terms. The variables of those terms belong to `frame`.
    #[inline]
    pub fn push_all(&mut self, terms: &[Term], frame: u32) {
        self.cells.make_room(terms.len());
        self.cells.extend(terms.iter().map(|&term| Value::new(term, frame)));
    }

    #[inline(always)]
    pub(super) fn content(&self, cell: u32) -> Value {
        self.cells[cell as usize]
    }

    /// Follows bindings to a non-variable or to an unbound cell.
    #[inline(always)]
    pub fn resolve(&self, value: Value) -> Value {
        resolve(&self.cells, value)
    }

    /// Binds an unbound cell, with no occurs check.
    #[inline]
    pub fn bind(&mut self, cell: u32, value: Value) {
        self.cells[cell as usize] = value;
        self.trail.put(cell);
    }

    /// The resolved argument of a compound.
    #[inline(always)]
    pub fn arg(&self, compound: Value, index: usize) -> Value {
        self.resolve(Value::new(self.terms.args(compound.term)[index], compound.frame))
    }

    /// The resolved head and tail of a resolved value, if it is a list cell.
    pub fn split(&self, list: Value) -> Option<(Value, Value)> {
        matches!(self.terms.parts(list.term), (atom::CONS, [_, _]))
            .then(|| (self.arg(list, 0), self.arg(list, 1)))
    }

    pub fn cons(&mut self, head: Value, tail: Value) -> Value {
        let frame = self.top();
        self.steps += 1;
        self.cells.make_room(2);
        self.cells.extend([head, tail]);
        Value::new(self.cons, frame)
    }

    /// Unifies two values. If they do not unify, some bindings may remain, and the caller must undo them.
    #[inline]
    pub fn unify(&mut self, left: Value, right: Value) -> Result<bool, Limit> {
        unify_flat(&mut self.cells, &mut self.trail, left, right)
            .map_or_else(|| self.unify_open(left, right), Ok)
    }

    /// Unifies the arguments of two atoms of one predicate.
    #[inline]
    pub fn unify_args(&mut self, left: Value, right: Value) -> Result<bool, Limit> {
        for (&one, &other) in self.terms.args(left.term).iter().zip(self.terms.args(right.term)) {
            match unify_flat(
                &mut self.cells,
                &mut self.trail,
                Value::new(one, left.frame),
                Value::new(other, right.frame),
            ) {
                Some(true) => {}
                Some(false) => return Ok(false),
                None => return self.unify_open(left, right),
            }
        }
        Ok(true)
    }

    /// Whether two values would unify. Leaves no binding.
    pub fn unifiable(&mut self, left: Value, right: Value) -> Result<bool, Limit> {
        let mark = self.mark();
        let result = self.unify(left, right);
        self.undo(mark);
        result
    }

    fn unify_open(&mut self, left: Value, right: Value) -> Result<bool, Limit> {
        let (mut visited, start) = (0, self.steps);
        self.pairs.clear();
        self.pairs.push((left, right));
        while let Some((left, right)) = self.pairs.pop() {
            let (left, right) = (self.resolve(left), self.resolve(right));
            let agree = match (left.as_cell(), right.as_cell()) {
                _ if left == right => true,
                (Some(_), Some(_)) => unify_flat(&mut self.cells, &mut self.trail, left, right).is_some(),
                (Some(cell), None) => self.bind_checked(cell, right)?,
                (None, Some(cell)) => self.bind_checked(cell, left)?,
                _ if left.term.is_ground() && right.term.is_ground() => left.term == right.term,
                _ => {
                    let ((name, args), (other, others)) =
                        (self.terms.parts(left.term), self.terms.parts(right.term));
                    let same = name == other && args.len() == others.len();
                    let count = args.len();
                    if same {
                        self.push_pairs(left, right);
                        self.visit(&mut visited, count)?;
                    }
                    same
                }
            };
            if !agree {
                return Ok(false);
            }
            // The occurs checks can make one unification quadratic. Only its own steps count here, since
            // answers are still unified with the query after a run has reached the limit.
            if self.steps - start > self.limits.max_steps {
                return Err(Limit::Steps);
            }
        }
        Ok(true)
    }

    /// Queues the arguments of two compounds, the first pair on top.
    fn push_pairs(&mut self, left: Value, right: Value) {
        let pairs = self.terms.args(left.term).iter().zip(self.terms.args(right.term)).rev();
        self.pairs.extend(
            pairs.map(|(&one, &other)| (Value::new(one, left.frame), Value::new(other, right.frame))),
        );
    }

    fn bind_checked(&mut self, cell: u32, value: Value) -> Result<bool, Limit> {
        let occurs = self.any_cell(value, |other| other == cell)?;
        if occurs {
            self.has_failed_occurs_check = true;
        } else {
            self.bind(cell, value);
        }
        Ok(!occurs)
    }

    #[inline]
    pub fn is_ground(&mut self, value: Value) -> Result<bool, Limit> {
        Ok(value.term.is_ground() || !self.any_cell(value, |_| true)?)
    }

    /// Whether any unbound variable of the value passes the test. The variables are tested from left to
    /// right.
    pub fn any_cell(&mut self, value: Value, mut test: impl FnMut(u32) -> bool) -> Result<bool, Limit> {
        let mut visited = 0;
        self.walk.clear();
        self.walk.push(value);
        while let Some(value) = self.walk.pop() {
            let value = self.resolve(value);
            if let Some(cell) = value.as_cell() {
                if test(cell) {
                    return Ok(true);
                }
            } else if !value.term.is_ground() {
                let args = self.terms.args(value.term);
                let count = args.len();
                self.walk.extend(args.iter().rev().map(|&arg| Value::new(arg, value.frame)));
                self.visit(&mut visited, count)?;
            }
        }
        Ok(false)
    }

    /// Counts the symbols that one walk has seen, and stops the walk at the limit. A walk needs that limit
    /// because shared subterms can make it exponential.
    #[inline]
    pub fn visit(&mut self, visited: &mut u64, symbols: usize) -> Result<(), Limit> {
        self.steps += symbols as u64;
        *visited += symbols as u64;
        if *visited > self.limits.max_term_size.into() { Err(Limit::TermSize) } else { Ok(()) }
    }

    /// Checks the step and memory budgets, given the bytes that the evaluator holds besides this heap.
    pub fn check(&self, other_bytes: usize) -> Result<(), Limit> {
        let bytes = self.bytes() as u64 + other_bytes as u64;
        if self.steps > self.limits.max_steps {
            Err(Limit::Steps)
        } else if bytes >> 20 >= self.limits.max_memory.into() || self.terms.is_full() || self.top() > 1 << 30
        {
            Err(Limit::Memory)
        } else {
            Ok(())
        }
    }

    pub fn bytes(&self) -> usize {
        self.terms.bytes() + self.cells.footprint() + self.trail.footprint() + self.renaming.bytes()
    }
}

#[inline(always)]
fn resolve(cells: &[Value], mut value: Value) -> Value {
    while let Some(cell) = value.as_cell() {
        value = cells[cell as usize];
        if value == Value::cell(cell) {
            break;
        }
    }
    value
}

/// Unifies two values. It returns `None` and binds nothing if either is a compound that contains a variable.
#[inline(always)]
fn unify_flat(cells: &mut [Value], trail: &mut Vec<u32>, left: Value, right: Value) -> Option<bool> {
    let (left, right) = (resolve(cells, left), resolve(cells, right));
    let (cell, value) = match (left.term.is_ground(), right.term.is_ground()) {
        (true, true) => return Some(left.term == right.term),
        (false, true) => (left.as_cell()?, right),
        (true, false) => (right.as_cell()?, left),
        // The younger variable is bound to the older, so that a goal's variables keep their names.
        (false, false) => (left.as_cell()?.max(right.as_cell()?), Value::cell(left.frame.min(right.frame))),
    };
    cells[cell as usize] = value;
    trail.put(cell);
    Some(true)
}
