//! Runs a clause body, literal by literal, up to an answer, a failure or an incomplete table.

use super::Halt;
use super::consumers::{Cells, Wait};
use super::faults::{FaultId, Site};
use super::operation::Operation;
use super::residual::{Delayed, Delays};
use super::space::TableSpace;
use super::tables::TableId;
use super::tasks::{Activation, Cursor, RowsTask, Task, Tasks};
use crate::builtin::{self, Builtin, Fault, Host, Outcome, Retry};
use crate::document::{Diagnostic, Truth};
use crate::limit::Limit;
use crate::options::{Options, Rule};
use crate::program::{Agenda, Call, Candidates, Entry, Index, Literal, LiteralKind, Program};
use crate::syntax::{Printer, Style};
use crate::term::{Heap, Term, Terms, Value};

/// The part of the solver that is plain SLD-resolution. It reads and fills tables, but never opens
/// or completes one.
pub struct Machine<'a> {
    pub program: &'a Program,
    pub rule: Rule,
    pub heap: Heap<'a>,
    pub host: Host<'a>,
    pub index: Index,
    pub(super) tasks: Tasks,
}

/// What a body does after a literal. Further solutions of the literal are left as tasks.
#[derive(Clone, Copy)]
pub(super) enum Flow {
    Continue,
    Backtrack,
    Suspend(Wait),
}

