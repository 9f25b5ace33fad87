//! The loop over instructions.

use super::choices::Alternative;
use super::{Blame, Event, Level, Machine, control, watch};
use crate::prolog::builtins::arithmetic;
use crate::prolog::code::{Address, FAIL, Instruction, PROCEED, Register, Registers, System};
use crate::prolog::error::Raised;
use crate::prolog::memory::{Cell, copy, dif, inspect};
use crate::prolog::tabling;

impl Machine<'_> {
    #[inline(always)]
    fn get(&self, register: Register) -> Cell {
        self.registers[usize::from(register)]
    }

    #[inline(always)]
    fn put(&mut self, register: Register, cell: Cell) {
        self.registers[usize::from(register)] = cell;
    }

    /// Runs up to the next event. It returns at each pause, since a browser switches to optimised
    /// code at a call, never within a loop.
    #[inline(never)]
    pub(super) fn execute(&mut self) -> Raised<Event> {
        let mut address = self.address;
        // Every loop passes a call or a failure, where the steps are counted.
        loop {
            let next = match self.code.instructions[address as usize] {
                Instruction::System(System::Exhausted) => return Ok(self.event(Event::Exhausted, FAIL)),
                Instruction::System(System::Solution) if dif::settle(&mut self.memory)? => {
                    return Ok(self.event(Event::Solution, FAIL));
                }
                Instruction::System(System::Enter) if !dif::settle(&mut self.memory)? => Ok(FAIL),
                Instruction::System(System::Enter) if self.memory.steps >= self.next_pause => {
                    self.pause(self.callee.map_or(0, |callee| self.database[callee].arity as usize))?;
                    return Ok(self.event(Event::Pause, address));
                }
                Instruction::Fail if self.memory.steps >= self.next_pause => {
                    (self.continuation, self.delays) = self.choices.restore(&mut self.memory);
                    self.pause(0)?;
                    return Ok(self.event(Event::Pause, address));
                }
                instruction => self.instruction(instruction, address),
            };
            address = next.inspect_err(|_| self.blame_code(address))?;
        }
    }

    fn event(&mut self, event: Event, resumption: Address) -> Event {
        self.address = resumption;
        event
    }

    #[cold]
    fn blame_code(&mut self, address: Address) {
        if self.code.site(address).is_some() {
            self.blame = Blame::Code(address);
        }
    }

    /// Carries out the instruction at an address, and gives the address of the next.
    #[inline(always)]
    fn instruction(&mut self, instruction: Instruction, address: Address) -> Raised<Address> {
        use Instruction::*;
        let next = address + 1;
        let unless = |holds: bool, otherwise: Address| if holds { next } else { otherwise };
        match instruction {
            GetValue(one, other) => {
                return Ok(unless(self.memory.unify(self.get(one), self.get(other))?, FAIL));
            }
            GetConstant(register, constant) => {
                return Ok(unless(self.match_constant(self.get(register), constant), FAIL));
            }
            GetStructure(register, header) => return self.get_structure(self.get(register), header, next),
            FillStructure(register, header) => {
                self.memory.overwrite(self.get(register).address(), Cell::structure(self.memory.top()));
                return self.build(header, next, None);
            }
            PutStructure(register, header) => {
                let structure = Cell::structure(self.memory.top());
                let after = self.build(header, next, None);
                self.put(register, structure);
                return after;
            }
            ArgVariable(_) | ArgValue(_) | ArgConstant(_) | ArgVoid => unreachable!("its structure reads it"),
            PutVariable(register) => {
                let variable = Cell::lone(self.memory.top());
                self.memory.push(variable);
                self.put(register, variable);
            }
            PutConstant(register, constant) => self.put(register, constant),
            PutTerm(register, term) => {
                let built = copy::import(&mut self.memory, term, &mut Vec::new());
                self.put(register, built);
            }
            Move { to, from } => self.put(to, self.get(from)),

            Evaluate { to, from } => {
                let value = arithmetic::value(self, self.get(from))?;
                self.put(to, value);
            }
            Apply { operation, to, left, right } => {
                let value = arithmetic::apply(self, operation, self.get(left), self.get(right))?;
                self.put(to, value);
            }
            ApplyInteger { operation, to, left, right } => {
                let value = arithmetic::apply(self, operation, self.get(left), Cell::small(right))?;
                self.put(to, value);
            }
            Compare { test, left, right, otherwise } => {
                return Ok(unless(
                    test.holds(arithmetic::compare(self, self.get(left), self.get(right))?),
                    otherwise,
                ));
            }
            CompareInteger { test, left, right, otherwise } => {
                return Ok(unless(
                    test.holds(arithmetic::compare(self, self.get(left), Cell::small(right))?),
                    otherwise,
                ));
            }
            Order { test, left, right, otherwise } => {
                let (left, right) = (self.get(left), self.get(right));
                return Ok(unless(test.holds(inspect::compare(&mut self.memory, left, right)?), otherwise));
            }
            Type { test, term, otherwise } => {
                let term = self.get(term);
                return Ok(unless(inspect::has_type(&mut self.memory, term, test)?, otherwise));
            }

            Call(procedure, saved) => {
                self.save_frame(next, saved);
                return self.call(procedure);
            }
            Resume { saved, .. } => {
                let frame = self.continuation.address();
                self.memory.steps += 1;
                self.continuation = self.memory.at(frame + 1);
                for (at, &register) in (frame + 2..).zip(self.code.registers(saved)) {
                    self.registers[usize::from(register)] = self.memory.at(at);
                }
            }
            Execute(procedure) => return self.call(procedure),
            Proceed => return Ok(self.return_address(self.continuation)),
            Fail => return self.backtrack(),
            Jump(target) => return Ok(target),
            // An inequation that has been woken must have its say before anything rests on the bindings.
            Try { .. } | Cut(_) if !dif::settle(&mut self.memory)? => return Ok(FAIL),
            Try { otherwise, saved } => {
                let cells =
                    self.code.registers(saved).iter().map(|&register| self.registers[usize::from(register)]);
                self.choices.push(
                    &mut self.memory,
                    Alternative::Code(otherwise),
                    self.continuation,
                    self.delays,
                    cells,
                );
            }
            Retry(saved) => {
                let cells = self.choices.saved(self.choices.height() - 1);
                for (&cell, &register) in cells.iter().zip(self.code.registers(saved)) {
                    self.registers[usize::from(register)] = cell;
                }
                self.choices.pop(&mut self.memory);
            }
            ClauseLevel(register) => {
                self.put(register, Level { height: self.clause_height, ..self.level() }.to_cell())
            }
            TryLevel(register) => {
                self.put(register, Level { height: self.choices.height() - 1, ..self.level() }.to_cell())
            }
            Cut(register) => self.cut(Level::of(self.get(register)))?,
            UnlessTabling(target) => return Ok(unless(self.tables.is_in_use, target)),
            NeedGround(register) => {
                if !self.memory.is_ground(self.get(register))? {
                    self.blame = Blame::Code(address);
                    self.findings.flounder(self.site())?;
                }
            }
            At => self.blame = Blame::Code(address),
            AtProcedural => {
                self.blame = Blame::Code(address);
                self.reach_procedure()?;
            }
            System(system) => return self.system(system),
        }
        Ok(next)
    }

    #[inline(never)]
    fn system(&mut self, system: System) -> Raised<Address> {
        self.memory.steps += 1;
        if !dif::settle(&mut self.memory)? {
            return Ok(FAIL);
        }
        match system {
            System::Enter => {
                self.memory.alarm = self.next_pause;
                self.callee.map_or(Ok(FAIL), |callee| self.enter(callee))
            }
            // An inequation has been violated.
            System::Solution | System::Exhausted => Ok(FAIL),
            System::Interpret => control::interpret(self, self.get(0), self.get(1)),
            System::Conjunction => {
                let [goal, level] = self.pop_frame();
                control::interpret(self, goal, level)
            }
            System::Then | System::SoftThen => control::then(self, system == System::SoftThen),
            System::Refute => control::refute(self),
            System::LeaveCatch => Ok(control::leave_catch(self)),
            System::Answer => tabling::answer(self),
            System::Aggregate => tabling::aggregate(self),
            System::LeaveWatch => {
                watch::leave(self);
                Ok(PROCEED)
            }
        }
    }

    #[inline(always)]
    fn save_frame(&mut self, address: Address, saved: Registers) {
        self.begin_frame(address, self.code.registers(saved).len());
        for &register in self.code.registers(saved) {
            self.memory.push(self.registers[usize::from(register)]);
        }
    }

    #[inline(always)]
    fn match_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = self.memory.resolve(term);
        if term.is_reference() {
            self.memory.bind(term, constant);
        }
        term.is_reference() || term == constant
    }

    /// The arguments are the instructions from `first` on.
    #[inline(always)]
    fn get_structure(&mut self, term: Cell, header: Cell, first: Address) -> Raised<Address> {
        let term = self.memory.resolve(term);
        if term.is_reference() {
            let structure = Cell::structure(self.memory.top());
            let after = self.build(header, first, Some(term))?;
            self.memory.bind(term, structure);
            return Ok(after);
        }
        if !term.is_structure() || self.memory.header(term).functor() != header {
            return Ok(FAIL);
        }
        for at in 0..header.arity() {
            let arg = self.memory.at(term.address() + 1 + at);
            let instruction = self.code.instructions[(first + at) as usize];
            match instruction {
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
    fn build(&mut self, header: Cell, first: Address, variable: Option<Cell>) -> Raised<Address> {
        self.memory.push(header);
        for at in first..first + header.arity() {
            match self.code.instructions[at as usize] {
                Instruction::ArgVariable(register) => {
                    let fresh = self.memory.variable();
                    self.put(register, fresh);
                }
                Instruction::ArgValue(register) => {
                    let value = self.memory.embed(self.get(register));
                    // A lone variable stands in no structure, but may be the argument itself.
                    if let Some(variable) =
                        variable.filter(|variable| !variable.is_lone() || value.is_reference())
                        && self.memory.occurs(variable, value)?
                    {
                        return Ok(FAIL);
                    }
                    self.memory.push(value);
                }
                Instruction::ArgConstant(constant) => self.memory.push(constant),
                _ => _ = self.memory.variable(),
            }
        }
        Ok(first + header.arity())
    }
}
