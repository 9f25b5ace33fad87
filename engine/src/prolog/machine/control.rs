//! Goals that are terms: the interpreter behind `call/N`, negation, and exceptions.

use super::choices::Alternative;
use super::{Level, Machine, guards, negation};
use crate::builtin::Builtin;
use crate::limit::Limit;
use crate::prolog::code::{Address, FAIL, PROCEED, Register, System};
use crate::prolog::database::{Entry, Namespace, ProcedureId};
use crate::prolog::error::{self, Raise, Raised, Stop};
use crate::prolog::memory::{Cell, Memory, Record};
use crate::prolog::{tabling, waiting};
use crate::syntax::shortened;
use crate::term::atom;

fn is_control(memory: &Memory, term: Cell) -> bool {
    matches!(memory.functor(term), Some((atom::COMMA | atom::OR | atom::ARROW | atom::SOFT_ARROW, 2)))
}

/// Converts a term to a body. A goal that is a variable is wrapped in `call/1`, so that it cannot cut the
/// body if it is later bound to a cut. A goal that is a number is an error, before any goal runs.
pub fn to_body(memory: &mut Memory, term: Cell) -> Raised<Cell> {
    let term = memory.resolve(term);
    if !is_control(memory, term) && memory.functor(term).is_some() {
        return Ok(term);
    }
    let root = memory.variable().address();
    let (mut pending, mut visited) = (vec![(root, term)], 0);
    // Each goal is written to the address that comes with it.
    while let Some((address, goal)) = pending.pop() {
        let converted = if is_control(memory, goal) {
            memory.visit(&mut visited, 2)?;
            let copy = memory.structure(memory.header(goal).name(), &[Cell::NIL; 2]);
            pending.extend([0, 1].map(|at| (copy.address() + 1 + at, memory.arg(goal, at))));
            copy
        } else if goal.is_reference() {
            memory.structure(atom::CALL, &[goal])
        } else if memory.functor(goal).is_some() {
            goal
        } else {
            return Err(error::expected("callable", term));
        };
        memory.overwrite(address, converted);
    }
    Ok(memory.at(root))
}

/// A goal with more arguments.
pub fn extended(memory: &mut Memory, closure: Cell, extra: &[Cell]) -> Raised<Cell> {
    let closure = memory.unqualified(memory.resolve(closure));
    let (name, _) = memory.functor(closure).ok_or_else(|| error::expected("callable", closure))?;
    Ok(if extra.is_empty() {
        closure
    } else {
        memory.structure(name, &[memory.args(closure), extra].concat())
    })
}

/// `call/N`
pub fn call(machine: &mut Machine, arity: usize) -> Raised<Address> {
    let closure = machine.memory.resolve(machine.registers[0]);
    // Most closures name a predicate of the program, whose goal need not be built.
    if let Some((name, own)) = machine.memory.functor(closure)
        && name != atom::COLON
        && let Some(id) = machine.database.find(Namespace::Program, name, own + arity as u32 - 1)
        && machine.database[id].predicate.is_some()
        && machine.database[id].arity <= Register::MAX.into()
    {
        machine.registers.copy_within(1..arity, own as usize);
        load_arguments(machine, closure)?;
        return Ok(jump(machine, id));
    }
    let goal = extended(&mut machine.memory, closure, &machine.registers[1..arity])?;
    call_goal(machine, goal)
}

/// The address at which the call of a procedure starts. Its arguments are in the registers.
fn jump(machine: &mut Machine, id: ProcedureId) -> Address {
    let start = machine.database.shortcut(id);
    if start == FAIL || machine.memory.steps >= machine.memory.alarm {
        return machine.call_next(id);
    }
    machine.memory.steps += 1;
    machine.clause_height = machine.choices.height();
    start
}

/// Runs a goal. A cut in it removes only the goal's own choice points.
pub fn call_goal(machine: &mut Machine, goal: Cell) -> Raised<Address> {
    let goal = machine.memory.unqualified(machine.memory.resolve(goal));
    if goal.is_reference() {
        return Err(error::unbound());
    }
    let body = to_body(&mut machine.memory, goal)?;
    interpret(machine, body, machine.level().to_cell())
}

