//! Runs the [marked negations](crate::program::Negations::marked) of the query, and of clauses that
//! are interpreted. They flounder exactly where compiled ones do.

use super::{Blame, Machine, control};
use crate::prolog::builtins::differ_sharing;
use crate::prolog::code::{Address, FAIL};
use crate::prolog::error::Raised;
use crate::prolog::memory::Cell;
use crate::term::atom;

/// Runs a mark whose arguments are in the registers. In a grammar body it has two more, the lists.
pub fn run_marked(machine: &mut Machine, arity: usize) -> Raised<Address> {
    let [goal, shared, number] = [0, 1, 2].map(|at| machine.memory.resolve(machine.registers[at]));
    let shared = if machine.findings.cares_for_floundering() { shared } else { Cell::NIL };
    match *machine.memory.args(goal) {
        [body] if arity > 3 => {
            let goal = in_grammar(machine, body, shared, number);
            control::call_goal(machine, goal)
        }
        [negated] => {
            if !machine.memory.is_ground(shared)? {
                flounder(machine, number)?;
            }
            machine.registers[0] = negated;
            control::negate(machine, 1)
        }
        [left, right] => {
            let difference = differ_sharing(&mut machine.memory, left, right, &[shared])?;
            if difference.flounders {
                flounder(machine, number)?;
            }
            Ok(difference.proceed(machine, [left, right]))
        }
        // Only a program that spells out the name of a mark can get here.
        _ => Ok(FAIL),
    }
}

/// The goal for `\+ Body` in a grammar: `\+ phrase(Body, From, _), From = To`. `From` is shared.
fn in_grammar(machine: &mut Machine, body: Cell, shared: Cell, number: Cell) -> Cell {
    let (memory, from, to) = (&mut machine.memory, machine.registers[3], machine.registers[4]);
    let rest = memory.variable();
    let phrase = memory.named("phrase", &[body, from, rest]);
    let args = [memory.structure(atom::NOT, &[phrase]), memory.list(&[from], shared), number];
    let goals = [memory.structure(atom::MARK, &args), memory.structure(atom::EQUALS, &[from, to])];
    memory.structure(atom::COMMA, &goals)
}

fn flounder(machine: &mut Machine, number: Cell) -> Raised<()> {
    let negations = &machine.program.negations;
    if let Some(negation) = number.as_integer().and_then(|number| negations.numbered(number as usize)) {
        machine.blame = Blame::Text(negation.span);
    }
    machine.findings.flounder(machine.site())
}

/// The negation in a mark, or the goal itself if it is no mark.
pub fn unmarked(machine: &Machine, goal: Cell) -> Cell {
    if machine.memory.functor(goal) == Some((atom::MARK, 3)) { machine.memory.arg(goal, 0) } else { goal }
}
