//! Explains why a call is false. The clauses of the call are run again over the finished tables, and each branch is
//! followed to a literal that became false no later than the call did. A literal that became false later counts as
//! a success, as it did for the solver; citing it could make the explanation circular.
//!
//! The solver cannot do this walk itself: it keeps no failed branch, and it would use the final truth values, not
//! those that it knew at the time. Both decode a literal with [`Operation`], so both take the same path.

use super::{Explainer, Subject};
use crate::builtin::{Builtin, Fault, Outcome, Retry};
use crate::document::{Reason, Truth};
use crate::limit::Limit;
use crate::program::{Agenda, Call, ClauseId, Literal, LiteralKind};
use crate::solve::{Machine, Operation, TableId};
use crate::term::{Mark, Value};
use crate::unification::substituted;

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
    pub(super) fn defeats(&mut self, table: TableId, reasons: &mut Vec<Reason>) -> Result<(), Limit> {
        let (program, time) = (self.machine.program, self.space.empty_since(table).unwrap_or(u32::MAX));
        let (start, (predicate, frozen)) = (self.machine.heap.mark(), self.space.call(table));
        let (call, mut has_match) = (self.machine.heap.thaw(frozen), false);
        let mut candidates =
            self.machine.index.candidates(program, &mut self.machine.heap, predicate, call)?;
        let mark = self.machine.heap.mark();
        // The loop ends because each round uses up one of the candidate clauses.
        while let Some(entry) = self.machine.index.next(&mut candidates) {
            let (heap, clause) = (&mut self.machine.heap, program.clause(entry.clause));
            heap.undo(mark);
            heap.steps += 1;
            let frame = heap.frame(clause.variables());
            if heap.unify_args(call, Value::new(clause.head, frame))? {
                has_match = true;
                self.walk(entry.clause, frame, time, reasons)?;
            }
        }
        self.machine.heap.undo(start);
        if program.predicate(predicate).is_user() {
            self.clashes.remark(
                (program, self.machine.heap.terms),
                (frozen, &[]),
                has_match,
                &mut self.remarks,
            );
        }
        Ok(())
    }

    fn walk(
        &mut self,
        clause: ClauseId,
        frame: u32,
        time: u32,
        reasons: &mut Vec<Reason>,
    ) -> Result<(), Limit> {
        let program = self.machine.program;
        let body = program.body(program.clause(clause));
        let mut choices: Vec<(Mark, Point, More)> = Vec::new();
        let mut next = Some((Agenda::START, false));
        // The loop ends because each round spends a step of the budget.
        loop {
            self.machine.heap.steps += 1;
            self.machine.heap.check(self.bytes)?;
            let (mark, point, step);
            if let Some((mut agenda, floundered)) = next.filter(|(agenda, _)| !agenda.is_done(body)) {
                let literal =
                    &body[agenda.select(self.machine.rule, program, body, &mut self.machine.heap, frame)?];
                (mark, point) = (self.machine.heap.mark(), Point { literal, agenda, floundered });
                step = self.first(&point, frame, time);
            } else if let Some(choice) = choices.pop() {
                (mark, point) = (choice.0, choice.1);
                self.machine.heap.undo(mark);
                step = self.more(&point, frame, choice.2, time);
            } else {
                return Ok(());
            }
            next = Some((point.agenda, point.floundered));
            match step {
                Ok(Step::Passes) => {}
                Ok(Step::Branches(more @ More::Rows { next: 0, .. })) => {
                    choices.push((self.machine.heap.mark(), point, more));
                    next = None;
                }
                Ok(Step::Branches(more)) => choices.push((mark, point, more)),
                Ok(Step::Defeats(subject)) => {
                    self.machine.heap.undo(mark);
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
        let Machine { program, heap, host, .. } = &mut self.machine;
        match Operation::of(point.literal, program, heap, host, frame, point.floundered)? {
            Operation::Call(call) => self.positive(call, frame, time),
            Operation::Negation(call) => self.negative(call, frame, time),
            Operation::Builtin(builtin) => self.builtin(builtin, point, frame, None),
            Operation::Undefined | Operation::PassOver => Ok(Step::Passes),
        }
    }

    fn negative(&mut self, call: Call, frame: u32, time: u32) -> Result<Step, Fault> {
        let atom = self.machine.heap.variant(Value::new(call.goal, frame))?;
        if !atom.is_ground() {
            return Err(Fault::Flounder);
        }
        let was_proved = |&table: &TableId| {
            self.space.row_count(table) > 0
                && self.space.since(table, 0, Truth::True).is_some_and(|since| since < time)
        };
        let proved = self.space.find(call.predicate, atom).filter(was_proved);
        Ok(proved.map_or(Step::Passes, |table| Step::Defeats(Some((table, Some(0))))))
    }

    fn positive(&mut self, call: Call, frame: u32, time: u32) -> Result<Step, Fault> {
        let frozen = self.machine.heap.variant(Value::new(call.goal, frame))?;
        // If the call has no table, the solver skipped it after the branch had floundered.
        let table = self.space.find(call.predicate, frozen).ok_or(Fault::Flounder)?;
        self.machine.heap.steps += u64::from(self.space.row_count(table));
        Ok(if self.space.empty_since(table).is_some_and(|since| since <= time) {
            Step::Defeats(Some((table, None)))
        } else {
            Step::Branches(More::Rows { table, frame: self.machine.heap.push_renamed(), next: 0 })
        })
    }

    fn builtin(
        &mut self,
        builtin: Builtin,
        point: &Point,
        frame: u32,
        retry: Option<Retry>,
    ) -> Result<Step, Fault> {
        Ok(
            match builtin.call(
                &mut self.machine.heap,
                &mut self.machine.host,
                Value::new(point.literal.shown, frame),
                retry,
            )? {
                Outcome::Fails if retry.is_some() => Step::Ends,
                Outcome::Fails => Step::Defeats(None),
                Outcome::Succeeds => Step::Passes,
                Outcome::More(retry) | Outcome::Undefined(retry) => {
                    Step::Branches(More::Builtin(builtin, retry))
                }
            },
        )
    }

    fn more(&mut self, point: &Point, clause_frame: u32, more: More, time: u32) -> Result<Step, Fault> {
        let (table, frame, next) = match more {
            More::Builtin(builtin, retry) => return self.builtin(builtin, point, clause_frame, Some(retry)),
            More::Rows { table, frame, next } => (table, frame, next),
        };
        let stood = |&row: &u32| self.space.since(table, row, Truth::False).is_none_or(|since| since > time);
        let standing = (next..self.space.row_count(table)).find(stood);
        let Some(row) = standing else { return Ok(Step::Ends) };
        self.machine.heap.bind_row(frame, self.space.row(table, row));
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
            (&mut self.machine.heap, self.machine.program.names(self.machine.program.clause(clause)));
        let mut values = Vec::new();
        heap.rename();
        heap.freeze_cells(frame, names.len() as u32, &mut values)?;
        let names = heap.renamed_as(frame, names);
        if matches!(literal.kind, LiteralKind::Builtin(Builtin::Unify)) {
            let equation = substituted(heap.terms, literal.shown, &mut |number| values[number as usize]);
            self.clashes.remark(
                (self.machine.program, heap.terms),
                (equation, &names),
                false,
                &mut self.remarks,
            );
        }
        let premise = self.premise(literal, &values, &names, subject, Truth::False);
        Ok(self.reason(clause, &values, &names, vec![premise]))
    }
}