/// Runs a body up to its first call. Its cuts go back to `level`.
pub fn interpret(machine: &mut Machine, mut goal: Cell, mut level: Cell) -> Raised<Address> {
    // Each round goes down the term.
    loop {
        machine.memory.steps += 1;
        let memory = &mut machine.memory;
        goal = memory.unqualified(memory.resolve(goal));
        let (name, arity) = memory.functor(goal).ok_or_else(|| error::expected("callable", goal))?;
        let (branch, otherwise) = match (name, arity) {
            (atom::TRUE, 0) => return Ok(PROCEED),
            (atom::CUT, 0) => {
                machine.reach_procedure()?;
                return machine.cut(Level::of(level)).map(|()| PROCEED);
            }
            (atom::COMMA, 2) => {
                let rest = memory.arg(goal, 1);
                goal = memory.arg(goal, 0);
                machine.push_frame(System::Conjunction, &[rest, level]);
                continue;
            }
            (atom::OR, 2) => (memory.arg(goal, 0), memory.arg(goal, 1)),
            (atom::ARROW | atom::SOFT_ARROW, 2) => (goal, Cell::constant(atom::FAIL)),
            _ => {
                let is_mark = matches!((name, arity), (atom::MARK, 3 | 5));
                let namespace = if is_mark { Namespace::Library } else { Namespace::Program };
                let id = machine.procedure(namespace, name, arity);
                if machine.database[id].is_procedural {
                    machine.reach_procedure()?;
                }
                load_arguments(machine, goal)?;
                return Ok(jump(machine, id));
            }
        };
        let before = machine.level().to_cell();
        machine.push_choice(Alternative::Goal, &[otherwise, level]);
        goal = branch;
        if let Some((arrow @ (atom::ARROW | atom::SOFT_ARROW), 2)) = machine.memory.functor(branch) {
            goal = machine.memory.arg(branch, 0);
            if !is_builtin(machine, negation::unmarked(machine, goal)) {
                machine.reach_procedure()?;
            }
            let kind = if arrow == atom::ARROW { System::Then } else { System::SoftThen };
            machine.push_frame(kind, &[before, machine.memory.arg(branch, 1), level]);
            level = machine.level().to_cell();
        }
    }
}

fn is_builtin(machine: &Machine, goal: Cell) -> bool {
    machine.memory.functor(goal).is_some_and(|indicator @ (name, arity)| {
        Builtin::named(machine.memory.terms.text(name), arity as usize).is_some()
            && machine.program.own(indicator).is_none()
    })
}

pub fn load_arguments(machine: &mut Machine, goal: Cell) -> Raised<()> {
    let args = machine.memory.args(goal);
    if args.len() > Register::MAX.into() {
        return Err(error::error("representation_error", &["max_procedure_arity"], None));
    }
    machine.registers[..args.len()].copy_from_slice(args);
    Ok(())
}

/// Continues with the then-branch, after an interpreted condition has found a solution.
pub fn then(machine: &mut Machine, is_soft: bool) -> Raised<Address> {
    if !is_soft {
        let Some([_, branch, level]) = machine.cut_and_pop_frame(0)? else { return Ok(PROCEED) };
        return interpret(machine, branch, level);
    }
    let [before, branch, level] = machine.pop_frame();
    let before = Level::of(before);
    machine.cut(Level { height: machine.choices.height(), ..before })?;
    machine.choices.replace(before.height, Alternative::Removed);
    interpret(machine, branch, level)
}

/// `\+/1` of a term. Whether a variable in it means "there is none" cannot be told.
pub fn negate_term(machine: &mut Machine, arity: usize) -> Raised<Address> {
    if machine.findings.cares_for_floundering() && !machine.memory.is_ground(machine.registers[0])? {
        machine.findings.reach_hidden_negation(machine.site())?;
    }
    negate(machine, arity)
}

