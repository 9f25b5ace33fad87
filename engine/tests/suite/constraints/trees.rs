//! Constraints, labeling and waiting goals in Prolog's tree, and in Why?.

use std::fmt::Write;

use expect_test::{Expect, expect};
use sltnf::document::{Answer, Leaf, Trace};
use sltnf::draw::{self, Figure, Folding};
use sltnf::{Evaluation, Input, Options, Procedure, Rule, narrate};

use super::IMPORT;
use super::problems::{Family, Problem};
use crate::figures::check_layout;
use crate::support::{options, seeds};

const QUEENS: &str = r"
    queens(N,Qs) :- length(Qs,N), Qs ins 1..N, safe(Qs), label(Qs).
    safe([]).
    safe([Q|Qs]) :- apart(Qs,Q,1), safe(Qs).
    apart([],_,_).
    apart([R|Rs],Q,D) :- Q #\= R, abs(Q-R) #\= D, E is D+1, apart(Rs,Q,E).";

const FACTORIAL: &str = "fact(0,1). fact(N,F) :- N #> 0, M #= N-1, F #= N*G, fact(M,G).";

/// Small programs with a query, which together have every kind of step.
pub fn examples() -> Vec<String> {
    let programs = [
        r"?- [X,Y,Z] ins 1..3, X #\= Y, Y #\= Z, X #\= Z, X #< 3, label([X,Y,Z]).",
        r"?- [X,Y,Z] ins 1..2, all_different([X,Y,Z]), labeling([enum,down],[X,Y,Z]).",
        "?- X in 1..4, Y #= 2*X, labeling([bisect],[Y]).",
        "?- [X,Y] ins 1..2, labeling([max(X+Y)],[X,Y]).",
        "?- X in 1..9, once(indomain(X)), findall(Y,(Y in 0..X, indomain(Y)),L).",
        "p(1). p(2). ?- X in 1..5, X #> 2, p(X).",
        "p(a). p(b). ?- dif(X,a), dif(X,b), p(X).",
        "?- X #> Y, Y in 1..3, (X #< 2 ; dif(Z,a)).",
        "p(1). p(2). even(2). ?- freeze(X,even(X)), freeze(X,write(X)), p(X).",
        "s(X,Y,Z) :- Z is X+Y. ?- when(ground(X-Y),s(X,Y,Z)), X = 1, member(Y,[2,3]).",
        "odd(1). odd(3). ?- X in 1..3, freeze(X,odd(X)), label([X]).",
        "?- catch((freeze(X,throw(up)), X = 1),up,true), catch(label([_]),_,true).",
        &format!("{QUEENS} ?- queens(4,Qs)."),
        &format!("{FACTORIAL} ?- fact(N,6)."),
    ];
    programs.iter().map(|program| format!("{IMPORT}{program}")).collect()
}

fn trace(program: &str) -> Trace {
    crate::support::trace(&format!("{IMPORT}{program}"), Procedure::Prolog)
}

