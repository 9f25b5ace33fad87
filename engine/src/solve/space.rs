//! The table space: all that the solver has found out, and the value of each answer.

use super::Halt;
use super::faults::Faults;
use super::residual::{Answer, Delayed, Residual};
use super::rows::Vacancy;
use super::savings::Savings;
use super::tables::{State, TableId, Tables};
use super::tasks::Activation;
use crate::answers::AnswerBudget;
use crate::document::{Diagnostic, Truth};
use crate::limit::Limit;
use crate::program::{ClauseId, Effects, PredicateId, Program};
use crate::term::{Heap, Term, Value};

/// Invariants: a row with no entry in the residual program is true. Every row of a complete table
/// has its value.
#[derive(Default)]
pub struct TableSpace {
    pub(super) tables: Tables,
    pub(super) residual: Residual,
    pub(super) faults: Faults,
    /// Each answer's derivation is kept, for explanations. Plain relations are then tabled too.
    keeps_derivations: bool,
    /// A ground call to a predicate with one of these effects does not end at its first proof.
    pub(super) tries_every_clause_of: Effects,
    /// Present while the run may give up because its tables save too little.
    pub(super) savings: Option<Box<Savings>>,
    /// The limits on the query's answers. It is present when the first table is that of a query.
    budget: Option<AnswerBudget>,
    /// A scratch row, stored here only so that its buffer is reused.
    row: Vec<Term>,
}

/// How an answer was derived.
pub struct Proof {
    pub clause: ClauseId,
    /// The values of the clause's variables.
    pub values: Vec<Term>,
    /// For each literal of the body, the answer or the negation that it used. It is `None` for a built-in that
    /// succeeded.
    pub literals: Vec<Option<Delayed>>,
}

impl TableSpace {
    pub(super) fn for_query(budget: AnswerBudget, keeps_derivations: bool) -> Self {
        Self { budget: Some(budget), keeps_derivations, ..Self::default() }
    }

    #[inline]
    pub(super) fn keeps_derivations(&self) -> bool {
        self.keeps_derivations
    }

