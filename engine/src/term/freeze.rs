//! Freezing turns a value into a stored term whose variables are numbered in order. Thawing does the reverse.

use rustc_hash::FxHashMap;

use super::{Heap, Term, Value, atom};
use crate::growth::Store;
use crate::limit::Limit;

/// The steps that it costs to store a compound. The lookup is likely to miss the processor's cache.
const INTERNING: u64 = 4;

/// Numbers unbound cells in the order in which they are met.
#[derive(Default)]
pub struct Renaming {
    cells: Vec<u32>,
    /// The number of each cell. An entry is valid only if `cells` has that cell at that number, so this never
    /// needs to be cleared.
    numbers: Vec<u32>,
    /// Compounds being rebuilt, each with the position of its first finished argument in `built`.
    open: Vec<(Value, usize)>,
    built: Vec<Term>,
}

impl Renaming {
    pub fn bytes(&self) -> usize {
        self.cells.footprint() + self.numbers.footprint() + self.open.footprint() + self.built.footprint()
    }

    #[cold]
    fn extend_to(&mut self, cell: u32) {
        self.numbers.make_room(cell as usize + 64 - self.numbers.len());
        self.numbers.resize(cell as usize + 64, 0);
    }

    #[inline(always)]
    fn number(&mut self, cell: u32) -> Term {
        if self.numbers.len() <= cell as usize {
            self.extend_to(cell);
        }
        let number = &mut self.numbers[cell as usize];
        if self.cells.get(*number as usize) != Some(&cell) {
            *number = self.cells.len() as u32;
            self.cells.put(cell);
        }
        Term::var(*number)
    }
}

