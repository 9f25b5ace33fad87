//! The inner loop. It runs the instructions that need only terms, registers and choice points.
//!
//! It is separate from the rest of the machine, so that the Rust compiler can keep its few fields in
//! hardware registers. It stops at an instruction that needs more, and `execute` finishes that
//! instruction. When it stops at a `Call`, the moves have been made. When it stops at a `Fail`, the state
//! of the choice point has been restored.

use super::choices::{Alternative, Choices, copy_arguments};
use super::{Blame, Level, Machine, REGISTERS};
use crate::builtin::{Operation, inspect};
use crate::limit::Limit;
use crate::prolog::code::{Address, Case, CaseId, Code, FAIL, Instruction, Register, Saved};
use crate::prolog::database::Database;
use crate::prolog::memory::{Cell, Memory, Place, Relation, dif};
use crate::prolog::tabling::Delays;
use crate::term::Term;

struct Processor<'m> {
    instructions: &'m [Instruction],
    code: &'m Code,
    database: &'m Database,
    registers: &'m mut [Cell; REGISTERS],
    memory: &'m mut Memory,
    choices: &'m mut Choices,
    continuation: &'m mut Cell,
    delays: &'m mut Delays,
    clause_height: &'m mut usize,
    blame: &'m mut Blame,
    next_pause: u64,
    has_tables: bool,
    cares_for_procedures: bool,
}

/// The address that stops the loop. It lies outside the code, so the bounds check on an address also
/// detects a stop.
const STOP: Address = Address::MAX;

