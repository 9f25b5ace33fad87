//! Calls and backtracking: which clause is tried when.

use super::choices::{Alternative, Purpose, copy_arguments};
use super::{Blame, Machine, control, watch};
use crate::builtin::Fault;
use crate::program::ClauseId;
use crate::prolog::code::{Address, FAIL, Instruction, PROCEED, System};
use crate::prolog::compile::{self, selection};
use crate::prolog::database::{ClauseRef, Entry, Goal, ProcedureId, Text};
use crate::prolog::error::Raised;
use crate::prolog::memory::{Cell, Memory, copy};
use crate::prolog::tabling::{self, trial};
use crate::prolog::waiting;
use crate::term::atom;

/// A fresh instance of a clause's head and body. For a clause of the text, `variables` receives the new variables,
/// indexed by their numbers.
pub fn instantiate(memory: &mut Memory, text: &Text, variables: &mut Vec<Cell>) -> (Cell, Cell) {
    match text {
        &Text::Stored(head, body, _) => {
            (copy::import(memory, head, variables), copy::import(memory, body, variables))
        }
        Text::Asserted(record) => {
            let clause = record.thaw(memory);
            (memory.arg(clause, 0), memory.arg(clause, 1))
        }
    }
}

/// The goal whose clauses are sought, given the registers that its choice point saves.
#[inline]
fn goal<'a>(memory: &'a Memory, saved: &'a [Cell], purpose: Purpose) -> Goal<'a> {
    Goal::new(memory, if purpose == Purpose::Call { saved } else { memory.args(saved[0]) })
}