impl Flow {
    #[inline]
    fn continue_if(holds: bool) -> Self {
        if holds { Self::Continue } else { Self::Backtrack }
    }
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, terms: &'a mut Terms, options: &Options, host: Host<'a>) -> Self {
        let (heap, index) = (Heap::new(terms, options.limits), Index::new(program, true));
        Self { program, rule: options.rule, heap, host, index, tasks: Tasks::default() }
    }

    #[inline]
    pub(super) fn push(&mut self, task: Task) {
        self.tasks.push(&self.heap, task);
    }

    #[inline]
    pub(super) fn cells(&self, space: &TableSpace, body: &Activation) -> Cells {
        Cells {
            of_owner: space.tables[body.owner].rows.width(),
            of_clause: self.program.clause(body.clause).variables(),
        }
    }

    /// The clauses that may resolve a table's call.
    #[inline]
    pub(super) fn clauses_for(&mut self, space: &TableSpace, id: TableId) -> Result<Candidates, Limit> {
        let (mark, table) = (self.heap.mark(), &space.tables[id]);
        let call = Value::new(table.call, self.heap.frame(table.rows.width()));
        let candidates = self.index.candidates(self.program, &mut self.heap, table.predicate, call)?;
        self.heap.undo(mark);
        Ok(candidates)
    }

    /// Resolves a table's call with a clause, if its head unifies.
    #[inline]
    pub(super) fn enter(
        &mut self,
        space: &TableSpace,
        owner: TableId,
        entry: Entry,
    ) -> Result<Option<Activation>, Limit> {
        let (table, clause) = (&space.tables[owner], entry.clause);
        let call_frame = self.heap.frame(table.rows.width() + self.program.clause(clause).variables());
        let frame = call_frame + table.rows.width();
        let unifies =
            self.heap.unify_args(Value::new(entry.head, frame), Value::new(table.call, call_frame))?;
        Ok(unifies.then_some(Activation {
            owner,
            clause,
            frame,
            agenda: Agenda::START,
            selected: 0,
            delays: Delays::NONE,
        }))
    }

    /// Continues a body from its next literal. If the body has to wait for a table, the caller must suspend it at
    /// once.
    #[inline]
    pub(super) fn run(
        &mut self,
        space: &mut TableSpace,
        body: &mut Activation,
    ) -> Result<Option<Wait>, Halt> {
        let program = self.program;
        let literals = program.body(program.clause(body.clause));
        // The loop ends because each round takes a literal off the agenda.
        while !body.agenda.is_done(literals) {
            self.heap.steps += 1;
            let selected = body.agenda.select(self.rule, program, literals, &mut self.heap, body.frame)?;
            body.selected = selected as u32;
            let literal = &literals[selected];
            if let (&LiteralKind::Builtin(builtin), None) = (&literal.kind, body.delays.floundered) {
                match builtin::quickly(builtin, &mut self.heap, Value::new(literal.shown, body.frame)) {
                    Some(true) => continue,
                    Some(false) => return Ok(None),
                    None => {}
                }
            }
            let flow = self.literal(space, body, literal);
            match flow.or_else(|fault| self.fault(space, body, fault))? {
                Flow::Continue => {}
                Flow::Backtrack => return Ok(None),
                Flow::Suspend(wait) => return Ok(Some(wait)),
            }
        }
        space.add_answer(program, &mut self.heap, body)?;
        Ok(None)
    }

    /// Asks the selected built-in for its next solution, and says whether the body goes on.
    pub(super) fn retry(
        &mut self,
        space: &mut TableSpace,
        body: &mut Activation,
        builtin: Builtin,
        retry: Retry,
    ) -> Result<bool, Halt> {
        let flow = self.builtin(space, body, builtin, self.selected(body).shown, Some(retry));
        Ok(matches!(flow.or_else(|fault| self.fault(space, body, fault))?, Flow::Continue))
    }

    fn selected(&self, body: &Activation) -> &'a Literal {
        &self.program.body(self.program.clause(body.clause))[body.selected as usize]
    }

    #[inline]
    fn literal(
        &mut self,
        space: &mut TableSpace,
        body: &mut Activation,
        literal: &Literal,
    ) -> Result<Flow, Fault> {
        let floundered = body.delays.floundered;
        match Operation::of(
            literal,
            self.program,
            &mut self.heap,
            &mut self.host,
            body.frame,
            floundered.is_some(),
        )? {
            Operation::Call(call) if self.is_relation(space, call) => self.call_relation(body, call),
            Operation::Call(call) => self.call_table(space, body, call),
            Operation::Negation(call) => self.negation(space, body, call),
            Operation::Builtin(builtin) => self.builtin(space, body, builtin, literal.shown, None),
            Operation::Undefined => Ok(delay(space, body, Delayed::Undefined)),
            Operation::PassOver => {
                Ok(floundered.map_or(Flow::Continue, |fault| delay(space, body, Delayed::Stuck(fault))))
            }
        }
    }

    #[inline]
    fn builtin(
        &mut self,
        space: &mut TableSpace,
        body: &mut Activation,
        builtin: Builtin,
        goal: Term,
        retry: Option<Retry>,
    ) -> Result<Flow, Fault> {
        let mark = self.heap.mark();
        Ok(match builtin.call(&mut self.heap, &mut self.host, Value::new(goal, body.frame), retry)? {
            Outcome::Fails => Flow::Backtrack,
            Outcome::Succeeds => Flow::Continue,
            Outcome::More(retry) => {
                self.tasks.push_at(mark, Task::Builtin(*body, builtin, retry));
                Flow::Continue
            }
            Outcome::Undefined(retry) => {
                self.tasks.push_at(mark, Task::Builtin(*body, builtin, retry));
                delay(space, body, Delayed::Undefined)
            }
        })
    }

    /// A relation of ground facts needs no table: its clauses are its answers.
    #[inline]
    fn is_relation(&self, space: &TableSpace, call: Call) -> bool {
        self.program.predicate(call.predicate).facts_only && !space.keeps_derivations()
    }

    #[inline]
    fn call_relation(&mut self, body: &Activation, call: Call) -> Result<Flow, Fault> {
        let goal = Value::new(call.goal, body.frame);
        let mut candidates = self.index.candidates(self.program, &mut self.heap, call.predicate, goal)?;
        let mark = self.heap.mark();
        // The loop ends because each round uses up one of the candidate facts.
        while let Some(entry) = self.index.next(&mut candidates) {
            if self.heap.unify_args(goal, Value::ground(entry.head))? {
                if !candidates.is_empty() {
                    self.tasks.push_at(mark, Task::Facts(*body, call.goal, candidates));
                }
                return Ok(Flow::Continue);
            }
            self.heap.steps += 1;
            self.heap.undo(mark);
        }
        Ok(Flow::Backtrack)
    }

    fn call_table(
        &mut self,
        space: &mut TableSpace,
        body: &mut Activation,
        call: Call,
    ) -> Result<Flow, Fault> {
        let frozen = self.heap.variant(Value::new(call.goal, body.frame))?;
        let table = self.table_for(space, body, call, frozen);
        if !space.tables[table].is_complete() {
            return Ok(Flow::Suspend(Wait { table, is_negative: false }));
        }
        let frame = self.heap.push_renamed();
        Ok(match space.row_count(table) {
            0 => Flow::Backtrack,
            1 => Flow::continue_if(self.take_row(space, body, table, 0, frame)),
            _ => {
                self.push(Task::Rows(RowsTask { activation: *body, table, frame, cursor: Cursor::Row(0) }));
                Flow::Backtrack
            }
        })
    }

    /// The table of the call that has just been frozen. The table is created if the call is new.
    #[inline]
    fn table_for(&mut self, space: &mut TableSpace, body: &Activation, call: Call, frozen: Term) -> TableId {
        let id = space.tables.ensure(call.predicate, frozen, self.heap.renamed().len());
        if let Some(savings) = &mut space.savings {
            savings.call(self.program, self.heap.terms, &space.tables, body.owner, id, &mut self.heap.steps);
        }
        id
    }

    /// Positive return: binds a call's variables to a row. Returns whether the body continues, which it does unless
    /// the row has become false.
    #[inline]
    pub(super) fn take_row(
        &mut self,
        space: &mut TableSpace,
        body: &mut Activation,
        table: TableId,
        row: u32,
        frame: u32,
    ) -> bool {
        self.heap.steps += 1;
        let values = space.row(table, row);
        self.heap.bind_row(frame, values);
        let Some(answer) = space.entry(table, row) else { return true };
        match answer.truth() {
            Some(Truth::False) => return false,
            Some(Truth::True) => remember(space, body, Delayed::Positive(table, row)),
            Some(Truth::Undefined) | None => {
                // A floundered answer may lack bindings only if it has a variable.
                if !values.iter().all(|value| value.is_ground()) {
                    body.delays.floundered = body.delays.floundered.or(answer.floundered);
                }
                delay(space, body, Delayed::Positive(table, row));
            }
        }
        true
    }

    fn negation(&mut self, space: &mut TableSpace, body: &mut Activation, call: Call) -> Result<Flow, Fault> {
        let goal = Value::new(call.goal, body.frame);
        let frozen = self.heap.variant(goal)?;
        if !frozen.is_ground() {
            return Err(Fault::Flounder);
        }
        if self.is_relation(space, call) {
            let mut candidates = self.index.candidates(self.program, &mut self.heap, call.predicate, goal)?;
            let mut facts =
                std::iter::from_fn(|| self.index.next(&mut candidates)).inspect(|_| self.heap.steps += 1);
            return Ok(Flow::continue_if(!facts.any(|fact| fact.head == frozen)));
        }
        let table = self.table_for(space, body, call, frozen);
        Ok(match space.tables[table].is_complete() {
            true => Flow::continue_if(take_negation(space, body, table)),
            false => Flow::Suspend(Wait { table, is_negative: true }),
        })
    }

    /// Handles a fault in the selected literal. Floundering becomes a delayed literal that is never decided, and
    /// the body continues, since a later literal may still refute it. An error ends the run. But if the body has
    /// delayed literals, the error counts only if none of them is false. So the body then ends with a conditional
    /// answer, and simplification decides later.
    #[cold]
    fn fault(&mut self, space: &mut TableSpace, body: &mut Activation, fault: Fault) -> Result<Flow, Halt> {
        match fault {
            Fault::Limit(limit) => Err(limit.into()),
            Fault::Flounder => {
                let id = self.note_fault(space, body, &fault)?;
                body.delays.floundered.get_or_insert(id);
                Ok(delay(space, body, Delayed::Stuck(id)))
            }
            Fault::Error(_) if !body.delays.is_conditional => {
                Err(Halt::Error(Box::new(self.diagnostic(body, &fault)?)))
            }
            Fault::Error(_) => {
                let id = self.note_fault(space, body, &fault)?;
                delay(space, body, Delayed::Stuck(id));
                space.add_answer(self.program, &mut self.heap, body)?;
                Ok(Flow::Backtrack)
            }
        }
    }

    fn note_fault(
        &mut self,
        space: &mut TableSpace,
        body: &Activation,
        fault: &Fault,
    ) -> Result<FaultId, Limit> {
        let site =
            Site { offset: self.selected(body).span.start, is_flounder: matches!(fault, Fault::Flounder) };
        Ok(match space.faults.find(site) {
            Some(known) => known,
            None => space.faults.add(site, self.diagnostic(body, fault)?),
        })
    }

    /// Makes the message for a fault. It shows the selected literal with its current bindings.
    fn diagnostic(&mut self, body: &Activation, fault: &Fault) -> Result<Diagnostic, Limit> {
        let (program, literal) = (self.program, self.selected(body));
        let shown = self.heap.variant(Value::new(literal.shown, body.frame))?;
        let names = self.heap.renamed_as(body.frame, program.names(program.clause(body.clause)));
        let printer = Printer { max_length: 80, ..program.printer(self.heap.terms, Style::Figure) };
        let mut goal = String::new();
        literal.write(printer, shown, &mut goal, &mut |number, out| {
            out.push_str(printer.terms.text(names[number as usize]))
        });
        Ok(program.fault_diagnostic(fault, literal.span, &goal, &self.heap.limits))
    }

    pub(super) fn bytes(&self) -> usize {
        self.index.bytes() + self.tasks.bytes()
    }
}

/// Negative return, or delaying if the ground call's value is not known. Says whether the body goes on.
pub(super) fn take_negation(space: &mut TableSpace, body: &mut Activation, table: TableId) -> bool {
    match space.ground_truth(table) {
        Some(Truth::True) => return false,
        Some(Truth::False) => remember(space, body, Delayed::Negative(table)),
        Some(Truth::Undefined) | None => _ = delay(space, body, Delayed::Negative(table)),
    }
    true
}

/// Delays a literal that is not known to be true, and continues the body.
fn delay(space: &mut TableSpace, body: &mut Activation, literal: Delayed) -> Flow {
    body.delays.is_conditional = true;
    body.delays.list = space.residual.link(literal, body.selected, body.delays.list);
    Flow::Continue
}

/// Notes a literal that is true, if derivations are kept.
#[inline]
fn remember(space: &mut TableSpace, body: &mut Activation, literal: Delayed) {
    if space.keeps_derivations() {
        body.delays.list = space.residual.link(literal, body.selected, body.delays.list);
    }
}