impl Machine<'_> {
    /// Runs the code from an address, and returns the address of the instruction at which it stopped.
    #[inline(never)]
    pub(super) fn process(&mut self, mut address: Address) -> (Address, Result<(), Limit>) {
        let mut processor = Processor {
            instructions: &self.code.instructions,
            code: &self.code,
            database: &self.database,
            registers: &mut self.registers,
            memory: &mut self.memory,
            choices: &mut self.choices,
            continuation: &mut self.continuation,
            delays: &mut self.delays,
            clause_height: &mut self.clause_height,
            blame: &mut self.blame,
            next_pause: self.next_pause,
            has_tables: self.tables.is_in_use,
            cares_for_procedures: self.findings.cares_for_procedures(),
        };
        let mut next = address;
        // Every loop in the code passes a call or a failure, and both stop when a pause is due.
        while let Some(instruction) = processor.instructions.get(next as usize) {
            address = next;
            match processor.instruction(instruction, address) {
                Ok(after) => next = after,
                Err(limit) => return (address, Err(limit)),
            }
        }
        (address, Ok(()))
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

    /// Runs one instruction, and returns the address of the next.
    #[inline(always)]
    fn instruction(&mut self, instruction: &Instruction, address: Address) -> Result<Address, Limit> {
        use Instruction::*;
        let next = address + 1;
        let unless = |holds: bool, otherwise: Address| if holds { next } else { unlikely(otherwise) };
        Ok(match *instruction {
            SwitchOnKey { place, keys, cases } => self.switch_on_key(place, keys, cases),
            SwitchOnHash { place, keys, cases, table } => {
                let key = self.key(place);
                let found = self.code.hashed[table as usize].get(&key).copied();
                self.case(found.unwrap_or(cases + keys + u32::from(key != Cell::ANY))).target
            }
            SwitchOnPair { left, right, cases } => {
                self.case(cases + self.memory.relation(self.term_at(left), self.term_at(right)) as CaseId)
                    .target
            }
            SwitchOnInteger { left, right, cases } => {
                self.case(cases + self.memory.relation(self.term_at(left), Cell::small(right)) as CaseId)
                    .target
            }
            Unpack { term, header, parts, then, otherwise } => {
                let Some(arguments) = self.read_pair(self.resolved(term), header) else {
                    return Ok(otherwise);
                };
                load(self.registers, &parts, &arguments);
                then
            }
            TryClause { clause, arity } => {
                let room = self.choices.push(
                    self.memory,
                    Alternative::Code(next),
                    (*self.continuation, *self.delays),
                    arity,
                );
                copy_arguments(room, self.registers, arity);
                clause
            }
            RetryClause { clause, arity } => {
                self.memory.steps += 1;
                self.load_arguments(arity);
                self.choices.replace(*self.clause_height, Alternative::Code(next));
                clause
            }
            TrustClause { clause, arity } => {
                self.load_arguments(arity);
                self.choices.pop(self.memory);
                clause
            }

            GetValue(one, other) => unless(self.memory.unify(self.get(one), self.get(other))?, FAIL),
            GetConstant(register, constant) => {
                unless(self.match_constant(self.get(register), constant), FAIL)
            }
            GetStructure(register, header) => self.get_structure(self.resolved(register), header, next)?,
            GetVariables(register, header, [one, other]) => {
                let Some([first, second]) = self.get_variables(self.resolved(register), header) else {
                    return Ok(FAIL);
                };
                self.put(one, first);
                self.put(other, second);
                next
            }
            GetValueAndVariable(register, header, [one, other]) => {
                let second = self.get_value_and_variable(self.resolved(register), header, self.get(one))?;
                let Some(second) = second else { return Ok(FAIL) };
                self.put(other, second);
                next
            }
            FillStructure(register, header) => {
                self.memory.overwrite(self.get(register).address(), Cell::structure(self.memory.top()));
                self.build(header, next, None)?
            }
            PutStructure(register, header) => {
                let structure = Cell::structure(self.memory.top());
                let after = self.build(header, next, None)?;
                self.put(register, structure);
                after
            }
            ArgVariable(_) | ArgValue(_) | ArgConstant(_) | Resume { .. } => {
                unreachable!("another instruction reads it")
            }
            PutVariable(register) => {
                let variable = Cell::lone(self.memory.top());
                self.memory.push(variable);
                self.assign(register, Some(variable), next)
            }
            PutConstant(register, constant) => self.assign(register, Some(constant), next),
            Move { to, from } => self.assign(to, Some(self.get(from)), next),

            Evaluate { to, from } => self.assign(to, self.resolved(from).plus(0), next),
            AddInteger { to, left, right } => self.assign(to, self.resolved(left).plus(right), next),
            Apply { operation, to, left, right } => {
                self.assign(to, apply(operation, self.resolved(left), self.resolved(right)), next)
            }
            ApplyInteger { operation, to, left, right } => {
                self.assign(to, apply(operation, self.resolved(left), Cell::small(right)), next)
            }
            Compare { test, left, right, otherwise } => match (self.resolved(left), self.resolved(right)) {
                (left, right) if left.are_integers(right) => {
                    unless(test.holds(left.compare_integers(right)), otherwise)
                }
                _ => STOP,
            },
            CompareInteger { test, left, right, otherwise } => {
                match (self.resolved(left), Cell::small(right)) {
                    (left, right) if left.are_integers(right) => {
                        unless(test.holds(left.compare_integers(right)), otherwise)
                    }
                    _ => STOP,
                }
            }
            Order { test, left, right, otherwise } => {
                let (left, right) = (self.resolved(left), self.resolved(right));
                unless(inspect::is_in_order(self.memory, test, left, right)?, otherwise)
            }
            Differ { left, right, otherwise, .. } => {
                let (left, right) = (self.resolved(left), self.resolved(right));
                if left != right && self.memory.relation(left, right) == Relation::Unknown {
                    return Ok(STOP);
                }
                unless(left != right, otherwise)
            }
            Type { test, term, otherwise } => {
                let term = self.resolved(term);
                unless(inspect::has_type(self.memory, term, test)?, otherwise)
            }

            Save { ref saved, resume } => {
                let room =
                    &mut frame(self.memory, self.continuation, resume, saved.count.into())[..Saved::MOST];
                saved.each(|at, register| room[at] = self.registers[usize::from(register)]);
                next
            }
            Call { procedure, ref moves } => {
                moves.each(|_, [to, from]| self.put(to, self.get(from)));
                self.memory.steps += 1;
                *self.clause_height = self.choices.height();
                match self.database.shortcut(procedure) {
                    start if start == FAIL || self.memory.steps >= self.memory.alarm => unlikely(STOP),
                    // Most procedures begin with this switch, which never stops the loop. Running it here
                    // saves a round of the loop.
                    start => match self.instructions[start as usize] {
                        SwitchOnKey { place, keys, cases } => self.switch_on_key(place, keys, cases),
                        _ => start,
                    },
                }
            }
            // A deep recursion can do much work while it returns, with no call in between.
            Proceed if self.memory.steps >= self.next_pause => unlikely(STOP),
            Proceed => {
                let frame = self.memory.cells.window(self.continuation.address());
                let target = frame[0].name().bits();
                let Resume { ref saved, .. } = self.instructions[target as usize] else { return Ok(target) };
                *self.continuation = frame[1];
                saved.each(|at, register| self.registers[usize::from(register)] = frame[2 + at]);
                self.memory.steps += 1;
                target + 1
            }
            Fail => self.backtrack(),
            Jump(target) => target,
            // A `dif/2` that has been woken must be checked before a choice point or a cut relies on the
            // bindings.
            Try { .. } | Cut(_) if !dif::settle(self.memory)? => FAIL,
            Try { otherwise, saved } => {
                let (saved, state) = (self.code.registers(saved), (*self.continuation, *self.delays));
                let room =
                    self.choices.push(self.memory, Alternative::Code(otherwise), state, saved.len() as u32);
                room.iter_mut()
                    .zip(saved)
                    .for_each(|(cell, &register)| *cell = self.registers[usize::from(register)]);
                next
            }
            Retry(saved) => {
                self.memory.steps += 1;
                load(
                    self.registers,
                    self.code.registers(saved),
                    self.choices.saved(self.choices.height() - 1),
                );
                self.choices.pop(self.memory);
                next
            }
            ClauseLevel(register) => self.assign(register, Some(self.level(*self.clause_height)), next),
            TryLevel(register) => self.assign(register, Some(self.level(self.choices.height() - 1)), next),
            Cut(register) => {
                let level = Level::of(self.get(register));
                if level.delays != *self.delays {
                    return Ok(STOP);
                }
                self.choices.cut(self.memory, level.height);
                next
            }
            Commit { is_procedural: true } | AtProcedural if self.cares_for_procedures => STOP,
            Commit { .. } if !dif::settle(self.memory)? => FAIL,
            Commit { .. } => {
                self.choices.cut(self.memory, *self.clause_height);
                next
            }
            UnlessTabling(target) => unless(self.has_tables, target),
            NeedGround(register) => unless(self.memory.is_ground(self.get(register))?, STOP),
            At | AtProcedural => {
                *self.blame = Blame::Code(address);
                next
            }
            Search(_) | Select(_) | Interpret(_) | PutTerm(..) | System(_) => STOP,
        })
    }

    /// Puts a value into a register. If there is no value, it stops the loop.
    #[inline(always)]
    fn assign(&mut self, register: Register, value: Option<Cell>, next: Address) -> Address {
        let Some(value) = value else { return unlikely(STOP) };
        self.put(register, value);
        next
    }

    #[inline(always)]
    fn switch_on_key(&self, place: Place, keys: u32, cases: CaseId) -> Address {
        let (key, mut case) = (self.key(place), cases);
        // The second last case has the key of a variable. The last case takes any other key.
        while self.case(case).key != key && case <= cases + keys {
            case += 1;
        }
        self.case(case).target
    }

    #[inline(always)]
    fn term_at(&self, place: Place) -> Cell {
        self.memory.term_at(&self.registers[..], place)
    }

    #[inline(always)]
    fn key(&self, place: Place) -> Cell {
        self.memory.key(self.term_at(place))
    }

    #[inline(always)]
    fn case(&self, id: CaseId) -> Case {
        self.code.cases[id as usize]
    }

    #[inline(always)]
    fn level(&self, height: usize) -> Cell {
        Level { height, delays: *self.delays }.to_cell()
    }

    /// Backtracks. This costs no step, because the alternative counts its own. The last clause of a call
    /// counts none, since the call has already counted one.
    #[inline(always)]
    fn backtrack(&mut self) -> Address {
        (*self.continuation, *self.delays) = self.choices.restore(self.memory);
        self.choices
            .next_code()
            .filter(|_| self.memory.steps < self.next_pause)
            .unwrap_or_else(|| unlikely(STOP))
    }

    /// Restores the arguments of the call that the latest choice point belongs to.
    #[inline(always)]
    fn load_arguments(&mut self, arity: u32) {
        *self.clause_height = self.choices.height() - 1;
        copy_arguments(self.registers, self.choices.saved(*self.clause_height), arity);
    }

    #[inline(always)]
    fn match_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = self.memory.resolve(term);
        if term.is_reference() {
            self.memory.bind(term, constant);
        }
        term.is_reference() || term == constant
    }

    /// The two arguments of a resolved term, if it has this header.
    #[inline(always)]
    fn read_pair(&self, term: Cell, header: Cell) -> Option<[Cell; 2]> {
        let cells = term.is_structure().then(|| self.memory.cells.window(term.address()))?;
        (cells[0].functor() == header).then(|| [cells[1], cells[2]])
    }

    /// Unifies a resolved term with a structure of two new variables, and returns the two arguments.
    #[inline(always)]
    fn get_variables(&mut self, term: Cell, header: Cell) -> Option<[Cell; 2]> {
        if !term.is_reference() {
            return self.read_pair(term, header);
        }
        let top = self.memory.top();
        let [first, second] = [Cell::reference(top + 1), Cell::reference(top + 2)];
        self.memory.cells.push([header, first, second]);
        self.memory.bind(term, Cell::structure(top));
        Some([first, second])
    }

    /// Unifies a resolved term with a structure of a value and a new variable, and returns the second
    /// argument.
    #[inline(always)]
    fn get_value_and_variable(
        &mut self,
        term: Cell,
        header: Cell,
        value: Cell,
    ) -> Result<Option<Cell>, Limit> {
        if !term.is_reference() {
            let Some([first, second]) = self.read_pair(term, header) else { return Ok(None) };
            return Ok(self.memory.unify(value, first)?.then_some(second));
        }
        let (value, top) = (self.memory.embed(value), self.memory.top());
        if self.would_contain(value, term)? {
            return Ok(None);
        }
        self.memory.cells.push([header, value, Cell::reference(top + 2)]);
        self.memory.bind(term, Cell::structure(top));
        Ok(Some(Cell::reference(top + 2)))
    }

    /// Unifies a resolved term with a structure, whose arguments are the instructions from `first` on.
    #[inline(always)]
    fn get_structure(&mut self, term: Cell, header: Cell, first: Address) -> Result<Address, Limit> {
        if term.is_reference() {
            let structure = Cell::structure(self.memory.top());
            let after = self.build(header, first, Some(term))?;
            self.memory.bind(term, structure);
            return Ok(after);
        }
        if !term.is_structure() || self.memory.header(term).functor() != header {
            return Ok(FAIL);
        }
        for (at, instruction) in
            (term.address() + 1..).zip(&self.instructions[first as usize..][..header.arity() as usize])
        {
            let arg = self.memory.at(at);
            match *instruction {
                Instruction::ArgVariable(register) => self.put(register, arg),
                Instruction::ArgValue(register) if !self.memory.unify(self.get(register), arg)? => {
                    return Ok(FAIL);
                }
                Instruction::ArgConstant(constant) if !self.match_constant(arg, constant) => return Ok(FAIL),
                _ => {}
            }
        }
        Ok(first + header.arity())
    }

    /// Builds a structure. It fails if it would contain the variable that is to be bound to it.
    #[inline(always)]
    fn build(&mut self, header: Cell, first: Address, variable: Option<Cell>) -> Result<Address, Limit> {
        let start = self.memory.top();
        self.memory.cells.allocate(1 + header.arity())[0] = header;
        for (at, instruction) in
            (start + 1..).zip(&self.instructions[first as usize..][..header.arity() as usize])
        {
            let cell = match *instruction {
                Instruction::ArgVariable(register) => {
                    self.put(register, Cell::reference(at));
                    Cell::reference(at)
                }
                Instruction::ArgValue(register) => {
                    let value = self.memory.embed(self.get(register));
                    if let Some(variable) = variable
                        && self.would_contain(value, variable)?
                    {
                        return Ok(FAIL);
                    }
                    value
                }
                Instruction::ArgConstant(constant) => constant,
                _ => unreachable!("a structure is followed by its arguments"),
            };
            self.memory.overwrite(at, cell);
        }
        Ok(first + header.arity())
    }

    /// The occurs check, for an argument of a structure that a variable is about to be bound to.
    #[inline(always)]
    fn would_contain(&mut self, argument: Cell, variable: Cell) -> Result<bool, Limit> {
        // A lone variable occurs inside no structure, but it may be the argument itself.
        Ok((!variable.is_lone() || argument.is_reference()) && self.memory.occurs(variable, argument)?)
    }
}

