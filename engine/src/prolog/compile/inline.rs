//! The built-ins that are compiled to instructions: unification, arithmetic and tests, and those that have
//! a shortcut.

use super::terms::sequenced;
use super::variables::{VOID, Variable};
use super::{Compiler, DEEPEST, Position};
use crate::builtin::{Builtin, Operation};
use crate::prolog::builtins::shortcuts::{Kind, Shortcut};
use crate::prolog::code::{Address, FAIL, Instruction, Register};
use crate::prolog::memory::inspect::Passing;
use crate::term::Term;

impl Compiler<'_, '_> {
    /// The built-in that a goal calls, unless the program has a predicate of that name.
    fn builtin(&self, goal: Term) -> Option<Builtin> {
        self.library_name(goal).and_then(|(name, arity)| Builtin::named(name, arity))
    }

    /// The name and the arity of a goal, unless the program has a predicate of that name.
    fn library_name(&self, goal: Term) -> Option<(&str, usize)> {
        let (name, args) = self.terms().parts(goal);
        let is_own = self.source.is_some() && self.machine.program.own((name, args.len() as u32)).is_some();
        (!is_own).then(|| (self.terms().text(name), args.len()))
    }

    pub(super) fn shortcut_of(&self, goal: Term) -> Option<Kind> {
        self.library_name(goal).and_then(|(name, arity)| Kind::named(name, arity))
    }

    /// Emits a shortcut, and after it the call that is made if the shortcut declines. Both leave every variable
    /// in the same register.
    pub(super) fn shortcut(&mut self, kind: Kind, goal: Term, position: Position) -> Option<()> {
        let (procedure, args) = self.callee(goal)?;
        let (mut call, mut temporaries) =
            (Shortcut { kind, args: [VOID; 3], is_fresh: [true; 3] }, Vec::new());
        // The fresh variables get their registers first, so that none takes the register of another argument.
        for (at, &arg) in args.iter().enumerate() {
            let mut others = args.iter().enumerate().filter(|&(other, _)| other != at);
            call.is_fresh[at] = others.all(|(_, &other)| self.fresh(arg, other).is_some());
            if let Some(variable) = arg.as_var().map(Variable).filter(|_| call.is_fresh[at]) {
                call.args[at] = self.variables.set(variable, true)?;
            }
        }
        for (at, &arg) in args.iter().enumerate() {
            if arg.as_var().is_some() {
                call.args[at] = self.with_value(arg, |_, home| Some(home))?;
            } else {
                call.args[at] = self.variables.temporary()?;
                temporaries.push(call.args[at]);
                self.put(call.args[at], arg)?;
            }
        }
        let address = self.emit(Instruction::Shortcut { call, then: FAIL });
        for at in (0..args.len()).filter(|&at| call.is_fresh[at]) {
            self.emit(Instruction::PutVariable(call.args[at]));
        }
        let moves = (0..args.len() as Register).zip(call.args).filter(|(to, from)| to != from);
        let spare = self.variables.temporary()?;
        let moves = sequenced(moves.map(|(to, from)| [to, from]).collect(), spare);
        temporaries.into_iter().chain([spare]).for_each(|register| self.variables.release(register));
        self.transfer(procedure, &moves, Position { is_last: false, ..position })?;
        self.land(address);
        Some(())
    }

    pub(super) fn is_test(&self, goal: Term) -> bool {
        matches!(
            self.builtin(goal),
            Some(Builtin::Arithmetic(_) | Builtin::Order(_) | Builtin::NotUnify(_) | Builtin::Type(_))
        )
    }

    pub(super) fn is_inline(&self, goal: Term) -> bool {
        self.is_test(goal)
            || matches!(
                self.builtin(goal),
                Some(Builtin::True | Builtin::Fail | Builtin::Unify | Builtin::Is)
            )
    }

    pub(super) fn inline(&mut self, goal: Term) -> Option<()> {
        match (self.builtin(goal)?, self.terms().args(goal)) {
            (Builtin::True, _) => {}
            (Builtin::Fail, _) => _ = self.emit(Instruction::Fail),
            (Builtin::Unify, &[left, right]) => self.binding(|compiler| compiler.unify(left, right))?,
            (Builtin::Is, &[result, expression]) => {
                self.binding(|compiler| compiler.is(result, expression))?
            }
            _ => _ = self.test(goal)?,
        }
        Some(())
    }

    /// Returns the variable that `term` is, if the variable has no value yet and does not occur in
    /// `value`.
    fn fresh(&self, term: Term, value: Term) -> Option<Variable> {
        let variable =
            term.as_var().map(Variable).filter(|&variable| self.variables.home(variable).is_none())?;
        (!self.variables.within(self.terms(), value).contains(&variable)).then_some(variable)
    }