/// Negation as failure, which turns to a table as soon as the goal proves to depend on an open
/// table or on an undefined answer.
pub fn negate(machine: &mut Machine, _: usize) -> Raised<Address> {
    let goal = machine.memory.unqualified(machine.memory.resolve(machine.registers[0]));
    if let Some(id) = machine.memory.functor(goal).map(|indicator| machine.loaded_procedure(indicator))
        && matches!(machine.database[id].entry, Entry::Tabled)
        && !tabling::trial::has(machine, id)
        && tabling::modes::declared(machine, id).is_none()
        && machine.memory.is_ground(goal)?
    {
        load_arguments(machine, goal)?;
        return tabling::enter(machine, id, true);
    }
    let before = machine.level().to_cell();
    machine.push_choice(Alternative::Negation { needs_table: false }, &[goal]);
    machine.push_frame(System::Refute, &[before]);
    call_goal(machine, goal)
}

/// Makes a negation fail, after its goal has found a solution.
pub fn refute(machine: &mut Machine) -> Raised<Address> {
    let before = Level::of(machine.memory.arg(machine.continuation, 1));
    if machine.is_uncertain_since(before.delays) {
        return Ok(negate_afresh(machine, before));
    }
    Ok(machine.cut_and_pop_frame::<1>(0)?.map_or(PROCEED, |_| FAIL))
}

/// Gives up negation as failure for the negation that began at a level, and has a table decide it.
pub fn negate_afresh(machine: &mut Machine, before: Level) -> Address {
    machine.choices.cut(&mut machine.memory, before.height + 1);
    machine.choices.replace(before.height, Alternative::Negation { needs_table: true });
    FAIL
}

/// `catch/3`
pub fn catch(machine: &mut Machine, _: usize) -> Raised<Address> {
    let [goal, catcher, recovery] = [0, 1, 2].map(|at| machine.registers[at]);
    let saved = [machine.memory.variable(), catcher, recovery];
    machine.push_choice(Alternative::Catch, &saved);
    machine.world.has_catches = true;
    machine.push_frame(System::LeaveCatch, &saved);
    machine.registers[0] = goal;
    let call = machine.procedure(Namespace::Library, atom::CALL, 1);
    Ok(machine.call_next(call))
}

/// The choice point of a `catch/3` stays while its goal has choice points. The binding made here marks the
/// `catch/3` as inactive, until backtracking goes into the goal again.
pub fn leave_catch(machine: &mut Machine) -> Address {
    let [flag] = machine.pop_frame();
    let (flag, top) = (machine.memory.resolve(flag), machine.choices.height() - 1);
    if catcher(machine, top).is_some() && machine.memory.resolve(machine.choices.saved(top)[0]) == flag {
        machine.choices.pop(&mut machine.memory);
    } else {
        machine.memory.bind(flag, Cell::NIL);
    }
    PROCEED
}

/// The catcher of a choice point, if it is an active `catch/3`.
fn catcher(machine: &Machine, index: usize) -> Option<Cell> {
    let Some(Alternative::Catch) = machine.choices.get(index) else { return None };
    let saved = machine.choices.saved(index);
    machine.memory.resolve(saved[0]).is_reference().then_some(saved[1])
}

fn ball(memory: &mut Memory, raise: Raise, context: Option<Cell>) -> Result<Cell, Stop> {
    match raise {
        Raise::Stop(stop) => Err(stop),
        Raise::Ball(ball) => Ok(ball),
        Raise::Error(name, words, culprit) => {
            let args: Vec<Cell> = words.into_iter().map(|word| memory.atom(word)).chain(culprit).collect();
            let (formal, unknown) = (memory.named(name, &args), memory.variable());
            let context = context.map_or(unknown, |context| memory.named("context", &[context, unknown]));
            Ok(memory.named("error", &[formal, context]))
        }
    }
}