/// A line for each node, with its parent, its edge and its domains. The sentences of its step follow.
fn check_tree(program: &str, expected: Expect) {
    let (trace, mut out) = (trace(program), String::new());
    for node in &trace.iterations[0].nodes {
        let domains: Vec<String> = node.domains.iter().map(ToString::to_string).collect();
        let parts = [
            node.parent.map(|parent| format!("from {parent}")),
            node.via.map(|via| via.to_string()),
            node.label.clone(),
            Some(format!("{{{}}}", node.bindings)).filter(|text| text.len() > 2),
            Some(node.goal.clone()),
            Some(format!("[{}]", domains.join(", "))).filter(|text| text.len() > 2),
            node.leaf.map(|leaf| leaf.to_string()),
            node.emptied.clone(),
            Some(node.residual.join(", ")),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().filter(|part| !part.is_empty()).collect();
        writeln!(out, "{}: {}\n    {}", node.id, parts.join("  "), narrate::step(&trace, 0, node.id))
            .unwrap();
    }
    expected.assert_eq(&out);
}

#[test]
fn a_constraint_is_a_step_that_removes_values() {
    check_tree(
        "p(1). p(2). ?- X in 1..5, Y #= X+1, X #> 2, (p(X) ; Y #< 4 ; Y #< 6).",
        expect![[r#"
            0: X in 1..5, Y #= X+1, X #> 2, (p(X) ; Y #< 4 ; Y #< 6)
                The search starts from the query. Prolog now works on X in 1..5.
            1: from 0  posted  Y #= X+1, X #> 2, (p(X) ; Y #< 4 ; Y #< 6)  [X in 1..5]
                The constraint X in 1..5 is posted. The domains now include X in 1..5. Prolog now works on Y #= X+1.
            2: from 1  posted  X #> 2, (p(X) ; Y #< 4 ; Y #< 6)  [Y in 2..6, X in 1..5]
                The constraint Y #= X+1 is posted. The domains now include Y in 2..6. Prolog now works on X #> 2.
            3: from 2  posted  (p(X) ; Y #< 4 ; Y #< 6)  [X in 3..5 (removed 1..2), Y in 4..6 (removed 2..3)]
                The constraint X #> 2 is posted. That removes 1..2 from X and 2..3 from Y. Prolog now works on (p(X) ; Y #< 4 ; Y #< 6).
            4: from 3  branch  branch 1  p(X)  [X in 3..5]  failure  X
                The disjunction continues with its branch 1. p(X) leaves no value for X, so the branch fails.
            5: from 3  branch  branch 2  Y #< 4  [Y in 4..6]  failure  Y
                Prolog backtracks: it goes back to N₃. The disjunction continues with its branch 2. Y #< 4 leaves no value for Y, so the branch fails.
            6: from 3  branch  branch 3  Y #< 6  [Y in 4..6]
                Prolog backtracks: it goes back to N₃. The disjunction continues with its branch 3. Prolog now works on Y #< 6.
            7: from 6  posted  [X in 3..4 (removed 5), Y in 4..5 (removed 6)]  success  X in 3..4, X+1 #= Y, Y in 4..5
                The constraint Y #< 6 is posted. That removes 5 from X and 6 from Y. No goal is left, so the query succeeds, provided that this holds: X in 3..4, X+1 #= Y, Y in 4..5. Prolog has tried every branch.
        "#]],
    );
}

#[test]
fn labeling_is_a_tree_of_choices() {
    check_tree(
        r"?- [X,Y,Z] ins 1..3, all_different([X,Y,Z]), X+Y #= 4, label([X,Y,Z]).",
        expect![[r#"
            0: [X,Y,Z] ins 1..3, all_different([X,Y,Z]), X+Y #= 4, label([X,Y,Z])
                The search starts from the query. Prolog now works on [X,Y,Z] ins 1..3.
            1: from 0  posted  all_different([X,Y,Z]), X+Y #= 4, label([X,Y,Z])  [X in 1..3, Y in 1..3, Z in 1..3]
                The constraint [X,Y,Z] ins 1..3 is posted. The domains now include X in 1..3, Y in 1..3 and Z in 1..3. Prolog now works on all_different([X,Y,Z]).
            2: from 1  posted  X+Y #= 4, label([X,Y,Z])  [X in 1..3, Y in 1..3, Z in 1..3]
                The constraint all_different([X,Y,Z]) is posted. Prolog now works on X+Y #= 4.
            3: from 2  posted  label([X,Y,Z])  [X in 1..3, Y in 1..3, Z in 1..3]
                The constraint X+Y #= 4 is posted. Prolog now works on label([X,Y,Z]).
            4: from 3  choice  X = 1  {X = 1, Y = 3, Z = 2}  success
                Labeling chooses X = 1, and the constraints then give Y = 3 and Z = 2. No goal is left, so X = 1, Y = 3, Z = 2 is an answer.
            5: from 3  choice  X #\= 1  label([X,Y,Z])  [X in 2..3 (removed 1), Y in 1..2 (removed 3), Z in 1..3]
                Prolog backtracks: it goes back to N₃. Labeling chooses X #\= 1. That removes 1 from X and 3 from Y. Prolog now works on label([X,Y,Z]).
            6: from 5  choice  X = 2  failure  X
                Labeling chooses X = 2. No value is left for X, so the branch fails.
            7: from 5  choice  X #\= 2  {X = 3, Y = 1, Z = 2}  success
                Prolog backtracks: it goes back to N₅. Labeling chooses X #\= 2, and the constraints then give X = 3, Y = 1 and Z = 2. No goal is left, so X = 3, Y = 1, Z = 2 is an answer. Prolog has tried every branch.
        "#]],
    );
    check_tree(
        "?- [X,Y,Z] ins 1..2, all_different([X,Y,Z]), labeling([enum,down],[X,Y,Z]).",
        expect![[r#"
            0: [X,Y,Z] ins 1..2, all_different([X,Y,Z]), labeling([enum,down],[X,Y,Z])
                The search starts from the query. Prolog now works on [X,Y,Z] ins 1..2.
            1: from 0  posted  all_different([X,Y,Z]), labeling([enum,down],[X,Y,Z])  [X in 1..2, Y in 1..2, Z in 1..2]
                The constraint [X,Y,Z] ins 1..2 is posted. The domains now include X in 1..2, Y in 1..2 and Z in 1..2. Prolog now works on all_different([X,Y,Z]).
            2: from 1  posted  labeling([enum,down],[X,Y,Z])  [X in 1..2, Y in 1..2, Z in 1..2]
                The constraint all_different([X,Y,Z]) is posted. Prolog now works on labeling([enum,down],[X,Y,Z]).
            3: from 2  choice  X = 2  failure  Z
                Labeling chooses X = 2. No value is left for Z, so the branch fails.
            4: from 2  choice  X = 1  failure  Z
                Prolog backtracks: it goes back to N₂. Labeling chooses X = 1. No value is left for Z, so the branch fails. Prolog has tried every branch.
        "#]],
    );
    check_tree(
        "?- X in 1..2, labeling([max(3*X)],[X]).",
        expect![[r#"
            0: X in 1..2, labeling([max(3*X)],[X])
                The search starts from the query. Prolog now works on X in 1..2.
            1: from 0  posted  labeling([max(3*X)],[X])  [X in 1..2]
                The constraint X in 1..2 is posted. The domains now include X in 1..2. Prolog now works on labeling([max(3*X)],[X]).
            2: from 1  unwrapped  _A #= 3*X, labeling([max(_A)],[X])  [X in 1..2]
                The search continues with the goal that labeling([max(3*X)],[X]) calls. Prolog now works on _A #= 3*X.
            3: from 2  posted  labeling([max(_A)],[X])  [_A in 3..6, X in 1..2]
                The constraint _A #= 3*X is posted. The domains now include _A in 3..6. Prolog now works on labeling([max(_A)],[X]).
            4: from 3  choice  _A = 6  {_A = 6, X = 2}  success
                Labeling chooses _A = 6, and the constraints then give X = 2. No goal is left, so X = 2 is an answer.
            5: from 3  choice  _A #\= 6  {_A = 3, X = 1}  success
                Prolog backtracks: it goes back to N₃. Labeling chooses _A #\= 6, and the constraints then give _A = 3 and X = 1. No goal is left, so X = 1 is an answer. Prolog has tried every branch.
        "#]],
    );
}

#[test]
fn a_woken_goal_runs_with_its_own_clauses() {
    check_tree(
        "p(1). p(2). even(2). ?- freeze(X,even(X)), p(X), dif(Y,X).",
        expect![[r#"
            0: freeze(X,even(X)), p(X), dif(Y,X)
                The search starts from the query. Prolog now works on freeze(X,even(X)).
            1: from 0  suspended  p(X), dif(Y,X)
                freeze(X,even(X)) cannot run yet, and waits for a binding. Prolog now works on p(X).
            2: from 1  {X = 1}  freeze(1,even(1)), dif(Y,1)
                Prolog uses clause 1 of p for p(X), with X = 1. A binding wakes freeze(1,even(1)), which was waiting and now runs before the other goals. Prolog now works on freeze(1,even(1)).
            3: from 2  unwrapped  even(1), dif(Y,1)  failure
                The search continues with the goal that freeze(1,even(1)) calls. even(1) cannot be proved, so the branch fails.
            4: from 1  {X = 2}  freeze(2,even(2)), dif(Y,2)
                Prolog backtracks: it goes back to N₁. Prolog uses clause 2 of p for p(X), with X = 2. A binding wakes freeze(2,even(2)), which was waiting and now runs before the other goals. Prolog now works on freeze(2,even(2)).
            5: from 4  unwrapped  even(2), dif(Y,2)
                The search continues with the goal that freeze(2,even(2)) calls. Prolog now works on even(2).
            6: from 5  dif(Y,2)
                Prolog uses clause 1 of even for even(2). Prolog now works on dif(Y,2).
            7: from 6  posted  success  dif(Y,2)
                The constraint dif(Y,2) is posted. No goal is left, so X = 2 is an answer, provided that this holds: dif(Y,2). Prolog has tried every branch.
        "#]],
    );
}

/// Compares the answers of the tree with the machine's, in order, and its size with that of a count.
fn check_against_machine(text: &str) {
    let mut options = options(Procedure::Prolog, Rule::Leftmost);
    options.limits.max_nodes = 100_000;
    let (trace, counted) =
        (sltnf::trace(Input::new(text), &options), sltnf::count(Input::new(text), &options));
    let mut plain = Options::default();
    plain.evaluation = Evaluation::Prolog;
    let solution = sltnf::solve(Input::new(text), &plain);
    let texts = |answers: &[Answer]| answers.iter().map(|own| (own.text(), own.times)).collect::<Vec<_>>();
    assert_eq!(
        (texts(&trace.answers), trace.stopped, &trace.output),
        (texts(&solution.answers), solution.stopped, &solution.output),
        "{text}"
    );
    assert_eq!((counted.counts, &counted.answers), (Some(trace.counts()), &trace.answers), "{text}");
}

#[test]
fn a_tree_has_the_machines_answers_in_order_under_each_labeling_option() {
    for seed in seeds(240) {
        let problem =
            Problem::new(seed, [Family::Linear, Family::Global, Family::Any][seed as usize / 30 % 3]);
        let at = seed as usize;
        let (selection, order, branching) = (
            ["leftmost", "ff", "ffc", "min", "max"][at % 5],
            ["up", "down"][at % 2],
            ["step", "enum", "bisect"][at % 3],
        );
        let aims = match at % 7 {
            0 => format!(",min({})", problem.cost.0),
            1 => format!(",max({}),min(A)", problem.cost.0),
            _ => String::new(),
        };
        let (domains, constraints) = (problem.domain_goals(), problem.constraint_goals());
        check_against_machine(&format!(
            "{IMPORT}?- {domains}, {constraints}, labeling([{selection},{order},{branching}{aims}],[A,B,C,D])."
        ));
    }
}

#[test]
fn a_tree_runs_waiting_goals_as_the_machine_does() {
    let others = [
        "?- freeze(X,member(Y,[a,b])), freeze(Y,write(X-Y)), between(1,2,X).",
        "?- freeze(X,(member(Y,[a,b]),!)), member(X,[1,2]).",
        "?- call((member(Y,[a,b]),!)), catch((member(Z,[a,b]),!),_,true).",
        "?- freeze(X,member(Y,[a,b])), (X = 1 -> true ; Y = c).",
        r"?- freeze(X,fail), \+ X = 1, X \= 2.",
        "?- freeze(X,write(a)), maplist(=(1),[X,Y]), write(Y).",
        "?- freeze(L,write(L)), findall(X,member(X,[1]),L).",
        "?- freeze(X,write(X)), X in 1..2, X #> 1, write(after).",
        "?- freeze(X,3), X = 1.",
        "?- limit(1,call_cleanup(member(X,[1,2]),write(a))), call_nth(call_cleanup(member(Y,[1,2]),write(b)),1).",
        "p :- call_cleanup(member(_,[1,2]),write(a)), !. ?- apply(p,[]), write(b).",
        "?- when(nothing,true).",
        "?- zcompare(O,X,2), O = (>), X #< 5, label([X]).",
        "?- X in 1..3, X = a.",
        "?- X in 1..3, labeling([ff,ff],[X]).",
        "?- X in 1..3, labeling([min(Y)],[X]).",
        "labeling(_,_) :- fail. ?- X in 1..2, label([X]).",
        "?- X in 1..1000000000, labeling([enum],[X]), X > 2, !.",
    ];
    let others = others.iter().map(|program| format!("{IMPORT}{program}"));
    examples().into_iter().chain(others).for_each(|text| check_against_machine(&text));
}

#[test]
fn constraints_need_tens_of_nodes_where_generate_and_test_needs_thousands() {
    let sum = "10*T+O + 10*G+O";
    let constrained = trace(&format!(
        "?- Ds = [T,O,G,U], Ds ins 0..9, all_different(Ds), T #> 0, O #> 0, {sum} #= 100*O+10*U+T, label(Ds)."
    ));
    let tested = format!(
        "digits([],_). digits([D|Ds],Free) :- select(D,Free,Rest), digits(Ds,Rest).
        ?- Ds = [T,O,G,U], digits(Ds,[0,1,2,3,4,5,6,7,8,9]), T > 0, O > 0, {sum} =:= 100*O+10*U+T."
    );
    let tested = sltnf::count(Input::new(tested), &options(Procedure::Prolog, Rule::Leftmost));
    let bindings =
        |answers: &[Answer]| answers.iter().map(|own| own.bindings.to_string()).collect::<Vec<_>>();
    assert_eq!(bindings(&constrained.answers), ["Ds = [2,1,8,0], T = 2, O = 1, G = 8, U = 0"]);
    assert_eq!(bindings(&constrained.answers), bindings(&tested.answers));
    assert!(constrained.cost().nodes < 30 && tested.counts.unwrap().nodes > 20_000);
}

#[test]
fn the_limit_on_goals_bounds_many_domains_and_keeps_the_changed_ones() {
    let trace = trace("?- length(L,150), L ins 1..9, last(L,X), X #> 4, length(L,_).");
    let nodes = &trace.iterations[0].nodes;
    let (node, leaf) = (&nodes[4], nodes.last().unwrap());
    assert_eq!(node.domains[0].removed.as_deref(), Some("1..4"));
    assert_eq!(node.domains.len() + node.more_domains as usize, 150);
    assert!(node.more_domains > 0 && node.domains[1..].iter().all(|domain| !domain.changed));
    assert_eq!((leaf.leaf, leaf.residual.last().map(String::as_str)), (Some(Leaf::Success), Some("…")));
}

#[test]
fn every_format_shows_the_domains_and_no_boxes_overlap() {
    for text in examples() {
        let trace = crate::support::trace(&text, Procedure::Prolog);
        for (length, columns) in [(None, None), (Some(48), None), (None, Some(20))] {
            let mut folding = Folding::default();
            (folding.length, folding.columns) = (length, columns);
            let figure = Figure::new(&trace, 0, &folding).unwrap();
            check_layout(&figure);
            assert_eq!(figure.tex_warning(), None);
        }
    }
    let trace = trace("?- X in 1..3, X #> 1, X #> 5.");
    let [svg, tikz, dot] = [draw::svg, draw::tikz, draw::dot].map(|format| format(&trace, 0).unwrap());
    assert!(
        svg.contains(r#"<tspan class="removed">1<"#)
            && svg.contains("X ∈ ∅")
            && svg.contains("no value left")
    );
    assert!(tikz.contains(r"\rlap") && tikz.contains(r"\emptyset") && tikz.contains("removed values"));
    assert!(dot.contains("X ∈ 2..3") && dot.contains("<s>1</s>"));
}

#[test]
fn why_says_which_constraints_a_claim_depends_on() {
    let mut out = String::new();
    for program in [
        "p(1). p(2). ?- X in 5..6, p(X).",
        "p(X) :- X #> 3. p(X) :- X #< 0. ?- p(X).",
        "p(1). even(2). ?- freeze(X,even(X)), p(X).",
        "p(2). even(2). ?- freeze(X,even(X)), p(X).",
        "p(X,Y,Z) :- [X,Y,Z] ins 1..2, all_different([X,Y,Z]), label([X,Y,Z]). ?- p(X,Y,Z).",
        "p(X) :- X in 1..2, X #> 0, label([X]). ?- p(X), X > 1.",
    ] {
        writeln!(out, "{program}").unwrap();
        for claim in sltnf::explain(Input::new(format!("{IMPORT}{program}")), &Options::default()).claims {
            writeln!(out, "  {}", claim.text).unwrap();
            for premise in claim.reasons.iter().flat_map(|reason| &reason.premises) {
                writeln!(out, "    {} is {}", premise.literal, premise.truth).unwrap();
            }
        }
    }
    expect![[r#"
        p(1). p(2). ?- X in 5..6, p(X).
          X in 5..6, p(X) is false: every attempt to prove it fails.
            p(_A) is false
          p(_A) is false: no clause matches it. Its variables are restricted by _A in 5..6.
        p(X) :- X #> 3. p(X) :- X #< 0. ?- p(X).
          p(_A) is true: the whole body of one of its clauses succeeds. Its variables are restricted by _A in 4..sup.
            _A #> 3 is true
          p(_A) is true: the whole body of one of its clauses succeeds. Its variables are restricted by _A in inf.. -1.
            _A #< 0 is true
        p(1). even(2). ?- freeze(X,even(X)), p(X).
          freeze(X,even(X)), p(X) is false: every attempt to prove it fails.
            p(_A) is false
          p(_A) is false: every attempt to prove it fails. Its variables are restricted by freeze(_A,even(_A)).
            even(1) is false
          even(1) is false: no clause matches it. The goal and the head even(2) clash at argument 1: 1 is not 2.
        p(2). even(2). ?- freeze(X,even(X)), p(X).
          freeze(2,even(2)), p(2) is true: these goals succeed.
            freeze(2,even(2)) is true
            p(2) is true
            even(2) is true
          p(2) is true: it is a fact.
          even(2) is true: it is a fact.
        p(X,Y,Z) :- [X,Y,Z] ins 1..2, all_different([X,Y,Z]), label([X,Y,Z]). ?- p(X,Y,Z).
          p(_A,_B,_C) is false: every attempt to prove it fails.
            label([_A,_B,_C]) is false
        p(X) :- X in 1..2, X #> 0, label([X]). ?- p(X), X > 1.
          p(2), 2>1 is true: these goals succeed.
            p(2) is true
            2 > 1 is true
          p(2) is true: the whole body of one of its clauses succeeds.
            2 in 1..2 is true
            2 #> 0 is true
            label([2]) is true
    "#]].assert_eq(&out);
}
