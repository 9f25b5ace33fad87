//! What the page says at each step. `UPDATE_EXPECT=1 cargo test` rewrites `sentences.txt`.

use std::fmt::Write;

use expect_test::expect_file;
use sltnf::record::Forest;
use sltnf::{Input, Procedure, Rule, narrate};

use crate::support::{case, options, trace};

#[test]
fn steps_tables_and_summaries() {
    let mut out = String::new();
    let control = r"q(1). p(X) :- (q(X) ; X = 2), (X > 1 -> undefined ; \+ q(X)). p(X) :- \+ q(X). ?- p(X).";
    let barber = r"s :- \+ s, \+ t. t :- fail. ?- s.";
    let completed = r":- table q/0, z/0. q. p(b) :- q. p(c) :- z. p(d) :- \+ q. p(e) :- p(_). ?- p(X).";
    let untabled = r"p :- none. p :- \+ u. u :- undefined. ?- p.";
    for (method, program) in [
        (Procedure::Sltnf, &*case("paper.pl")),
        (Procedure::Sltnf, control),
        (Procedure::Sls, barber),
        (Procedure::Sls, untabled),
        (Procedure::Sldnf, untabled),
        (Procedure::Published, completed),
        (Procedure::Live, &*case("paper.pl")),
        (
            Procedure::Live,
            r"p(X) :- q(X), \+ w(X). p(X) :- q(X). q(X) :- p(X). q(a). w(X) :- \+ w(X), v. v. ?- q(X), q(X).",
        ),
        (Procedure::Slt, &*case("paper.pl")),
        (Procedure::Slg, &*case("paper.pl")),
        (Procedure::Slg, &*case("answer-completion.pl")),
        (Procedure::Slg, control),
    ] {
        let trace = trace(program, method);
        for (number, tree) in trace.iterations.iter().enumerate().take(2) {
            writeln!(out, "{} under {method}, iteration {number}", trace.query).unwrap();
            let forest = Forest::new(tree);
            for step in 0..=forest.last_step() {
                let focus = forest.focus(step).map(|id| id.to_string()).unwrap_or_default();
                writeln!(out, "{focus:>3} {}", narrate::events(&trace, number, &forest, step)).unwrap();
            }
            tree.tables.iter().for_each(|table| writeln!(out, "{}: {}", table.call, table.reason).unwrap());
            writeln!(out, "{}\n", tree.summary).unwrap();
        }
    }
    expect_file!["sentences.txt"].assert_eq(&out);
}

#[test]
fn a_double_negation_is_about_the_inner_one() {
    let trace = trace(r"q. ?- \+ \+ q.", Procedure::Live);
    let last = trace.iterations[0].nodes.len() as u32 - 1;
    assert!(
        narrate::step(&trace, 0, last).starts_with("The table of ¬q is complete and empty, so ¬¬q holds.")
    );
}

#[test]
fn a_table_is_not_said_to_wait_on_one_that_is_complete() {
    let mut options = options(Procedure::Live, Rule::Leftmost);
    options.limits.max_nodes = 12;
    let trace = sltnf::trace(Input::new("p :- q. p. q :- p. ?- p, between(1,100,X)."), &options);
    let reason = &trace.iterations[0].tables.iter().find(|table| table.call == "q").unwrap().reason;
    assert_eq!(reason, "Not complete: the run was stopped before the table could be completed.");
}

#[test]
fn a_tree_at_the_depth_bound_says_so() {
    let trace = trace(r"p :- p. ?- \+ p.", Procedure::Sls);
    let (tree, skipped) = (&trace.iterations[0], "The tree for p was stopped early, so ¬p is skipped");
    assert!(tree.summary.starts_with("Some branches reached the depth limit"));
    assert!(narrate::step(&trace, 0, tree.nodes.len() as u32 - 1).starts_with(skipped));
}
