//! Prolog's own search, with its cuts: the SLD tree of the textbooks.
//!
//! The search itself is the machine's interpreter, `prolog::sld`; `tree` records what it does, `counter` only counts it, and `ports`
//! lists the same search as a debugger would. `domains` follows the domains of the variables for `tree`.

mod counter;
mod domains;
mod ports;
mod tree;

use self::counter::Counter;
use self::tree::Tree;
use super::methods::Resolution;
use super::run::Task;
use super::{Derivation, departure, summary};
use crate::answers::Solved;
use crate::document::{Departure, Detail, Edge, Stopped};
use crate::prolog::sld::{self, NodeId, Observer, Step};
use crate::record::Ending;
use crate::term::Terms;
use crate::wording::name;

pub struct Prolog;

impl Resolution for Prolog {
    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        let (mut derivation, endless) =
            if task.keeps_trees { record(task, terms) } else { count(task, terms) };
        derivation.is_endless = endless.is_some();
        if let Some(found) = find_departure(task, terms, endless.map(name)) {
            departure::report(task, &mut derivation, found);
        }
        derivation
    }
}

fn walk(task: Task, terms: &mut Terms, observer: &mut dyn Observer) -> Solved {
    let solved = sld::walk(task.program, task.query, &[], terms, task.options.limits, &[], observer);
    Solved { reason: Some("Prolog's evaluation ran, because Prolog's tree was chosen.".into()), ..solved }
}

/// Also returns the leaf at which Prolog's branch is infinite, if there is one.
fn count(task: Task, terms: &mut Terms) -> (Derivation, Option<NodeId>) {
    let mut counter = Counter::new();
    let solved = walk(task, terms, &mut counter);
    let endless = counter.endless;
    (Derivation { solved, counts: counter.into_counts(), ..Derivation::default() }, endless)
}

/// Like `count`, but keeps the tree.
fn record(task: Task, terms: &mut Terms) -> (Derivation, Option<NodeId>) {
    let mut tree = Tree::new(terms, task);
    let solved = walk(task, terms, &mut tree);
    let (mut record, clauses, ports) = tree.into_parts();
    let endless = record.nodes().iter().find(|node| node.detail == Some(Detail::Endless)).map(|node| node.id);
    let summary = match (endless.map(name), solved.stopped) {
        (Some(leaf), _) => {
            format!(
                "The branch at {leaf} is infinite, so Prolog never reaches the branches that it has not tried yet."
            )
        }
        (None, None | Some(Stopped::Floundered)) => {
            let has_pruned = record.nodes().iter().any(|node| node.is_pruned());
            format!("Prolog has tried every branch{}.", if has_pruned { " that was not pruned" } else { "" })
        }
        (None, Some(stopped)) => summary::halted(stopped).into(),
    };
    record.finish(Ending { summary, ..Ending::default() });
    (
        Derivation { solved, iterations: record.into_iterations(), clauses, ports, ..Derivation::default() },
        endless,
    )
}

fn edge_of(step: Step) -> Edge {
    match step {
        Step::Clause(..) => Edge::Clause,
        Step::Answer => Edge::Answer,
        Step::Subsidiary => Edge::Negative,
        Step::Negation => Edge::Negation,
        _ => Edge::Builtin,
    }
}

/// On a pure program, Prolog's search can differ from the well-founded model by never ending. This reports that
/// case.
fn find_departure(task: Task, terms: &mut Terms, endless: Option<String>) -> Option<Departure> {
    let is_comparable = !task.program.has_prelude() && !task.program.may_be_procedural(task.query);
    let leaf = endless.filter(|_| is_comparable)?;
    let verdict = departure::well_founded(task, terms)?.verdict();
    let message = format!(
        "Prolog's search does not finish, because the branch at {leaf} is infinite. With tables the search finishes, and the result is {verdict}."
    );
    Some(Departure { verdict, message, repairs: Vec::new() })
}
