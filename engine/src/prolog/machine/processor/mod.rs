//! The inner loop. It runs the instructions that need only terms, registers and choice points.
//!
//! It stops at an instruction that needs more, and `execute` finishes that instruction. When it stops at a
//! `Call`, the moves have been made. When it stops at a `Fail`, the state of the choice point has been restored.
//!
//! The speed of the loop depends on the Rust compiler keeping its values in hardware registers, and a call of a
//! function takes most of those away. So an instruction calls a function only as its last act: see `detour`.
//! If it needs more room on a stack, it asks for that before it has changed anything, and is then run again.
//!
//! | file | job |
//! |---|---|
//! | this file | the loop, switches, tests, calls and backtracking |
//! | `terms` | the instructions that unify and build terms |
//! | `detour` | the longer cases of all these instructions |

mod detour;
mod terms;

use self::detour::Detour;
use super::choices::{Alternative, Choices, copy_arguments};
use super::{Blame, Level, Machine, REGISTERS};
use crate::builtin::{Comparison, Operation, TypeTest};
use crate::limit::Limit;
use crate::prolog::builtins::shortcuts::Kind;
use crate::prolog::code::{Address, CaseId, Code, FAIL, Instruction, Register, Saved};
use crate::prolog::database::Database;
use crate::prolog::memory::{Cell, Memory, Place, Relation};
use crate::prolog::tabling::Delays;
use crate::term::Term;

struct Processor<'m> {
    /// The address of the instruction that is being run.
    at: usize,
    /// The instructions are always reached through this. A copy of their slice would take two hardware registers.
    code: &'m Code,
    database: &'m Database,
    registers: &'m mut [Cell; REGISTERS],
    memory: &'m mut Memory,
    choices: &'m mut Choices,
    continuation: &'m mut Cell,
    delays: &'m mut Delays,
    clause_height: &'m mut usize,
    blame: &'m mut Blame,
    halt: &'m mut Halt,
    next_pause: &'m u64,
    has_tables: &'m bool,
    cares_for_procedures: bool,
}

/// The instruction at which the processor has stopped, and the limit that it has reached there, if any.
#[derive(Default)]
pub struct Halt {
    pub address: Address,
    pub limit: Option<Limit>,
    /// The processor has not begun the instruction, so there is nothing to finish.
    pub is_before: bool,
}

impl Halt {
    pub fn before(address: Address) -> Self {
        Self { address, limit: None, is_before: true }
    }
}

/// The address of the instruction to run next.
type Next = usize;

const FAILURE: Next = FAIL as Next;

/// An address that lies outside the code, so that a jump to it stops the loop.
const STOP: Address = Address::MAX;

impl Machine<'_> {
    /// Runs the code from an address, until an instruction stops the loop.
    #[inline(never)]
    pub(super) fn process(&mut self, address: Address) -> Halt {
        let mut halt = Halt::default();
        let mut processor = Processor {
            at: address as usize,
            code: &self.code,
            database: &self.database,
            registers: &mut self.registers,
            memory: &mut self.memory,
            choices: &mut self.choices,
            continuation: &mut self.continuation,
            delays: &mut self.delays,
            clause_height: &mut self.clause_height,
            blame: &mut self.blame,
            halt: &mut halt,
            next_pause: &self.next_pause,
            has_tables: &self.tables.is_in_use,
            cares_for_procedures: self.findings.cares_for_procedures(),
        };
        // Every loop in the code passes a call or a failure, and both stop when a pause is due.
        while let Some(instruction) = processor.code.instructions.get(processor.at) {
            processor.at = processor.run(instruction);
        }
        halt
    }
}