/// Puts the name of a built-in into the context of its error, unless the built-in is internal to the library.
#[cold]
pub fn in_context(machine: &mut Machine, id: ProcedureId, raise: Box<Raise>) -> Box<Raise> {
    let (name, arity) = (machine.database[id].name, machine.database[id].arity);
    if machine.memory.terms.text(name).starts_with('$') {
        return raise;
    }
    let indicator = error::indicator(&mut machine.memory, name, arity);
    raised_by(&mut machine.memory, indicator, *raise)
}

pub fn raised_by(memory: &mut Memory, indicator: Cell, raise: Raise) -> Box<Raise> {
    let system = memory.atom("system");
    let context = memory.structure(atom::COLON, &[system, indicator]);
    raised_in(memory, context, raise)
}

pub fn raised_in(memory: &mut Memory, context: Cell, raise: Raise) -> Box<Raise> {
    Box::new(ball(memory, raise, Some(context)).map_or_else(Raise::Stop, Raise::Ball))
}

/// Whether a catcher takes a ball. As in SWI-Prolog, the catcher has the bindings of the moment of the throw,
/// and waiting goals do not affect the choice. If one of them then fails, the recovery fails.
pub fn takes(memory: &mut Memory, catcher: Cell, ball: &Record) -> Result<bool, Limit> {
    memory.tentatively(|memory| {
        let ball = ball.thaw(memory);
        memory.unify(catcher, ball)
    })
}

/// Unwinds to the `catch/3` that takes an exception, and gives the address of its recovery.
#[cold]
pub fn throw(machine: &mut Machine, raise: Raise) -> Result<Address, Stop> {
    let ball = ball(&mut machine.memory, raise, None)?;
    let record = Record::of(&mut machine.memory, ball)?;
    let (mut target, mut taker) = (machine.choices.height(), None);
    while taker.is_none() && target > 0 {
        target -= 1;
        if let Some(Alternative::Base) = machine.choices.get(target) {
            break;
        }
        if let Some(catcher) = catcher(machine, target) {
            taker = takes(&mut machine.memory, catcher, &record)?.then_some(catcher);
        }
    }
    if let Some(cleanup) = guards::intercept(machine, target, &record) {
        return Ok(cleanup);
    }
    let Some(catcher) = taker else { return Err(Stop::Uncaught(record)) };
    machine.unwind_to(target);
    let ball = record.thaw(&mut machine.memory);
    machine.registers[0] = machine.choices.saved(target)[2];
    machine.choices.pop(&mut machine.memory);
    machine.memory.unify(catcher, ball)?;
    let call = machine.procedure(Namespace::Library, atom::CALL, 1);
    Ok(machine.call_next(call))
}

/// A call to a predicate that nothing defines is false, unless an active `catch/3` would take its existence
/// error.
#[cold]
pub fn unknown(machine: &mut Machine, id: ProcedureId) -> Raised<Address> {
    let (name, arity) = (machine.database[id].name, machine.database[id].arity);
    debug_assert!(
        machine.database[id].namespace == Namespace::Program,
        "{}/{arity}",
        machine.memory.terms.text(name)
    );
    if machine.world.has_catches {
        let indicator = error::indicator(&mut machine.memory, name, arity);
        let ball = ball(
            &mut machine.memory,
            *error::error("existence_error", &["procedure"], Some(indicator)),
            Some(indicator),
        )?;
        for index in (0..machine.choices.height()).rev() {
            machine.memory.steps += u64::from(index % 16 == 0);
            if let Some(catcher) = catcher(machine, index)
                && waiting::unifiable(&mut machine.memory, catcher, ball)?
            {
                return Err(Box::new(Raise::Ball(ball)));
            }
        }
    }
    // If the text calls the predicate, the loader has already warned of it.
    if !machine.program.mentions((name, arity))
        && !machine.findings.has_warned(machine.site(), "undefined-predicate")
    {
        let message = format!(
            "`{}/{arity}` has no clauses, so it is false",
            shortened(machine.memory.terms.text(name))
        );
        let hint = "define it, or declare it with `:- dynamic` if it is meant to be empty";
        machine.findings.warn(machine.site(), "undefined-predicate", message, hint);
    }
    Ok(FAIL)
}
