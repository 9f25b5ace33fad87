//! Small programs on which a law is easy to break.

use sltnf::document::{ClaimKind, Stopped, Verdict};
use sltnf::{Evaluation, Input, Options, Procedure, Session};

use super::{set_of, solve, within};
use crate::support::case;

const CYCLE: &str = "e(a,b). e(b,c). e(c,a). p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), p(Z,Y).";
const DOWN: &str = "down(0). down(N) :- N > 0, M is N-1, down(M).";

/// The sorted answers, the output and the codes of the messages.
fn described(text: &str, options: &Options) -> String {
    let solution = sltnf::solve(Input::new(text), options);
    let mut parts = vec![solution.verdict.to_string()];
    parts.extend(
        set_of(&solution.answers).into_iter().map(|(bindings, _)| bindings).filter(|text| !text.is_empty()),
    );
    parts.extend(solution.output.map(|output| format!("{output:?}")));
    parts.extend(
        solution.diagnostics.into_iter().map(|found| found.code).filter(|code| code != "singleton-variable"),
    );
    parts.join(" | ")
}

/// Every view gives the expected result.
#[track_caller]
fn check(text: &str, expected: &str) {
    let mut options = Options::default();
    options.limits.max_steps = 4_000_000;
    assert_eq!(described(text, &options), expected, "{text}");
    let solution = sltnf::solve(Input::new(text), &options);
    assert_eq!(
        set_of(&sltnf::explain(Input::new(text), &options).answers),
        set_of(&solution.answers),
        "{text}"
    );
    for method in [Procedure::Sltnf, Procedure::Live, Procedure::Slg] {
        options.procedure = Some(method);
        let trace = sltnf::trace(Input::new(text), &options);
        assert!(trace.diagnostics.iter().all(|found| found.code != "tree-differs"), "{method}: {text}");
        let result = (set_of(&trace.answers), trace.stopped, trace.output);
        assert_eq!(
            result,
            (set_of(&solution.answers), solution.stopped, solution.output.clone()),
            "{method}: {text}"
        );
    }
}

#[test]
fn a_waiting_inequation_holds_within_what_commits() {
    check(&case("meaning/dif-before-a-condition.pl"), "true | X = b");
    check(&case("meaning/dif-before-a-cut.pl"), "true | X = b");
    check("?- dif(X,a), memberchk(X,[a,b]).", "true | X = b");
    check("?- dif(X,a), subtract([X],[a],L), X = b.", "true | X = b, L = [b]");
    check("first(X) :- (X = a -> true ; X = b). ?- dif(X,a), first(X).", "true | X = b");
    let mut options = Options::default();
    options.evaluation = Evaluation::WellFounded;
    assert_eq!(described(&case("meaning/dif-before-a-condition.pl"), &options), "true | X = b");
    let left = "e(a,b). e(b,a). p(X,Y) :- p(X,Z), e(Z,Y). p(X,Y) :- e(X,Y).";
    check(&format!(r"{left} ?- dif(X,Y), p(X,Y), memberchk(X,[a])."), "true | X = a, Y = b");
    check(
        "p(X) :- (X = a -> fail ; true). p(c) :- p(d). q(X) :- G = (dif(X,a), p(X), X = b), G. ?- q(X).",
        "true | X = b",
    );
    let hidden = "p(_,X) :- dif(X,s). p(_,_). p(Y,Y). q(A,B) :- G = p(A,B), call(G). ?- q(A,B).";
    assert_eq!(
        described(hidden, &Options::default()),
        "true | A = _A, B = _A | A = _A, B = _B | A = _A, B = _B*"
    );
    assert_eq!(described(r"p(X) :- X \= a. ?- dif(X,a), p(X), X = b.", &Options::default()), "true | X = b");
    let beyond = "apart(X) :- dif(X,a). first(X) :- (X = a -> fail ; true). ?- apart(X), first(X), X = b.";
    assert_eq!(described(beyond, &Options::default()), "true | X = b");
}

#[test]
fn a_side_effect_after_a_proof_takes_place() {
    check(&case("meaning/skipped-output.pl"), "false | \"a\\n\"");
    check("p. p :- G =.. [write,x], G. ?- p.", "true | \"x\"");
    let thrown = "n(1). n(2). ok(_). ok(X) :- throw(X). ?- n(X), ok(X).";
    assert_eq!(described(thrown, &Options::default()), "true | X = 1 | uncaught-exception");
    let change = case("meaning/skipped-change.pl");
    check(&change, "true");
    for (count, steps) in [(100_000, 100_000_000), (10, 2000), (3000, 100_000)] {
        assert_eq!(
            solve(&change, &format!("down({count}), ok, seen"), &within(steps)).verdict,
            Verdict::True
        );
    }
}

