//! The code that matches terms and builds them. Structures are taken from the top down, without recursion.

use super::Compiler;
use super::variables::{ARGUMENTS, Variable};
use crate::prolog::code::{Instruction, Register};
use crate::prolog::memory::Cell;
use crate::term::{Term, Terms, View};

/// A ground term of more symbols than this is built from the store, and not by an instruction for each.
const LARGEST_SPELT_OUT: u32 = 16;

/// The cell of a term that needs no heap.
pub fn constant(terms: &Terms, term: Term) -> Option<Cell> {
    match terms.view(term) {
        View::Atom(_) | View::String(_) => Some(Cell::constant(term)),
        View::Small(value) => Cell::integer(value),
        View::Big(value) => Cell::integer(value.try_into().ok()?),
        _ => None,
    }
}

/// A register whose home is elsewhere for the length of a call's set-up: the home, and that place.
type Displaced = Vec<(Register, Register)>;

/// What is done with a term.
#[derive(Clone, Copy)]
enum Use<'d> {
    Match,
    Build(&'d [(Register, Register)]),
}

impl Use<'_> {
    fn place(self, home: Register) -> Register {
        let Self::Build(displaced) = self else { return home };
        displaced.iter().find(|(from, _)| *from == home).map_or(home, |&(_, to)| to)
    }
}

impl Compiler<'_, '_> {
    pub(super) fn head(&mut self, head: Term) -> Option<()> {
        let args = Some(self.terms().args(head).to_vec()).filter(|args| args.len() <= ARGUMENTS.into())?;
        for (register, arg) in (0..).zip(args) {
            self.variables.unread = register + 1;
            match arg.as_var().map(Variable).filter(|&variable| self.variables.home(variable).is_none()) {
                Some(variable) => {
                    self.variables.pass(variable);
                    self.variables.set_in(variable, register);
                }
                None => self.get(register, arg)?,
            }
        }
        self.variables.unread = ARGUMENTS;
        Some(())
    }

    fn is_spelt_out(&self, term: Term) -> bool {
        term.is_compound() && (!term.is_ground() || self.terms().size(term) <= LARGEST_SPELT_OUT)
    }

    /// Unifies a register with a term.
    pub(super) fn get(&mut self, register: Register, term: Term) -> Option<()> {
        if let Some(cell) = constant(self.terms(), term) {
            self.emit(Instruction::GetConstant(register, cell));
        } else if self.is_spelt_out(term) {
            self.structure(register, term, Use::Match)?;
        } else {
            self.with_value(term, |compiler, value| {
                Some(compiler.emit(Instruction::GetValue(register, value)))
            })?;
        }
        Some(())
    }

    /// Lends a register that holds a term.
    pub(super) fn with_value<T>(
        &mut self,
        term: Term,
        then: impl FnOnce(&mut Self, Register) -> Option<T>,
    ) -> Option<T> {
        if let Some(variable) = term.as_var().map(Variable) {
            if self.variables.home(variable).is_none() {
                let home = self.variables.set(variable, false)?;
                self.emit(Instruction::PutVariable(home));
            }
            let home = self.variables.take(variable);
            return then(self, home);
        }
        let register = self.variables.temporary()?;
        self.put(register, term, &[])?;
        let result = then(self, register);
        self.variables.release(register);
        result
    }

    /// Loads the arguments of a call.
    pub(super) fn arguments(&mut self, args: &[Term]) -> Option<Displaced> {
        let mut displaced = Displaced::new();
        for (register, &arg) in (0..).zip(args) {
            let owner = self.variables.owner(register);
            let stays = |owner: Variable| arg.as_var() == Some(owner.0);
            if owner.is_some_and(|owner| !stays(owner)) {
                let aside = self.variables.temporary()?;
                self.emit(Instruction::Move { to: aside, from: register });
                displaced.push((register, aside));
            }
            self.put(register, arg, &displaced)?;
        }
        Some(displaced)
    }

    /// Puts a term into a register.
    pub(super) fn put(
        &mut self,
        register: Register,
        term: Term,
        displaced: &[(Register, Register)],
    ) -> Option<()> {
        let instruction = if let Some(variable) = term.as_var().map(Variable) {
            self.variables.pass(variable);
            match self.variables.home(variable).map(|home| Use::Build(displaced).place(home)) {
                Some(from) if from == register => return Some(()),
                Some(from) => Instruction::Move { to: register, from },
                None if !self.variables.is_needed(variable) => Instruction::PutVariable(register),
                None => {
                    self.emit(Instruction::PutVariable(register));
                    Instruction::Move { to: self.variables.set(variable, false)?, from: register }
                }
            }
        } else if let Some(cell) = constant(self.terms(), term) {
            Instruction::PutConstant(register, cell)
        } else if self.is_spelt_out(term) {
            return self.structure(register, term, Use::Build(displaced));
        } else {
            Instruction::PutTerm(register, term)
        };
        self.emit(instruction);
        Some(())
    }

    fn structure(&mut self, root: Register, term: Term, purpose: Use) -> Option<()> {
        let (mut pending, mut is_root) = (vec![(root, term)], true);
        // Each round takes a subterm.
        while let Some((register, term)) = pending.pop() {
            if !self.is_spelt_out(term) {
                self.get(register, term)?;
                self.variables.release(register);
                continue;
            }
            let (name, args) = self.terms().parts(term);
            let (header, args) = (Cell::header(name, args.len() as u32), args.to_vec());
            self.emit(match purpose {
                Use::Match => Instruction::GetStructure(register, header),
                Use::Build(_) if is_root => Instruction::PutStructure(register, header),
                Use::Build(_) => Instruction::FillStructure(register, header),
            });
            if !std::mem::take(&mut is_root) {
                self.variables.release(register);
            }
            let first = pending.len();
            for arg in args {
                let instruction = self.argument(arg, purpose, &mut pending)?;
                self.emit(instruction);
            }
            pending[first..].reverse();
        }
        Some(())
    }

    fn argument(
        &mut self,
        arg: Term,
        purpose: Use,
        pending: &mut Vec<(Register, Term)>,
    ) -> Option<Instruction> {
        if let Some(cell) = constant(self.terms(), arg) {
            return Some(Instruction::ArgConstant(cell));
        }
        let Some(variable) = arg.as_var().map(Variable) else {
            let register = self.variables.temporary()?;
            pending.push((register, arg));
            return Some(Instruction::ArgVariable(register));
        };
        self.variables.pass(variable);
        Some(match self.variables.home(variable) {
            Some(home) => Instruction::ArgValue(purpose.place(home)),
            None if !self.variables.is_needed(variable) => Instruction::ArgVoid,
            None => Instruction::ArgVariable(self.variables.set(variable, matches!(purpose, Use::Match))?),
        })
    }
}