/// Marks a path as cold, so that the Rust compiler emits a branch and not a conditional move. The CPU can
/// predict a branch, but must wait for the condition of a move.
#[cold]
fn unlikely(address: Address) -> Address {
    address
}

#[inline(always)]
fn load(all: &mut [Cell; REGISTERS], registers: &[Register], cells: &[Cell]) {
    registers.iter().zip(cells).for_each(|(&register, &cell)| all[usize::from(register)] = cell);
}

/// `None` unless the operands and the result are small integers.
#[inline(always)]
fn apply(operation: Operation, left: Cell, right: Cell) -> Option<Cell> {
    Cell::integer(operation.apply(left.as_integer()?, right.as_integer()?)?)
}

/// Pushes a frame, and returns the room for its `count` cells. A frame is a structure whose name is the
/// address to return to, and whose first argument is the next frame.
#[inline(always)]
pub fn frame<'m>(
    memory: &'m mut Memory,
    continuation: &mut Cell,
    resume: Address,
    count: u32,
) -> &'m mut [Cell] {
    let next = std::mem::replace(continuation, Cell::structure(memory.top()));
    let room = memory.cells.allocate(2 + count);
    (room[0], room[1]) = (Cell::header(Term::from_bits(resume), 1 + count), next);
    &mut room[2..]
}
