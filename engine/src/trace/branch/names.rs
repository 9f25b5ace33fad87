//! The names of a tree's variables: those of the source, with a subscript where they would clash.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Term, Terms, atom};

#[derive(Clone, Copy)]
pub struct Name {
    base: Term,
    /// Chosen when the variable is first shown; 0 shows as none.
    subscript: Option<u32>,
}

/// A name for each cell of the heap, undone along with it.
pub struct Names {
    names: Vec<Name>,
    /// For variables that come from a tabled answer or a built-in.
    nameless: Term,
    /// Anonymous variables that took the name of a clause's variable.
    adopted: Vec<u32>,
    /// The names shown in the node being written and in its parent.
    taken: FxHashSet<(Term, u32)>,
    /// For each name, a subscript below which all are taken.
    lowest_free: FxHashMap<Term, u32>,
}

impl Names {
    pub fn new(terms: &mut Terms) -> Self {
        let (names, adopted, taken, lowest_free) = Default::default();
        Self { names, nameless: terms.atom("_A"), adopted, taken, lowest_free }
    }

    pub fn mark(&self) -> usize {
        self.adopted.len()
    }

    pub fn undo(&mut self, mark: usize, cells: u32) {
        for cell in self.adopted.drain(mark..) {
            self.names[cell as usize] = Name { base: atom::ANONYMOUS, subscript: None };
        }
        self.names.truncate(cells as usize);
    }

    /// The names of all cells, for [`Names::load`].
    pub fn save(&self) -> Box<[Name]> {
        self.names.as_slice().into()
    }

    pub fn load(&mut self, names: &[Name]) {
        names.clone_into(&mut self.names);
        self.adopted.clear();
    }

    /// The name of a cell, without its subscript.
    pub fn base(&self, cell: u32) -> Term {
        self.names.get(cell as usize).map_or(self.nameless, |name| name.base)
    }

    fn cover(&mut self, cells: usize) {
        if self.names.len() < cells {
            self.names.resize(cells, Name { base: self.nameless, subscript: None });
        }
    }

    /// Names the cells of a frame that has just been made.
    pub fn introduce(&mut self, frame: u32, names: &[Term]) {
        self.cover(frame as usize);
        self.names.extend(names.iter().map(|&base| Name { base, subscript: None }));
    }

    /// A named variable now stands for this cell. If that was anonymous it may show more than once
    /// from here on, so it takes the name.
    pub fn adopt(&mut self, cell: u32, base: Term) {
        if let Some(name) = self.names.get_mut(cell as usize).filter(|name| name.base == atom::ANONYMOUS) {
            *name = Name { base, subscript: None };
            self.adopted.push(cell);
        }
    }

    /// A new cell takes the place of an older one.
    pub fn pass_on(&mut self, old: u32, new: u32) {
        self.cover(new as usize + 1);
        self.names[new as usize] = self.names[old as usize];
    }

    /// Starts on a node whose parent shows these cells.
    pub fn begin(&mut self, inherited: &[u32]) {
        self.lowest_free = FxHashMap::default();
        let shown = inherited.iter().filter_map(|&cell| self.names.get(cell as usize));
        self.taken = shown.filter_map(|name| Some((name.base, name.subscript?))).collect();
    }

    pub fn is_anonymous(&self, cell: u32) -> bool {
        self.names.get(cell as usize).is_some_and(|name| name.base == atom::ANONYMOUS)
    }

    pub fn write(&mut self, cell: u32, terms: &Terms, out: &mut String) {
        self.cover(cell as usize + 1);
        let Name { base, subscript } = &mut self.names[cell as usize];
        out.push_str(terms.text(*base));
        if *base == atom::ANONYMOUS {
            return;
        }
        let subscript = *subscript.get_or_insert_with(|| {
            let free = self.lowest_free.entry(*base).or_default();
            while self.taken.contains(&(*base, *free)) {
                *free += 1;
            }
            *free
        });
        self.taken.insert((*base, subscript));
        if subscript > 0 {
            out.push_str(&crate::syntax::subscript(subscript));
        }
    }
}
