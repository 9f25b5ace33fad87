//! Renames variables apart: on one branch, no two variables have the same name.
//!
//! A variable gets its name when it is first written, and keeps it. That is its name in the source,
//! unless the branch has used that name before; then it gets a subscript. An anonymous variable is
//! written `_` until one node shows it twice, and `_₁`, `_₂`, … from that node on.
//!
//! The work for one name does not depend on the length of the branch.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Term, Terms, atom};
use crate::wording::{stem, subscript};

#[derive(Clone)]
struct Name {
    /// The atom that names the variable in the source.
    source: Term,
    /// The name on this branch, once the variable has been given one.
    given: Option<Rc<str>>,
}

/// A change that backtracking undoes.
enum Change {
    /// This anonymous variable took the source name of a clause's variable.
    Adopted(u32),
    /// A variable was given a name. The last subscript of the name's stem was `last_before` until then.
    Given { cell: u32, name: Rc<str>, last_before: u32 },
}

/// For each stem, the highest subscript that the branch has tried.
type Subscripts = FxHashMap<Rc<str>, u32>;

/// The names of the heap's cells.
///
/// Invariant: `taken` holds every name that was given on the current branch, also if its variable has
/// been bound since.
pub struct Names {
    /// Indexed by cell.
    names: Vec<Name>,
    /// The source name for variables that come from a tabled answer or a built-in.
    nameless: Term,
    taken: FxHashSet<Rc<str>>,
    subscripts: Subscripts,
    trail: Vec<Change>,
    /// The anonymous variables that the current node has shown once.
    shown_once: FxHashSet<u32>,
    /// See [`Names::must_rewrite`].
    must_rewrite: bool,
}

/// A copy of the names, for a method that moves between branches in any order.
#[derive(Default)]
pub struct SavedNames {
    names: Box<[Name]>,
    subscripts: Subscripts,
}

impl SavedNames {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.names) + self.subscripts.capacity() * size_of::<(Rc<str>, u32)>()
    }
}

/// How a text relates to the other texts of its node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mention {
    /// The text is part of the goal, or of the substitution on the edge.
    Occurrence,
    /// The text repeats such a part, so a `_` in it is not counted as a second occurrence.
    Quotation,
}

