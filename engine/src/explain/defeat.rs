//! Why a call is false: its clauses are walked over the finished tables, and each branch is
//! followed to a literal that was false no later than the call. Literals that fell later are
//! passed, as the solver passed them; citing one could make the explanation circular.

use super::{Explainer, Subject};
use crate::builtin::{self, Builtin, Fault, Outcome, Retry};
use crate::document::{Reason, Truth};
use crate::limit::Limit;
use crate::program::{Agenda, Call, ClauseId, Literal, LiteralKind};
use crate::solve::TableId;
use crate::term::{Mark, Value};

/// A point in a body: the selected literal, and what is left after it.
#[derive(Clone, Copy)]
struct Point<'a> {
    literal: &'a Literal,
    agenda: Agenda,
    floundered: bool,
}

/// The solutions of a literal that have not been followed yet.
#[derive(Clone, Copy)]
enum More {
    Rows { table: TableId, frame: u32, next: u32 },
    Builtin(Builtin, Retry),
}

enum Step {
    Passes,
    Branches(More),
    Defeats(Option<Subject>),
    Ends,
}

impl Explainer<'_> {
    /// When a row became false, if it is.
    fn false_since(&self, table: TableId, row: u32) -> Option<u32> {
        let atom = &self.solver.residual[self.solver.tables[table].rows.atom(row)?];
        (atom.truth == Some(Truth::False)).then_some(atom.time)
    }

    /// When a table was left without an answer, if it was.
    fn empty_since(&self, id: TableId) -> Option<u32> {
        let table = Some(&self.solver.tables[id]).filter(|table| table.is_complete())?;
        (0..table.rows.len()).try_fold(table.position, |time, row| Some(time.max(self.false_since(id, row)?)))
    }

    pub(super) fn defeats(&mut self, table: TableId, reasons: &mut Vec<Reason>) -> Result<(), Limit> {
        let (program, time) = (self.solver.program, self.empty_since(table).unwrap_or(u32::MAX));
        let (start, solver) = (self.solver.heap.mark(), &mut self.solver);
        let (call, predicate) = (solver.heap.thaw(solver.tables[table].call), solver.tables[table].predicate);
        let mut candidates = solver.index.candidates(program, &mut solver.heap, predicate, call)?;
        let mark = solver.heap.mark();
        while let Some(entry) = self.solver.index.next(&mut candidates) {
            let (heap, clause) = (&mut self.solver.heap, program.clause(entry.clause));
            heap.undo(mark);
            heap.steps += 1;
            let frame = heap.frame(clause.variables());
            if heap.unify_args(call, Value::new(clause.head, frame))? {
                self.walk(entry.clause, frame, time, reasons)?;
            }
        }
        self.solver.heap.undo(start);
        Ok(())
    }

    fn walk(
        &mut self,
        clause: ClauseId,
        frame: u32,
        time: u32,
        reasons: &mut Vec<Reason>,
    ) -> Result<(), Limit> {
        let program = self.solver.program;
        let body = program.body(program.clause(clause));
        let mut choices: Vec<(Mark, Point, More)> = Vec::new();
        let mut next = Some((Agenda::START, false));
        loop {
            self.solver.heap.steps += 1;
            self.solver.heap.check(self.bytes)?;
            let (mark, point, step);
            if let Some((mut agenda, floundered)) = next.filter(|(agenda, _)| !agenda.is_done(body)) {
                let literal =
                    &body[agenda.select(self.solver.rule, program, body, &mut self.solver.heap, frame)?];
                (mark, point) = (self.solver.heap.mark(), Point { literal, agenda, floundered });
                step = self.first(&point, frame, time);
            } else if let Some(choice) = choices.pop() {
                (mark, point) = (choice.0, choice.1);
                self.solver.heap.undo(mark);
                step = self.more(&point, frame, choice.2, time);
            } else {
                return Ok(());
            }
            next = Some((point.agenda, point.floundered));
            match step {
                Ok(Step::Passes) => {}
                Ok(Step::Branches(more @ More::Rows { next: 0, .. })) => {
                    choices.push((self.solver.heap.mark(), point, more));
                    next = None;
                }
                Ok(Step::Branches(more)) => choices.push((mark, point, more)),
                Ok(Step::Defeats(subject)) => {
                    self.solver.heap.undo(mark);
                    reasons.push(self.case(clause, frame, point.literal, subject)?);
                    next = None;
                }
                Err(Fault::Flounder) => next = Some((point.agenda, true)),
                Err(Fault::Limit(limit)) => return Err(limit),
                Ok(Step::Ends) | Err(Fault::Error(_)) => next = None,
            }
        }
    }

    fn first(&mut self, point: &Point, frame: u32, time: u32) -> Result<Step, Fault> {
        if point.floundered && !point.literal.survives_floundering(self.solver.program) {
            return Ok(Step::Passes);
        }
        match &point.literal.kind {
            LiteralKind::Call(call) => self.positive(*call, frame, time),
            LiteralKind::If(choice) => {
                let holds = builtin::holds(&mut self.solver.heap, &choice.condition, frame)?;
                self.positive(if holds { choice.then } else { choice.otherwise }, frame, time)
            }
            LiteralKind::Not(call, _) => {
                let atom = self.solver.heap.variant(Value::new(call.goal, frame))?;
                let table = self
                    .solver
                    .tables
                    .find(call.predicate, Some(atom).filter(|atom| atom.is_ground()).ok_or(Fault::Flounder)?);
                let proved = table.filter(|&table| {
                    let rows = &self.solver.tables[table].rows;
                    let atom = (rows.len() > 0)
                        .then(|| rows.atom(0))
                        .flatten()
                        .map(|atom| &self.solver.residual[atom]);
                    atom.is_some_and(|atom| atom.truth == Some(Truth::True) && atom.time < time)
                });
                Ok(proved.map_or(Step::Passes, |table| Step::Defeats(Some((table, Some(0))))))
            }
            LiteralKind::Builtin(builtin) => self.builtin(*builtin, point, frame, None),
            LiteralKind::Undefined => Ok(Step::Passes),
            LiteralKind::Unsupported(_) => Ok(Step::Ends),
        }
    }

    fn positive(&mut self, call: Call, frame: u32, time: u32) -> Result<Step, Fault> {
        let frozen = self.solver.heap.variant(Value::new(call.goal, frame))?;
        // The solver passed over a call without a table, after floundering.
        let table = self.solver.tables.find(call.predicate, frozen).ok_or(Fault::Flounder)?;
        self.solver.heap.steps += u64::from(self.solver.tables[table].rows.len());
        Ok(if self.empty_since(table).is_some_and(|since| since <= time) {
            Step::Defeats(Some((table, None)))
        } else {
            Step::Branches(More::Rows { table, frame: self.solver.heap.push_renamed(), next: 0 })
        })
    }

    fn builtin(
        &mut self,
        builtin: Builtin,
        point: &Point,
        frame: u32,
        retry: Option<Retry>,
    ) -> Result<Step, Fault> {
        Ok(match builtin.call(&mut self.solver.heap, Value::new(point.literal.shown, frame), retry)? {
            Outcome::Fails if retry.is_some() => Step::Ends,
            Outcome::Fails => Step::Defeats(None),
            Outcome::Succeeds => Step::Passes,
            Outcome::More(retry) => Step::Branches(More::Builtin(builtin, retry)),
        })
    }

    fn more(&mut self, point: &Point, clause_frame: u32, more: More, time: u32) -> Result<Step, Fault> {
        let (table, frame, next) = match more {
            More::Builtin(builtin, retry) => return self.builtin(builtin, point, clause_frame, Some(retry)),
            More::Rows { table, frame, next } => (table, frame, next),
        };
        let rows = &self.solver.tables[table].rows;
        let standing =
            (next..rows.len()).find(|&row| self.false_since(table, row).is_none_or(|since| since > time));
        let Some(row) = standing else { return Ok(Step::Ends) };
        self.solver.heap.bind_row(frame, rows.values(row));
        Ok(Step::Branches(More::Rows { table, frame, next: row + 1 }))
    }

    fn case(
        &mut self,
        clause: ClauseId,
        frame: u32,
        literal: &Literal,
        subject: Option<Subject>,
    ) -> Result<Reason, Limit> {
        self.spend()?;
        let (heap, names) =
            (&mut self.solver.heap, self.solver.program.names(self.solver.program.clause(clause)));
        let mut values = Vec::new();
        heap.rename();
        heap.freeze_cells(frame, names.len() as u32, &mut values)?;
        let names = heap.renamed_as(frame, names);
        let premise = self.premise(literal, &values, &names, subject, Truth::False);
        Ok(self.reason(clause, &values, &names, vec![premise]))
    }
}
