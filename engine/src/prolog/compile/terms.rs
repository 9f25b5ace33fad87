//! Emits the code that matches terms and builds them. Structures are handled from the top down, without
//! recursion.

use super::Compiler;
use super::variables::{ARGUMENTS, VOID, Variable};
use crate::prolog::code::{Address, Code, Instruction, Move, Register};
use crate::prolog::memory::Cell;
use crate::term::{Term, Terms, View};

/// A ground term with more symbols than this is copied from the term store. A smaller one is built by one
/// instruction for each symbol.
const LARGEST_SPELT_OUT: u32 = 16;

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
        code.emit(Instruction::Proceed);
    }
    is_flat
}

/// Orders moves to distinct registers so that none overwrites what a later one reads.
fn sequenced(mut pending: Vec<Move>, spare: Register) -> Vec<Move> {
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

/// Whether a structure is unified with an existing term, or built as a new one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Match,
    Build,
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

    /// Emits code that unifies a register with a term.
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
        } else if self.is_spelt_out(term) {
            return self.structure(register, term, Use::Build);
        } else {
            Instruction::PutTerm(register, term)
        };
        self.emit(instruction);
        Some(())
    }

    fn structure(&mut self, root: Register, term: Term, purpose: Use) -> Option<()> {
        let (mut pending, mut is_root) = (vec![(root, term)], true);
        // The loop ends, because each round handles another subterm.
        while let Some((register, term)) = pending.pop() {
            if !self.is_spelt_out(term) {
                self.get(register, term)?;
                self.variables.release(register);
                continue;
            }
            let (name, args) = self.terms().parts(term);
            let (header, args) = (Cell::header(name, args.len() as u32), args.to_vec());
            let start = self.emit(match purpose {
                Use::Match => Instruction::GetStructure(register, header),
                Use::Build if is_root => Instruction::PutStructure(register, header),
                Use::Build => Instruction::FillStructure(register, header),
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
            self.fuse(start);
        }
        Some(())
    }

    /// Replaces the instructions of the last structure by a single instruction, if one exists for that
    /// pattern.
    fn fuse(&mut self, start: Address) {
        use Instruction::*;
        let code = &mut self.machine.code.instructions;
        let fused = match code[start as usize..] {
            [GetStructure(register, header), ArgVariable(one), ArgVariable(other)] => {
                GetVariables(register, header, [one, other])
            }
            [GetStructure(register, header), ArgValue(one), ArgVariable(other)] => {
                GetValueAndVariable(register, header, [one, other])
            }
            _ => return,
        };
        code.truncate(start as usize);
        code.push(fused);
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
            Some(home) => Instruction::ArgValue(home),
            None if !self.variables.is_needed(variable) => Instruction::ArgVariable(VOID),
            None => Instruction::ArgVariable(self.variables.set(variable, purpose == Use::Match)?),
        })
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