impl Names {
    pub fn new(terms: &mut Terms) -> Self {
        let (names, taken, subscripts, trail, shown_once) = Default::default();
        Self { names, nameless: terms.atom("_A"), taken, subscripts, trail, shown_once, must_rewrite: false }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Goes back to a mark, at which the heap had `cells` cells.
    pub fn undo(&mut self, mark: usize, cells: u32) {
        for change in self.trail.drain(mark..).rev() {
            match change {
                Change::Adopted(cell) => self.names[cell as usize].source = atom::ANONYMOUS,
                Change::Given { cell, name, last_before } => {
                    self.names[cell as usize].given = None;
                    self.taken.remove(&name);
                    if let Some(last) = self.subscripts.get_mut(stem(&name)) {
                        *last = last_before;
                    }
                }
            }
        }
        self.names.truncate(cells as usize);
    }

    pub fn save(&self) -> SavedNames {
        SavedNames { names: self.names.as_slice().into(), subscripts: self.subscripts.clone() }
    }

    /// Earlier marks are no longer valid after this.
    pub fn load(&mut self, saved: &SavedNames) {
        (*saved.names).clone_into(&mut self.names);
        self.subscripts.clone_from(&saved.subscripts);
        self.taken = self.names.iter().filter_map(|name| name.given.clone()).collect();
        self.trail.clear();
    }

    /// The name that a cell's variable has in the source.
    pub fn source(&self, cell: u32) -> Term {
        self.names.get(cell as usize).map_or(self.nameless, |name| name.source)
    }

    /// Makes sure that the first `cells` cells have an entry.
    fn cover(&mut self, cells: usize) {
        if self.names.len() < cells {
            self.names.resize(cells, Name { source: self.nameless, given: None });
        }
    }

    /// Records the source names of the cells of a frame that has just been made.
    pub fn introduce(&mut self, frame: u32, names: &[Term]) {
        self.cover(frame as usize);
        self.names.extend(names.iter().map(|&source| Name { source, given: None }));
    }

    /// Like `introduce`, but names the variables immediately. Answers use the query's own names, so no
    /// other variable may take one of them, even if the root is too long to show them all.
    pub fn introduce_query(&mut self, frame: u32, names: &[Term], terms: &Terms) {
        self.introduce(frame, names);
        for (cell, _) in (frame..).zip(names).filter(|&(_, &name)| name != atom::ANONYMOUS) {
            self.give_name(cell, terms);
        }
    }

    /// A clause's variable has been bound to this cell. If the cell is still anonymous, it takes the
    /// source name of that variable.
    pub fn adopt(&mut self, cell: u32, source: Term) {
        if self.is_anonymous(cell) {
            self.names[cell as usize].source = source;
            self.trail.push(Change::Adopted(cell));
        }
    }

    /// A variable has moved to a new cell, and keeps its name there.
    pub fn pass_on(&mut self, old: u32, new: u32) {
        self.cover(new as usize + 1);
        // If two variables have moved to one cell, an anonymous one does not replace the name of the other.
        if !self.is_anonymous(old) || self.given(new).is_none() {
            self.names[new as usize] = self.names[old as usize].clone();
        }
    }

    /// The name that a cell's variable has been given on this branch, if it has one.
    pub fn given(&self, cell: u32) -> Option<&str> {
        self.names.get(cell as usize)?.given.as_deref()
    }

    /// Whether a cell's variable is written `_`.
    pub fn is_anonymous(&self, cell: u32) -> bool {
        self.names
            .get(cell as usize)
            .is_some_and(|name| name.source == atom::ANONYMOUS && name.given.is_none())
    }

    /// Whether an edge shows the binding of a variable of its parent's goal. If the lists of a grammar are hidden,
    /// it leaves out the variables that the branch has never written.
    pub fn is_on_edges(&self, cell: u32, hides_lists: bool) -> bool {
        if hides_lists { self.given(cell).is_some() } else { !self.is_anonymous(cell) }
    }

    /// Starts on the texts of a node, or starts on them again.
    pub fn start_node(&mut self) {
        // A new set is cheaper than clearing one that a long goal has made large.
        (self.shown_once, self.must_rewrite) = (FxHashSet::default(), false);
    }

    /// Whether a variable that this node has written as `_` has since been given a name. The caller
    /// must then write the node's texts again.
    pub fn must_rewrite(&self) -> bool {
        self.must_rewrite
    }

    pub fn write(&mut self, cell: u32, mention: Mention, terms: &Terms, out: &mut String) {
        self.cover(cell as usize + 1);
        if self.is_anonymous(cell) {
            if mention == Mention::Quotation || self.shown_once.insert(cell) {
                return out.push('_');
            }
            self.must_rewrite = true;
        }
        match &self.names[cell as usize].given {
            Some(name) => out.push_str(name),
            None => out.push_str(&self.give_name(cell, terms)),
        }
    }

    fn give_name(&mut self, cell: u32, terms: &Terms) -> Rc<str> {
        let source = terms.text(self.names[cell as usize].source);
        let last_before = self.subscripts.get(stem(source)).copied().unwrap_or(0);
        let (mut name, mut last) = (source.to_owned(), last_before);
        // A subscript above `last_before` is taken only if the user has written it, so this ends soon.
        while name == "_" || self.taken.contains(name.as_str()) {
            last += 1;
            name = format!("{}{}", stem(source), subscript(last));
        }
        if last > last_before {
            self.subscripts.insert(stem(source).into(), last);
        }
        let name: Rc<str> = name.into();
        self.taken.insert(name.clone());
        self.names[cell as usize].given = Some(name.clone());
        self.trail.push(Change::Given { cell, name: name.clone(), last_before });
        name
    }
}
