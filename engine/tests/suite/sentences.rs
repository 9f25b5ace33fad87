//! What the page says at each step. `UPDATE_EXPECT=1 cargo test` rewrites `sentences.txt`.

use std::fmt::Write;

use expect_test::expect_file;
use sltnf::{Procedure, narrate};

use crate::support::{case, trace};

#[test]
fn steps_tables_and_summaries() {
    let mut out = String::new();
    let control = r"q(1). p(X) :- (q(X) ; X = 2), (X > 1 -> undefined ; \+ q(X)). p(X) :- \+ q(X). ?- p(X).";
    let barber = r"s :- \+ s, \+ t. t :- fail. ?- s.";
    for (method, program) in
        [(Procedure::Sltnf, &*case("paper.pl")), (Procedure::Sltnf, control), (Procedure::Sls, barber)]
    {
        let trace = trace(program, method);
        for (number, tree) in trace.iterations.iter().enumerate().take(2) {
            writeln!(out, "{} under {method}, iteration {number}", trace.query).unwrap();
            tree.nodes.iter().for_each(|node| {
                writeln!(out, "{:>3} {}", node.id, narrate::step(&trace, number, node.id)).unwrap()
            });
            tree.tables.iter().for_each(|table| writeln!(out, "{}: {}", table.call, table.reason).unwrap());
            writeln!(out, "{}\n", tree.summary).unwrap();
        }
    }
    expect_file!["sentences.txt"].assert_eq(&out);
}
