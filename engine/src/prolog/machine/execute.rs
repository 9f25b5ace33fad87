//! The outer loop. It runs the processor, and finishes each instruction at which the processor stops.

use smallvec::SmallVec;

use super::{Blame, Event, Level, Machine, control, watch};
use crate::builtin::Operation;
use crate::prolog::builtins::{self, Difference, arithmetic};
use crate::prolog::code::{Address, FAIL, Instruction, PROCEED, Register, System};
use crate::prolog::compile::selection;
use crate::prolog::error::Raised;
use crate::prolog::memory::Cell;
use crate::prolog::tabling;

impl Machine<'_> {
    fn get(&self, register: Register) -> Cell {
        self.registers[usize::from(register)]
    }

    fn put(&mut self, register: Register, cell: Cell) {
        self.registers[usize::from(register)] = cell;
    }

    /// Runs until the next event. It returns at each pause, because a browser switches to optimised code
    /// only when a function is called, and never inside a loop.
    #[inline(never)]
    pub(super) fn execute(&mut self) -> Raised<Event> {
        let mut address = self.address;
        // Every loop in the code passes a call or a failure, and both count steps.
        loop {
            let halt =
                if self.memory.has_woken() { self.process_woken(address)? } else { self.process(address) };
            address = halt.address;
            if let Some(limit) = halt.limit {
                self.blame_code(address);
                return Err(limit.into());
            }
            if halt.is_before {
                continue;
            }
            let next = match self.code.instructions[address as usize] {
                Instruction::System(System::Exhausted) => return Ok(self.event(Event::Exhausted, FAIL)),
                Instruction::System(System::Solution) => return Ok(self.event(Event::Solution, FAIL)),
                Instruction::System(System::Enter) if self.memory.steps >= self.next_pause => {
                    self.pause(self.callee.map_or(0, |callee| self.database[callee].arity as usize))?;
                    return Ok(self.event(Event::Pause, address));
                }
                // The registers hold terms that a collection would miss, so the pause waits for one more step.
                Instruction::Proceed if self.is_between_frames(address) => {
                    self.next_pause = self.memory.steps + 1;
                    Ok(address)
                }
                Instruction::Fail | Instruction::Proceed if self.memory.steps >= self.next_pause => {
                    self.pause(0)?;
                    return Ok(self.event(Event::Pause, address));
                }
                instruction => self.finish(instruction, address),
            };
            address = next.inspect_err(|_| self.blame_code(address))?;
        }
    }

    /// Whether a `Proceed` may be one that loads a further frame of a call that has saved many registers.
    pub(super) fn is_between_frames(&self, address: Address) -> bool {
        matches!(self.code.instructions[..address as usize].last(), Some(Instruction::Resume { .. }))
    }

    fn event(&mut self, event: Event, resumption: Address) -> Event {
        self.address = resumption;
        event
    }

    #[cold]
    pub(super) fn blame_code(&mut self, address: Address) {
        if self.code.site(address).is_some() {
            self.blame = Blame::Code(address);
        }
    }

    /// Finishes the instruction at which the processor has stopped, and returns the address of the next.
    fn finish(&mut self, instruction: Instruction, address: Address) -> Raised<Address> {
        use Instruction::*;
        let next = address + 1;
        let unless = |holds: bool, otherwise: Address| if holds { next } else { otherwise };
        let (to, value) = match instruction {
            Call { procedure, .. } => return self.call(procedure),
            Fail => return self.backtrack(),
            System(system) => return self.system(system),
            Search(procedure) => return self.search(procedure),
            Select(node) => return Ok(selection::grow(self, node)),
            Interpret(clause) => return self.interpret_clause(clause),

            Evaluate { to, from } => (to, arithmetic::value(self, self.get(from))?),
            Apply { operation, to, left, right } => {
                (to, arithmetic::apply(self, operation, [self.get(left), self.get(right)])?)
            }
            ApplyInteger { operation, to, left, right } => {
                (to, arithmetic::apply(self, operation, [self.get(left), Cell::small(right)])?)
            }
            AddInteger { to, left, right } => {
                (to, arithmetic::apply(self, Operation::Add, [self.get(left), Cell::small(right)])?)
            }
            Compare { test, left, right, otherwise } => {
                let order = arithmetic::compare(self, self.get(left), self.get(right))?;
                return Ok(unless(test.holds(order), otherwise));
            }
            CompareInteger { test, left, right, otherwise } => {
                let order = arithmetic::compare(self, self.get(left), Cell::small(right))?;
                return Ok(unless(test.holds(order), otherwise));
            }
            Differ { left, right, shared, otherwise } => {
                self.blame_code(address);
                let shared: SmallVec<[Cell; 8]> =
                    self.code.registers(shared).iter().map(|&register| self.get(register)).collect();
                let (left, right) = (self.get(left), self.get(right));
                let Difference { holds, flounders } =
                    builtins::differ_sharing(&mut self.memory, left, right, &shared)?;
                if flounders {
                    self.findings.flounder(self.site())?;
                }
                return Ok(match holds {
                    Some(holds) => unless(holds, otherwise),
                    None => self.differ_by_negation([left, right], next, otherwise),
                });
            }

            NeedGround(_) => {
                self.blame = Blame::Code(address);
                return self.findings.flounder(self.site()).map(|()| next);
            }
            // The instruction is run again. Now that the procedural construct is recorded, the processor
            // does not stop at it.
            AtProcedural | Commit { .. } | Cut { is_procedural: true, .. }
                if self.findings.cares_for_procedures() =>
            {
                self.blame = Blame::Code(address);
                return self.reach_procedure().map(|()| address);
            }
            Cut { level, .. } => return self.cut(Level::of(self.get(level))).map(|()| next),
            _ => unreachable!("the processor does all of {instruction:?}"),
        };
        self.put(to, value);
        Ok(next)
    }

    fn system(&mut self, system: System) -> Raised<Address> {
        self.memory.steps += 1;
        match system {
            System::Enter => {
                self.memory.alarm = self.next_pause;
                self.callee.map_or(Ok(FAIL), |callee| self.enter(callee))
            }
            System::Solution | System::Exhausted => unreachable!("they are events"),
            System::Interpret => control::interpret(self, self.get(0), self.get(1)),
            System::Conjunction => {
                let [goal, level] = self.pop_frame();
                control::interpret(self, goal, level)
            }
            System::Then | System::SoftThen => control::then(self, system == System::SoftThen),
            System::Refute => control::refute(self),
            System::LeaveCatch => Ok(control::leave_catch(self)),
            System::Answer => tabling::answer(self),
            System::Aggregate => tabling::modes::aggregate(self),
            System::LeaveWatch => {
                watch::leave(self);
                Ok(PROCEED)
            }
        }
    }
}
