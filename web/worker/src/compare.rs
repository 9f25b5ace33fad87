//! When the page suggests or shows another method than the one that was chosen.

use sltnf::document::{Diagnostic, Stopped, Trace};
use sltnf::{Procedure, grouped};

/// A derivation with no more nodes than this can be read as it is.
const READABLE: usize = 100;

/// The number of nodes, and whether a limit has cut the trees off.
fn size(trace: &Trace) -> (usize, bool) {
    (trace.cost().nodes, trace.stopped == Some(Stopped::Limit))
}

/// Whether a method that knows only logic has nothing to show: it flounders at a constraint, or it takes procedural
/// steps and enters no clause.
pub fn needs_prologs_tree(trace: &Trace) -> bool {
    let meets_constraint = trace.diagnostics.iter().any(|found| found.code == "floundered-constraint");
    trace.procedure != Procedure::Prolog
        && (meets_constraint || trace.evaluation.is_some() && trace.cost().resolutions == 0)
}

/// Why live tables are worth a try: the default method's tree is cut off, or is large and at least
/// twice the size of theirs. `live` builds their trace.
pub fn offer(trace: &Trace, live: impl FnOnce() -> Trace) -> Option<String> {
    if trace.diagnostics.iter().any(Diagnostic::is_waiting_for_input) {
        return None;
    }
    let (own, is_cut) = Some(size(trace)).filter(|&(nodes, is_cut)| {
        trace.procedure == Procedure::Sltnf && nodes > 0 && (is_cut || nodes > READABLE)
    })?;
    let (live, is_live_cut) = size(&live());
    let (nodes, fewer) = (grouped(own as u64), grouped(live as u64));
    let why = "frozen tables make the method repeat work";
    match (is_cut, is_live_cut) {
        (true, false) => {
            Some(format!("This tree is cut off at {nodes} nodes, because {why}. Live tables need {fewer}."))
        }
        (true, true) => Some(format!(
            "This tree is cut off at {nodes} nodes. Live tables repeat less work, but they also reach a limit here."
        )),
        (false, false) if own >= 2 * live => {
            Some(format!("This query needs {nodes} nodes, because {why}. Live tables need {fewer}."))
        }
        (false, _) => None,
    }
}

#[cfg(test)]
mod tests {
    use sltnf::{Input, Options};

    use super::*;

    const FIBONACCI: &str = "f(0,0). f(1,1). f(N,F) :- N > 1, A is N-1, B is N-2, f(A,X), f(B,Y), F is X+Y.";

    fn offered(query: &str, method: Procedure) -> Option<String> {
        let trace = |method| {
            let mut options = Options::default();
            (options.procedure, options.limits.max_nodes) = (Some(method), 1000);
            sltnf::trace(Input::new(FIBONACCI).with_query(query), &options)
        };
        offer(&trace(method), || trace(Procedure::Live))
    }

    #[test]
    fn live_tables_are_offered_where_the_default_is_cut_off_or_large_and_twice_their_size() {
        let start = |query| offered(query, Procedure::Sltnf).map(|text| text[..20].to_owned());
        let expected = [
            None,
            Some("This query needs 143"),
            Some("This tree is cut off"),
            Some("This tree is cut off"),
            None,
            None,
        ];
        let queries = ["f(6,F)", "f(7,F)", "f(15,F)", "between(1,inf,X)", "between(1,200,X)", "f("];
        assert_eq!(queries.map(start), expected.map(|text| text.map(String::from)));
        assert_eq!(offered("f(15,F)", Procedure::Sls), None);
    }
}
