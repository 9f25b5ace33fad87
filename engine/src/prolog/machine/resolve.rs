//! Calls and backtracking: which clause is tried when.

use super::choices::{Alternative, Purpose};
use super::{Blame, Machine, control, watch};
use crate::builtin::Fault;
use crate::prolog::code::{Address, FAIL, PROCEED, System};
use crate::prolog::compile;
use crate::prolog::database::{ANY, Body, ClauseRef, Cursor, Entry, ProcedureId, Text, key_of};
use crate::prolog::error::Raised;
use crate::prolog::memory::{Cell, Memory, copy};
use crate::prolog::tabling;

/// A fresh instance of a clause's head and body. `variables` gets those of a clause of the text, by number.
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

impl Machine<'_> {
    /// Calls a procedure whose arguments are in the registers.
    #[inline(always)]
    pub fn call(&mut self, id: ProcedureId) -> Raised<Address> {
        self.memory.steps += 1;
        if self.memory.steps >= self.memory.alarm {
            return Ok(self.call_next(id));
        }
        self.enter(id)
    }

    /// As `call`, by way of the loop, so that a built-in that calls a goal does not recurse.
    pub fn call_next(&mut self, id: ProcedureId) -> Address {
        self.callee = Some(id);
        System::Enter.address()
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, id: ProcedureId) -> Raised<Address> {
        let procedure = &self.database[id];
        match procedure.entry {
            Entry::Clauses if procedure.credit == 0 => self.resolve(id),
            _ => self.enter_unusual(id),
        }
    }

    #[inline(never)]
    fn enter_unusual(&mut self, id: ProcedureId) -> Raised<Address> {
        match &self.database[id].entry {
            &Entry::Native(native) => {
                self.memory.steps += 1;
                let outcome = native.call(self, self.database[id].arity as usize);
                outcome.map_err(|raise| control::in_context(self, id, raise))
            }
            Entry::Clauses | Entry::Dynamic => {
                watch::enter(self, id)?;
                self.resolve_changing(id)
            }
            Entry::Tabled => {
                let (name, arity) = (self.database[id].name, self.database[id].arity as usize);
                let goal = self.memory.structure(name, &self.registers[..arity]);
                tabling::call(self, id, goal, false)
            }
            Entry::Unloaded => {
                self.load(id);
                Ok(self.call_next(id))
            }
            Entry::Unknown => control::unknown(self, id),
            Entry::Missing(error) => Err(Fault::Error(error.clone()).into()),
        }
    }

    /// As `resolve`, for a procedure that may be dynamic.
    pub fn resolve_changing(&mut self, id: ProcedureId) -> Raised<Address> {
        self.prepare_to_read(id);
        self.resolve(id)
    }

    /// Frees what can be freed of a procedure, and notes which tables are about to depend on it.
    pub fn prepare_to_read(&mut self, id: ProcedureId) {
        self.sweep(id);
        let open = self.tables.open_kinds();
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

    #[inline(always)]
    fn resolve(&mut self, id: ProcedureId) -> Raised<Address> {
        let mut key = ANY;
        if self.database[id].arity > 0 {
            self.registers[0] = self.memory.resolve(self.registers[0]);
            key = key_of(&self.memory, self.registers[0]);
        }
        self.try_clauses(id, Purpose::Call, self.database.cursor(id, key, true))
    }

    /// Uses the first clause of a cursor. A choice point is left only if another may match.
    #[inline(always)]
    pub fn try_clauses(&mut self, id: ProcedureId, purpose: Purpose, mut cursor: Cursor) -> Raised<Address> {
        let Some(clause) = self.database.next(&mut cursor, &mut self.memory.steps) else { return Ok(FAIL) };
        self.clause_height = self.choices.height();
        if let Some(next) = self.database.next(&mut cursor, &mut self.memory.steps) {
            if !self.has_cursor_on(id) {
                self.database[id].oldest_cursor = self.choices.height();
            }
            let saved = self.registers[..self.saved_count(id, purpose)].iter().copied();
            let alternative = Alternative::Clauses(id, purpose, next, cursor);
            self.choices.push(&mut self.memory, alternative, self.continuation, self.delays, saved);
        }
        self.use_clause(id, purpose, clause)
    }

    #[inline(always)]
    fn saved_count(&self, id: ProcedureId, purpose: Purpose) -> usize {
        if purpose == Purpose::Call { self.database[id].arity as usize } else { 2 }
    }

    #[inline(always)]
    fn use_clause(&mut self, id: ProcedureId, purpose: Purpose, clause: ClauseRef) -> Raised<Address> {
        match (purpose, self.database[clause].body) {
            (Purpose::Call, Body::Compiled(address)) => Ok(address),
            (Purpose::Call, _) => self.run_uncompiled(clause),
            _ => self.read_clause(id, purpose, clause),
        }
    }

    #[inline(never)]
    fn run_uncompiled(&mut self, clause: ClauseRef) -> Raised<Address> {
        if let (Body::Uncompiled, &Text::Stored(head, body, source)) =
            (self.database[clause].body, &self.database[clause].text)
        {
            let code = compile::clause(self, head, body, source);
            debug_assert!(
                code.is_some() || source.is_some(),
                "the interpreter knows only the program's names"
            );
            self.database[clause].body = code.map_or(Body::Interpreted, Body::Compiled);
            if let Some(address) = code {
                return Ok(address);
            }
        }
        self.memory.steps += 2;
        let text = &self.database[clause].text;
        let (head, mut body) = instantiate(&mut self.memory, text, &mut Vec::new());
        if let &Text::Stored(_, _, Some(source)) = text {
            self.blame = Blame::Text(self.program.clause(source).span);
            body = control::to_body(&mut self.memory, body)?;
        }
        for at in 0..self.memory.args(head).len() {
            if !self.memory.unify(self.memory.args(head)[at], self.registers[at])? {
                return Ok(FAIL);
            }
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
        if !unifies || !crate::prolog::memory::dif::settle(&mut self.memory)? {
            return Ok(FAIL);
        }
        // A clause that has been erased since the call began is still found, as in SWI-Prolog.
        if purpose == Purpose::Retract && self.database[clause].is_alive() {
            self.change(id)?;
            self.database.erase(id, clause);
            self.sweep(id);
        }
        Ok(PROCEED)
    }

    /// Goes back to the latest choice point.
    #[inline(always)]
    pub(super) fn backtrack(&mut self) -> Raised<Address> {
        self.memory.steps += 1;
        (self.continuation, self.delays) = self.choices.restore(&mut self.memory);
        let top = self.choices.height() - 1;
        match self.choices.get(top) {
            Some(Alternative::Clauses(id, purpose, clause, mut cursor)) => {
                let count = self.saved_count(id, purpose);
                self.registers[..count].copy_from_slice(&self.choices.saved(top)[..count]);
                match self.database.next(&mut cursor, &mut self.memory.steps) {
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
        let [first, second] = [0, 1].map(|at| saved.get(at).copied().unwrap_or(Cell::NIL));
        match alternative {
            Alternative::Finish { table, is_negated } => {
                return tabling::finish(self, table, first, is_negated);
            }
            Alternative::Rows { table, next, end } => {
                return tabling::next_row(self, table, next..end, first, second);
            }
            _ => self.choices.pop(&mut self.memory),
        }
        match alternative {
            Alternative::Goal => control::interpret(self, first, second),
            Alternative::Negation { needs_table: false } => Ok(PROCEED),
            Alternative::Negation { needs_table: true } => tabling::negate_by_table(self, first),
            Alternative::Base => Ok(System::Exhausted.address()),
            _ => Ok(FAIL),
        }
    }
}
