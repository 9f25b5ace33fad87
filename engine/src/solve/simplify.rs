//! Simplification and answer completion, for a whole component at once.
//!
//! The conditional answers of a complete component, with their delay lists as bodies, are a ground program. Its
//! well-founded model gives each of them its value, so the cost of a long negative cycle is linear in its length.

use super::Halt;
use super::faults::FaultId;
use super::residual::{AnswerId, Delayed, DerivationId, Standing};
use super::space::TableSpace;
use super::tables::TableId;
use super::well_founded::{GroundLiteral, GroundProgram};
use crate::document::{Severity, Truth};
use crate::term::Heap;

/// A delayed literal, as the simplification of one component sees it.
enum Reading {
    True,
    False,
    /// The literal is known to be undefined, possibly because of a fault.
    Undefined(Option<FaultId>),
    /// The literal refers to a conditional answer of this component.
    Open(GroundLiteral),
}

/// Where a rule of the ground program comes from.
struct Origin {
    derivation: DerivationId,
    stuck: Option<FaultId>,
}

/// Decides the conditional answers of tables that have just been completed. `other_bytes` is the
/// memory that the solver holds besides its heap.
#[inline(never)]
pub fn simplify(
    space: &mut TableSpace,
    heap: &mut Heap,
    component: &[TableId],
    other_bytes: usize,
) -> Result<(), Halt> {
    let answers = conditional_answers(space, component);
    for (number, &id) in (0..).zip(&answers) {
        space.residual.set_number(id, number);
    }
    let (mut program, mut origins, mut body) = (GroundProgram::new(answers.len()), Vec::new(), Vec::new());
    for (head, &id) in (0..).zip(&answers) {
        'derivations: for (derivation, found) in space.residual.derivations(id) {
            let (mut has_undefined, mut stuck) = (false, None);
            body.clear();
            for link in space.residual.links(found.delays) {
                match read(space, link.literal) {
                    Reading::True => {}
                    Reading::False => continue 'derivations,
                    Reading::Undefined(fault) => (has_undefined, stuck) = (true, stuck.or(fault)),
                    Reading::Open(literal) => body.push(literal),
                }
            }
            program.add_rule(head, &body, has_undefined);
            origins.push(Origin { derivation, stuck });
        }
        heap.check(other_bytes + program.bytes())?;
    }
    let model = program.solve(&mut heap.steps, heap.limits.max_steps)?;

    // An error that was raised under delayed literals counts only if none of them is false, which is known only
    // now.
    let stuck = origins.iter().enumerate().filter_map(|(rule, origin)| Some((rule, origin.stuck?)));
    let mut reached =
        stuck.clone().filter(|&(rule, _)| model.is_live(rule)).map(|(_, fault)| &space.faults[fault]);
    if let Some(error) = reached.find(|fault| fault.severity == Severity::Error) {
        return Err(Halt::Error(Box::new(error.clone())));
    }
    let floundered = model.spread(stuck);
    let start = space.residual.advance(model.last_order()) - model.last_order();
    for (number, id) in answers.into_iter().enumerate() {
        let decision = model.decision(number);
        let standing = Standing::Decided { truth: decision.truth, time: start + decision.order };
        let derivation = decision.rule.map(|rule| origins[rule as usize].derivation);
        space.residual.decide(id, standing, floundered[number], derivation);
    }
    Ok(())
}

fn conditional_answers(space: &TableSpace, component: &[TableId]) -> Vec<AnswerId> {
    let tables = component.iter().map(|&id| &space.tables[id]).filter(|table| table.has_conditional);
    let entries = tables.flat_map(|table| (0..table.rows.len()).filter_map(|row| table.rows.entry(row)));
    entries.filter(|&id| space.residual[id].truth().is_none()).collect()
}

fn read(space: &TableSpace, literal: Delayed) -> Reading {
    let (table, row, is_negated) = match literal {
        Delayed::Undefined => return Reading::Undefined(None),
        Delayed::Stuck(fault) => return Reading::Undefined(Some(fault)),
        Delayed::Positive(table, row) => (table, row, false),
        Delayed::Negative(table) => (table, 0, true),
    };
    debug_assert!(
        space.tables[table].is_complete() || space.truth(table, row) == Some(Truth::True),
        "a component is completed only after all that it depends on"
    );
    let decided = |is_true: bool| if is_true == is_negated { Reading::False } else { Reading::True };
    if space.row_count(table) == 0 {
        return decided(false);
    }
    let Some(answer) = space.entry(table, row) else { return decided(true) };
    match answer.standing {
        Standing::Conditional { number } => Reading::Open(GroundLiteral { atom: number, is_negated }),
        Standing::Decided { truth: Truth::Undefined, .. } => Reading::Undefined(answer.floundered),
        Standing::Decided { truth, .. } => decided(truth == Truth::True),
    }
}
