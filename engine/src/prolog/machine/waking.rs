//! Runs what a binding has woken, at the end of the goal or the head that made the binding.
//!
//! Compiled code has no instruction for this, so a program without waiting goals pays nothing. The compiler only
//! records the *wake points*: the address at which each such goal ends, and the registers that are in use there. The
//! processor stops when it has bound an attributed variable. The machine then lets it go on to the next wake point,
//! by putting an instruction there that stops it.

use super::Machine;
use super::processor::Halt;
use crate::prolog::code::{Address, FAIL, Instruction, Register, System};
use crate::prolog::database::{Namespace, ProcedureId};
use crate::prolog::error::Raised;
use crate::prolog::memory::Cell;
use crate::prolog::waiting;
use crate::term::atom;

impl Machine<'_> {
    /// Takes the place of `process` while something is woken.
    #[cold]
    pub(super) fn process_woken(&mut self, address: Address) -> Raised<Halt> {
        let Some(point) = self.code.next_wake_point(address).filter(|&point| point != address) else {
            return self.wake(address).map(Halt::before);
        };
        let stop = Instruction::System(System::Enter);
        let displaced = std::mem::replace(&mut self.code.instructions[point as usize], stop);
        let halt = self.process(address);
        self.code.instructions[point as usize] = displaced;
        Ok(if halt.address == point { Halt::before(point) } else { halt })
    }

    /// Returns the address at which the run goes on, either directly or after the goals that are ready.
    fn wake(&mut self, address: Address) -> Raised<Address> {
        if address == FAIL || !waiting::settle(&mut self.memory)? {
            self.memory.forget_woken();
            return Ok(FAIL);
        }
        if !self.memory.has_woken() {
            return Ok(address);
        }
        let goals = self.memory.take_ready();
        if self.handed_over.is_some()
            && self.is_at_solution(address)
            && goals.iter().all(|&goal| self.is_programs_own(goal))
        {
            self.handed_over = Some(goals);
            return Ok(address);
        }
        // An error of a woken goal is reported at the goal that has woken it.
        self.blame_code(address - 1);
        let goals = self.memory.list(&goals, Cell::NIL);
        let resumption = self.resumption(address, address);
        Ok(self.call_library("$wake", &[goals, resumption]))
    }

    /// Whether a ready goal is one that the program has written. The others, such as cleanups, belong to the library.
    fn is_programs_own(&self, goal: Cell) -> bool {
        let functor = self.memory.functor(self.memory.resolve(goal));
        functor.is_some_and(|(name, _)| matches!(self.memory.terms.text(name), "freeze" | "when"))
    }

    /// Whether nothing is left to run between an address and a solution of the started goal.
    fn is_at_solution(&self, address: Address) -> bool {
        matches!(self.code.instructions[address as usize], Instruction::Proceed)
            && !self.is_between_frames(address)
            && self.return_address(self.continuation) == System::Solution.address()
    }

    /// Runs a compiled `\=` whose unification wakes goals, as the negation of that unification.
    pub(super) fn differ_by_negation(
        &mut self,
        sides: [Cell; 2],
        next: Address,
        otherwise: Address,
    ) -> Address {
        let [then, otherwise] = [next, otherwise].map(|address| self.resumption(next, address));
        self.call_library("$differ", &[sides[0], sides[1], then, otherwise])
    }

    /// Calls a predicate of the library in place of the present goal.
    pub fn call_library(&mut self, name: &str, args: &[Cell]) -> Address {
        let name = self.memory.terms.atom(name);
        self.registers[..args.len()].copy_from_slice(args);
        let id = self.procedure(Namespace::Library, name, args.len() as u32);
        self.call_next(id)
    }

    /// A term from which [`resume`] continues at an address, with the registers that are in use at a wake point.
    fn resumption(&mut self, point: Address, address: Address) -> Cell {
        let live: Vec<Register> = match self.callee {
            Some(callee) if point == System::Enter.address() => {
                (0..self.database[callee].arity as Register).collect()
            }
            _ if point == System::Interpret.address() => vec![0, 1],
            _ => self.code.live_at(point).to_vec(),
        };
        let callee = self.callee.map_or(0, |callee| callee.0 as usize);
        let state = [address as usize, self.clause_height, callee].map(Cell::index);
        let saved = live.iter().flat_map(|&at| [Cell::index(at.into()), self.registers[usize::from(at)]]);
        let parts: Vec<Cell> = state.into_iter().chain(saved).collect();
        self.memory.structure(atom::RESUME, &parts)
    }
}

/// `'$resume'/1`. The code that it continues may cut, so the compiler counts it as a goal that prunes.
pub fn resume(machine: &mut Machine, _: usize) -> Raised<Address> {
    let parts = machine.memory.args(machine.memory.resolve(machine.registers[0]));
    for saved in parts[3..].chunks_exact(2) {
        machine.registers[saved[0].as_index()] = saved[1];
    }
    (machine.clause_height, machine.callee) =
        (parts[1].as_index(), Some(ProcedureId(parts[2].as_index() as u32)));
    Ok(parts[0].as_index() as Address)
}
