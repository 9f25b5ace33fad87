//! What holds of the trees of every method, where the random programs seldom reach.

use sltnf::document::{Leaf, Node, Trace, Verdict};
use sltnf::{Input, Limits, Procedure, Rule, draw};

use crate::support::{options, trace};

fn limited(program: &str, method: Procedure, lower: impl Fn(&mut Limits)) -> Trace {
    let mut options = options(method, Rule::Leftmost);
    lower(&mut options.limits);
    sltnf::trace(Input::new(program), &options)
}

fn nodes(program: &str) -> Vec<Node> {
    trace(program, Procedure::default()).iterations.swap_remove(0).nodes
}

#[test]
fn floundering_and_undefined_pass_through_a_negation() {
    for &method in Procedure::ALL {
        let verdict = |query: &str| {
            trace(&format!(r"q(a). f :- \+ q(X), q(X). u :- undefined. ?- {query}."), method).verdict
        };
        let expected = match method {
            Procedure::Prolog => [Verdict::False, Verdict::True, Verdict::Undefined],
            _ => [Verdict::Floundered, Verdict::Floundered, Verdict::Undefined],
        };
        assert_eq!(["f", r"\+ f", r"\+ u"].map(verdict), expected, "{method}");
    }
}

#[test]
fn the_first_floundering_of_a_tree_is_the_one_reported() {
    let trace =
        trace("q(a).\nf :- \\+ q(X), q(X).\np :- \\+ q(Y), q(Y).\np :- \\+ f.\n?- p.", Procedure::default());
    assert_eq!(trace.diagnostics.last().map(|found| found.line), Some(3));
}

#[test]
fn the_record_counts_against_memory_and_its_text_against_steps() {
    let wide = "?- between(1,6000,X).";
    for &method in Procedure::ALL {
        let stopped_by = |lower: fn(&mut Limits)| {
            let trace = limited(wide, method, lower);
            trace.stopped.map(|_| trace.diagnostics[0].code.clone())
        };
        assert_eq!(stopped_by(|limits| limits.max_memory = 2).as_deref(), Some("limit-memory"), "{method}");
        assert_eq!(stopped_by(|limits| limits.max_steps = 1000).as_deref(), Some("limit-steps"), "{method}");
        assert_eq!(stopped_by(|limits| limits.max_memory = 32), None, "{method}");
    }
}

#[test]
fn answers_count_against_memory_however_few_nodes_give_them() {
    let program = format!(
        "r(0,_,Y) :- between(1,50,Y). r(N,A,Y) :- N > 0, M is N-1, r(M,A,Y). ?- r(200,{},Y).",
        "a".repeat(900)
    );
    for method in [Procedure::Sltnf, Procedure::Live, Procedure::Slt] {
        let trace = limited(&program, method, |limits| limits.max_memory = 8);
        let tables = &trace.iterations[0].tables;
        assert_eq!(trace.diagnostics.last().map(|found| &*found.code), Some("limit-memory"), "{method}");
        assert!(tables.iter().map(|table| table.answers.len()).sum::<usize>() < 4000, "{method}");
        assert!(tables.iter().all(|table| !table.complete), "{method}");
    }
}

#[test]
fn a_long_goal_is_shown_around_its_selected_literal() {
    let root = |query: &str| {
        let trace = limited(&format!("q(_). ?- {query}."), Procedure::default(), |limits| {
            limits.max_goal_length = 14;
        });
        trace.iterations[0].nodes[0].goal.clone()
    };
    assert_eq!(root("q(1), q(2), q(3), q(4), q(5)"), "q(1), q(2), q(3), …");
    assert!(root(&format!("q({:?})", [0; 100])).chars().count() < 30);
}

#[test]
fn of_many_skipped_literals_the_latest_are_shown() {
    let program = format!("?- {}true.", "undefined, ".repeat(12));
    let trace = limited(&program, Procedure::Sls, |limits| limits.max_goal_length = 20);
    let leaf = trace.iterations[0].nodes.last().unwrap();
    assert_eq!((leaf.leaf, &*leaf.goal), (Some(Leaf::Undefined), "undefined, undefined, undefined"));
}

#[test]
fn a_binding_reads_as_the_right_side_of_an_equation() {
    assert_eq!(nodes("p((a = b)). ?- p(X).")[1].bindings.0, [("X".into(), "(a=b)".into())]);
}

#[test]
fn a_subsidiary_tree_does_not_reuse_the_names_of_the_branch_above_it() {
    let nodes = nodes(r"q(_). p :- \+ r, q(X), q(X). r :- q(X), q(X), fail. ?- p.");
    assert_eq!(nodes[3].goal, "q(X₁), q(X₁), fail");
}

#[test]
fn only_a_real_choice_has_numbered_branches() {
    let labels = |query: &str| {
        Vec::from_iter(nodes(&format!("p. ?- {query}.")).into_iter().filter_map(|node| node.label))
    };
    assert_eq!([labels("call(p)"), labels("p ; p")], [vec![], vec!["branch 1", "branch 2"]]);
}

#[test]
fn a_legend_names_the_leaves_as_the_method_does() {
    for (method, meaning) in [(Procedure::Sltnf, ">undefined so far<"), (Procedure::Sls, ">undefined<")] {
        let trace = trace("?- undefined.", method);
        assert!(draw::svg(&trace, 0).unwrap().contains(meaning));
        assert!(method.usual_leaves().contains(&Leaf::Undefined));
    }
}
