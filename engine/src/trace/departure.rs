//! Compares what `published` or `sldnf` reached with the well-founded answer.

use rustc_hash::FxHashMap;

use super::{Repairs, Tracer};
use crate::answers::Solved;
use crate::document::{Departure, Iteration, Leaf, Repair, Stopped, Truth};
use crate::options::{Method, Options};
use crate::program::{Program, Query};
use crate::solve::Solver;
use crate::syntax::{Problem, shortened, subscript};
use crate::term::{Term, Terms};

/// Smallest first. Withdrawal means nothing without u* answers.
const REMEDIES: [&[Repair]; 5] = [
    &[Repair::Closure],
    &[Repair::UndefinedAnswers],
    &[Repair::Closure, Repair::UndefinedAnswers],
    &[Repair::UndefinedAnswers, Repair::Withdrawal],
    Repair::ALL,
];

/// Also adds a warning to `reached`.
pub fn find(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    reached: &mut Solved,
    iterations: &[Iteration],
) -> Option<Departure> {
    let cut = iterations[0].nodes.iter().find(|node| node.leaf == Some(Leaf::Cutoff));
    match (options.method, reached.stopped) {
        (Method::Published, _) | (Method::Sldnf, None | Some(Stopped::Limit)) => {}
        _ => return None,
    }
    let right = Solver::new(program, terms, options, &mut |_| ()).solve(query).0;
    if right.stopped.is_some() {
        return None;
    }
    let wrong = difference(query, reached, &right).map(|(solved, index, [ours, theirs])| {
        let mut goal = String::new();
        solved.write_goal(program, terms, index, &mut goal);
        (shortened(&goal), ours, theirs)
    });
    let (message, repairs) = match (options.method, wrong) {
        (Method::Published, Some((goal, ours, theirs))) => {
            let repairs = remedy(program, query, terms, options, &right);
            let names: Vec<&str> = repairs.iter().map(|&repair| describe(repair)).collect();
            let takes =
                if names.is_empty() { String::new() } else { format!(" It takes {}.", names.join(" and ")) };
            (
                format!(
                    "As published, {goal} comes out {ours}; in the well-founded model it is {theirs}.{takes}"
                ),
                repairs,
            )
        }
        (Method::Sldnf, _) => {
            let message = format!(
                "Prolog's search is cut off at N{}. If that branch is endless, Prolog never gets past it; the well-founded verdict is {}.",
                subscript(cut?.id),
                right.verdict()
            );
            (message, Vec::new())
        }
        _ => return None,
    };
    let summary = format!("the method `{}` does not reach the well-founded result", options.method);
    reached.diagnostics.push(program.sources.diagnostic(Problem::warning(
        "not-well-founded",
        query.span,
        summary,
        &message,
    )));
    Some(Departure { verdict: right.verdict(), message, repairs })
}

/// An answer of either result that has another value in the other: where it stands, and its value
/// in `reached` and in `right`. What a stopped run leaves out is no difference.
fn difference<'s>(
    query: &Query,
    reached: &'s Solved,
    right: &'s Solved,
) -> Option<(&'s Solved, usize, [Truth; 2])> {
    let values = |solved: &'s Solved| -> FxHashMap<&[Term], Truth> {
        (0..solved.len()).map(|index| (solved.row(query, index), solved.truth(index))).collect()
    };
    let both = [values(reached), values(right)];
    [right, reached].into_iter().skip(usize::from(reached.stopped.is_some())).find_map(|solved| {
        (0..solved.len()).find_map(|index| {
            let truths = both
                .each_ref()
                .map(|values| values.get(solved.row(query, index)).copied().unwrap_or(Truth::False));
            (truths[0] != truths[1]).then_some((solved, index, truths))
        })
    })
}

fn remedy(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    right: &Solved,
) -> Vec<Repair> {
    let mut works = |chosen: &&[Repair]| {
        let [closure, undefined_answers, withdrawal] =
            [Repair::Closure, Repair::UndefinedAnswers, Repair::Withdrawal]
                .map(|repair| chosen.contains(&repair));
        let solved =
            Tracer::new(program, query, terms, options, Repairs { closure, undefined_answers, withdrawal })
                .run();
        solved.stopped.is_none() && difference(query, &solved, right).is_none()
    };
    REMEDIES.into_iter().find(|chosen| works(chosen)).unwrap_or_default().to_vec()
}

fn describe(repair: Repair) -> &'static str {
    match repair {
        Repair::Closure => "repair 1 (completion follows loops transitively)",
        Repair::UndefinedAnswers => "repair 2 (loops consume u* answers too)",
        Repair::Withdrawal => "repair 3 (stale u* answers are withdrawn)",
    }
}
