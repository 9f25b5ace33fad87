//! SLT-resolution, as the paper sums it up.

use sltnf::Procedure;
use sltnf::document::{Edge, Verdict};

use crate::support::{case, listed, trace};

#[test]
fn a_loop_goes_on_with_the_clause_that_its_ancestor_is_not_using() {
    let trace = trace(&case("paper.pl"), Procedure::Slt);
    let nodes = &trace.iterations[0].nodes;
    let children = nodes.iter().filter(|node| node.parent == Some(1));
    assert_eq!(Vec::from_iter(children.map(|node| &*node.goal)), ["e(a,Z), ¬r, e(Z,Y)"]);
    assert_eq!((nodes[1].loops_to, trace.clauses[nodes[2].clause.unwrap() as usize].number), (Some(0), 2));
    assert!(nodes.iter().all(|node| node.edge != Some(Edge::Loop)));
    assert_eq!((listed(&trace.answers), trace.departure), ("p(a,b) p(a,c)".into(), None));
}

#[test]
fn ancestors_reach_across_a_dotted_edge() {
    let trace = trace(r"s :- \+ s. ?- s.", Procedure::Slt);
    assert_eq!(
        Vec::from_iter(trace.iterations[0].nodes.iter().map(|node| &*node.goal)),
        ["s", "¬s", "s", "u*"]
    );
    assert_eq!((trace.iterations[0].nodes[2].loops_to, trace.verdict), (Some(0), Verdict::Undefined));
}

#[test]
fn an_atom_is_recorded_false_only_after_an_iteration_with_no_new_answer() {
    let trace = trace(r"p(a). p(b) :- \+ q. q :- q. ?- p(X).", Procedure::Slt);
    let is_false = trace.iterations.iter().map(|tree| tree.tables[1].complete);
    assert_eq!(Vec::from_iter(is_false), [false, true, true, true]);
    assert_eq!(listed(&trace.answers), "p(a) p(b)");
}

#[test]
fn a_miss_is_put_down_to_the_summary() {
    let trace = trace(r"q :- p, q.  q :- \+ p, q.  p :- \+ q.  ?- p.", Procedure::Slt);
    let departure = trace.departure.unwrap();
    assert_eq!((trace.verdict, departure.verdict), (Verdict::Undefined, Verdict::True));
    assert!(departure.message.contains("the fault is in that summary"));
}