    /// Adds the answer that a finished body gives its owner.
    #[inline]
    pub(super) fn add_answer(
        &mut self,
        program: &Program,
        heap: &mut Heap,
        body: &Activation,
    ) -> Result<(), Halt> {
        let (owner, mut values) = (body.owner, std::mem::take(&mut self.row));
        let width = self.tables[owner].rows.width();
        values.clear();
        heap.rename();
        heap.freeze_cells(body.frame - width, width, &mut values)?;
        let found = self.tables[owner].rows.find(&values);
        let row = found.or_else(|vacancy| self.add_row(heap, owner, &values, vacancy))?;
        self.row = values;
        let is_new = found.is_err();
        if !is_new && self.tables[owner].rows.entry(row).is_none() {
            return Ok(());
        }
        if body.delays.is_conditional || self.keeps_derivations || !is_new {
            self.add_derivation(program, heap, body, row)?;
        }
        // Early completion: a ground call can have no other answer.
        if width == 0
            && !body.delays.is_conditional
            && !program.effects(self.tables[owner].predicate).has_any(self.tries_every_clause_of)
        {
            let table = &mut self.tables[owner];
            table.state = table.position().map_or(table.state, State::Proved);
            if owner == TableId::QUERY && self.budget.is_some() {
                return Err(Halt::Proved);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn add_row(
        &mut self,
        heap: &mut Heap,
        owner: TableId,
        values: &[Term],
        vacancy: Vacancy,
    ) -> Result<u32, Limit> {
        if let Some(budget) = self.budget.as_mut().filter(|_| owner == TableId::QUERY) {
            budget.admit(heap.terms, &heap.limits, values)?;
        }
        heap.steps += 2;
        Ok(self.tables.add_row(owner, values, vacancy))
    }

    /// Records how a row was derived, unless it is true already. The row has just been frozen.
    fn add_derivation(
        &mut self,
        program: &Program,
        heap: &mut Heap,
        body: &Activation,
        row: u32,
    ) -> Result<(), Limit> {
        let table = &mut self.tables[body.owner];
        let id = table.rows.entry(row).unwrap_or_else(|| self.residual.add_answer());
        table.rows.set_entry(row, id);
        if self.residual[id].truth().is_some() {
            return Ok(());
        }
        table.has_conditional |= body.delays.is_conditional;
        table.has_floundered |= body.delays.floundered.is_some();
        self.row.clear();
        if self.keeps_derivations {
            heap.freeze_cells(body.frame, program.clause(body.clause).variables(), &mut self.row)?;
        }
        self.residual.derive(id, body.clause, body.delays, &self.row);
        Ok(())
    }

    /// A row's entry in the residual program.
    #[inline]
    pub(super) fn entry(&self, table: TableId, row: u32) -> Option<&Answer> {
        self.tables[table].rows.entry(row).map(|id| &self.residual[id])
    }

    pub fn find(&self, predicate: PredicateId, call: Term) -> Option<TableId> {
        self.tables.find(predicate, call)
    }

    /// A table's predicate and its frozen call.
    pub fn call(&self, table: TableId) -> (PredicateId, Term) {
        (self.tables[table].predicate, self.tables[table].call)
    }

    /// The number of a table's rows, including the rows that have become false.
    pub fn row_count(&self, table: TableId) -> u32 {
        self.tables[table].rows.len()
    }

    /// The values of the call's variables in a row.
    pub fn row(&self, table: TableId, row: u32) -> &[Term] {
        self.tables[table].rows.values(row)
    }

    /// A table's call, with the values of a row if one is given.
    pub fn atom(&self, heap: &mut Heap, table: TableId, row: Option<u32>) -> Result<Term, Limit> {
        let (mark, table) = (heap.mark(), &self.tables[table]);
        let frame = heap.frame(table.rows.width());
        if let Some(row) = row {
            heap.bind_row(frame, table.rows.values(row));
        }
        let atom = heap.variant(Value::new(table.call, frame));
        heap.undo(mark);
        atom
    }

    /// The truth value of a row, or `None` while the row is conditional.
    #[inline]
    pub fn truth(&self, table: TableId, row: u32) -> Option<Truth> {
        self.entry(table, row).map_or(Some(Truth::True), Answer::truth)
    }

    /// The value of a ground call, if it is known.
    #[inline]
    pub fn ground_truth(&self, table: TableId) -> Option<Truth> {
        debug_assert!(self.tables[table].call.is_ground());
        match self.row_count(table) {
            0 => self.tables[table].is_complete().then_some(Truth::False),
            _ => self.truth(table, 0),
        }
    }

    /// The diagnostic of the floundering that leaves a row's value unknown, if there is one.
    pub(super) fn floundering(&self, table: TableId, row: u32) -> Option<&Diagnostic> {
        let undefined = self.entry(table, row).filter(|answer| answer.truth() == Some(Truth::Undefined))?;
        undefined.floundered.map(|fault| &self.faults[fault])
    }

    /// The time at which a row got this truth value. It is `None` if the row has another value, or has no entry in
    /// the residual program.
    pub fn since(&self, table: TableId, row: u32, truth: Truth) -> Option<u32> {
        self.entry(table, row)?.since(truth)
    }

    /// The time from which a table is known to have no answer. It is `None` if the table is incomplete, or has an
    /// answer that is not false.
    pub fn empty_since(&self, table: TableId) -> Option<u32> {
        let State::Complete(completed) = self.tables[table].state else { return None };
        (0..self.row_count(table))
            .try_fold(completed, |time, row| Some(time.max(self.since(table, row, Truth::False)?)))
    }

    /// The derivation that shows the value of a true or an undefined row.
    pub fn proof(&self, program: &Program, table: TableId, row: u32) -> Option<Proof> {
        debug_assert!(self.keeps_derivations);
        let (_, derivation) = self.residual.derivations(self.tables[table].rows.entry(row)?).next()?;
        let clause = program.clause(derivation.clause);
        let mut literals = vec![None; clause.body.len()];
        for link in self.residual.links(derivation.delays) {
            literals[link.position as usize] = Some(link.literal);
        }
        let values = self.residual.values(derivation, clause.variables()).to_vec();
        Some(Proof { clause: derivation.clause, values, literals })
    }

    pub(super) fn bytes(&self) -> usize {
        self.tables.bytes() + self.residual.bytes()
    }
}