#[test]
fn a_construct_that_is_never_reached_leaves_a_goal_pure() {
    let fibonacci = "f(0,0). f(1,1). f(N,F) :- N > 1, A is N-1, B is N-2, f(A,X), f(B,Y), F is X+Y. f(N,_) :- N < 0, throw(N).";
    for (program, goal, verdict) in
        [(r"p :- \+ p. p :- fail, write(x).", "p", Verdict::Undefined), (fibonacci, "f(60,_)", Verdict::True)]
    {
        for work in [0, 5000] {
            let solution =
                solve(&format!("{DOWN} {program}"), &format!("down({work}), {goal}"), &within(500_000));
            assert_eq!(
                (solution.verdict, solution.stopped, solution.evaluation),
                (verdict, None, None),
                "{goal}"
            );
        }
    }
}

#[test]
fn all_predicates_of_a_loop_are_mended_together() {
    let text = case("meaning/loop-not-mended.pl");
    assert_eq!(described(&text, &Options::default()), "true | X = _A, L = [a,b] | would-loop");
    let warning = sltnf::solve(Input::new(&text), &Options::default()).diagnostics.pop().unwrap();
    assert!(warning.hints[0].contains("`:- table q/1, p/1.`"), "{warning:?}");
    let asserted =
        ":- assertz((q(X) :- p(X))), assertz((p(b) :- q(Y), p(Y))), assertz(p(a)). ?- setof(_X, p(_X), L).";
    assert_eq!(described(asserted, &Options::default()), "true | _X = _A, L = [a,b] | would-loop");
}

#[test]
fn a_limit_is_no_reason_to_mend() {
    let text = case("meaning/mending-changes-a-count.pl");
    assert_eq!(described(&text, &within(100_000_000)), "true | Y = 300000");
    assert_eq!(described(&text, &within(2_000_000)), "unknown | limit-steps");
    // The rest of the run could end the loop at any count.
    let counted = format!("{CYCLE} ?- p(a,_), flag(n,N,N+1), N > 1000000, !.");
    assert_eq!(described(&counted, &within(1_000_000)), "unknown | limit-steps");
}

#[test]
fn a_loop_whose_repeats_can_give_answers_is_not_mended() {
    let mut options = within(2_000_000);
    options.limits.max_answers = 1;
    for goal in ["again, flag(k,N,N+1), N > 5", "offset(5,again), N = 6", "again, flag(k,N,N+1), N > 50000"] {
        assert_eq!(solve("again. again :- again.", goal, &options).verdict, Verdict::True, "{goal}");
    }
    let error = "again. again :- again. ?- again, flag(k,N,N+1), _ is 1/(5-N), fail.";
    assert_eq!(described(error, &options), "unknown | arithmetic-error");
}

#[test]
fn mending_keeps_what_prolog_finds_before_its_loop() {
    let error = "p(a). p(X) :- p(X). p(b) :- _ is foo. ?- p(X), write('').";
    assert_eq!(described(error, &Options::default()), "true | X = a | wrong-type");
}

#[test]
fn a_side_effect_outside_the_loop_does_not_keep_it_from_being_mended() {
    let text = "p(b) :- write(v). p(X) :- q(X). p(c). q(a) :- p(a). ?- p(X).";
    assert_eq!(described(text, &Options::default()), "true | X = b | X = c | \"v\" | would-loop");
}

#[test]
fn a_limit_does_not_make_a_floundering_goal_true() {
    let program =
        r"q(a). s(b). r :- \+ q(X), s(X). t(_) :- \+ r. t(N) :- between(1,N,_), fail. t(_) :- fail, nl.";
    assert_eq!(solve(program, "t(1000)", &within(300_000)).verdict, Verdict::Floundered);
    assert_eq!(solve(program, "t(1000000)", &within(300_000)).verdict, Verdict::Unknown);
}

#[test]
fn a_repeat_that_ends_in_prolog_is_not_mended() {
    let through_negation = format!(r"{DOWN} p. p. p :- \+ p. ?- aggregate_all(count, (p, down(100000)), N).");
    assert_eq!(described(&through_negation, &Options::default()), "true | N = 2");
}