impl Processor<'_> {
    #[inline(always)]
    fn get(&self, register: Register) -> Cell {
        self.registers[usize::from(register)]
    }

    #[inline(always)]
    fn resolved(&self, register: Register) -> Cell {
        self.memory.resolve(self.get(register))
    }

    #[inline(always)]
    fn put(&mut self, register: Register, cell: Cell) {
        self.registers[usize::from(register)] = cell;
    }

    #[inline(always)]
    fn address(&self) -> Address {
        self.at as Address
    }

    #[inline(always)]
    fn next(&self) -> Next {
        self.at + 1
    }

    /// Makes the instruction at this address the next one.
    #[inline(always)]
    fn seek(&mut self, target: Address) {
        self.at = target as usize - 1;
    }

    /// Continues with the next instruction if a test holds, and otherwise jumps.
    #[inline(always)]
    fn unless(&self, holds: bool, otherwise: Address) -> Next {
        if holds { self.next() } else { unlikely(otherwise) as Next }
    }

    /// Continues with the next instruction if a test holds, and otherwise backtracks.
    #[inline(always)]
    fn require(&self, holds: bool) -> Next {
        if holds { self.next() } else { FAILURE }
    }

    /// Stops the loop at this instruction.
    #[inline(always)]
    fn stop(&mut self) -> Next {
        self.halt.address = unlikely(self.address());
        STOP as Next
    }

    /// Finishes the instruction with a method of [`Detour`].
    #[inline(always)]
    fn detour(&mut self, finish: impl FnOnce(Detour, &mut [Cell; REGISTERS]) -> Address) -> Next {
        self.halt.address = self.address();
        finish(Detour { memory: self.memory, halt: self.halt }, self.registers) as Next
    }

    #[inline(always)]
    fn run(&mut self, instruction: &Instruction) -> Next {
        use Instruction::*;
        match *instruction {
            SwitchOnKey { place, hash, cases } => {
                let key = self.key(place);
                let case = self.code.cases[cases as usize + hash.slot(key)];
                if case.key == key { case.target as Next } else { self.take(unlikely(cases - 1)) }
            }
            SwitchOnHash { place, other, table } => {
                let found = self.code.hashed[table as usize].get(&self.key(place));
                self.take(found.copied().unwrap_or(other))
            }
            SwitchOnTag { place, cases } => self.take(cases + self.term_at(place).tag().number()),
            SwitchOnPair { left, right, cases } => {
                self.take(cases + self.memory.relation(self.term_at(left), self.term_at(right)) as CaseId)
            }
            SwitchOnInteger { left, right, cases } => {
                self.take(cases + self.memory.relation(self.term_at(left), Cell::small(right)) as CaseId)
            }
            Unpack { term, header, parts, then, otherwise } => {
                let fits = self.load_pair(self.resolved(term), header, parts);
                if fits { then as Next } else { unlikely(otherwise) as Next }
            }
            TryClause { clause, arity } => {
                let (alternative, state) =
                    (Alternative::Code(self.address() + 1), (*self.continuation, *self.delays));
                let Some(room) = self.choices.try_push(self.memory, alternative, state, arity) else {
                    return self.grow_choices(arity);
                };
                copy_arguments(room, self.registers, arity);
                clause as Next
            }
            // These are run as a part of backtracking.
            RetryClause { .. } | TrustClause { .. } | Retry(_) | Fail => self.backtrack(),

            GetValue(one, other) => self.unify(self.get(one), self.get(other)),
            GetConstant(register, constant) => self.get_constant(self.resolved(register), constant),
            GetStructure { term, header, parts, template } => match self.resolved(term) {
                term if term.is_reference() => self.bind_to_template(term, template),
                term => self.get_arguments(term, header, self.code.registers(parts)),
            },
            GetPair { term, header, parts, template } => match self.resolved(term) {
                term if term.is_reference() => self.bind_to_template(term, template),
                term => self.get_pair(term, header, parts),
            },
            GetVariables(term, header, parts) => match self.resolved(term) {
                term if term.is_reference() => self.bind_to_variables(term, header, parts),
                term => self.get_pair(term, header, parts),
            },
            GetValueAndVariable(term, header, parts) => {
                self.get_value_and_variable(self.resolved(term), header, parts)
            }
            PutStructure(register, template) => self.put_structure(register, template),
            PutVariable(register) => {
                let variable = Cell::lone(self.memory.top());
                let Some(room) = self.memory.cells.try_allocate(1) else { return self.grow_heap(1) };
                room[0] = variable;
                self.assign(register, variable)
            }
            PutConstant(register, constant) => self.assign(register, constant),
            PutTerm(to, term) => {
                self.detour(|detour, registers| detour.import(term, &mut registers[usize::from(to)]))
            }
            Move { to, from } => self.assign(to, self.get(from)),

            Evaluate { to, from } => match self.resolved(from) {
                number if number.as_integer().is_some() => self.assign(to, number),
                _ => self.stop(),
            },
            AddInteger { to, left, right } => {
                let left = self.resolved(left);
                match left.plus(right) {
                    Some(sum) => self.assign(to, sum),
                    None => self.apply_to_others(Operation::Add, left, Cell::small(right), to),
                }
            }
            Apply { operation, to, left, right } => {
                self.apply(operation, self.resolved(left), self.resolved(right), to)
            }
            ApplyInteger { operation, to, left, right } => {
                self.apply(operation, self.resolved(left), Cell::small(right), to)
            }
            Compare { test, left, right, otherwise } => {
                self.compare(test, self.resolved(left), self.resolved(right), otherwise)
            }
            CompareInteger { test, left, right, otherwise } => {
                self.compare(test, self.resolved(left), Cell::small(right), otherwise)
            }
            Order { test, left, right, otherwise } => {
                let (left, right) = (self.resolved(left), self.resolved(right));
                let is_identity = matches!(test, Comparison::Equal | Comparison::NotEqual);
                if is_identity && !(left.is_block() && right.is_block()) {
                    self.unless((left == right) == (test == Comparison::Equal), otherwise)
                } else if left.are_integers(right) {
                    self.unless(test.holds(left.compare_integers(right)), otherwise)
                } else {
                    self.detour(|detour, _| detour.order(test, left, right, otherwise))
                }
            }
            Differ { left, right, otherwise, .. } => {
                let (left, right) = (self.resolved(left), self.resolved(right));
                if left != right && self.memory.relation(left, right) == Relation::Unknown {
                    return self.stop();
                }
                self.unless(left != right, otherwise)
            }
            Type { test, passing, term, otherwise } => match self.resolved(term) {
                term if passing.surely(term.tag()) => self.next(),
                term if passing.possibly(term.tag()) => {
                    self.detour(|detour, _| detour.has_type(test, term, otherwise))
                }
                _ => otherwise as Next,
            },
            Shortcut { ref call, then } if call.kind == Kind::Arg => self.arg(call, then),
            Shortcut { ref call, then } => {
                self.detour(|detour, registers| detour.shortcut(call, registers, then))
            }

            Save { ref saved, resume } => {
                let (top, count) = (self.memory.top(), u32::from(saved.count));
                let Some(room) = self.memory.cells.try_allocate(2 + count) else {
                    return self.grow_heap(2 + count);
                };
                let room = &mut frame(room, top, self.continuation, resume, count)[..Saved::MOST];
                saved.each(|at, register| room[at] = self.registers[usize::from(register)]);
                self.next()
            }
            Resume { .. } => unreachable!("`Proceed` reads it"),
            Call { procedure, ref moves } => {
                moves.each(|_, [to, from]| self.put(to, self.get(from)));
                self.memory.steps += 1;
                *self.clause_height = self.choices.height();
                match self.database.shortcut(procedure) {
                    FAIL => self.stop(),
                    _ if self.memory.steps >= self.memory.alarm => self.stop(),
                    start => start as Next,
                }
            }
            // A deep recursion can do much work while it returns, with no call in between.
            Proceed if self.memory.steps >= *self.next_pause => self.stop(),
            Proceed => self.proceed(),
            Jump(target) => target as Next,
            Cut { is_procedural: true, .. } | Commit { is_procedural: true } | AtProcedural
                if self.cares_for_procedures =>
            {
                self.stop()
            }
            Try { otherwise, saved } => {
                let (saved, state) = (self.code.registers(saved), (*self.continuation, *self.delays));
                let (alternative, count) = (Alternative::Code(otherwise), saved.len() as u32);
                let Some(room) = self.choices.try_push(self.memory, alternative, state, count) else {
                    return self.grow_choices(count);
                };
                room.iter_mut()
                    .zip(saved)
                    .for_each(|(cell, &register)| *cell = self.registers[usize::from(register)]);
                self.next()
            }
            ClauseLevel(register) => self.assign(register, self.level(*self.clause_height)),
            TryLevel(register) => self.assign(register, self.level(self.choices.height() - 1)),
            Cut { level, .. } => {
                let level = Level::of(self.get(level));
                if level.delays != *self.delays || level.height < self.choices.guarded_height {
                    return self.stop();
                }
                self.choices.cut(self.memory, level.height);
                self.next()
            }
            Commit { .. } => {
                self.choices.cut(self.memory, *self.clause_height);
                self.next()
            }
            UnlessTabling(target) => self.unless(*self.has_tables, target),
            NeedGround(register) => match self.resolved(register) {
                term if !term.is_pointer() => self.next(),
                term => self.detour(|detour, _| detour.has_type(TypeTest::Ground, term, STOP)),
            },
            At | AtProcedural => {
                *self.blame = Blame::Code(self.address());
                self.next()
            }
            Search(_) | Select(_) | Interpret(_) | System(_) => self.stop(),
        }
    }

    #[inline(always)]
    fn assign(&mut self, register: Register, value: Cell) -> Next {
        self.put(register, value);
        self.next()
    }

    /// Applies an operation to two resolved terms.
    #[inline(always)]
    fn apply(&mut self, operation: Operation, left: Cell, right: Cell, to: Register) -> Next {
        let operands = left.as_integer().zip(right.as_integer());
        match operands.and_then(|(left, right)| Cell::integer(operation.apply(left, right)?)) {
            Some(value) => self.assign(to, value),
            None => self.apply_to_others(operation, left, right, to),
        }
    }

    /// As `apply`, where an operand or the result is not a small integer.
    #[inline(always)]
    fn apply_to_others(&mut self, operation: Operation, left: Cell, right: Cell, to: Register) -> Next {
        self.detour(|detour, registers| detour.apply(operation, left, right, &mut registers[usize::from(to)]))
    }

    /// Compares the values of two resolved terms.
    #[inline(always)]
    fn compare(&mut self, test: Comparison, left: Cell, right: Cell, otherwise: Address) -> Next {
        if !left.are_integers(right) {
            return self.detour(|detour, _| detour.compare(test, left, right, otherwise));
        }
        self.unless(test.holds(left.compare_integers(right)), otherwise)
    }

    #[inline(always)]
    fn grow_heap(&mut self, count: u32) -> Next {
        self.detour(|detour, _| detour.grow_heap(count))
    }

    /// Makes room for a choice point that saves so many cells, and runs the instruction again.
    #[inline(always)]
    fn grow_choices(&mut self, count: u32) -> Next {
        self.choices.make_room(unlikely(count));
        self.at
    }

    #[inline(always)]
    fn term_at(&self, place: Place) -> Cell {
        self.memory.term_at(&self.registers[..], place)
    }

    #[inline(always)]
    fn key(&self, place: Place) -> Cell {
        self.memory.key(self.term_at(place))
    }

    /// Jumps to the target of a case.
    #[inline(always)]
    fn take(&self, case: CaseId) -> Next {
        self.code.cases[case as usize].target as Next
    }

    #[inline(always)]
    fn level(&self, height: usize) -> Cell {
        Level { height, delays: *self.delays }.to_cell()
    }

    /// Returns to the top frame. The frame of a system instruction is left for that instruction to remove.
    #[inline(always)]
    fn proceed(&mut self) -> Next {
        let frame = self.memory.cells.window(self.continuation.address());
        let target = frame[0].name().bits() as Next;
        let Instruction::Resume { ref saved, .. } = self.code.instructions[target] else { return target };
        *self.continuation = frame[1];
        saved.each(|at, register| self.registers[usize::from(register)] = frame[2 + at]);
        self.memory.steps += 1;
        target + 1
    }

    /// Backtracks. If the alternative is compiled code, it also runs the instruction that retries. That costs a
    /// step, except for the last clause of a call, since the call has already counted one.
    #[inline(always)]
    fn backtrack(&mut self) -> Next {
        let height = self.choices.height() - 1;
        let (choice, saved) = self.choices.latest();
        (*self.continuation, *self.delays) = choice.restore(self.memory);
        let (Alternative::Code(retry), true) =
            (&mut choice.alternative, self.memory.steps < *self.next_pause)
        else {
            self.halt.address = unlikely(FAIL);
            return STOP as Next;
        };
        let target = match self.code.instructions[*retry as usize] {
            Instruction::RetryClause { clause, arity } => {
                *retry += 1;
                self.memory.steps += 1;
                *self.clause_height = height;
                copy_arguments(self.registers, saved, arity);
                return clause as Next;
            }
            Instruction::TrustClause { clause, arity } => {
                *self.clause_height = height;
                copy_arguments(self.registers, saved, arity);
                clause
            }
            Instruction::Retry(registers) => {
                self.memory.steps += 1;
                load(self.registers, self.code.registers(registers), saved);
                *retry + 1
            }
            _ => unreachable!("an alternative starts with an instruction that retries"),
        };
        self.choices.pop(self.memory);
        target as Next
    }
}

/// Marks a path as cold, so that the Rust compiler emits a branch and not a conditional move. The CPU can
/// predict a branch, but must wait for the condition of a move.
#[cold]
fn unlikely(value: u32) -> u32 {
    value
}

#[inline(always)]
fn load(all: &mut [Cell; REGISTERS], registers: &[Register], cells: &[Cell]) {
    registers.iter().zip(cells).for_each(|(&register, &cell)| all[usize::from(register)] = cell);
}

/// Starts a frame in `room`, which has just been allocated at the address `top`, and returns the room for its
/// `count` cells. A frame is a structure whose name is the address to return to, and whose first argument is
/// the next frame.
#[inline(always)]
pub fn frame<'m>(
    room: &'m mut [Cell],
    top: u32,
    continuation: &mut Cell,
    resume: Address,
    count: u32,
) -> &'m mut [Cell] {
    let next = std::mem::replace(continuation, Cell::structure(top));
    (room[0], room[1]) = (Cell::header(Term::from_bits(resume), 1 + count), next);
    &mut room[2..]
}