    fn unify(&mut self, left: Term, right: Term) -> Option<()> {
        let (left, right) = if left.as_var().is_some() { (left, right) } else { (right, left) };
        let Some(variable) = self.fresh(left, right) else {
            return self.with_value(left, |compiler, register| compiler.get(register, right));
        };
        self.variables.pass(variable);
        let home = self.variables.set(variable, false)?;
        self.put(home, right)
    }

    fn is(&mut self, result: Term, expression: Term) -> Option<()> {
        if let Some(variable) = self.fresh(result, expression) {
            self.variables.pass(variable);
            return self.evaluate(expression, 0, &mut |compiler| compiler.variables.set(variable, true));
        }
        let value = self.variables.temporary()?;
        self.evaluate(expression, 0, &mut |_| Some(value))?;
        self.get(value, result)?;
        self.variables.release(value);
        Some(())
    }

    fn operation(&self, expression: Term, depth: u32) -> Option<(Operation, Term, Option<Term>)> {
        let (name, args) = self.terms().parts(expression);
        let operation = Operation::named(name, args.len()).filter(|_| depth < DEEPEST)?;
        Some((operation, args[0], args.get(1).copied()))
    }

    /// Emits code that puts the value of an expression into a register. `target` chooses the register
    /// after the operands have been read, so it can reuse an operand's register.
    fn evaluate(
        &mut self,
        expression: Term,
        depth: u32,
        target: &mut dyn FnMut(&mut Self) -> Option<Register>,
    ) -> Option<()> {
        let Some((operation, left, right)) = self.operation(expression, depth) else {
            return self.with_value(expression, |compiler, from| {
                let to = target(compiler)?;
                compiler.emit(Instruction::Evaluate { to, from });
                Some(())
            });
        };
        let instruction = self.with_operand(left, depth, &mut |compiler, left| {
            let Some(right) = right else {
                return Some(Instruction::Apply { operation, to: target(compiler)?, left, right: left });
            };
            let Some(right) = right.as_small().map(|value| value as i32) else {
                return compiler.with_operand(right, depth, &mut |compiler, right| {
                    Some(Instruction::Apply { operation, to: target(compiler)?, left, right })
                });
            };
            let to = target(compiler)?;
            Some(match operation {
                Operation::Add => Instruction::AddInteger { to, left, right },
                Operation::Subtract if right != 0 => Instruction::AddInteger { to, left, right: -right },
                _ => Instruction::ApplyInteger { operation, to, left, right },
            })
        })?;
        self.emit(instruction);
        Some(())
    }

    /// Calls `then` with a register that holds an expression or its value. The register is valid only for
    /// the instruction that `then` returns.
    fn with_operand(
        &mut self,
        expression: Term,
        depth: u32,
        then: &mut dyn FnMut(&mut Self, Register) -> Option<Instruction>,
    ) -> Option<Instruction> {
        if self.operation(expression, depth + 1).is_none() {
            return self.with_value(expression, then);
        }
        let value = self.variables.temporary()?;
        self.evaluate(expression, depth + 1, &mut |_| Some(value))?;
        let instruction = then(self, value);
        self.variables.release(value);
        instruction
    }

    /// Emits a test, and returns the address of its instruction. If the test does not hold, that
    /// instruction fails, unless `land` gives it another target.
    pub(super) fn test(&mut self, goal: Term) -> Option<Address> {
        self.start_site(goal);
        let otherwise = FAIL;
        let instruction = match (self.builtin(goal)?, self.terms().args(goal)) {
            (Builtin::Arithmetic(test), &[left, right]) => {
                self.with_operand(left, 0, &mut |compiler, left| match right.as_small() {
                    Some(right) => {
                        Some(Instruction::CompareInteger { test, left, right: right as i32, otherwise })
                    }
                    None => compiler.with_operand(right, 0, &mut |_, right| {
                        Some(Instruction::Compare { test, left, right, otherwise })
                    }),
                })
            }
            (Builtin::Order(test), &[left, right]) => self.with_value(left, |compiler, left| {
                compiler
                    .with_value(right, |_, right| Some(Instruction::Order { test, left, right, otherwise }))
            }),
            (Builtin::NotUnify(_), &[left, right]) => {
                let shared = self.shared_registers(goal)?;
                let shared = self.machine.code.add_registers(shared);
                self.with_value(left, |compiler, left| {
                    compiler.with_value(right, |_, right| {
                        Some(Instruction::Differ { left, right, shared, otherwise })
                    })
                })
            }
            (Builtin::Type(test), &[term]) => {
                let passing = Passing::of(test);
                self.with_value(term, |_, term| Some(Instruction::Type { test, passing, term, otherwise }))
            }
            _ => None,
        }?;
        let address = self.emit(instruction);
        // `\=` binds nothing, but it must run the goals that its unification would wake.
        if matches!(instruction, Instruction::Differ { .. }) {
            self.machine.code.add_wake_point(self.variables.live());
        }
        Some(address)
    }
}
