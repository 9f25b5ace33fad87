//! The truth values of conditional rows, which are found when their component is complete.

use rustc_hash::FxHashMap;

use super::rows::RowId;
use super::tables::{Delayed, Delays, Tables};
use crate::document::Truth;
use crate::limit::Limit;
use crate::prolog::memory::Memory;
use crate::solve::{GroundLiteral, GroundProgram};

/// The bytes that [`decide`] will need for each derivation.
pub const DECIDING: usize = 64;

/// Gives each conditional row of a component its truth value. These rows, with their delays as bodies, form a
/// ground program, and the values are those of its well-founded model.
pub fn decide(tables: &mut Tables, leader: u32, memory: &mut Memory) -> Result<(), Limit> {
    let derivations = || tables.stack.from(leader).iter().flat_map(|&id| tables[id].derivations());
    let mut atoms = FxHashMap::default();
    for &(row, _) in derivations().filter(|&&(row, _)| tables.rows[row].truth.is_none()) {
        let number = atoms.len() as u32;
        atoms.entry(row).or_insert(number);
    }
    let mut program = GroundProgram::new(atoms.len());
    for (row, delays) in derivations() {
        if let Some(&head) = atoms.get(row)
            && let Some((body, has_undefined)) = simplified(tables, *delays, &atoms)
        {
            memory.steps += 1 + body.len() as u64;
            program.add_rule(head, &body, has_undefined);
        }
    }
    let model = program.solve(&mut memory.steps, memory.limits.max_steps)?;
    for (row, atom) in atoms {
        tables.rows[row].truth = Some(model.decision(atom as usize).truth);
    }
    for position in leader as usize..tables.stack.height() as usize {
        let id = tables.stack.from(0)[position];
        for at in 0..tables[id].derivations().len() {
            let derivation @ (row, _) = tables[id].derivations()[at];
            if tables.rows[row].truth == Some(Truth::Undefined) {
                tables.residue.add(derivation);
            }
        }
    }
    Ok(())
}

/// Simplifies a list of delays. Returns the literals whose values are not known yet, and whether some literal
/// is known to be undefined. Returns `None` if some literal is false.
fn simplified(
    tables: &Tables,
    delays: Delays,
    atoms: &FxHashMap<RowId, u32>,
) -> Option<(Vec<GroundLiteral>, bool)> {
    let (mut body, mut has_undefined) = (Vec::new(), false);
    for literal in tables.literals(delays) {
        let (row, is_negated) = match literal {
            Delayed::Row(_, row) => (row, false),
            Delayed::Negation(id) => (tables[id].rows.first, true),
            Delayed::Undefined => {
                has_undefined = true;
                continue;
            }
        };
        match (atoms.get(&row), tables.rows.get(row).map_or(Some(Truth::False), |row| row.truth)) {
            (Some(&atom), _) => body.push(GroundLiteral { atom, is_negated }),
            (None, Some(Truth::Undefined) | None) => has_undefined = true,
            (None, Some(truth)) if (truth == Truth::True) == is_negated => return None,
            (None, Some(_)) => {}
        }
    }
    Some((body, has_undefined))
}
