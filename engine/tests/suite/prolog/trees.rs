//! The tree of `prolog`, guards under the tabling methods, and Why? for Prolog's evaluation.

use std::fmt::Write;

use expect_test::{Expect, expect};
use sltnf::document::{Detail, Stopped, Verdict};
use sltnf::{Evaluation, Input, Options, Procedure, Rule};

use crate::support::{case, listed, options, trace};

/// A line for each node: its parent, its goal, its bindings and its marks.
fn check_tree(method: Procedure, program: &str, expected: Expect) {
    let (trace, mut out) = (trace(program, method), String::new());
    for node in &trace.iterations[0].nodes {
        let parent = node.parent.zip(node.edge).map(|(parent, edge)| format!("{parent} {edge}"));
        let bindings = Some(format!("{{{}}}", node.bindings)).filter(|text| text.len() > 2);
        let marks = [node.leaf.map(|leaf| leaf.name()), node.detail.map(Detail::name)]
            .map(|mark| mark.map(|mark| format!("[{mark}]")));
        let parts = [
            parent,
            node.label.clone(),
            bindings,
            Some(node.goal.clone()),
            node.output.as_ref().map(|text| format!("{text:?}")),
        ];
        let parts: Vec<String> =
            parts.into_iter().chain(marks).flatten().filter(|part| !part.is_empty()).collect();
        writeln!(out, "{}: {}", node.id, parts.join("  ")).unwrap();
    }
    expected.assert_eq(&out);
}

