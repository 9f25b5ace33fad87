//! Where a table meets a variable on which something waits. A table keeps only terms, so its clauses run on a plain
//! copy of the call, and its answers must depend on no waiting goal.

use super::TableId;
use super::stored::call_of;
use crate::program::{Effects, Predicate};
use crate::prolog::code::Site;
use crate::prolog::database::ProcedureId;
use crate::prolog::error::{self, Raise, Raised, Stop};
use crate::prolog::machine::Machine;
use crate::prolog::machine::findings::Mode;
use crate::prolog::memory::{Cell, Numbering, copy, inspect};
use crate::prolog::waiting::{self, residual};
use crate::syntax::{Printer, Style, canonical_name};
use crate::term::Term;

/// Whether the call in the registers must run without the table that the engine has given its predicate. If the program
/// has declared the table, a constrained variable in the call is an error.
#[inline]
pub fn is_bypassed(machine: &mut Machine, id: ProcedureId) -> Raised<bool> {
    if machine.memory.has_attributes { check_call(machine, id) } else { Ok(false) }
}

fn check_call(machine: &mut Machine, id: ProcedureId) -> Raised<bool> {
    let procedure = &machine.database[id];
    let predicate = procedure.predicate.map(|own| machine.program.predicate(own));
    let call = machine.memory.structure(procedure.name, &machine.registers[..procedure.arity as usize]);
    let mut awaited = inspect::variables(&mut machine.memory, call)?;
    awaited.retain(|variable| variable.is_awaited());
    let constrained =
        awaited.iter().copied().find(|&variable| waiting::is_constrained(&mut machine.memory, variable));
    match (constrained, predicate.is_some_and(|own| own.table.is_some())) {
        (Some(variable), true) => Err(refusal(machine, "the call", call, variable)),
        (Some(_), false) => Ok(true),
        // An inequation only removes answers, unless the predicate commits to one that it would have removed.
        (None, is_declared) => {
            let sees_them = |own: &Predicate| own.effects.has_any(Effects::SEES_INEQUATIONS);
            Ok(!is_declared && !awaited.is_empty() && predicate.is_none_or(sees_them))
        }
    }
}

/// Stops the run if something still waits on an answer that is about to be added to a table.
pub fn check_answer(machine: &mut Machine, table: TableId, template: Cell) -> Raised<()> {
    let Some(&goal) = residual::goals(&mut machine.memory, template)?.first() else { return Ok(()) };
    let variables = inspect::variables(&mut machine.memory, template)?;
    let constrained =
        variables.into_iter().find(|&variable| waiting::is_constrained(&mut machine.memory, variable));
    if let Some(variable) = constrained.filter(|_| machine.findings.mode != Mode::WellFounded) {
        let (call, mut values) = (call_of(machine, table)?, machine.memory.args(template).to_vec());
        let answer = copy::import(&mut machine.memory, call, &mut values);
        return Err(refusal(machine, "the answer", answer, variable));
    }
    let goal = copy::variant(&mut machine.memory, goal)?;
    Err(Stop::Undecided(Printer { max_length: 80, ..machine.printer(Style::Goal) }.text(goal)).into())
}

/// SWI-Prolog's error for an atom with a constrained variable. Its context has a sentence that names the variable.
fn refusal(machine: &mut Machine, role: &str, atom: Cell, variable: Cell) -> Box<Raise> {
    let describe = |machine: &mut Machine| -> Raised<String> {
        let goal = residual::goals(&mut machine.memory, variable)?.first().copied().unwrap_or(variable);
        let (names, mut numbering) = (written_names(machine, atom), Numbering::default());
        let mut terms = Vec::new();
        for term in [atom, variable, goal] {
            terms.push(numbering.export(&mut machine.memory, term)?);
        }
        let printer = Printer { max_length: 60, ..machine.printer(Style::Goal) };
        let text = |term: Term| {
            let mut text = String::new();
            printer.write(term, &mut text, &mut |number, out| match names
                .iter()
                .find(|(own, _)| *own == numbering.variables[number as usize])
            {
                Some(&(_, name)) => out.push_str(printer.terms.text(name)),
                None => canonical_name(number, out),
            });
            text
        };
        let [atom, variable, goal] = [0, 1, 2].map(|at| text(terms[at]));
        Ok(format!("`{variable}` has the constraint `{goal}`, and reaches a table in {role} `{atom}`"))
    };
    describe(machine).map_or_else(
        |raise| raise,
        |sentence| {
            let memory = &mut machine.memory;
            let (kind, indicator) = (memory.atom("free_of_attvar"), memory.functor(atom));
            let indicator = indicator.map_or(atom, |(name, arity)| error::indicator(memory, name, arity));
            let (formal, sentence) = (memory.named("type_error", &[kind, atom]), memory.atom(&sentence));
            let context = memory.named("context", &[indicator, sentence]);
            Box::new(Raise::Ball(memory.named("error", &[formal, context])))
        },
    )
}

/// The names that the text gives to the arguments of an atom: in the goal that is being run, or else in the query.
fn written_names(machine: &Machine, atom: Cell) -> Vec<(Cell, Term)> {
    let (memory, program) = (&machine.memory, machine.program);
    let named = |(&cell, &name): (&Cell, &Term)| (memory.resolve(cell), name);
    match (machine.site(), &machine.query_names) {
        (Site::Goal(clause, goal), _)
            if memory.functor(atom).map(|(name, _)| name) == Some(memory.terms.parts(goal).0) =>
        {
            let names = program.names(program.clause(clause));
            let arguments = memory.args(atom).iter().zip(memory.terms.args(goal));
            arguments
                .filter_map(|(cell, written)| Some((cell, names.get(written.as_var()? as usize)?)))
                .map(named)
                .collect()
        }
        (Site::Text(span), Some((asked, names))) if span == *asked => {
            // The oldest choice point keeps the variables of the goal that was started.
            let variables =
                Some(memory.args(machine.choices.saved(0)[0])).filter(|all| all.len() == names.len());
            variables.unwrap_or_default().iter().zip(names).map(named).collect()
        }
        _ => Vec::new(),
    }
}
