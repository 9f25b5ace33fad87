//! The fast path for a batch of rows. Where the rest of a body consists of calls to plain relations and of
//! simple built-ins, or of nothing, and each variable takes an atomic or ground value, the rows are joined
//! with those relations in registers, with no heap, trail or task. Anything else takes the general path.

use std::ops::Range;

use super::formulas::Formulas;
use super::machine::Machine;
use super::rows::Rows;
use super::space::TableSpace;
use super::tasks::RowsTask;
use super::timer::CHECK_EVERY;
use crate::builtin::Builtin;
use crate::limit::Limit;
use crate::options::Rule;
use crate::program::{Call, Candidates, Index, Literal, LiteralKind, Probe};
use crate::term::{Heap, Term, Terms, Value, atom};

/// With fewer rows than this, making a plan costs more than it saves.
const WORTHWHILE: u32 = 4;
/// A plan has at most this many registers, and at most this many literals.
const LARGEST: usize = 32;
/// Rows are taken this many at a time, so that the cache misses of their answers overlap.
const BATCH: usize = 64;

/// A call to a relation.
struct Step {
    probe: Probe,
    /// The registers that make the key.
    key: Vec<usize>,
    /// For each argument, its register, and whether the fact sets it or must match it.
    arguments: Vec<(usize, bool)>,
    /// The built-ins between this call and the next.
    formulas: Range<usize>,
}

/// A plan of how to get from a row to the owner's answers. The first registers hold the row.
///
/// Invariant: a register is set, by the row or by an earlier literal, before any literal reads it.
#[derive(Default)]
pub struct Join {
    registers: Vec<Term>,
    /// For each register, the unbound cell that it stands for, or `None` if the register holds a constant.
    cells: Vec<Option<u32>>,
    steps: Vec<Step>,
    formulas: Formulas,
    /// The built-ins before the first call.
    first_formulas: Range<usize>,
    /// A formula has declined a row. Later rows are likely to be alike, so they take the general path too.
    has_declined: bool,
    /// The registers that make an answer.
    answer: Vec<usize>,
    /// The facts left to try at each step that the search has reached.
    choices: Vec<Candidates>,
    /// The answers that have been found but not yet added to the table.
    answers: Vec<Term>,
}

impl Join {
    /// Makes a plan for the given number of rows of a task, and returns whether the fast path applies.
    #[inline]
    pub fn plan(&mut self, machine: &mut Machine, space: &TableSpace, task: &RowsTask, rows: u32) -> bool {
        rows >= WORTHWHILE && self.try_plan(machine, space, task).is_some()
    }

    #[inline(never)]
    fn try_plan(&mut self, machine: &mut Machine, space: &TableSpace, task: &RowsTask) -> Option<()> {
        let (program, body) = (machine.program, &task.activation);
        let width = space.tables[body.owner].rows.width();
        let rest = body.agenda.rest(machine.rule, program.body(program.clause(body.clause)))?;
        let is_simple = |literal: &Literal| match literal.kind {
            LiteralKind::Call(call) => program.predicate(call.predicate).facts_only,
            LiteralKind::Builtin(builtin) => Formulas::knows(builtin),
            _ => false,
        };
        // A ground owner stops at its first answer, so a batch would be wasted on it.
        let is_plain = !space.keeps_derivations() && !body.delays.is_conditional && width > 0;
        if !is_plain || rest.len() > LARGEST || !rest.iter().all(is_simple) {
            return None;
        }
        self.registers.clear();
        self.cells.clear();
        self.steps.clear();
        self.answer.clear();
        self.formulas.clear();
        (self.first_formulas, self.has_declined) = (0..0, false);
        for cell in task.frame..task.frame + space.tables[task.table].rows.width() {
            self.register(machine.heap.resolve(Value::cell(cell)))?;
        }
        for at in 0..rest.len() {
            let position = if machine.rule == Rule::Rightmost { rest.len() - 1 - at } else { at };
            match rest[position].kind {
                LiteralKind::Call(call) => self.add_step(machine, call, body.frame)?,
                LiteralKind::Builtin(builtin) => {
                    self.add_formula(&machine.heap, builtin, Value::new(rest[position].shown, body.frame))?
                }
                _ => return None,
            }
        }
        for cell in body.frame - width..body.frame {
            let (register, is_unset) = self.register(machine.heap.resolve(Value::cell(cell)))?;
            if is_unset {
                return None;
            }
            self.answer.push(register);
        }
        Some(())
    }

    fn add_step(&mut self, machine: &mut Machine, call: Call, frame: u32) -> Option<()> {
        let (heap, goal) = (&mut machine.heap, Value::new(call.goal, frame));
        let arity = Some(heap.terms.args(call.goal).len()).filter(|&arity| arity <= LARGEST)?;
        let arguments: Vec<_> =
            (0..arity).map(|at| self.register(heap.arg(goal, at))).collect::<Option<_>>()?;
        // A variable that this step sets cannot be part of the key, even where it occurs a second time in the call.
        let is_known = |at: usize| !arguments.contains(&(arguments[at].0, true));
        let (probe, key) = machine.index.probe(machine.program, heap, call.predicate, is_known);
        let (key, end) = (key.iter().map(|&at| arguments[at].0).collect(), self.formulas.end());
        self.steps.push(Step { probe, key, arguments, formulas: end..end });
        Some(())
    }

