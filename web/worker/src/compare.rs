//! The methods against one another.

use sltnf::document::{Diagnostic, Leaf, Stopped, Trace};
use sltnf::{Procedure, grouped};
use sltnf_protocol::Score;

/// A derivation with no more nodes than this can be read as it is.
const READABLE: usize = 100;

/// `None` if there is no tree.
pub fn score(trace: &Trace) -> Option<Score> {
    // Prolog's search may be cut off in a branch that the verdict does not depend on.
    let mut nodes = trace.iterations.iter().flat_map(|tree| &tree.nodes);
    let is_cut = trace
        .stopped
        .map_or_else(|| nodes.any(|node| node.leaf == Some(Leaf::Cutoff)), |why| why == Stopped::Limit);
    let is_wrong = trace.departure.is_some() && !is_cut;
    let (method, is_endless) = (trace.procedure, trace.is_endless());
    let verdict = trace.reach().map_or(trace.verdict, |reach| reach.verdict);
    let score = Score { method, verdict, cost: trace.cost(), is_cut, is_endless, is_wrong };
    (score.cost.nodes > 0).then_some(score)
}

/// Whether a method that knows only logic has nothing to show: it takes procedural steps, and enters no clause.
pub fn is_procedural_throughout(trace: &Trace) -> bool {
    trace.procedure != Procedure::Prolog && trace.evaluation.is_some() && trace.cost().resolutions == 0
}

/// Why live tables are worth a try: the default method's tree is cut off, or is large and at least
/// twice the size of theirs. `live` builds their trace.
pub fn offer(trace: &Trace, live: impl FnOnce() -> Trace) -> Option<String> {
    if trace.diagnostics.iter().any(Diagnostic::is_waiting_for_input) {
        return None;
    }
    let own = score(trace)
        .filter(|own| own.method == Procedure::Sltnf && (own.is_cut || own.cost.nodes > READABLE))?;
    let live = score(&live())?;
    let (nodes, fewer) = (grouped(own.cost.nodes as u64), grouped(live.cost.nodes as u64));
    let why = "frozen tables make it repeat work";
    match (own.is_cut, live.is_cut) {
        (true, false) => {
            Some(format!("This is cut off at {nodes} nodes, since {why}; live tables need {fewer}."))
        }
        (true, true) => Some(format!(
            "This is cut off at {nodes} nodes; live tables repeat less work, but reach a limit here too."
        )),
        (false, false) if own.cost.nodes >= 2 * live.cost.nodes => {
            Some(format!("This takes {nodes} nodes, since {why}; live tables need {fewer}."))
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
        let start = |query| offered(query, Procedure::Sltnf).map(|text| text[..14].to_owned());
        let expected =
            [None, Some("This takes 143"), Some("This is cut of"), Some("This is cut of"), None, None];
        let queries = ["f(6,F)", "f(7,F)", "f(15,F)", "between(1,inf,X)", "between(1,200,X)", "f("];
        assert_eq!(queries.map(start), expected.map(|text| text.map(String::from)));
        assert_eq!(offered("f(15,F)", Procedure::Sls), None);
    }
}
