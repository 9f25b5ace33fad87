//! SLTNF-resolution exactly as the paper defines it. If that misses the well-founded answer, the trace says
//! so, and names the repairs that give the right result.

use super::Derivation;
use super::departure::{self, Miss, miss};
use super::methods::Resolution;
use super::run::Task;
use super::sltnf::{self, Repairs};
use crate::answers::Solved;
use crate::document::{Departure, Repair};
use crate::term::Terms;

/// The sets of repairs to try, the smallest first. Withdrawal has no effect without u* answers, so no set
/// has it without them.
const REMEDIES: [&[Repair]; 5] = [
    &[Repair::Closure],
    &[Repair::UndefinedAnswers],
    &[Repair::Closure, Repair::UndefinedAnswers],
    &[Repair::UndefinedAnswers, Repair::Withdrawal],
    Repair::ALL,
];

pub struct Published;

impl Resolution for Published {
    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        let mut derivation = sltnf::resolve(task, terms, Repairs::of(&[]));
        if let Some(found) = find_departure(task, terms, &derivation.solved) {
            departure::report(task, &mut derivation, found);
        }
        derivation
    }
}

fn find_departure(task: Task, terms: &mut Terms, published: &Solved) -> Option<Departure> {
    let model = departure::well_founded(task, terms)?;
    let Miss { goal, reached, right } = miss(task, terms, published, &model)?;
    let mends = |repairs: &&[Repair]| {
        let repaired = sltnf::resolve(task, terms, Repairs::of(repairs)).solved;
        repaired.stopped.is_none() && miss(task, terms, &repaired, &model).is_none()
    };
    let repairs = REMEDIES.into_iter().find(mends).unwrap_or_default().to_vec();
    let names: Vec<&str> = repairs.iter().map(|&repair| name(repair)).collect();
    let remedy = if names.is_empty() {
        String::new()
    } else {
        format!(" The right result needs {}.", names.join(" and "))
    };
    let message = format!(
        "The published method says that {goal} is {reached}, but in the well-founded model it is {right}.{remedy}"
    );
    Some(Departure { verdict: model.verdict(), message, repairs })
}

fn name(repair: Repair) -> &'static str {
    match repair {
        Repair::Closure => "repair 1 (completion follows chains of loops)",
        Repair::UndefinedAnswers => "repair 2 (loops use u* answers too)",
        Repair::Withdrawal => "repair 3 (outdated u* answers are removed)",
    }
}
