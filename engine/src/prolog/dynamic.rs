//! The clauses of the dynamic predicates, as text.

use super::database::{ClauseRef, Namespace, Text};
use super::machine::{Machine, resolve};
use super::memory::copy;
use crate::document::DynamicPredicate;
use crate::limit::Limit;
use crate::syntax::{Printer, Style, canonical_name};
use crate::term::atom;

/// The dynamic predicates of the text in its order, and then those that the run has made. Each lists at most `most`
/// clauses. This changes nothing that the running goal can see, not even its number of steps.
pub fn predicates(machine: &mut Machine, most: usize) -> Vec<DynamicPredicate> {
    let (program, steps) = (machine.program, machine.memory.steps);
    let written = program.predicates.iter().filter(|own| own.is_dynamic);
    let mut ids: Vec<_> = written.map(|own| machine.loaded_procedure((own.name, own.arity))).collect();
    ids.extend(machine.database.procedures().filter_map(|(id, own)| {
        let is_declared = own.predicate.is_some_and(|predicate| program.predicate(predicate).is_dynamic);
        (own.namespace == Namespace::Program && own.is_dynamic && !is_declared && own.name != atom::RECORD)
            .then_some(id)
    }));
    let describe = |id| {
        let alive = machine.database.alive(id);
        let clauses = alive.iter().take(most).map(|&clause| {
            machine.memory.steps = 0;
            text(machine, clause).unwrap_or_else(|_| "…".into())
        });
        let (clauses, count) = (clauses.collect(), alive.len() as _);
        let (name, arity) = (machine.database[id].name, machine.database[id].arity);
        DynamicPredicate { name: machine.printer(Style::Term).text(name), arity, count, clauses }
    };
    let all = ids.into_iter().map(describe).collect();
    machine.memory.steps = steps;
    all
}

fn text(machine: &mut Machine, clause: ClauseRef) -> Result<String, Limit> {
    let written = &machine.database[clause].text;
    let (head, body) = machine.memory.tentatively(|memory| {
        let (head, body) = resolve::instantiate(memory, written, &mut Vec::new());
        let clause = memory.structure(atom::NECK, &[head, body]);
        copy::variant(memory, clause)
            .map(|clause| (memory.terms.args(clause)[0], memory.terms.args(clause)[1]))
    })?;
    let names = match *written {
        Text::Stored(_, _, Some(source)) => machine.program.names(machine.program.clause(source)),
        _ => &[],
    };
    let max_length = machine.memory.limits.max_goal_length as usize;
    let (printer, mut text) =
        (Printer { max_length, priority: 1199, ..machine.printer(Style::Goal) }, String::new());
    let mut name = |number: u32, out: &mut String| match names.get(number as usize) {
        Some(&name) => out.push_str(printer.terms.text(name)),
        None => canonical_name(number, out),
    };
    printer.write(head, &mut text, &mut name);
    if body != atom::TRUE {
        text.push_str(" :- ");
        printer.write(body, &mut text, &mut name);
    }
    Ok(text)
}
