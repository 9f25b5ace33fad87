//! Prolog's own search, with its cuts: the SLD tree of the textbooks.
//!
//! The search itself is the machine's interpreter, `prolog::sld`; `tree` records what it does, and `ports`
//! lists the same search as a debugger would.

mod ports;
mod tree;

use self::tree::Tree;
use super::methods::Resolution;
use super::run::Task;
use super::{Derivation, departure, summary};
use crate::document::{Departure, Detail, Stopped};
use crate::prolog::sld;
use crate::record::Ending;
use crate::term::Terms;
use crate::wording::name;

pub struct Prolog;

impl Resolution for Prolog {
    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        let mut tree = Tree::new(terms, task);
        let mut solved = sld::walk(task.program, task.query, &[], terms, task.options.limits, &[], &mut tree);
        solved.reason = Some("Prolog's evaluation ran, because this is its tree.".into());
        let (mut record, clauses, ports) = tree.into_parts();
        let endless =
            record.nodes().iter().find(|node| node.detail == Some(Detail::Endless)).map(|node| name(node.id));
        let summary = match (&endless, solved.stopped) {
            (Some(leaf), _) => format!(
                "Prolog never gets past {leaf}, so the branches that it has not tried yet are never tried."
            ),
            (None, None | Some(Stopped::Floundered)) => {
                let has_pruned = record.nodes().iter().any(|node| node.is_pruned());
                format!(
                    "Prolog has tried every branch{}.",
                    if has_pruned { " that was not pruned" } else { "" }
                )
            }
            (None, Some(stopped)) => summary::halted(stopped).into(),
        };
        record.finish(Ending { summary, ..Ending::default() });
        let mut derivation =
            Derivation { solved, iterations: record.into_iterations(), clauses, departure: None, ports };
        if let Some(found) = find_departure(task, terms, endless) {
            departure::report(task, &mut derivation, found);
        }
        derivation
    }
}

/// On a pure program, Prolog's search can differ from the well-founded model by never ending. This reports that
/// case.
fn find_departure(task: Task, terms: &mut Terms, endless: Option<String>) -> Option<Departure> {
    let is_comparable = !task.program.has_prelude() && !task.program.may_be_procedural(task.query);
    let leaf = endless.filter(|_| is_comparable)?;
    let verdict = departure::well_founded(task, terms)?.verdict();
    let message =
        format!("Prolog never gets past {leaf}. With tables the search ends, and the verdict is {verdict}.");
    Some(Departure { verdict, message, repairs: Vec::new() })
}
