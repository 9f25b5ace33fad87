//! Why an answer is undefined: its delayed literals, and the residual program that connects them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::conflicts::open_table;
use super::rows::RowId;
use super::tables::{Delayed, Delays, State, TableId, Tables};
use crate::document::Truth;
use crate::growth::{Store, map_footprint};
use crate::prolog::error::Raised;
use crate::prolog::machine::{Level, Machine};
use crate::prolog::memory::Cell;
use crate::term::atom;

/// What is kept of the undefined rows of complete tables, and of the literals that a program has asked for.
#[derive(Default)]
pub struct Residue {
    /// Each way to derive an undefined row.
    derivations: Vec<(RowId, Delays)>,
    /// An index of `derivations`, which is brought up to date only when a program asks. The map has the position
    /// of a row's last derivation, and the vector has the position of the one before each.
    last: FxHashMap<RowId, u32>,
    earlier: Vec<Option<u32>>,
    /// Each list of delays that `call_delays/2` has reported on, with the shorter list at which the report ended.
    reported: FxHashMap<u32, u32>,
}

impl Residue {
    pub fn add(&mut self, derivation: (RowId, Delays)) {
        self.derivations.put(derivation);
    }

    /// The derivations of a row, the latest first.
    fn of(&mut self, row: RowId) -> Vec<Delays> {
        for (at, &(row, _)) in self.derivations.iter().enumerate().skip(self.earlier.len()) {
            self.earlier.put(self.last.insert(row, at as u32));
        }
        let positions = std::iter::successors(self.last.get(&row).copied(), |&at| self.earlier[at as usize]);
        positions.map(|at| self.derivations[at as usize].1).collect()
    }

    /// Whether the program has been told of every literal that was delayed between two points of a branch. It then
    /// knows that the branch is undefined, and so may commit to it or collect it.
    #[cold]
    pub fn is_reported(&self, before: Delays, after: Delays) -> bool {
        std::iter::successors(Some(after.0), |list| self.reported.get(list).copied())
            .any(|list| list <= before.0)
    }

    pub fn bytes(&self) -> usize {
        let maps = map_footprint(&self.last) + map_footprint(&self.reported);
        maps + self.derivations.footprint() + self.earlier.footprint()
    }
}

/// The literals that have been delayed since a level, the latest first. Their tables must be complete, because a
/// literal of an open table may still become true or false.
fn delayed_since(machine: &mut Machine, level: Cell) -> Raised<Vec<Delayed>> {
    let (before, after) = (Level::of(level).delays, machine.delays);
    let literals: Vec<Delayed> = machine.tables.literals_since(before, after).collect();
    machine.memory.steps += literals.len() as u64;
    for literal in &literals {
        if let Delayed::Row(id, _) | Delayed::Negation(id) = *literal
            && matches!(machine.tables[id].state, State::Open(_))
        {
            return Err(open_table(machine, id));
        }
    }
    if after != before {
        machine.tables.residue.reported.insert(after.0, before.0);
    }
    Ok(literals)
}

/// The list of the goals that have been delayed since a level.
pub fn delayed_goals(machine: &mut Machine, level: Cell) -> Raised<Cell> {
    let literals = delayed_since(machine, level)?;
    goals(machine, &literals)
}

/// The residual program of the literals that have been delayed since a level. It is a list with `Head-Bodies` for
/// each undefined answer that they depend on, where each body is a list of goals.
pub fn residual_program(machine: &mut Machine, level: Cell) -> Raised<Cell> {
    let (mut pending, mut seen, mut rules) =
        (delayed_since(machine, level)?, FxHashSet::default(), Vec::new());
    pending.reverse();
    // The loop ends because only the first visit of a row adds literals.
    while let Some(literal) = pending.pop() {
        let (id, row, key) = match literal {
            Delayed::Row(id, row) => (id, Some(row), row),
            Delayed::Negation(id) => (id, None, machine.tables[id].rows.first),
            Delayed::Undefined => continue,
        };
        if !seen.insert(key) {
            continue;
        }
        let (mut bodies, first) = (Vec::new(), pending.len());
        for delays in machine.tables.residue.of(key) {
            machine.memory.steps += machine.tables.literals(delays).count() as u64;
            let Some(body) = undefined_literals(&machine.tables, delays) else { continue };
            bodies.push(goals(machine, &body)?);
            pending.extend(body);
        }
        pending[first..].reverse();
        let parts = [answer(machine, id, row)?, machine.memory.list(&bodies, Cell::NIL)];
        rules.push(machine.memory.structure(atom::MINUS, &parts));
    }
    Ok(machine.memory.list(&rules, Cell::NIL))
}

/// The literals of a derivation that are still undefined. Returns `None` if one of them has become false.
fn undefined_literals(tables: &Tables, delays: Delays) -> Option<Vec<Delayed>> {
    let truth = |row| tables.rows.get(row).map_or(Truth::False, |row| row.truth.unwrap_or(Truth::Undefined));
    let mut body = Vec::new();
    for literal in tables.literals(delays) {
        let (value, refuting) = match literal {
            Delayed::Row(_, row) => (truth(row), Truth::False),
            Delayed::Negation(id) => (truth(tables[id].rows.first), Truth::True),
            Delayed::Undefined => (Truth::Undefined, Truth::False),
        };
        if value == refuting {
            return None;
        }
        body.extend((value == Truth::Undefined).then_some(literal));
    }
    Some(body)
}

fn goals(machine: &mut Machine, literals: &[Delayed]) -> Raised<Cell> {
    let mut goals = Vec::new();
    for &literal in literals {
        goals.push(match literal {
            Delayed::Row(id, row) => answer(machine, id, Some(row))?,
            Delayed::Negation(id) => {
                let negated = answer(machine, id, None)?;
                machine.memory.structure(atom::TNOT, &[negated])
            }
            Delayed::Undefined => machine.memory.atom("undefined"),
        });
    }
    Ok(machine.memory.list(&goals, Cell::NIL))
}

/// The call of a table, with the values of a row if one is given. A table with modes has no undefined rows.
fn answer(machine: &mut Machine, id: TableId, row: Option<RowId>) -> Raised<Cell> {
    machine.check_limits()?;
    let (memory, tables) = (&mut machine.memory, &machine.tables);
    let mut call = tables.words.reader(tables[id].call, false);
    let goal = call.term(memory);
    if let Some(row) = row {
        let mut values = tables.words.reader(tables.rows[row].start, false);
        for variable in call.variables {
            let value = values.term(memory);
            memory.unify(variable, value)?;
        }
    }
    Ok(if memory.functor(goal) == Some((atom::REFUTE, 1)) { memory.arg(goal, 0) } else { goal })
}
