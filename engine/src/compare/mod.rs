//! The methods side by side: the verdict and the counts of each, for one goal or for a range of sizes.
//!
//! No tree is kept, so the limit of nodes does not apply. Each run of a method has the other limits to itself.
//!
//! ```
//! use sltnf::{Input, Options, Procedure, compare};
//!
//! let program = "f(0,0). f(1,1). f(N,F) :- N > 1, A is N-1, B is N-2, f(A,X), f(B,Y), F is X+Y.";
//! let (input, methods) = (Input::new(program).with_query("f(N,F)"), [Procedure::Sltnf, Procedure::Live]);
//! let growth = compare::growth(input, &Options::default(), &methods, &"N=10,15".parse().unwrap(), &mut |_| ());
//! let nodes: Vec<u64> = growth.points[1].methods.iter().map(|score| score.counts.nodes).collect();
//! assert_eq!(nodes, [6905, 88]);
//! ```

mod csv;
mod variation;

pub use variation::{Variation, VariationError};

use crate::answers::Solved;
use crate::document::{Comparison, Growth, Point, Remark, Score, Stopped, VERSION};
use crate::options::{Input, Options, Procedure};
use crate::session::Session;
use crate::syntax::Problem;

/// The comparison of no method. It says whether a session's program can be run, and why not if it cannot.
pub fn without_methods(session: &Session) -> Comparison {
    let summary = session.summary(&match session.program.runnable_query() {
        Some(_) => Solved::default(),
        None => Solved::refused(&session.program),
    });
    let (query, stopped, diagnostics) = (summary.query, summary.stopped, summary.diagnostics);
    Comparison { version: VERSION, query, stopped, diagnostics, methods: Vec::new() }
}

/// The program is read again for each method, so that the terms of one run do not count against the next.
fn score(input: &Input, options: &Options, method: Procedure) -> Option<Score> {
    Session::new(input.clone(), &Options { procedure: Some(method), ..*options }).count_and_score().1
}

/// The verdict and the counts of each method. `progress` is called after each method, with the result so far.
pub fn methods(
    input: Input,
    options: &Options,
    methods: &[Procedure],
    progress: &mut dyn FnMut(&Comparison),
) -> Comparison {
    let mut comparison = without_methods(&Session::new(input.clone(), options));
    for score in methods.iter().map_while(|&method| score(&input, options, method)) {
        comparison.methods.push(score);
        progress(&comparison);
    }
    comparison
}

/// The methods at each value of a parameter. `progress` is called after each value, with the result so far.
pub fn growth(
    input: Input,
    options: &Options,
    methods: &[Procedure],
    variation: &Variation,
    progress: &mut dyn FnMut(&Growth),
) -> Growth {
    let session = Session::new(input.clone(), options);
    let Comparison { version, query, stopped, diagnostics, .. } = without_methods(&session);
    let parameter = variation.parameter().into();
    let mut growth = Growth { version, query, stopped, diagnostics, parameter, points: Vec::new() };
    let Some(span) = session.program.runnable_query().map(|query| query.span) else { return growth };
    let Some(template) = variation.find_in(input.with_query(&growth.query)) else {
        let message = format!("the query and the program have no parameter `{}`", growth.parameter);
        let hint = "name a variable or a number of the query, a fact such as `size(10).`, or a number of the program";
        growth.diagnostics.push(session.program.sources.diagnostic(Problem::error(
            "no-parameter",
            span,
            message,
            hint,
        )));
        return Growth { stopped: Some(Stopped::Error), ..growth };
    };
    drop(session);
    let mut methods = methods.to_vec();
    for &value in variation.values() {
        let input = template.with(value);
        let scores: Vec<Score> =
            methods.iter().filter_map(|&method| score(&input, options, method)).collect();
        // A larger value would only take as long again to reach the limit.
        let is_spent = |score: &Score| score.stopped.is_some() && score.remark == Some(Remark::CutOff);
        methods.retain(|&method| !scores.iter().any(|score| score.method == method && is_spent(score)));
        growth.points.push(Point { value, methods: scores });
        progress(&growth);
        if methods.is_empty() {
            break;
        }
    }
    growth
}

/// Some ranges that a user may want to try on an input, each as the text of a [`Variation`].
pub fn suggestions(input: Input, options: &Options) -> Vec<String> {
    let query = without_methods(&Session::new(input.clone(), options)).query;
    variation::suggestions(&input.with_query(query))
}
