//! Running a clause body: literal by literal, up to an answer, a failure or a wait.

use super::Halt;
use super::machine::{Activation, Cursor, Solver, Task};
use super::residual::{Condition, SiteId};
use super::rows::Vacancy;
use super::tables::{State, TableId};
use crate::builtin::{self, Builtin, Fault, Outcome, Retry};
use crate::document::Truth;
use crate::limit::Limit;
use crate::program::{Call, Literal, LiteralKind, Program};
use crate::syntax::{Printer, Style};
use crate::term::{Term, Value};

impl Literal {
    /// Whether it is safe to evaluate after a literal has floundered, when bindings may be missing.
    /// The others are passed over, so that a branch can still be refuted but never wrongly.
    pub fn survives_floundering(&self, program: &Program) -> bool {
        match &self.kind {
            LiteralKind::Call(call) | LiteralKind::Not(call, _) => program.predicate(call.predicate).finite,
            LiteralKind::Builtin(builtin) => builtin.is_tame(),
            LiteralKind::Undefined | LiteralKind::If(_) | LiteralKind::Unsupported(_) => false,
        }
    }
}

impl Solver<'_> {
    #[inline]
    pub(super) fn proceed(&mut self, mut activation: Activation) -> Result<(), Halt> {
        let program = self.program;
        let body = program.body(program.clause(activation.clause));
        while !activation.agenda.is_done(body) {
            self.heap.steps += 1;
            let selected =
                activation.agenda.select(self.rule, program, body, &mut self.heap, activation.frame)?;
            activation.selected = selected as u32;
            let outcome = self.literal(&mut activation, &body[selected]);
            if !outcome.or_else(|fault| self.fault(&mut activation, &body[selected], fault))? {
                return Ok(());
            }
        }
        self.answer(&activation)
    }

    /// Says whether the body goes on now. Other solutions are left as tasks.
    #[inline]
    fn literal(&mut self, activation: &mut Activation, literal: &Literal) -> Result<bool, Fault> {
        if let Some(site) = activation.floundered
            && !literal.survives_floundering(self.program)
        {
            self.assume(activation, Condition::Stuck(site));
            return Ok(true);
        }
        match &literal.kind {
            LiteralKind::Call(call) => self.call(activation, *call),
            LiteralKind::Not(call, _) => self.negation(activation, *call),
            LiteralKind::Builtin(builtin) => self.builtin(activation, *builtin, literal, None),
            LiteralKind::If(choice) => {
                let holds = builtin::holds(&mut self.heap, &choice.condition, activation.frame)?;
                self.call(activation, if holds { choice.then } else { choice.otherwise })
            }
            LiteralKind::Undefined => {
                self.assume(activation, Condition::Undefined);
                Ok(true)
            }
            LiteralKind::Unsupported(unsupported) => Err(unsupported.fault()),
        }
    }

    #[inline]
    fn builtin(
        &mut self,
        activation: &Activation,
        builtin: Builtin,
        literal: &Literal,
        retry: Option<Retry>,
    ) -> Result<bool, Fault> {
        let mark = self.heap.mark();
        Ok(match builtin.call(&mut self.heap, Value::new(literal.shown, activation.frame), retry)? {
            Outcome::Fails => false,
            Outcome::Succeeds => true,
            Outcome::More(retry) => {
                self.tasks.push((mark, Task::Builtin(*activation, retry)));
                true
            }
        })
    }

    #[inline(never)]
    pub(super) fn retry_builtin(&mut self, mut activation: Activation, retry: Retry) -> Result<(), Halt> {
        self.tasks.pop();
        let program = self.program;
        let literal = &program.body(program.clause(activation.clause))[activation.selected as usize];
        if let (LiteralKind::Builtin(builtin), true) = (&literal.kind, self.is_live(activation.owner)) {
            let outcome = self.builtin(&activation, *builtin, literal, Some(retry));
            if outcome.or_else(|fault| self.fault(&mut activation, literal, fault))? {
                self.proceed(activation)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn is_relation(&self, call: Call) -> bool {
        self.program.predicate(call.predicate).facts_only && !self.recording
    }

    #[inline]
    fn call(&mut self, activation: &mut Activation, call: Call) -> Result<bool, Fault> {
        let goal = Value::new(call.goal, activation.frame);
        if self.is_relation(call) {
            let mut candidates = self.index.candidates(self.program, &mut self.heap, call.predicate, goal)?;
            let mark = self.heap.mark();
            while let Some(entry) = self.index.next(&mut candidates) {
                if self.heap.unify_args(goal, Value::ground(entry.head))? {
                    if !candidates.is_empty() {
                        self.tasks.push((mark, Task::Facts(*activation, call.goal, candidates)));
                    }
                    return Ok(true);
                }
                self.heap.steps += 1;
                self.heap.undo(mark);
            }
            return Ok(false);
        }
        self.call_table(activation, call)
    }

    fn call_table(&mut self, activation: &mut Activation, call: Call) -> Result<bool, Fault> {
        let frozen = self.heap.variant(Value::new(call.goal, activation.frame))?;
        let table = self.tables.get(call.predicate, frozen, self.heap.renamed().len());
        if !self.tables[table].is_complete() {
            self.wait(activation, table, false)?;
            return Ok(false);
        }
        let frame = self.heap.push_renamed();
        Ok(match self.tables[table].rows.len() {
            0 => false,
            1 => self.take_row(activation, table, 0, frame),
            _ => {
                self.push(Task::Rows { activation: *activation, table, frame, from: Cursor::Row(0) });
                false
            }
        })
    }

    /// Binds a call's variables to a row, unless the row has turned out false.
    #[inline]
    pub(super) fn take_row(
        &mut self,
        activation: &mut Activation,
        table: TableId,
        row: u32,
        frame: u32,
    ) -> bool {
        self.heap.steps += 1;
        let rows = &self.tables[table].rows;
        self.heap.bind_row(frame, rows.values(row));
        let Some(atom) = rows.atom(row) else { return true };
        let atom = &self.residual[atom];
        match atom.truth {
            Some(Truth::False) => return false,
            Some(Truth::True) => self.note(activation, Condition::Holds(table, row)),
            _ => {
                let open = !rows.values(row).iter().all(|value| value.is_ground());
                activation.floundered = activation.floundered.or(atom.floundered.filter(|_| open));
                self.assume(activation, Condition::Holds(table, row));
            }
        }
        true
    }

    fn negation(&mut self, activation: &mut Activation, call: Call) -> Result<bool, Fault> {
        let goal = Value::new(call.goal, activation.frame);
        let frozen = self.heap.variant(goal)?;
        if !frozen.is_ground() {
            return Err(Fault::Flounder);
        }
        if self.is_relation(call) {
            let mut candidates = self.index.candidates(self.program, &mut self.heap, call.predicate, goal)?;
            let mut heads =
                std::iter::from_fn(|| self.index.next(&mut candidates)).inspect(|_| self.heap.steps += 1);
            return Ok(!heads.any(|entry| entry.head == frozen));
        }
        let table = self.tables.get(call.predicate, frozen, 0);
        if self.tables[table].is_complete() {
            return Ok(self.take_negation(activation, table));
        }
        self.wait(activation, table, true)?;
        Ok(false)
    }

    /// Says whether the body goes on past the negation of a ground table, complete or not.
    pub(super) fn take_negation(&mut self, activation: &mut Activation, table: TableId) -> bool {
        match self.ground_truth(table) {
            Some(Truth::True) => return false,
            Some(Truth::False) => self.note(activation, Condition::Absent(table)),
            _ => self.assume(activation, Condition::Absent(table)),
        }
        true
    }

    /// Goes on under a condition that is not known to hold.
    fn assume(&mut self, activation: &mut Activation, condition: Condition) {
        activation.conditional = true;
        activation.links = self.residual.link(condition, activation.selected, activation.links);
    }

    /// Remembers a premise that holds, if derivations are kept.
    #[inline]
    fn note(&mut self, activation: &mut Activation, condition: Condition) {
        if self.recording {
            activation.links = self.residual.link(condition, activation.selected, activation.links);
        }
    }

    /// Floundering becomes a condition that is never settled, and the body goes on, since it may
    /// yet be refuted. An error ends the run, or under conditions does so if they are not refuted.
    #[cold]
    fn fault(&mut self, activation: &mut Activation, literal: &Literal, fault: Fault) -> Result<bool, Halt> {
        if let Fault::Limit(limit) = fault {
            return Err(limit.into());
        }
        let site = self.site(activation, literal, &fault)?;
        if !matches!(fault, Fault::Flounder) && !activation.conditional {
            return Err(Halt::Error(Box::new(self.residual.site(site).clone())));
        }
        self.assume(activation, Condition::Stuck(site));
        if matches!(fault, Fault::Flounder) {
            activation.floundered.get_or_insert(site);
            return Ok(true);
        }
        self.answer(activation).map(|()| false)
    }

    fn site(&mut self, activation: &Activation, literal: &Literal, fault: &Fault) -> Result<SiteId, Halt> {
        let key = (literal.span.start, matches!(fault, Fault::Flounder));
        if let Some(site) = self.residual.find_site(key).filter(|_| key.1 || activation.conditional) {
            return Ok(site);
        }
        let program = self.program;
        let names = program.names(program.clause(activation.clause));
        let shown = self.heap.variant(Value::new(literal.shown, activation.frame))?;
        let names = self.heap.renamed_as(activation.frame, names);
        let printer = Printer { max_length: 80, ..program.printer(self.heap.terms, Style::Figure) };
        let mut goal = String::new();
        literal.write(printer, shown, &mut goal, &mut |number, out| {
            out.push_str(printer.terms.text(names[number as usize]))
        });
        Ok(self
            .residual
            .add_site(key, program.fault_diagnostic(fault, literal.span, &goal, &self.heap.limits)))
    }

    /// Adds the answer that a finished body gives its owner.
    #[inline]
    fn answer(&mut self, activation: &Activation) -> Result<(), Halt> {
        let (owner, mut values) = (activation.owner, std::mem::take(&mut self.row));
        let width = self.tables[owner].rows.width;
        values.clear();
        self.heap.rename();
        self.heap.freeze_cells(activation.frame - width, width, &mut values)?;
        let found = self.tables[owner].rows.find(&values);
        let row = found.or_else(|vacancy| self.add_row(owner, &values, vacancy))?;
        self.row = values;
        let is_new = found.is_err();
        if !is_new && self.tables[owner].rows.atom(row).is_none() {
            return Ok(());
        }
        if activation.conditional || self.recording || !is_new {
            self.derive(activation, row)?;
        }
        if width == 0 && !activation.conditional {
            self.tables[owner].state = State::Proved;
            if owner == TableId::QUERY && self.budget.is_some() {
                return Err(Halt::Proved);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn add_row(
        &mut self,
        owner: TableId,
        values: &[Term],
        vacancy: Vacancy,
    ) -> Result<u32, Limit> {
        let table = &mut self.tables[owner];
        if let Some(budget) = self.budget.as_mut().filter(|_| owner == TableId::QUERY) {
            budget.admit(&self.heap, values)?;
        }
        self.heap.steps += 2;
        self.row_bytes += table.rows.row_bytes();
        if table.is_watched && !std::mem::replace(&mut table.dirty, true) {
            self.dirty.push((table.position, owner));
        }
        Ok(table.rows.push(values, vacancy))
    }
}