#[test]
fn a_loop_is_mended_wherever_prolog_cannot_get_out() {
    let ring = "e(X,Y) :- between(0,29,X), Y is (X+1) mod 30. p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), p(Z,Y).";
    for goal in ["aggregate_all(count, p(0,_), 30)", "forall(p(0,Y), Y < 30)"] {
        assert_eq!(
            described(&format!("{ring} go :- {goal}. ?- go."), &Options::default()),
            "true | would-loop"
        );
    }
    check("r(a). r(X) :- r(X). r(z). ?- r(X), X == z, !.", "true | X = z | would-loop");
    check(
        &format!("{CYCLE} ?- forall(p(a,_Y), assertz(seen(_Y))), setof(_Z, seen(_Z), L)."),
        "true | _Y = _A, _Z = _B, L = [a,b,c] | would-loop",
    );
}

#[test]
fn a_negation_that_is_built_at_run_time_is_prologs() {
    for negation in [r"\+ (q(_Y), _Y == b)", r"\+ r(_)", r"a \= f(_), \+ [a] \= [_|_]"] {
        for goal in [negation.into(), format!("_G = ({negation}), call(_G)")] {
            check(&format!("q(a). r(_) :- fail. p :- {goal}. ?- p."), "true");
        }
    }
}

#[test]
fn unbound_variables_have_one_order_however_the_goal_is_run() {
    check("lt(X,Y) :- X @< Y. t(_,_). q :- t(X,Y), lt(X,Y), lt(Y,X). ?- q.", "false");
    let program =
        format!("{DOWN} before(X,Y,O) :- compare(O,X,Y). sorted(X,Y,L) :- msort([X-1,Y-2],[_-L|_]).");
    for prefix in ["true", "write('')"] {
        check(
            &format!(
                "{program} p(O,L) :- {prefix}, T = f(A,B), before(B,A,O), sorted(B,A,L), T = _. ?- p(O,L)."
            ),
            "true | O = >, L = 2",
        );
    }
}

#[test]
fn a_floundering_under_call_hides_no_answer() {
    let text = r"p(_). p(b) :- G = q(_), call(G). q(X) :- X \= a. q(_). ?- p(X).";
    assert_eq!(described(text, &Options::default()), "true | X = _A | X = b | unsound-negation");
}

#[test]
fn the_time_of_a_review_does_not_decide_whether_a_goal_flounders() {
    let program = r"p(X) :- q(X), member(X,[a]). q(X) :- X \= s. q(_) :- between(1,100,N), N = 100.";
    for steps in [2000, 100_000_000] {
        assert_eq!(solve(program, "p(X)", &within(steps)).verdict, Verdict::True, "{steps}");
    }
}

#[test]
fn a_tree_invents_no_answer() {
    check(&case("meaning/tree-invents-an-answer.pl"), "true | X = a | X = b | would-loop");
}

#[test]
fn a_directive_that_spends_a_limit_leaves_the_result_unknown() {
    let text = format!(r"{DOWN} :- dynamic seen/0. :- down(5000), assertz(seen). ?- \+ seen.");
    assert_eq!(described(&text, &within(1_000_000)), "false");
    let mut options = within(2000);
    assert_eq!(described(&text, &options), "unknown | limit-steps");
    for &method in Procedure::ALL {
        options.procedure = Some(method);
        assert_eq!(sltnf::trace(Input::new(&text), &options).verdict, Verdict::Unknown, "{method}");
    }
}

#[test]
fn an_operator_of_a_directive_holds_in_every_evaluator() {
    let program = "declare :- op(700, xfx, likes). :- declare. fact(likes(a,b)).";
    for suffix in ["", ", write('')"] {
        check(&format!("{program} ?- current_op(P, T, likes){suffix}."), "true | P = 700, T = xfx");
        check(
            &format!("{program} ?- fact(X), term_to_atom(X, A){suffix}."),
            "true | X = a likes b, A = 'a likes b'",
        );
    }
}

#[test]
fn the_model_says_that_it_leaves_changes_out() {
    let later_clause = ":- dynamic seen/0. ok. ok :- assertz(seen). g :- ok, seen.";
    for text in [&case("meaning/model-ignores-a-directive.pl"), later_clause] {
        let mut session = Session::new(Input::new(text), &Options::default());
        for diagnostics in [session.model().diagnostics, session.fixpoint().diagnostics] {
            assert!(diagnostics.iter().any(|found| found.code == "changes-left-out"), "{text}");
        }
    }
}

#[test]
fn endless_answers_start_at_once() {
    let mut options = Options::default();
    options.limits.max_answers = 20;
    for goal in ["phrase(np, L)", "np(L, []), true"] {
        let mut session =
            Session::new(Input::new(case("meaning/endless-sentences.pl")).with_query(goal), &options);
        let solved = session.solve(&mut |progress| panic!("{goal} has taken {} steps", progress.steps));
        assert_eq!(
            (solved.len(), session.answer(&solved, 0).unwrap().bindings.to_string()),
            (20, "L = [the,cat]".into())
        );
    }
}

