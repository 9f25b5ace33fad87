//! The fast path for a batch of rows. Where the rest of a body consists of calls to plain
//! relations, or of nothing, and each variable takes an atomic or ground value, the rows are joined
//! with those relations in registers, with no heap, trail or task. Anything else takes the general path.

use std::ops::Range;

use super::Halt;
use super::machine::{Activation, Solver};
use super::review::CHECK_EVERY;
use super::rows::Rows;
use super::tables::TableId;
use crate::options::Rule;
use crate::program::{Candidates, Index, LiteralKind, Probe};
use crate::term::{Term, Terms, Value, atom};

/// Fewer rows than this do not pay for a plan.
pub const WORTHWHILE: u32 = 4;
/// The most registers, and the most calls, of a plan.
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
}

/// How to get from a row to the owner's answers. The first registers hold the row.
#[derive(Default)]
pub struct Plan {
    registers: Vec<Term>,
    /// For each register, the unbound cell that it stands for, unless it holds a constant.
    cells: Vec<Option<u32>>,
    steps: Vec<Step>,
    /// The registers that make an answer.
    answer: Vec<usize>,
    /// The facts left to try at each step that the search has reached.
    choices: Vec<Candidates>,
    /// Found, and not yet tabled.
    answers: Vec<Term>,
}

impl Plan {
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

    /// Finds the answers of a batch of rows. Gives the rows done, and the steps spent.
    #[inline(never)]
    fn fill(&mut self, rows: &Rows, range: Range<u32>, index: &Index, terms: &Terms) -> (u32, u64) {
        let (stride, width) = (rows.width as usize + 1, self.answer.len());
        let words = rows.plain(range.start..range.end.min(range.start + BATCH as u32));
        if self.steps.is_empty() {
            // A mere projection, column by column.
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
            (done, spent) = (done + 1, spent + 1);
        }
        (done, spent)
    }

    /// Appends the answers for the row in the registers. Says whether those are all.
    #[inline]
    fn search(&mut self, index: &Index, terms: &Terms, spent: &mut u64) -> bool {
        let Self { registers, steps, choices, .. } = self;
        choices.clear();
        loop {
            match steps.get(choices.len()) {
                Some(step) => {
                    choices.push(index.lookup(step.probe, step.key.iter().map(|&at| registers[at])))
                }
                None => self.answers.extend(self.answer.iter().map(|&at| registers[at])),
            }
            // On to the next fact that matches, at the deepest step that has one.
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
                let mut pairs = steps[depth - 1].arguments.iter().zip(terms.args(entry.head));
                if pairs.all(|(&(at, sets), &value)| {
                    registers[at] = if sets { value } else { registers[at] };
                    registers[at] == value
                }) {
                    break;
                }
            }
        }
    }
}

impl Solver<'_> {
    /// Fills in a plan, if the fast path applies. `frame` leads to the cells that a row binds.
    #[inline(never)]
    pub(super) fn plan(
        &mut self,
        plan: &mut Plan,
        activation: &Activation,
        table: TableId,
        frame: u32,
    ) -> Option<()> {
        let (program, width) = (self.program, self.tables[activation.owner].rows.width);
        let body = program.body(program.clause(activation.clause));
        let rest = activation.agenda.rest(self.rule, body).filter(|rest| rest.len() <= LARGEST)?;
        let is_relation = |kind: &LiteralKind| matches!(kind, LiteralKind::Call(call) if program.predicate(call.predicate).facts_only);
        if self.recording
            || activation.conditional
            || width == 0
            || !rest.iter().all(|literal| is_relation(&literal.kind))
        {
            return None;
        }
        plan.registers.clear();
        plan.cells.clear();
        plan.steps.clear();
        plan.answer.clear();
        for cell in frame..frame + self.tables[table].rows.width {
            plan.register(self.heap.resolve(Value::cell(cell)))?;
        }
        for at in 0..rest.len() {
            let call =
                rest[if self.rule == Rule::Rightmost { rest.len() - 1 - at } else { at }].calls().next()?;
            let goal = Value::new(call.goal, activation.frame);
            let arity = Some(self.heap.terms.args(call.goal).len()).filter(|&arity| arity <= LARGEST)?;
            let arguments: Vec<_> =
                (0..arity).map(|at| plan.register(self.heap.arg(goal, at))).collect::<Option<_>>()?;
            let is_known = |at: usize| !arguments.contains(&(arguments[at].0, true));
            let (probe, key) = self.index.probe(program, &mut self.heap, call.predicate, is_known);
            plan.steps.push(Step { probe, key: key.iter().map(|&at| arguments[at].0).collect(), arguments });
        }
        for cell in activation.frame - width..activation.frame {
            let (register, _) =
                plan.register(self.heap.resolve(Value::cell(cell))).filter(|(_, is_new)| !is_new)?;
            plan.answer.push(register);
        }
        Some(())
    }

    /// Takes a batch of rows from the start of a range, and says how many. It stops at a row that
    /// is conditional, has a variable, or has more solutions than fit between two pauses.
    #[inline(never)]
    pub(super) fn join(
        &mut self,
        plan: &mut Plan,
        owner: TableId,
        table: TableId,
        rows: Range<u32>,
    ) -> Result<u32, Halt> {
        let (done, spent) = plan.fill(&self.tables[table].rows, rows, &self.index, self.heap.terms);
        self.heap.steps += spent;
        let mut batch = plan.answers.as_slice();
        self.tables[owner].rows.warm(batch);
        while let Some((answer, found)) = self.tables[owner].rows.next_unknown(&mut batch) {
            match found {
                Ok(row) => self.residual.prove(self.tables[owner].rows.atom(row)),
                Err(vacancy) => _ = self.add_row(owner, answer, vacancy)?,
            }
        }
        plan.answers.clear();
        Ok(done)
    }
}