#[test]
fn a_cut_leaves_stubs() {
    check_tree(
        Procedure::Prolog,
        "q(a). q(b). p(X) :- q(X), !, write(X). p(c). ?- p(X).",
        expect![[r#"
        0: p(X)
        1: 0 clause  q(X), !, write(X)
        2: 1 clause  {X = a}  !, write(a)
        3: 1 clause  [failure]  [pruned]
        4: 0 clause  [failure]  [pruned]
        5: 2 builtin  write(a)  "a"
        6: 5 builtin  [success]
    "#]],
    );
}

#[test]
fn negation_conditions_and_findall_have_subsidiary_trees() {
    check_tree(
        Procedure::Prolog,
        r"q(a). q(b). ?- \+ q(c), (q(X) -> findall(Y,q(Y),L) ; L = []), \+ q(X).",
        expect![[r#"
            0: \+q(c), (q(X) -> findall(Y,q(Y),L) ; L = []), \+q(X)
            1: 0 negative  q(c)  [failure]
            2: 0 negation  (q(X) -> findall(Y,q(Y),L) ; L = []), \+q(X)
            3: 2 negative  q(X)
            4: 3 clause  {X = a}  [success]
            5: 3 clause  [failure]  [pruned]
            6: 2 builtin  then  {X = a}  findall(Y,q(Y),L), \+q(a)
            7: 6 negative  q(Y)
            8: 7 clause  {Y = a}  [success]
            9: 7 clause  {Y = b}  [success]
            10: 6 builtin  {L = [a,b]}  \+q(a)  [failure]
            11: 10 negative  q(a)
            12: 11 clause  [success]
        "#]],
    );
}

#[test]
fn an_exception_goes_to_its_catch_and_a_table_is_one_step() {
    check_tree(
        Procedure::Prolog,
        ":- table t/1. t(X) :- t(X). t(a). t(b). ?- dif(X,c), catch((t(X), throw(X)),a,true).",
        expect![[r#"
            0: dif(X,c), catch((t(X),throw(X)),a,true)
            1: 0 builtin  catch((t(X),throw(X)),a,true)
            2: 1 builtin  t(X), throw(X)
            3: 2 answer  table  {X = a}  throw(a)  [failure]  [thrown]
            4: 2 builtin  others  [failure]  [pruned]
            5: 1 builtin  caught  true
            6: 5 builtin  [success]
        "#]],
    );
}

#[test]
fn an_endless_branch_ends_the_tree_and_no_verdict_comes_from_beyond_it() {
    for (program, answers) in [
        ("p(X) :- p(X). p(a). ?- p(X).", ""),
        (r"p :- \+ p. p. ?- p.", ""),
        ("m(a,b). m(X,Y) :- m(Y,X). ?- m(X,Y).", "m(a,b) m(b,a)"),
        ("e(a,b). e(b,a). p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), p(Z,Y). p(_,z). ?- p(a,Y).", "p(a,a) p(a,b)"),
        ("e(a,b). e(b,c). p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), e(Z,Y). p(_,z). ?- p(a,Y).", "p(a,b) p(a,c)"),
    ] {
        let trace = trace(program, Procedure::Prolog);
        let last = trace.iterations[0].nodes.last().unwrap();
        assert_eq!(
            (last.detail, listed(&trace.answers), trace.stopped),
            (Some(Detail::Endless), answers.into(), Some(Stopped::Limit)),
            "{program}"
        );
        assert_eq!(trace.verdict == Verdict::Unknown, answers.is_empty());
    }
    assert_eq!(trace("n(0). n(s(X)) :- n(X). ?- n(X), X = s(s(s(_))), !.", Procedure::Prolog).stopped, None);
}

#[test]
fn a_guard_prunes_under_a_tabling_method() {
    check_tree(
        Procedure::Sltnf,
        "p(X) :- member(X,[1,2,3]), X > 1, !. p(0). ?- p(X).",
        expect![[r#"
        0: p(X)
        1: 0 clause  member(X,[1,2,3]), X > 1, !
        2: 1 builtin  {X = 1}  1 > 1, !  [failure]
        3: 1 builtin  {X = 2}  2 > 1, !
        4: 3 builtin  !
        5: 4 builtin  [success]
        6: 1 builtin  others  [failure]  [pruned]
        7: 0 clause  [failure]  [pruned]
    "#]],
    );
}

#[test]
fn any_other_procedural_call_is_one_step() {
    check_tree(
        Procedure::Live,
        "q(a). q(b). first(X) :- q(X), !. p(X,L) :- first(X), findall(Y,q(Y),L). ?- p(X,L).",
        expect![[r#"
            0: p(X,L)
            1: 0 clause  first(X), findall(Y,q(Y),L)
            2: 1 builtin  {X = a}  findall(Y,q(Y),L)  [procedure]
            3: 2 builtin  {Y = _A, L = [a,b]}  [success]  [procedure]
        "#]],
    );
    check_tree(
        Procedure::Live,
        ":- dynamic q/1. p(X) :- assertz(q(a)), q(X). ?- p(X).",
        expect![[r#"
        0: p(X)
        1: 0 builtin  {X = a}  [success]  [procedure]
    "#]],
    );
}

#[test]
fn every_method_and_rule_reaches_prologs_answers() {
    let names = "cut-commit cut-under-negation meta-interpreter output setof-bagof assert-memo best-answer";
    let guarded =
        "f(0,1) :- !. f(1,1) :- !. f(N,F) :- A is N-1, B is N-2, f(A,X), f(B,Y), F is X+Y, true. ?- f(4,F).";
    for (program, rules) in names
        .split(' ')
        .map(|name| (case(&format!("{name}.pl")), &[Rule::Leftmost][..]))
        .chain([(guarded.into(), &[Rule::Leftmost, Rule::Safe][..])])
    {
        let solution = sltnf::solve(Input::new(&program), &Options::default());
        for (&method, &rule) in
            Procedure::ALL.iter().flat_map(|method| rules.iter().map(move |rule| (method, rule)))
        {
            let trace = sltnf::trace(Input::new(&program), &options(method, rule));
            let found = (listed(&trace.answers), trace.output, trace.evaluation, trace.stopped);
            assert_eq!(
                found,
                (listed(&solution.answers), solution.output.clone(), Some(Evaluation::Prolog), None),
                "{method} {program}"
            );
        }
    }
}

fn check_why(program: &str, expected: Expect) {
    let (explanation, mut out) = (sltnf::explain(Input::new(program), &Options::default()), String::new());
    for claim in &explanation.claims {
        writeln!(out, "{}: {}", claim.id, claim.text).unwrap();
        for reason in claim.reasons.iter().filter(|reason| !reason.premises.is_empty()) {
            let premises = reason.premises.iter().map(|premise| {
                format!(
                    "{} {}{}",
                    premise.literal,
                    premise.truth,
                    premise.claim.map(|id| format!(" ({id})")).unwrap_or_default()
                )
            });
            writeln!(
                out,
                "  {}{}: {}",
                if reason.pruned { "pruned " } else { "" },
                reason.instance,
                premises.collect::<Vec<_>>().join("; ")
            )
            .unwrap();
        }
    }
    expected.assert_eq(&out);
}

#[test]
fn why_gives_the_proof_of_a_procedural_answer() {
    check_why(
        r"q(a). q(b). r(a). p(X) :- q(X), \+ r(X), !, (q(X) -> write(X) ; true). ?- p(X).",
        expect![[r#"
            0: p(b) is true: the whole body of one of its clauses succeeds.
              p(b) ← q(b), \+r(b), !, (q(b) -> write(b) ; true): q(b) true (1); \+r(b) true (2); ! true; q(b) true (1); write(b) true
            1: q(b) is true: it is a fact.
            2: r(b) is false: no clause matches it. The goal and the head r(a) clash at argument 1: b is not a.
        "#]],
    );
}

#[test]
fn why_proves_the_answers_of_tables_without_a_circle() {
    check_why(
        ":- table f/2. f(0,1) :- !. f(N,F) :- M is N-1, f(M,G), F is N*G. ?- f(2,F).",
        expect![[r#"
        0: f(2,2) is true: the whole body of one of its clauses succeeds.
          f(2,2) ← 1 is 2-1, f(1,1), 2 is 2*1: 1 is 2-1 true; f(1,1) true (1); 2 is 2*1 true
        1: f(1,1) is true: the whole body of one of its clauses succeeds.
          f(1,1) ← 0 is 1-1, f(0,1), 1 is 1*1: 0 is 1-1 true; f(0,1) true (2); 1 is 1*1 true
        2: f(0,1) is true: the whole body of one of its clauses succeeds.
          f(0,1) ← !: ! true
    "#]],
    );
    let edges = "e(a,b). e(b,c). e(c,b).";
    check_why(
        &format!(":- table p/1. p(X) :- p(X). p(Y) :- p(X), e(X,Y). p(a). {edges} ?- p(c), !."),
        expect![[r#"
            0: p(c), ! is true: these goals succeed.
              p(c), !: p(c) true (1); ! true
            1: p(c) is true: the whole body of one of its clauses succeeds.
              p(c) ← p(b), e(b,c): p(b) true (2); e(b,c) true (3)
            2: p(b) is true: the whole body of one of its clauses succeeds.
              p(b) ← p(a), e(a,b): p(a) true (4); e(a,b) true (5)
            3: e(b,c) is true: it is a fact.
            4: p(a) is true: it is a fact.
            5: e(a,b) is true: it is a fact.
        "#]],
    );
    check_why(
        r":- table t(sum), u/0. t(1). t(2). u :- \+ u. ?- t(X), u.",
        expect![[r#"
        0: t(3), u is undefined: it depends on a goal that is undefined.
          t(3), u: t(3) true (1); u undefined (2)
        1: t(3) is true: it is an answer of its table.
        2: u is undefined: it depends on a goal that is undefined.
          u ← \+u: \+u undefined
    "#]],
    );
}

#[test]
fn why_tells_apart_the_calls_of_a_goal_that_changes_the_program() {
    check_why(
        ":- dynamic c/1. c(0). up :- retract(c(N)), M is N+1, assertz(c(M)). ?- up, up.",
        expect![[r#"
        0: up, up is true: these goals succeed.
          up, up: up true (1); up true (2)
        1: up is true: the whole body of one of its clauses succeeds.
          up ← retract(c(0)), 1 is 0+1, assertz(c(1)): retract(c(0)) true; 1 is 0+1 true; assertz(c(1)) true
        2: up is true: the whole body of one of its clauses succeeds.
          up ← retract(c(1)), 2 is 1+1, assertz(c(2)): retract(c(1)) true; 2 is 1+1 true; assertz(c(2)) true
    "#]],
    );
}

#[test]
fn why_gives_the_branches_that_failed_or_were_pruned() {
    check_why(
        "max(X,Y,X) :- X >= Y, !. max(_,Y,Y). small(M) :- max(3,2,M), M < 3. small(0) :- never. :- dynamic never/0. ?- small(M).",
        expect![[r#"
            0: small(_A) is false: every attempt to prove it fails or is pruned by a cut.
              small(3) ← max(3,2,3), 3 < 3: 3 < 3 false
              small(0) ← never: never false (1)
              pruned max(_,Y,Y): the cut in max(3,2,3) ← 3 >= 2, ! true
            1: never is false: no clause matches it.
        "#]],
    );
}
