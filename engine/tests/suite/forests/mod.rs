//! Each step of an SLG forest is checked again, from the document alone, to be a legal operation.

mod replay;
mod terms;

use std::collections::HashMap;

use sltnf::document::{Detail, Leaf, Operation, Verdict};
use sltnf::{Input, Procedure, Rule};

use crate::random::{Program, Shape};
use crate::support::{case, options, seeds, trace};

#[test]
fn each_step_is_a_legal_operation() {
    let mut counts: HashMap<Operation, usize> = HashMap::new();
    for seed in seeds(12_000) {
        let program = Program::new(seed, Shape { predicates: 6, clauses: 16, rich: false, careless: 0 });
        let rule = Rule::ALL[seed as usize % Rule::ALL.len()];
        let (input, options) = (Input::new(program.to_string()), options(Procedure::Slg, rule));
        let (report, trace) = (sltnf::check(input.clone(), &options), sltnf::trace(input, &options));
        let nodes = &trace.iterations[0].nodes;
        // SLG-resolution does not say what follows floundering.
        if nodes.iter().all(|node| node.leaf != Some(Leaf::Flounder)) {
            let check = || replay::check(&program, &report, &trace);
            assert!(std::panic::catch_unwind(check).is_ok(), "seed {seed}, rule {rule}\n{program}");
            nodes.iter().for_each(|node| *counts.entry(node.operation().unwrap()).or_default() += 1);
        }
    }
    println!("{counts:?}");
    assert!(Operation::ALL.iter().all(|operation| counts.get(operation) >= Some(&5)), "{counts:?}");
}

#[test]
fn the_answers_that_stay_conditional_are_the_residual_program() {
    let trace = trace(r"w(X) :- m(X,Y), \+ w(Y). m(a,b). m(b,a). m(b,c). m(c,d). ?- w(a).", Procedure::Slg);
    let tree = &trace.iterations[0];
    assert_eq!(
        Vec::from_iter(tree.residual.iter().map(|clause| &*clause.text)),
        ["w(b) :- ¬w(a)", "w(a) :- ¬w(b)"]
    );
    for clause in &tree.residual {
        let node = &tree.nodes[clause.node as usize];
        assert_eq!((node.leaf, &node.goal), (Some(Leaf::Undefined), &format!("{} |", clause.text)));
    }
}

#[test]
fn answers_that_only_support_one_another_fail_together() {
    let trace = trace(&case("answer-completion.pl"), Procedure::Slg);
    let unsupported =
        trace.iterations[0].nodes.iter().filter(|node| node.detail == Some(Detail::Unsupported));
    let parents = unsupported.map(|node| &*trace.iterations[0].nodes[node.parent.unwrap() as usize].goal);
    assert_eq!(
        (Vec::from_iter(parents), trace.iterations[0].residual.len()),
        (vec!["p :- q |", "q :- p |"], 0)
    );
}

#[test]
fn an_answer_that_is_conditional_on_floundering_is_not_called_undefined() {
    let trace = trace(r"p :- \+ q. q :- \+ p. q :- \+ r(X), r(X). r(a). ?- p.", Procedure::Slg);
    assert_eq!((trace.verdict, trace.answers.len()), (Verdict::Floundered, 0));
    let tree = &trace.iterations[0];
    assert!(tree.residual.is_empty() && tree.nodes.iter().all(|node| node.leaf != Some(Leaf::Undefined)));
}