impl Heap<'_> {
    /// Starts numbering variables from 0 again.
    #[inline]
    pub fn rename(&mut self) {
        self.renaming.cells.clear();
    }

    /// The cell behind each variable number given out since [`Heap::rename`].
    #[inline]
    pub fn renamed(&self) -> &[u32] {
        &self.renaming.cells
    }

    /// A frame whose variables lead to the cells that have been numbered.
    #[inline]
    pub fn push_renamed(&mut self) -> u32 {
        let frame = self.top();
        for number in 0..self.renaming.cells.len() {
            self.push(Value::cell(self.renaming.cells[number]));
        }
        frame
    }

    /// For each variable number, the name of a variable of `frame` that leads to its cell, or `_`.
    pub fn renamed_as(&self, frame: u32, names: &[Term]) -> Vec<Term> {
        let cells = names.iter().zip(frame..frame + names.len() as u32).rev();
        let named: FxHashMap<u32, Term> = cells
            .filter_map(|(&name, cell)| Some((self.resolve(Value::cell(cell)).as_cell()?, name)))
            .collect();
        self.renamed().iter().map(|cell| named.get(cell).copied().unwrap_or(atom::ANONYMOUS)).collect()
    }

    /// Binds the variables of a frame, which must all be unbound, to a fresh instance of a row.
    #[inline]
    pub fn bind_row(&mut self, frame: u32, row: &[Term]) {
        let own = if row.iter().all(|value| value.is_ground()) { 0 } else { self.thaw_all(row) };
        for (cell, &value) in (frame..).zip(row) {
            self.bind(self.resolve(Value::cell(cell)).frame, Value::new(value, own));
        }
    }

    /// The value as a stored term under the current renaming.
    #[inline(always)]
    pub fn freeze(&mut self, value: Value) -> Result<Term, Limit> {
        let value = self.resolve(value);
        if value.term.is_compound() { self.freeze_compound(value) } else { Ok(self.freeze_leaf(value)) }
    }

    /// Freezes a value with a new numbering. Two values give the same term exactly if they are variants.
    pub fn variant(&mut self, value: Value) -> Result<Term, Limit> {
        self.rename();
        self.freeze(value)
    }

    /// Appends the frozen values of `count` consecutive cells to `out`.
    #[inline]
    pub fn freeze_cells(&mut self, frame: u32, count: u32, out: &mut Vec<Term>) -> Result<(), Limit> {
        for cell in frame..frame + count {
            // Most cells hold an atomic value or are unbound, so there is no chain of bindings to follow.
            let value = self.content(cell);
            out.put(if value.term.is_ground() && !value.term.is_compound() {
                value.term
            } else {
                self.freeze(value)?
            });
        }
        Ok(())
    }

    /// A fresh instance of a stored term.
    pub fn thaw(&mut self, term: Term) -> Value {
        Value::new(term, self.thaw_all(&[term]))
    }

    /// A frame with room for the variables of some stored terms.
    pub fn thaw_all(&mut self, terms: &[Term]) -> u32 {
        let mut variables = 0;
        for &term in terms.iter().filter(|term| !term.is_ground()) {
            self.terms.each_var(term, |number| variables = variables.max(number + 1));
            self.steps += u64::from(self.terms.size(term) / 4);
        }
        self.frame(variables)
    }

    /// Whether `specific` is an instance of `general`. Each must have been frozen with its own numbering.
    pub fn subsumes(&mut self, general: Term, specific: Term) -> Result<bool, Limit> {
        // This unification is not one that the program has asked for.
        let (mark, had_failed) = (self.mark(), self.has_failed_occurs_check);
        let (one, other) = (self.thaw(general), self.thaw(specific));
        let result =
            self.unify(one, other).and_then(|unified| Ok(unified && self.variant(other)? == specific));
        self.undo(mark);
        self.has_failed_occurs_check = had_failed;
        result
    }

    #[inline(always)]
    fn freeze_leaf(&mut self, value: Value) -> Term {
        if let Some(cell) = value.as_cell() { self.renaming.number(cell) } else { value.term }
    }

    fn freeze_compound(&mut self, value: Value) -> Result<Term, Limit> {
        let term = match value.term.is_ground().then_some(value.term).or_else(|| self.rebuild_flat(value)) {
            Some(term) => term,
            None => self.rebuild(value)?,
        };
        if self.terms.size(term) > self.limits.max_term_size { Err(Limit::TermSize) } else { Ok(term) }
    }

    /// A fast path for most calls. It declines a compound that has many arguments, or an argument that must
    /// be rebuilt too.
    #[inline]
    fn rebuild_flat(&mut self, value: Value) -> Option<Term> {
        let (mut built, (name, args)) = ([atom::NIL; 8], self.terms.parts(value.term));
        let built = built.get_mut(..args.len())?;
        for (slot, &arg) in built.iter_mut().zip(args) {
            let arg = self.resolve(Value::new(arg, value.frame));
            *slot = if arg.term.is_ground() { arg.term } else { self.renaming.number(arg.as_cell()?) };
        }
        self.steps += INTERNING + built.len() as u64;
        Some(self.terms.compound(name, built))
    }

    fn rebuild(&mut self, value: Value) -> Result<Term, Limit> {
        let mut visited = 0;
        self.renaming.open.clear();
        self.renaming.built.clear();
        self.renaming.open.push((value, 0));
        while let Some(&(compound, first)) = self.renaming.open.last() {
            let (name, args) = self.terms.parts(compound.term);
            let done = self.renaming.built.len();
            let term = if let Some(&arg) = args.get(done - first) {
                self.visit(&mut visited, 1)?;
                let arg = self.resolve(Value::new(arg, compound.frame));
                if arg.term.is_compound() && !arg.term.is_ground() {
                    self.renaming.open.put((arg, done));
                    continue;
                }
                self.freeze_leaf(arg)
            } else {
                self.steps += INTERNING;
                let term = self.terms.compound(name, &self.renaming.built[first..]);
                self.renaming.built.truncate(first);
                self.renaming.open.pop();
                term
            };
            self.renaming.built.put(term);
        }
        Ok(self.renaming.built[0])
    }
}
