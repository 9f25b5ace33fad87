//! Emits the code that matches structures and builds them. A structure is first laid out as a template, from
//! the top down and without recursion. The code that matches it is then made from that template.

use std::ops::Range;

use super::Compiler;
use super::terms::constant;
use super::variables::{VOID, Variable};
use crate::prolog::code::{FAIL, Instruction, Register, Template, TemplateId};
use crate::prolog::memory::{Cell, Part};
use crate::term::Term;

/// Whether a structure is unified with an existing term, or built as a new one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Match,
    Build,
}

impl Use {
    /// A ground term with more symbols than this gets no template, and is copied from the term store. The
    /// number is small for matching, because a program may have very many facts.
    fn largest_spelt_out(self) -> u32 {
        if self == Self::Match { 16 } else { 256 }
    }
}

/// The subterms that a template leaves out, each with the register of the variable that stands in its place.
type LeftOut = Vec<(Register, Term)>;

enum Task {
    /// Emits the code that matches a register with the structure that starts at this part.
    Match(Register, usize),
    /// All the code that matches this template has been emitted.
    End(TemplateId),
}

impl Compiler<'_, '_> {
    /// Whether a term gets a template.
    pub(super) fn is_spelt_out(&self, term: Term, purpose: Use) -> bool {
        term.is_compound() && (!term.is_ground() || self.terms().size(term) <= purpose.largest_spelt_out())
    }

    /// Emits code that puts a structure into a register.
    pub(super) fn put_structure(&mut self, register: Register, term: Term) -> Option<()> {
        let (parts, left_out) = self.lay_out(term, Use::Build)?;
        let template = self.add_template(parts);
        self.emit(Instruction::PutStructure(register, template));
        self.fill_in(left_out)
    }

    /// Emits code that unifies a register with a structure.
    pub(super) fn get_structure(&mut self, root: Register, term: Term) -> Option<()> {
        let (parts, left_out) = self.lay_out(term, Use::Match)?;
        // The structures are visited in the order of their parts. `end` follows the parts of the latest one.
        let (mut tasks, mut end) = (vec![Task::Match(root, parts.start)], parts.start);
        // The loop ends, because each structure gives one task of each kind.
        while let Some(task) = tasks.pop() {
            match task {
                Task::Match(register, start) => {
                    end = self.get_outermost(register, start, &mut tasks)?;
                    if start != parts.start {
                        self.variables.release(register);
                    }
                }
                Task::End(id) => {
                    let then = self.machine.code.end();
                    let template = &mut self.machine.code.templates[id as usize];
                    (template.parts.end, template.then) = (end as u32, then);
                }
            }
        }
        self.fill_in(left_out)
    }

    /// Emits the code that matches a register with the header at `start`, and with those arguments that are not
    /// structures. It adds tasks for the others, and returns the number of the part after the last argument.
    fn get_outermost(&mut self, term: Register, start: usize, tasks: &mut Vec<Task>) -> Option<usize> {
        let Part::Fixed(header) = self.machine.code.parts[start] else {
            unreachable!("it starts a structure")
        };
        let (header, end) = (header.functor(), start + 1 + header.arity() as usize);
        let fused = match self.machine.code.parts[start + 1..end] {
            [Part::Value(one), second] => {
                second.as_variable().map(|other| Instruction::GetValueAndVariable(term, header, [one, other]))
            }
            [first, second] => (first.as_variable().zip(second.as_variable()))
                .map(|(one, other)| Instruction::GetVariables(term, header, [one, other])),
            _ => None,
        };
        if let Some(instruction) = fused {
            self.emit(instruction);
            return Some(end);
        }
        let loaded = (start + 1..end)
            .map(|at| self.machine.code.parts[at].as_variable().or_else(|| self.variables.temporary()));
        let (loaded, template) = (loaded.collect::<Option<Vec<Register>>>()?, self.add_template(start..end));
        let instruction = match loaded[..] {
            [only] => Instruction::GetPair { term, header, parts: [only, VOID], template },
            [one, other] => Instruction::GetPair { term, header, parts: [one, other], template },
            _ => {
                let parts = self.machine.code.add_registers(loaded.iter().copied());
                Instruction::GetStructure { term, header, parts, template }
            }
        };
        self.emit(instruction);
        tasks.push(Task::End(template));
        let first = tasks.len();
        for (at, register) in (start + 1..).zip(loaded) {
            let instruction = match self.machine.code.parts[at] {
                Part::Fixed(constant) => Instruction::GetConstant(register, constant),
                Part::Value(home) => Instruction::GetValue(home, register),
                Part::Pointer(pointer, _) => {
                    tasks.extend(
                        pointer
                            .is_structure()
                            .then(|| Task::Match(register, at + pointer.address() as usize)),
                    );
                    continue;
                }
            };
            self.emit(instruction);
            self.variables.release(register);
        }
        tasks[first..].reverse();
        Some(end)
    }