#[test]
fn the_limit_of_answers_counts_only_those_of_the_query() {
    let mut options = Options::default();
    options.limits.max_answers = 2;
    assert_eq!(
        described("?- nth1(N,[a,b,c,d],d), nth1(_M,[a,b,c,d],_X), _X == d.", &options),
        "true | N = 4, _M = 4, _X = d"
    );
}

#[test]
fn an_error_that_prolog_does_not_reach_is_none() {
    assert_eq!(described(r"q(1). q(X) :- X > 0. ?- \+ q(_).", &Options::default()), "false");
}

#[test]
fn a_true_answer_is_explained_by_a_true_proof_even_if_an_undefined_one_comes_first() {
    let text = ":- table u/0. u :- tnot(u). p(a) :- u. p(a) :- write(x). ?- p(X).";
    let explanation = sltnf::explain(Input::new(text), &Options::default());
    let claim = &explanation.claims[explanation.roots[0] as usize];
    assert_eq!(claim.text, "p(a) is true: the whole body of one of its clauses succeeds.");
    assert_eq!(claim.reasons[0].instance, "p(a) ← write(x)");
}

#[test]
fn an_answer_is_explained_as_an_answer_of_the_query() {
    let explain = |text: &str, goal: &str| sltnf::explain_answer(Input::new(text), &Options::default(), goal);
    for (text, goal) in [
        (&*case("meaning/why-of-an-answer.pl"), "plus2(1,3)"),
        ("p(X) :- var(X), X = a. p(b). ?- p(X).", "p(a)"),
        ("n(0). n(N) :- n(M), N is M+1. ?- n(X).", "n(300)"),
        ("?- write(a), between(1,inf,X).", "write(a),between(1,inf,2)"),
    ] {
        let answer = |answer: &sltnf::document::Answer| answer.goal.replace(", ", ",") == goal;
        let mut few = Options::default();
        few.limits.max_answers = 400;
        let listed = sltnf::solve(Input::new(text), &few).answers.into_iter().find(answer).unwrap();
        let explanation = explain(text, &listed.goal);
        assert_eq!(
            (explanation.verdict, explanation.stopped, explanation.answers),
            (Verdict::True, None, vec![listed])
        );
        assert_eq!(explanation.roots.len(), 1);
        assert!(explanation.claims.iter().all(|claim| claim.kind != ClaimKind::Omitted), "{goal}");
    }
    for (text, goal, test) in [
        (&*case("meaning/why-of-an-answer.pl"), "plus2(1,3)", "var(_A)"),
        ("p(X) :- var(X), X = a. ?- p(X).", "p(a)", "var(X)"),
    ] {
        let explanation = explain(text, goal);
        assert_eq!(explanation.claims[explanation.roots[0] as usize].reasons[0].premises[0].literal, test);
    }
    let absent = explain("p(a). ?- p(X).", "p(b)");
    assert_eq!((absent.stopped, &*absent.diagnostics[0].code), (Some(Stopped::Error), "no-such-answer"));
}

#[test]
fn floundering_says_what_prolog_would_answer() {
    for (text, answer) in [
        (r"q(a). ?- \+ q(X), X = b.", "`false`"),
        (r"q(a,a). ?- \+ q(X,b), member(X,[c,d]).", "`X = c`, then `X = d`"),
    ] {
        let (options, hint) = (Options::default(), format!("Prolog would answer {answer}"));
        for mut diagnostics in [
            sltnf::solve(Input::new(text), &options).diagnostics,
            sltnf::trace(Input::new(text), &options).diagnostics,
        ] {
            assert_eq!(diagnostics.pop().unwrap().hints.last(), Some(&hint));
        }
    }
}

#[test]
fn an_undefined_instance_of_a_true_answer_is_not_listed() {
    const COVERED: &str = ":- table u/0. u :- tnot(u). p(_,b). p(a,b) :- u. other(Y) :- dif(Y,c).";
    for directive in ["", ":- dynamic d/1. :- assertz(d(1))."] {
        check(&format!("{COVERED} {directive} ?- p(X,Y)."), "true | X = _A, Y = b");
    }
    let mut well_founded = Options::default();
    well_founded.evaluation = Evaluation::WellFounded;
    assert_eq!(described(&format!("{COVERED} ?- other(Y), p(X,Y)."), &well_founded), "true | Y = b, X = _A");
}
