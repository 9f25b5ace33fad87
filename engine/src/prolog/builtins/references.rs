//! References to single clauses, for `assertz/2`, `clause/3`, `erase/1` and the records.
//!
//! A reference is an atom. It is only made when a program asks for it.

use rustc_hash::FxHashMap;

use super::{OnMachine, unify};
use crate::growth::map_footprint;
use crate::prolog::database::{ClauseRef, ProcedureId};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::{Machine, control, resolve};
use crate::prolog::memory::Cell;

#[derive(Default)]
pub struct References {
    /// The clause that was asserted or read last.
    pub latest: Option<(ProcedureId, ClauseRef)>,
    /// The place of an erased clause is used again, so each entry also has the number of its clause.
    clauses: FxHashMap<Cell, (ProcedureId, ClauseRef, u64)>,
}

impl References {
    pub fn bytes(&self) -> usize {
        map_footprint(&self.clauses)
    }
}

pub fn find(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match (name, arity) {
        ("$latest_clause", 1) => |machine, [result, ..]| {
            let Some((id, clause)) = machine.world.references.latest else { return Ok(false) };
            let number = machine.database[clause].number();
            let reference = machine.memory.atom(&format!("<clause>({number})"));
            machine.world.references.clauses.insert(reference, (id, clause, number));
            unify(&mut machine.memory, result, reference)
        },
        ("$referenced", 3) => |machine, [reference, head, body, ..]| {
            let Some((id, clause)) = referenced(machine, reference)? else { return Ok(false) };
            machine.prepare_to_read(id);
            let memory = &mut machine.memory;
            let (own, written) =
                resolve::instantiate(memory, &machine.database[clause].text, &mut Vec::new());
            let written = control::to_body(memory, written)?;
            Ok(unify(memory, head, own)? && unify(memory, body, written)?)
        },
        ("erase", 1) => |machine, [reference, ..]| {
            let Some((id, clause)) = referenced(machine, reference)? else { return Ok(false) };
            let procedure = &machine.database[id];
            if !procedure.is_dynamic {
                let indicator = error::indicator(&mut machine.memory, procedure.name, procedure.arity);
                return Err(error::error(
                    "permission_error",
                    &["modify", "static_procedure"],
                    Some(indicator),
                ));
            }
            machine.change(id)?;
            machine.database.erase(id, clause);
            machine.sweep(id);
            Ok(true)
        },
        _ => return None,
    })
}

/// The clause of a reference, unless it has been erased.
fn referenced(machine: &Machine, reference: Cell) -> Raised<Option<(ProcedureId, ClauseRef)>> {
    let found = machine.world.references.clauses.get(&reference);
    let &(id, clause, number) = found.ok_or_else(|| error::expected("db_reference", reference))?;
    let present = &machine.database[clause];
    Ok((present.number() == number && present.is_alive()).then_some((id, clause)))
}
