//! The solver: well-founded answers with no tree.
//!
//! Evaluation is depth first on one stack, as in SLTNF-resolution. Every predicate but a plain
//! relation is tabled. Calls that depend on one another form a *cluster*, which is iterated on its
//! own and completed as soon as it is quiet. A loop node is saved as a *consumer*, so a round gives
//! it the new answers alone and no clause is entered twice. A negation inside a cluster becomes a
//! *condition* of the answers that rely on it, and completion settles those conditions at once.

mod body;
mod cluster;
mod join;
mod machine;
mod model;
mod residual;
mod review;
mod rows;
mod tables;
mod well_founded;

pub use machine::Solver;
pub use model::model;
pub use residual::{AtomId, Condition};
pub use tables::TableId;

use crate::answers::{AnswerBudget, Solved, is_covered};
use crate::document::{Diagnostic, Stopped, Truth};
use crate::limit::Limit;
use crate::program::Query;
use crate::syntax::Span;
use crate::term::{Term, Value};

/// Why a run ends before its stack is empty.
#[derive(Debug)]
pub enum Halt {
    /// The query is ground and has its proof.
    Proved,
    Limit(Limit),
    Error(Box<Diagnostic>),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Solver<'_> {
    /// The query's answers, and the row of the first table that each one is.
    pub fn solve(&mut self, query: &Query) -> (Solved, Vec<u32>) {
        self.budget = Some(AnswerBudget::new(query, self.heap.terms));
        let goal = Value::new(query.call.goal, self.heap.frame(query.names.len() as u32));
        let outcome = self.evaluate(query.call.predicate, goal).map(drop);
        let (mut solved, mut rows, mut others) = (Solved::default(), Vec::new(), Vec::new());
        let count = self.tables.iter().next().map_or(0, |table| table.rows.len());
        for start in (0..count).step_by(1024) {
            self.sort_rows(start..count.min(start + 1024), &mut solved, &mut rows, &mut others);
        }
        let outcome = outcome.and_then(|()| Ok(self.add_undefined(query, others, &mut solved, &mut rows)?));
        if let Some((stopped, diagnostic)) = outcome.err().and_then(|halt| self.report(halt, query.span)) {
            solved.stop(stopped, diagnostic);
        }
        (solved, rows)
    }

    /// Adds the true ones among some rows of the query's table, and notes the undefined ones.
    /// It is called for a few at a time so that a browser gets to optimise it.
    #[inline(never)]
    fn sort_rows(
        &self,
        range: std::ops::Range<u32>,
        solved: &mut Solved,
        rows: &mut Vec<u32>,
        undefined: &mut Vec<u32>,
    ) {
        for row in range {
            match self.truth(TableId::QUERY, row) {
                Some(Truth::True) => {
                    self.tables[TableId::QUERY]
                        .rows
                        .values(row)
                        .iter()
                        .for_each(|&value| solved.values.push(value));
                    solved.true_count += 1;
                    rows.extend(self.recording.then_some(row));
                }
                Some(Truth::Undefined) => undefined.push(row),
                _ => {}
            }
        }
    }

    /// A table's call, with the values of a row if one is given.
    pub fn atom(&mut self, table: TableId, row: Option<u32>) -> Result<Term, Limit> {
        let (mark, table) = (self.heap.mark(), &self.tables[table]);
        let frame = self.heap.frame(table.rows.width);
        row.inspect(|&row| self.heap.bind_row(frame, table.rows.values(row)));
        let atom = self.heap.variant(Value::new(table.call, frame));
        self.heap.undo(mark);
        atom
    }

    pub fn report(&self, halt: Halt, span: Span) -> Option<(Stopped, Diagnostic)> {
        match halt {
            Halt::Proved => None,
            Halt::Limit(limit) => {
                Some((Stopped::Limit, limit.diagnostic(&self.heap.limits, self.program.sources.place(span))))
            }
            Halt::Error(diagnostic) => Some((Stopped::Error, *diagnostic)),
        }
    }

    /// Adds the undefined answers, unless floundering could change one of them.
    fn add_undefined(
        &mut self,
        query: &Query,
        others: Vec<u32>,
        solved: &mut Solved,
        rows: &mut Vec<u32>,
    ) -> Result<(), Limit> {
        if others.is_empty() {
            return Ok(());
        }
        let general = solved.general_answers(query, self.heap.terms);
        let mut kept = Vec::new();
        for row in others {
            if !is_covered(&mut self.heap, &general, self.tables[TableId::QUERY].rows.values(row))? {
                if let Some(diagnostic) = self.floundering(TableId::QUERY, row) {
                    solved.stop(Stopped::Floundered, diagnostic.clone());
                    return Ok(());
                }
                kept.push(row);
            }
        }
        solved.undefined_count = kept.len();
        solved.values.extend(kept.iter().flat_map(|&row| self.tables[TableId::QUERY].rows.values(row)));
        rows.extend(kept);
        Ok(())
    }
}
