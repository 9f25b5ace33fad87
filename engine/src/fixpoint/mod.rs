//! The alternating fixpoint (Van Gelder, 1989) of a function-free program, stage by stage.
//!
//! This is the definition of the well-founded model, computed so that the user can see each stage; the solver is
//! far faster. `rules` flattens the clauses, `ground` makes their instances, `stages` alternates, and `table` says
//! why each atom is in each stage or not.

mod ground;
mod join;
mod rules;
mod stages;
mod table;

use self::ground::{Ground, Halt};
use crate::builtin::Fault;
use crate::document::{Fixpoint, Stopped, VERSION};
use crate::options::Options;
use crate::program::Program;
use crate::term::{Heap, Terms};

pub fn fixpoint(program: &Program, terms: &mut Terms, options: &Options) -> Fixpoint {
    let mut document = Fixpoint { version: VERSION, ..Fixpoint::default() };
    if let Some(diagnostics) = program.model_refusal(terms) {
        return Fixpoint { stopped: program.refusal().or(Some(Stopped::Error)), diagnostics, ..document };
    }
    document.diagnostics.clone_from(&program.diagnostics);
    document.diagnostics.extend(program.changes_left_out());
    let mut heap = Heap::new(terms, options.limits);
    if let Err(Halt { fault, span }) = fill(program, &mut heap, &mut document) {
        document.stopped = Some(if let Fault::Limit(_) = fault { Stopped::Limit } else { Stopped::Error });
        document.diagnostics.push(program.fault_diagnostic(&fault, span, "", &options.limits));
    }
    document
}

/// Computes the stages and writes them to the document. If a limit is reached, the stages so far stay in the
/// document.
fn fill(program: &Program, heap: &mut Heap, document: &mut Fixpoint) -> Result<(), Halt> {
    let ground = Ground::new(program, heap)?;
    let texts = table::atom_texts(&ground, heap)?;
    let (stages, ending) = stages::alternate(&ground, heap, &texts);
    table::write(&ground, heap, &texts, &stages, ending.is_ok(), document);
    Ok(ending?)
}
