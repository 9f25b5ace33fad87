//! Emits the code that matches terms and builds them. Structures are left to `structures`.

use super::Compiler;
use super::structures::Use;
use super::variables::{ARGUMENTS, Variable};
use crate::prolog::code::{Code, Instruction, Move, Register};
use crate::prolog::memory::Cell;
use crate::term::{Term, Terms, View};

/// The cell for a term, if the term fits in one cell and needs no heap.
pub fn constant(terms: &Terms, term: Term) -> Option<Cell> {
    match terms.view(term) {
        View::Atom(_) | View::String(_) => Some(Cell::constant(term)),
        View::Small(value) => Cell::integer(value),
        View::Big(value) => Cell::integer(value.try_into().ok()?),
        _ => None,
    }
}

/// If all arguments of a fact are constants, emits its code and returns true. Large programs consist
/// mostly of such facts, so they skip the general compiler.
pub fn flat_fact(code: &mut Code, terms: &Terms, head: Term) -> bool {
    let args = terms.args(head);
    let is_flat = args.len() <= ARGUMENTS.into() && args.iter().all(|&arg| constant(terms, arg).is_some());
    if is_flat {
        code.start_site(None);
        let cells = args.iter().filter_map(|&arg| constant(terms, arg));
        code.instructions
            .extend((0..).zip(cells).map(|(register, cell)| Instruction::GetConstant(register, cell)));
        code.add_wake_point(Vec::new());
        code.emit(Instruction::Proceed);
    }
    is_flat
}

/// Orders moves to distinct registers so that none overwrites what a later one reads.
pub fn sequenced(mut pending: Vec<Move>, spare: Register) -> Vec<Move> {
    let mut ordered = Vec::new();
    // Each round takes a move, or breaks a cycle so that the next round can.
    while let Some(&[first, _]) = pending.first() {
        match pending.iter().position(|&[to, _]| pending.iter().all(|&[_, from]| from != to)) {
            Some(ready) => ordered.push(pending.swap_remove(ready)),
            None => {
                ordered.push([spare, first]);
                pending.iter_mut().filter(|[_, from]| *from == first).for_each(|[_, from]| *from = spare);
            }
        }
    }
    ordered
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

    /// Emits code that unifies a register with a term.
    pub(super) fn get(&mut self, register: Register, term: Term) -> Option<()> {
        if let Some(cell) = constant(self.terms(), term) {
            self.emit(Instruction::GetConstant(register, cell));
        } else if self.is_spelt_out(term, Use::Match) {
            self.get_structure(register, term)?;
        } else if term.is_ground() {
            let value = self.variables.temporary()?;
            self.emit(Instruction::PutTerm(value, term));
            self.emit(Instruction::GetValue(register, value));
            self.variables.release(value);
        } else {
            self.with_value(term, |compiler, value| {
                Some(compiler.emit(Instruction::GetValue(register, value)))
            })?;
        }
        Some(())
    }

    /// Calls `then` with a register that holds a term. The register may be reused afterwards.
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
        self.put(register, term)?;
        let result = then(self, register);
        self.variables.release(register);
        result
    }

    /// Emits code that builds the arguments of a call, and returns the moves that bring them to their
    /// registers. Until those moves are made, every variable is still in its own register.
    pub(super) fn arguments(&mut self, args: &[Term]) -> Option<Vec<Move>> {
        let is_free: Vec<bool> =
            (0..).zip(args).map(|(register, _)| self.variables.owner(register).is_none()).collect();
        let (mut moves, mut temporaries) = (Vec::new(), vec![self.variables.temporary()?]);
        for ((register, &arg), is_free) in (0..).zip(args).zip(is_free) {
            let from = match arg.as_var().map(Variable) {
                Some(variable) if is_free && self.variables.home(variable).is_none() => {
                    self.variables.set_in(variable, register);
                    self.emit(Instruction::PutVariable(register));
                    self.variables.take(variable)
                }
                Some(_) => self.with_value(arg, |_, home| Some(home))?,
                None => {
                    let from = if is_free { register } else { self.variables.temporary()? };
                    temporaries.extend((!is_free).then_some(from));
                    self.put(from, arg)?;
                    from
                }
            };
            moves.extend((from != register).then_some([register, from]));
        }
        temporaries.iter().for_each(|&register| self.variables.release(register));
        Some(sequenced(moves, temporaries[0]))
    }

    /// Emits code that puts a term into a register.
    pub(super) fn put(&mut self, register: Register, term: Term) -> Option<()> {
        let instruction = if term.as_var().is_some() {
            Instruction::Move { to: register, from: self.with_value(term, |_, home| Some(home))? }
        } else if let Some(cell) = constant(self.terms(), term) {
            Instruction::PutConstant(register, cell)
        } else if self.is_spelt_out(term, Use::Build) {
            return self.put_structure(register, term);
        } else {
            Instruction::PutTerm(register, term)
        };
        self.emit(instruction);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sequenced_moves_act_as_if_made_at_once() {
        for choice in 0..4_u16.pow(4) {
            let sources = [0, 1, 2, 3].map(|at| choice >> (2 * at) & 3);
            let moves = (0..).zip(sources).filter(|(to, from)| to != from).map(|(to, from)| [to, from]);
            let mut registers = [0, 1, 2, 3, 4];
            for [to, from] in sequenced(moves.collect(), 4) {
                registers[usize::from(to)] = registers[usize::from(from)];
            }
            assert_eq!(registers[..4], sources);
        }
    }
}