    fn add_template(&mut self, parts: Range<usize>) -> TemplateId {
        let templates = &mut self.machine.code.templates;
        templates.push(Template { parts: parts.start as u32..parts.end as u32, then: FAIL });
        templates.len() as TemplateId - 1
    }

    /// Emits the code that binds the variables which stand for the subterms that a template has left out.
    fn fill_in(&mut self, left_out: LeftOut) -> Option<()> {
        for (register, term) in left_out {
            self.get(register, term)?;
            self.variables.release(register);
        }
        Some(())
    }

    /// Adds the parts of a structure to the code, and returns their place.
    fn lay_out(&mut self, term: Term, purpose: Use) -> Option<(Range<usize>, LeftOut)> {
        let (start, mut left_out) = (self.machine.code.parts.len(), LeftOut::new());
        // Each structure that is still to be laid out, with the part that must point to it.
        let mut pending = vec![(term, None)];
        // The loop ends, because each round handles another subterm.
        while let Some((term, pointer)) = pending.pop() {
            let (name, args) = self.terms().parts(term);
            let (header, args) = (Cell::header(name, args.len() as u32), args.to_vec());
            let parts = &mut self.machine.code.parts;
            if let Some(pointer) = pointer {
                parts[pointer] = Part::Pointer(Cell::structure((parts.len() - pointer) as u32), VOID);
            }
            parts.push(Part::Fixed(if term.is_ground() { header.grounded() } else { header }));
            let (first, mut read) = (pending.len(), Vec::new());
            for arg in args {
                let part = if let Some(cell) = constant(self.terms(), arg) {
                    Part::Fixed(cell)
                } else if let Some(variable) = arg.as_var().map(Variable) {
                    self.variable_part(variable, purpose, &mut read)?
                } else if self.is_spelt_out(arg, purpose) {
                    pending.push((arg, Some(self.machine.code.parts.len())));
                    Part::Fixed(Cell::NIL)
                } else {
                    let register = self.variables.temporary()?;
                    left_out.push((register, arg));
                    Part::variable(register)
                };
                self.machine.code.parts.push(part);
            }
            // All arguments are loaded before any is matched. So a variable that is read keeps its register
            // until every new variable of the structure has got one.
            read.into_iter().for_each(|variable| self.variables.pass(variable));
            pending[first..].reverse();
        }
        Some((start..self.machine.code.parts.len(), left_out))
    }

    /// The part for a variable. If the variable has a value already, it is added to `read`.
    fn variable_part(&mut self, variable: Variable, purpose: Use, read: &mut Vec<Variable>) -> Option<Part> {
        if let Some(home) = self.variables.home(variable) {
            read.push(variable);
            return Some(Part::Value(home));
        }
        self.variables.pass(variable);
        let is_needed = self.variables.is_needed(variable);
        Some(Part::variable(if is_needed {
            self.variables.set(variable, purpose == Use::Match)?
        } else {
            VOID
        }))
    }
}