impl Machine<'_> {
    /// Calls a procedure whose arguments are in the registers.
    pub(super) fn call(&mut self, id: ProcedureId) -> Raised<Address> {
        if self.memory.steps >= self.memory.alarm {
            return Ok(self.call_next(id));
        }
        self.enter(id)
    }

    /// Like `call`, but returns to the machine's loop first, so that a built-in that calls a goal does not recurse.
    pub fn call_next(&mut self, id: ProcedureId) -> Address {
        self.callee = Some(id);
        System::Enter.address()
    }

    pub(super) fn enter(&mut self, id: ProcedureId) -> Raised<Address> {
        match &self.database[id].entry {
            &Entry::Native(native) => {
                self.memory.steps += 1;
                self.count_inference(id)?;
                let outcome = native.call(self, self.database[id].arity as usize);
                outcome.map_err(|raise| control::in_context(self, id, raise))
            }
            Entry::Clauses | Entry::Dynamic => {
                if watch::enter(self, id)? {
                    Ok(self.call_next(id))
                } else {
                    self.count_inference(id)?;
                    self.resolve(id)
                }
            }
            Entry::Tabled => {
                self.count_inference(id)?;
                if trial::has(self, id) && trial::is_exempt(self)
                    || tabling::constrained::is_bypassed(self, id)?
                {
                    return self.resolve(id);
                }
                tabling::enter(self, id, false)
            }
            Entry::Unloaded => {
                self.load(id);
                Ok(self.call_next(id))
            }
            Entry::Unknown => {
                // The procedure may get clauses later, so a table that calls it depends on it.
                self.prepare_to_read(id);
                control::unknown(self, id)
            }
            Entry::Missing(error) => Err(Fault::Error(error.clone()).into()),
        }
    }

    /// Tries the clauses of a procedure, whose arguments are in the registers.
    pub fn resolve(&mut self, id: ProcedureId) -> Raised<Address> {
        self.prepare_to_read(id);
        if self.database[id].is_dynamic {
            return self.search(id);
        }
        let start = self.database[id].selection.unwrap_or_else(|| selection::root(self, id));
        self.database[id].selection = Some(start);
        if matches!(self.database[id].entry, Entry::Clauses)
            && self.database[id].credit == 0
            && self.inferences.is_none()
        {
            self.database.set_shortcut(id, start);
        }
        self.clause_height = self.choices.height();
        Ok(start)
    }

    /// Tries the clauses that the database finds for the arguments.
    pub(super) fn search(&mut self, id: ProcedureId) -> Raised<Address> {
        self.try_clauses(id, Purpose::Call)
    }

    /// Frees a procedure's dead clauses if that is safe, and records which kinds of open table are about to depend
    /// on the procedure.
    pub fn prepare_to_read(&mut self, id: ProcedureId) {
        self.sweep(id);
        if let Some(trial) = &mut self.trial {
            trial.note_read(id);
        }
        let (mut open, source) = (self.tables.open_kinds(), self.database[id].source);
        if !source.is_empty() {
            open[0] &= tabling::incremental::read(&mut self.tables, source);
        }
        let is_read_by = &mut self.database[id].is_read_by;
        *is_read_by = [is_read_by[0] | open[0], is_read_by[1] | open[1]];
    }

    /// Frees a procedure's dead clauses, unless a running call can still see them.
    pub fn sweep(&mut self, id: ProcedureId) {
        if self.database.has_dead(id) && !self.has_cursor_on(id) && !self.is_pinned {
            self.database.sweep(id);
        }
    }

    #[inline]
    fn has_cursor_on(&self, id: ProcedureId) -> bool {
        matches!(self.choices.get(self.database[id].oldest_cursor), Some(Alternative::Clauses(other, ..)) if other == id)
    }

    /// Uses the first clause that may match the goal in the registers. A choice point is left only if another
    /// clause may match too.
    pub fn try_clauses(&mut self, id: ProcedureId, purpose: Purpose) -> Raised<Address> {
        let mut goal = goal(&self.memory, &self.registers[..self.saved_count(id, purpose) as usize], purpose);
        let mut cursor = self.database.cursor(id, &mut goal);
        let first = self.database.next(id, &mut cursor, &mut goal);
        let second = self.database.next(id, &mut cursor, &mut goal);
        self.memory.steps += goal.steps();
        let Some(clause) = first else { return Ok(FAIL) };
        self.clause_height = self.choices.height();
        if let Some(next) = second {
            if !self.has_cursor_on(id) {
                self.database[id].oldest_cursor = self.choices.height();
            }
            let count = self.saved_count(id, purpose);
            let alternative = Alternative::Clauses(id, purpose, next, cursor);
            let room =
                self.choices.push(&mut self.memory, alternative, (self.continuation, self.delays), count);
            copy_arguments(room, &self.registers[..], count);
        }
        self.use_clause(id, purpose, clause)
    }

    #[inline(always)]
    fn saved_count(&self, id: ProcedureId, purpose: Purpose) -> u32 {
        if purpose == Purpose::Call { self.database[id].arity } else { 2 }
    }

    fn use_clause(&mut self, id: ProcedureId, purpose: Purpose, clause: ClauseRef) -> Raised<Address> {
        match (purpose, &self.database[clause].text) {
            (Purpose::Call, Text::Stored(..)) => Ok(self.code_of(clause, false)),
            (Purpose::Call, text) => {
                let (head, body) = instantiate(&mut self.memory, text, &mut Vec::new());
                self.interpret_instance(head, body)
            }
            _ => self.read_clause(id, purpose, clause),
        }
    }

    /// The address at which the code of a clause of the text starts. The clause is compiled at its first use.
    /// `skips_guard` says that the clause's first goal is known to hold, so the code leaves that goal out.
    pub fn code_of(&mut self, clause: ClauseRef, skips_guard: bool) -> Address {
        let Text::Stored(head, mut body, source) = self.database[clause].text else {
            unreachable!("asserted clauses are interpreted, since their code could not be freed")
        };
        if skips_guard {
            body = compile::first_goal(&self.memory.terms, body).1;
        }
        let address = self.database[clause].code[usize::from(skips_guard)]
            .or_else(|| compile::clause(self, head, body, source));
        let address = address.unwrap_or_else(|| {
            let source = source.expect("the interpreter knows only the program's names");
            self.code.start_site(None);
            self.code.emit(Instruction::Interpret(source))
        });
        self.database[clause].code[usize::from(skips_guard)] = Some(address);
        address
    }

    /// Interprets a clause that the compiler has not compiled.
    pub(super) fn interpret_clause(&mut self, id: ClauseId) -> Raised<Address> {
        let clause = self.program.clause(id);
        let text = Text::Stored(clause.head, self.program.negations.marked(Some(id), clause.text), Some(id));
        let (head, body) = instantiate(&mut self.memory, &text, &mut Vec::new());
        self.blame = Blame::Text(clause.span);
        let body = control::to_body(&mut self.memory, body)?;
        self.interpret_instance(head, body)
    }

    fn interpret_instance(&mut self, head: Cell, body: Cell) -> Raised<Address> {
        self.memory.steps += 2;
        for at in 0..self.memory.args(head).len() {
            if !self.memory.unify(self.memory.args(head)[at], self.registers[at])? {
                return Ok(FAIL);
            }
        }
        if body == Cell::constant(atom::TRUE) {
            return Ok(PROCEED);
        }
        let level = super::Level { height: self.clause_height, ..self.level() };
        self.registers[..2].copy_from_slice(&[body, level.to_cell()]);
        Ok(System::Interpret.address())
    }

    #[inline(never)]
    fn read_clause(&mut self, id: ProcedureId, purpose: Purpose, clause: ClauseRef) -> Raised<Address> {
        let (head, body) = instantiate(&mut self.memory, &self.database[clause].text, &mut Vec::new());
        let body = control::to_body(&mut self.memory, body)?;
        let unifies =
            self.memory.unify(head, self.registers[0])? && self.memory.unify(body, self.registers[1])?;
        if !unifies || !waiting::settle(&mut self.memory)? {
            return Ok(FAIL);
        }
        self.world.references.latest = Some((id, clause));
        // A clause that has been erased since the call began is still found, as in SWI-Prolog.
        if purpose == Purpose::Retract && self.database[clause].is_alive() {
            self.change(id)?;
            self.database.erase(id, clause);
            self.sweep(id);
        }
        Ok(PROCEED)
    }

    /// Takes the alternative of the latest choice point, whose state has been restored.
    pub(super) fn backtrack(&mut self) -> Raised<Address> {
        self.memory.steps += 1;
        let top = self.choices.height() - 1;
        match self.choices.get(top) {
            Some(Alternative::Clauses(id, purpose, clause, mut cursor)) => {
                let count = self.saved_count(id, purpose);
                copy_arguments(&mut self.registers[..], self.choices.saved(top), count);
                let mut goal = goal(&self.memory, &self.registers[..count as usize], purpose);
                let next = self.database.next(id, &mut cursor, &mut goal);
                self.memory.steps += goal.steps();
                match next {
                    Some(next) => self.choices.replace(top, Alternative::Clauses(id, purpose, next, cursor)),
                    None => self.choices.pop(&mut self.memory),
                }
                self.clause_height = top;
                self.use_clause(id, purpose, clause)
            }
            Some(Alternative::Code(address)) => Ok(address),
            other => self.backtrack_unusual(top, other.unwrap_or(Alternative::Removed)),
        }
    }

    #[inline(never)]
    fn backtrack_unusual(&mut self, top: usize, alternative: Alternative) -> Raised<Address> {
        let saved = self.choices.saved(top);
        let (first, second) = (saved[0], saved[1]);
        match alternative {
            Alternative::Finish { table, is_negated } => {
                return tabling::finish(self, table, first, is_negated);
            }
            Alternative::Rows { table, next, end } => {
                return tabling::next_row(self, table, next..end, first);
            }
            _ => self.choices.pop(&mut self.memory),
        }
        match alternative {
            Alternative::Goal => control::interpret(self, first, second),
            Alternative::Negation { needs_table: false } => Ok(PROCEED),
            Alternative::Negation { needs_table: true } => tabling::negate_by_table(self, first),
            Alternative::Guard { .. } => Ok(self.call_library("$guard_failed", &[second])),
            Alternative::Base => Ok(System::Exhausted.address()),
            _ => Ok(FAIL),
        }
    }
}
