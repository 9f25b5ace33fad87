//! Goals that must learn how they end, for `setup_call_cleanup/3`, `time/1` and `call_with_inference_limit/3`.
//!
//! A *guard* is a choice point under such a goal, which holds a handler. Whatever removes the guard gives the handler
//! to `'$clean_up'/2` in the library, with the reason:
//!
//! | reason | the guard is removed |
//! |---|---|
//! | `exit` | when the goal succeeds and leaves no choice point |
//! | `fail` | by backtracking |
//! | `!` | by a cut. The cleanup runs as a woken goal does, before the goal after the cut. |
//! | `exception(Ball)`, `external_exception(Ball)` | by an exception within the goal, or after it |

use super::choices::Alternative;
use super::{Blame, Machine, Started};
use crate::prolog::code::{Address, PROCEED, System};
use crate::prolog::error::{Raise, Raised};
use crate::prolog::memory::{Cell, Record};
use crate::syntax::Span;
use crate::term::atom;

/// `'$guard'(Handler, Flag)`
pub fn guard(machine: &mut Machine, _: usize) -> Raised<Address> {
    let (handler, result, flag) = (machine.registers[0], machine.registers[1], machine.memory.variable());
    machine.memory.unify(result, flag)?;
    let flag = machine.memory.embed(flag);
    machine.push_choice(Alternative::Guard { is_left: false }, &[flag, handler]);
    machine.choices.guarded_height = machine.choices.height();
    Ok(PROCEED)
}

/// `'$leave_guard'(Flag)`. If the goal has left a choice point, the guard stays, and the flag is bound until
/// backtracking goes into the goal again.
pub fn leave(machine: &mut Machine, _: usize) -> Raised<Address> {
    let (flag, choices) = (machine.memory.resolve(machine.registers[0]), &mut machine.choices);
    let is_removed = |&index: &usize| matches!(choices.get(index), Some(Alternative::Removed));
    let top = (0..choices.height()).rfind(|index| !is_removed(index)).unwrap_or_default();
    machine.memory.steps += (choices.height() - top) as u64 / 8;
    if matches!(choices.get(top), Some(Alternative::Guard { .. }))
        && machine.memory.resolve(choices.saved(top)[0]) == flag
    {
        choices.cut(&mut machine.memory, top);
    } else {
        machine.memory.bind(flag, Cell::NIL);
    }
    Ok(PROCEED)
}

/// Takes the guards at `height` and above out of use, and returns their handlers, the latest first.
fn take_handlers(machine: &mut Machine, height: usize) -> Vec<Cell> {
    let choices = &mut machine.choices;
    let end = choices.guarded_height.min(choices.height());
    choices.guarded_height = end.min(height);
    machine.memory.steps += end.saturating_sub(height) as u64 / 8;
    let mut handlers = Vec::new();
    for index in (height..end).rev() {
        if let Some(Alternative::Guard { .. }) = choices.get(index) {
            handlers.push(choices.saved(index)[1]);
            choices.replace(index, Alternative::Removed);
        }
    }
    handlers
}

/// Makes the cleanups ready that a cut back to `height` brings about.
#[cold]
pub fn before_cut(machine: &mut Machine, height: usize) {
    for handler in take_handlers(machine, height) {
        let goal = machine.memory.named("$clean_up", &[handler, Cell::constant(atom::CUT)]);
        machine.memory.make_ready(goal);
    }
}

/// Cuts the choice points of a goal that has just found a solution. If that brings about cleanups, it returns `true`.
/// The run must then go on, and reaches the same solution once more.
pub fn commit(machine: &mut Machine, started: Started) -> bool {
    before_cut(machine, started.0 + 1);
    if machine.memory.has_woken() {
        machine.choices.cut(&mut machine.memory, started.0 + 1);
        machine.address = System::Solution.address();
    }
    machine.memory.has_woken()
}

/// Runs the cleanups of the guards at `height` and above, for a search that manages the choice points itself. It
/// prunes them because of a cut, or because of `ball`.
pub fn run_pruned(machine: &mut Machine, height: usize, ball: Option<&Record>, span: Span) -> Raised<()> {
    for handler in take_handlers(machine, height) {
        let reason = ball.map_or(Cell::constant(atom::CUT), |ball| reason(machine, ball, true));
        let started = machine.start(Cell::NIL, Cell::NIL, span);
        machine.call_library("$clean_up", &[handler, reason]);
        machine.solve()?;
        machine.choices.cut(&mut machine.memory, started.0);
    }
    Ok(())
}

fn reason(machine: &mut Machine, ball: &Record, is_left: bool) -> Cell {
    let ball = ball.thaw(&mut machine.memory);
    machine.memory.named(if is_left { "external_exception" } else { "exception" }, &[ball])
}

/// An exception is about to remove the choice points above `target`. If there is a guard among them, this unwinds only
/// to the latest guard, and returns the address of its cleanup. That cleanup throws the exception again.
pub fn intercept(machine: &mut Machine, target: usize, ball: &Record) -> Option<Address> {
    let (choices, mut latest) = (&mut machine.choices, None);
    let passed = target + 1..choices.guarded_height.min(choices.height());
    machine.memory.steps += passed.len() as u64 / 8;
    // Unwinding undoes the bindings that say which goals have been left, so the choice points keep that themselves.
    for index in passed.rev() {
        match choices.get(index) {
            Some(Alternative::Guard { is_left }) => {
                let is_left = is_left || !machine.memory.resolve(choices.saved(index)[0]).is_reference();
                choices.replace(index, Alternative::Guard { is_left });
                latest.get_or_insert((index, is_left));
            }
            Some(Alternative::Catch) => choices.replace(index, Alternative::Removed),
            _ => {}
        }
    }
    let (index, is_left) = latest?;
    machine.unwind_to(index);
    let handler = machine.choices.saved(index)[1];
    machine.choices.pop(&mut machine.memory);
    // The cleanup may run goals of the program, but an error is reported at the goal that raised it.
    let place = match machine.blame {
        Blame::Code(address) => vec![address],
        Blame::Text(span) => vec![span.start, span.end],
    };
    let place: Vec<Cell> = place.into_iter().map(|number| Cell::index(number as usize)).collect();
    let place = machine.memory.structure(atom::MINUS, &place);
    let args = [handler, reason(machine, ball, is_left), ball.thaw(&mut machine.memory), place];
    Some(machine.call_library("$guard_thrown", &args))
}

/// `'$throw_again'(Ball, Place)`
pub fn throw_again(machine: &mut Machine, _: usize) -> Raised<Address> {
    let [ball, place] = [0, 1].map(|at| machine.memory.resolve(machine.registers[at]));
    let number = |cell: Cell| cell.as_index() as u32;
    machine.blame = match *machine.memory.args(place) {
        [start, end] => Blame::Text(Span { start: number(start), end: number(end) }),
        _ => Blame::Code(number(machine.memory.arg(place, 0))),
    };
    Err(Box::new(Raise::Ball(ball)))
}
