//! The instructions that unify terms and build them.

use super::{FAILURE, Next, Processor, load};
use crate::prolog::builtins::shortcuts::{self, Shortcut};
use crate::prolog::code::{Address, Register, TemplateId};
use crate::prolog::memory::{Cell, Memory};

impl Processor<'_> {
    #[inline(always)]
    pub(super) fn unify(&mut self, left: Cell, right: Cell) -> Next {
        let (left, right) = (self.memory.resolve(left), self.memory.resolve(right));
        if left == right {
            return self.next();
        }
        let (variable, value) = match (left.is_reference(), right.is_reference()) {
            (true, false) => (left, right),
            (false, true) => (right, left),
            (true, true) => {
                let (young, old) =
                    if left.address() > right.address() { (left, right) } else { (right, left) };
                // The older variable must lose its mark as lone if the younger one is in a structure.
                return self.bind(young, old, old.is_lone() && !young.is_lone());
            }
            _ if left.is_block() && right.is_block() => {
                return self.detour(|detour, _| detour.unify(left, right));
            }
            _ => return FAILURE,
        };
        self.bind(variable, value, may_be_inside(self.memory, variable, value))
    }

    /// Binds an unbound variable. If the binding `needs_care`, such as an occurs check, it is left to full
    /// unification.
    #[inline(always)]
    fn bind(&mut self, variable: Cell, value: Cell, needs_care: bool) -> Next {
        if !needs_care && self.memory.try_bind(variable, value) {
            return self.next();
        }
        self.detour(|detour, _| detour.unify(variable, value))
    }

    /// Unifies a resolved term with a constant.
    #[inline(always)]
    pub(super) fn get_constant(&mut self, term: Cell, constant: Cell) -> Next {
        if term.is_reference() { self.bind(term, constant, false) } else { self.require(term == constant) }
    }

    /// The two cells after the header of a resolved term, if it has this header.
    #[inline(always)]
    fn read_pair(&self, term: Cell, header: Cell) -> Option<[Cell; 2]> {
        let cells = term.is_structure().then(|| self.memory.cells.window(term.address()))?;
        (cells[0].functor() == header).then(|| [cells[1], cells[2]])
    }

    /// Loads the two cells after the header of a resolved term, and says whether the term has this header.
    #[inline(always)]
    pub(super) fn load_pair(&mut self, term: Cell, header: Cell, [one, other]: [Register; 2]) -> bool {
        let Some([first, second]) = self.read_pair(term, header) else { return false };
        self.put(one, first);
        self.put(other, second);
        true
    }

    /// As `load_pair`, but backtracks if the term does not have this header.
    #[inline(always)]
    pub(super) fn get_pair(&mut self, term: Cell, header: Cell, parts: [Register; 2]) -> Next {
        let fits = self.load_pair(term, header, parts);
        self.require(fits)
    }

    /// As `get_pair`, for any number of arguments.
    #[inline(always)]
    pub(super) fn get_arguments(&mut self, term: Cell, header: Cell, parts: &[Register]) -> Next {
        if !term.is_structure() || self.memory.header(term).functor() != header {
            return FAILURE;
        }
        load(self.registers, parts, &self.memory.cells[term.address() as usize + 1..]);
        self.next()
    }

    /// Binds an unbound variable to a structure of two new variables.
    #[inline(always)]
    pub(super) fn bind_to_variables(
        &mut self,
        variable: Cell,
        header: Cell,
        [one, other]: [Register; 2],
    ) -> Next {
        let top = self.memory.top();
        let Some(room) = self.memory.cells.try_allocate(3) else { return self.grow_heap(3) };
        let [first, second] = [Cell::reference(top + 1), Cell::reference(top + 2)];
        (room[0], room[1], room[2]) = (header, first, second);
        self.put(one, first);
        self.put(other, second);
        self.bind(variable, Cell::structure(top), false)
    }

    /// Unifies a resolved term with a structure of the term in register `one` and a new variable.
    #[inline(always)]
    pub(super) fn get_value_and_variable(
        &mut self,
        term: Cell,
        header: Cell,
        [one, other]: [Register; 2],
    ) -> Next {
        let value = self.get(one);
        if !term.is_reference() {
            let Some([first, second]) = self.read_pair(term, header) else { return FAILURE };
            self.put(other, second);
            return self.unify(value, first);
        }
        let (value, top) = (self.memory.embed(value), self.memory.top());
        let Some(room) = self.memory.cells.try_allocate(3) else { return self.grow_heap(3) };
        (room[0], room[1], room[2]) = (header, value, Cell::reference(top + 2));
        self.put(other, Cell::reference(top + 2));
        if may_occur(self.memory, term, value) {
            return self.detour(|detour, _| detour.bind_unless_in(value, term, Cell::structure(top)));
        }
        self.bind(term, Cell::structure(top), false)
    }

    /// Binds an unbound variable to the term of a template, and skips the code that would match that term.
    #[inline(always)]
    pub(super) fn bind_to_template(&mut self, variable: Cell, template: TemplateId) -> Next {
        let ((parts, then), mut needs_check) = (self.code.template(template), false);
        let note = |memory: &Memory, value| {
            if may_occur(memory, variable, value) {
                needs_check = true;
            }
        };
        let Some(structure) = self.memory.build(parts, self.registers, note) else {
            return self.grow_heap(parts.len() as u32);
        };
        self.seek(then);
        self.bind(variable, structure, needs_check)
    }

    #[inline(always)]
    pub(super) fn put_structure(&mut self, to: Register, template: TemplateId) -> Next {
        let (parts, _) = self.code.template(template);
        match self.memory.build(parts, self.registers, |_, _| ()) {
            Some(structure) => self.assign(to, structure),
            None => self.grow_heap(parts.len() as u32),
        }
    }

    /// The shortcut of `arg/3`. It is so short that a detour would double its cost.
    #[inline(always)]
    pub(super) fn arg(&mut self, call: &Shortcut, then: Address) -> Next {
        let (position, term) =
            (call.argument(0, self.memory, self.registers), call.argument(1, self.memory, self.registers));
        let Some(found) = shortcuts::arg(self.memory, position, term) else { return self.next() };
        self.memory.steps += 1;
        self.seek(then);
        if call.is_fresh[2] {
            self.assign(call.args[2], found)
        } else {
            self.unify(self.get(call.args[2]), found)
        }
    }
}

/// Whether a resolved term may be an unbound variable or contain it, as far as their flags tell.
#[inline(always)]
fn may_occur(memory: &Memory, variable: Cell, term: Cell) -> bool {
    if term.is_reference() {
        term.address() == variable.address()
    } else {
        may_be_inside(memory, variable, term)
    }
}

/// Whether a resolved term may have an unbound variable among its arguments, as far as their flags tell.
#[inline(always)]
fn may_be_inside(memory: &Memory, variable: Cell, term: Cell) -> bool {
    term.is_structure() && !variable.is_lone() && !memory.header(term).is_ground()
}
