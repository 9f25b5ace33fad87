//! What a program tells its user beside its output: warnings, notes and the count of inferences.

use super::{Args, OnMachine, output, text, unify};
use crate::builtin::{Fault, RunError};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::machine::inferences::NO_LIMIT;
use crate::prolog::memory::{Cell, copy};
use crate::syntax::{Style, shortened};

const OWN_HINT: &str = "the program gives this message itself, with `print_message/2`";

pub fn find(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match (name, arity) {
        ("$warn", 2) => |machine, [message, hint, ..]| {
            let message = text::atomic(&mut machine.memory, message)?;
            let hint =
                if hint.is_reference() { OWN_HINT.into() } else { text::atomic(&mut machine.memory, hint)? };
            machine.affect(false)?;
            Ok(machine.findings.pass_on(machine.site(), message, hint))
        },
        ("$notify", 1) => notify,
        ("$error_text", 3) => error_text,
        ("$unavailable", 3) => |machine, [template, culprit, hint, ..]| {
            let memory = &mut machine.memory;
            let culprit =
                shortened(&output::text_of(memory, &machine.world.operators, culprit, output::WRITEQ)?);
            let message = text::atomic(memory, template)?.replace("~w", &culprit) + " is not available here";
            Err(Fault::Error(Box::new(RunError::unsupported(message, text::atomic(memory, hint)?))).into())
        },
        ("$inferences", 1) => |machine, [count, ..]| {
            // Every call changes the count, so a loop that reads it never repeats itself.
            machine.affect(true)?;
            let inferences = machine.start_counting();
            unify(&mut machine.memory, count, Cell::integer(inferences as i64).unwrap_or(Cell::NIL))
        },
        ("$inference_limit", 1) => |machine, [limit, ..]| {
            unify(&mut machine.memory, limit, Cell::integer(machine.inference_limit).unwrap_or(Cell::NIL))
        },
        ("$set_inference_limit", 1) => |machine, [limit, ..]| {
            machine.inference_limit = limit.as_integer().unwrap_or(NO_LIMIT);
            Ok(true)
        },
        _ => return None,
    })
}

/// Writes a text as a line of its own to the user's output, even while `with_output_to/2` captures the rest.
fn notify(machine: &mut Machine, [line, ..]: Args) -> Raised<bool> {
    let line = text::atomic(&mut machine.memory, line)?;
    machine.affect(false)?;
    machine.world.notify(&line, &mut machine.memory)?;
    Ok(true)
}

/// Gives the message and the hint for an error term. It fails for any other term.
fn error_text(machine: &mut Machine, [ball, message, hint, ..]: Args) -> Raised<bool> {
    let ball = copy::variant(&mut machine.memory, ball)?;
    let Some(error) = error::described(machine.printer(Style::Goal), ball) else { return Ok(false) };
    let memory = &mut machine.memory;
    let texts = [&error.message, &error.hint].map(|text| memory.string(text));
    Ok(unify(memory, message, texts[0])? && unify(memory, hint, texts[1])?)
}