    fn add_formula(&mut self, heap: &Heap, builtin: Builtin, goal: Value) -> Option<()> {
        let mut formulas = std::mem::take(&mut self.formulas);
        let added = formulas.add(heap, builtin, goal, &mut |value| self.register(value));
        self.steps.last_mut().map_or(&mut self.first_formulas, |step| &mut step.formulas).end =
            formulas.end();
        self.formulas = formulas;
        added
    }

    /// Joins a batch of rows from the start of a range, and returns how many rows it has finished. It stops at a
    /// row that is conditional, has a variable, has more solutions than fit between two pauses, or is declined by a formula.
    #[inline(never)]
    pub fn run(
        &mut self,
        machine: &mut Machine,
        space: &mut TableSpace,
        task: &RowsTask,
        rows: Range<u32>,
    ) -> Result<u32, Limit> {
        if self.has_declined {
            return Ok(0);
        }
        let (heap, owner) = (&mut machine.heap, task.activation.owner);
        let (done, spent) = self.fill(&space.tables[task.table].rows, rows, &machine.index, heap.terms);
        heap.steps += spent;
        if let Some(savings) = &mut space.savings {
            savings.join(spent);
        }
        let mut batch = self.answers.as_slice();
        space.tables[owner].rows.warm(batch);
        // The loop ends because each round shortens the batch.
        while let Some((answer, found)) = space.tables[owner].rows.next_unknown(&mut batch) {
            match found {
                Ok(row) => {
                    space.tables[owner].rows.entry(row).into_iter().for_each(|id| space.residual.prove(id))
                }
                Err(vacancy) => _ = space.add_row(heap, owner, answer, vacancy)?,
            }
        }
        self.answers.clear();
        Ok(done)
    }

    /// The register of a resolved value, and whether it is new and has yet to be set.
    fn register(&mut self, value: Value) -> Option<(usize, bool)> {
        let cell = value.as_cell();
        if let Some(known) = self.cells.iter().position(|&held| held == cell && cell.is_some()) {
            return Some((known, false));
        }
        if self.cells.len() == LARGEST || cell.is_none() && !value.term.is_ground() {
            return None;
        }
        self.cells.push(cell);
        self.registers.push(if cell.is_some() { atom::NIL } else { value.term });
        Some((self.cells.len() - 1, cell.is_some()))
    }

    /// Finds the answers of a batch of rows. Returns the number of finished rows, and the steps spent.
    #[inline(never)]
    fn fill(&mut self, rows: &Rows, range: Range<u32>, index: &Index, terms: &Terms) -> (u32, u64) {
        let (stride, width) = (rows.width() as usize + 1, self.answer.len());
        let words = rows.plain(range.start..range.end.min(range.start + BATCH as u32));
        if self.steps.is_empty() && self.first_formulas.is_empty() {
            // With no literal left, the answers are a projection of the rows, made column by column. A register
            // beyond the row's width holds a constant.
            self.answers.resize(words.len() / stride * width, atom::NIL);
            for (column, &at) in self.answer.iter().enumerate() {
                let pairs = self.answers.chunks_exact_mut(width).zip(words.chunks_exact(stride));
                pairs.for_each(|(answer, row)| {
                    answer[column] = *row.get(at + 1).unwrap_or(&self.registers[at])
                });
            }
            return ((words.len() / stride) as u32, (words.len() / stride) as u64);
        }
        let (mut done, mut spent) = (0, 0);
        for row in words.chunks_exact(stride) {
            self.registers.iter_mut().zip(&row[1..]).for_each(|(register, &value)| *register = value);
            if spent > CHECK_EVERY || !self.search(index, terms, &mut spent) {
                break;
            }
            done += 1;
            spent += 1;
        }
        (done, spent)
    }

    /// Appends the answers for the row in the registers. Returns false if it had to stop before it found all of
    /// them.
    #[inline]
    fn search(&mut self, index: &Index, terms: &Terms, spent: &mut u64) -> bool {
        let Self { registers, steps, choices, formulas, .. } = self;
        choices.clear();
        let holds = formulas.hold(self.first_formulas.clone(), registers, spent);
        if holds != Some(true) {
            self.has_declined = holds.is_none();
            return holds.is_some();
        }
        // The loop ends because it is a backtracking search over finite lists of facts. Each fact tried counts
        // against `spent`.
        loop {
            match steps.get(choices.len()) {
                Some(step) => {
                    choices.push(index.lookup(step.probe, step.key.iter().map(|&at| registers[at])))
                }
                None => self.answers.extend(self.answer.iter().map(|&at| registers[at])),
            }
            // Moves to the next fact that matches, at the deepest step that still has such a fact.
            loop {
                let depth = choices.len();
                let Some(candidates) = choices.last_mut() else { return true };
                let Some(entry) = index.next(candidates) else {
                    choices.pop();
                    continue;
                };
                *spent += 1;
                if *spent > 2 * CHECK_EVERY {
                    return false;
                }
                let step = &steps[depth - 1];
                let mut pairs = step.arguments.iter().zip(terms.args(entry.head));
                if !pairs.all(|(&(at, sets), &value)| {
                    registers[at] = if sets { value } else { registers[at] };
                    registers[at] == value
                }) {
                    continue;
                }
                match formulas.hold(step.formulas.clone(), registers, spent) {
                    Some(true) => break,
                    Some(false) => {}
                    None => {
                        self.has_declined = true;
                        return false;
                    }
                }
            }
        }
    }
}
