//! Local variables in negations. Every evaluator must flounder in the same places.

use fastrand::Rng;
use sltnf::document::{Diagnostic, Leaf, Solution, Stopped, Verdict};
use sltnf::{Evaluation, Input, Options, Procedure, Rule};

use crate::support::{listed, options, seeds, solve};

const FACTS: &str = "n(a). n(b). n(c). e(a,b). e(b,b). same(X,X). g(a) --> [x].\n";
const METHODS: [Procedure; 6] =
    [Procedure::Sltnf, Procedure::Live, Procedure::Slg, Procedure::Slt, Procedure::Sls, Procedure::Sldnf];

fn has(diagnostics: &[Diagnostic], code: &str) -> bool {
    diagnostics.iter().any(|found| found.code == code)
}

/// Runs a body on the Prolog machine as a compiled clause, as an interpreted clause and as the query.
fn on_the_machine(body: &str) -> [Solution; 3] {
    [
        solve(&format!("{FACTS}t(R) :- nl, {body}."), "t(R)"),
        // The compiler declines a clause with a soft cut.
        solve(&format!("{FACTS}t(R) :- (nl *-> true ; fail), {body}."), "t(R)"),
        solve(FACTS, &format!("nl, R = R, {body}")),
    ]
}

/// The values of `R` in the answers, in alphabetical order.
fn values(solution: &Solution) -> String {
    let bindings = solution.answers.iter().flat_map(|answer| &answer.bindings.0);
    let mut values: Vec<&str> = bindings.filter(|(name, _)| name == "R").map(|(_, value)| &**value).collect();
    values.sort_unstable();
    values.dedup();
    values.join(" ")
}

/// `expected` is the values of `R` for which the body holds, or `None` if it flounders.
#[track_caller]
fn check(body: &str, expected: Option<&str>) {
    let body = format!("n(R), {body}");
    let program = format!("{FACTS}t(R) :- {body}.");
    let stopped = expected.is_none().then_some(Stopped::Floundered);
    for input in [Input::new(&program).with_query("t(R)"), Input::new(FACTS).with_query(&body)] {
        let solution = sltnf::solve(input.clone(), &Options::default());
        assert_eq!(solution.stopped, stopped, "{body}: {:?}", solution.diagnostics);
        let explanation = sltnf::explain(input.clone(), &Options::default());
        assert_eq!(
            (explanation.stopped, listed(&explanation.answers)),
            (stopped, listed(&solution.answers)),
            "{body}"
        );
        for method in METHODS {
            let trace = sltnf::trace(input.clone(), &options(method, Rule::Leftmost));
            assert_eq!(trace.stopped, stopped, "{body} under {method}");
            assert!(
                expected.is_none() || listed(&trace.answers) == listed(&solution.answers),
                "{body} under {method}"
            );
        }
        let Some(expected) = expected else { continue };
        assert_eq!(values(&solution), expected, "{body}");
        assert!(!has(&solution.diagnostics, "may-flounder"), "{body}");
        let safely = sltnf::solve(input, &options(Procedure::Sltnf, Rule::Safe));
        assert_eq!((safely.stopped, &*values(&safely)), (None, expected), "{body}");
    }
    for solution in on_the_machine(&body) {
        assert_eq!(
            has(&solution.diagnostics, "unsound-negation"),
            expected.is_none(),
            "{body}: {solution:?}"
        );
        assert!(expected.is_none_or(|expected| values(&solution) == expected), "{body}: {solution:?}");
    }
}

#[test]
fn the_negation_of_one_atom_needs_an_underscore() {
    check(r"\+ e(R,_)", Some("c"));
    check(r"\+ e(_Y,_Y)", Some(""));
    check(r"\+ e(R,Y)", None);
    check(r"not(user:e(R,Y))", None);
    check(r"\+ e(R,_Y), n(_Y)", None);
    check(r"(e(c,_Y) ; \+ e(R,_Y))", None);
    check(r"call(\+ e(R,Y))", None);
}

#[test]
fn any_other_negation_has_local_variables() {
    check(r"\+ (e(R,Y), n(Y))", Some("c"));
    check(r"\+ (e(R,Y) ; e(Y,R))", Some("c"));
    check(r"\+ member(R-Y, [a-1])", Some("b c"));
    check(r"\+ nth0(I, [b], R)", Some("a c"));
    check(r"\+ call(e(R,Y))", Some("c"));
    check(r"\+ \+ e(R,Y)", Some("a b"));
    check(r"\+ (e(R,X), \+ e(X,Y))", Some("a b c"));
    check(r"\+ (n(X), \+ e(X,Y))", Some(""));
    check(r"call(\+ (e(R,Y), n(Y)))", Some("c"));
    check(r"\+ (e(R,Y), n(Y)), n(Y)", None);
    check(r"\+ (\+ e(Y,R), n(Y))", None);
}

#[test]
fn an_inequation_fails_if_only_local_variables_are_bound() {
    check(r"R \= _", Some(""));
    check(r"R \= [_|_]", Some("a b c"));
    check(r"f(R,a) \= f(Y,Y)", Some("b c"));
    check(r"same(U,_), f(U,R) \= f(_,a)", Some("b c"));
    check(r"same(U,V), f(U,V) \= f(Y,Y)", Some(""));
    check(r"same(U,_), U \= f(_)", None);
    check(r"same(U,_), same(V,_), f(U,V) \= f(Y,Y)", None);
    check(r"same(U,_), f(U,a) \= f(Y,Y)", None);
}

#[test]
fn a_condition_has_local_variables_too() {
    check(r"(f(R,a) \= f(Y,Y) -> fail ; true)", Some("a"));
    check(r"(\+ member(R-Y, [a-1]) -> true ; fail)", Some("b c"));
    check(r"same(U,_), (U \= f(_) -> true ; true)", None);
    check(r"same(U,_), (\+ U = a -> fail ; true)", Some("a b c"));
}

#[test]
fn a_grammar_body_has_local_variables_too() {
    check(r"phrase(\+ g(_), [x], _)", Some(""));
    check(r"phrase((\+ (g(Y), [Y]), [x,b]), [x,b])", Some("a b c"));
    check(r"phrase({f(R) \= f(_)}, [])", Some(""));
    check(r"phrase(\+ g(Y), [x], _)", None);
    check(r"same(L,_), phrase(\+ g(_), L, _)", None);
}

#[test]
fn the_fixpoint_leaves_local_variables_unbound() {
    let program = r"n(a). n(b). e(a,b).
        p(X) :- n(X), \+ (e(X,Y), n(Y)).   q(X) :- n(X), X \= _.   r(X) :- n(X), \+ \+ e(X,Y).
        s(X) :- n(X), (\+ X = Y -> true ; fail).   u(X) :- n(X), (X \= Y -> fail ; true).";
    let mut atoms = sltnf::fixpoint(Input::new(program), &Options::default()).true_atoms;
    atoms.sort();
    assert_eq!(atoms.join(" "), "e(a,b) n(a) n(b) p(b) r(a) u(a) u(b)");
}

fn random_goal(rng: &mut Rng, depth: u32) -> String {
    let mut term = || ["R", "R", "R", "a", "b", "X", "Y", "Z", "W", "_V", "_", "_"][rng.usize(..12)];
    let [one, two, three] = [term(), term(), term()];
    let kind = rng.u8(..if depth == 0 { 5 } else { 12 });
    let mut part = || random_goal(rng, depth - 1);
    match kind {
        0 => format!("n({one})"),
        1 => format!("e({one},{two})"),
        2 => format!("member({one},[a,{two}])"),
        3 => format!(r"f({one},{two}) \= f({three},{three})"),
        4 => format!(r"({one} \= {two} -> n({three}) ; \+ e({three},_))"),
        5 | 6 => format!("({}, {})", part(), part()),
        7 => format!("({} ; {})", part(), part()),
        8 => format!("call({})", part()),
        _ => format!(r"\+ {}", part()),
    }
}

/// SLDNF-resolution searches in Prolog's order, so its tree meets the same negations as the machine.
#[test]
fn the_machine_and_the_tracer_flounder_together() {
    let mut counts = [0, 0];
    for seed in seeds(1500) {
        let body = format!("n(R), {}", random_goal(&mut Rng::with_seed(seed), 3));
        let input = Input::new(format!("{FACTS}t(R) :- {body}.")).with_query("t(R)");
        let trace = sltnf::trace(input.clone(), &options(Procedure::Sldnf, Rule::Leftmost));
        let flounders = trace.iterations[0].nodes.iter().any(|node| node.leaf == Some(Leaf::Flounder));
        counts[usize::from(flounders)] += 1;
        let solution = sltnf::solve(input, &Options::default());
        for run in on_the_machine(&body) {
            assert_eq!(has(&run.diagnostics, "unsound-negation"), flounders, "{body}");
            assert!(flounders || (solution.stopped, values(&solution)) == (None, values(&run)), "{body}");
        }
    }
    assert!(counts[0] > 0 && counts[1] > 0, "{counts:?}");
}

/// The text after a diagnostic's fix. The text is one line of ASCII.
fn fixed(text: &str, diagnostic: &Diagnostic) -> String {
    let mut text = text.to_owned();
    for edit in diagnostic.fix.as_ref().expect("a fix").edits.iter().rev() {
        text.replace_range(edit.place.column as usize - 1..edit.place.end_column as usize - 1, &edit.text);
    }
    text
}

#[test]
fn a_variable_that_occurs_nowhere_else_gets_its_repair() {
    for (clause, repaired) in [
        (r"t :- \+ e(c,Y).", r"t :- \+ e(c,_Y)."),
        (r"t :- \+ e([Y|(Z)],f(Y)).", r"t :- \+ e([_Y|(_Z)],f(_Y))."),
        (r"t :- n(_Y), \+ e(Y1,f(Y)).", r"t :- n(_Y), \+ e(_Y1,f(_Y2))."),
        (r"t :- nl, \+ e(c,Y).", r"t :- nl, \+ e(c,_Y)."),
        (r"t :- (nl *-> \+ e(c,Y) ; fail).", r"t :- (nl *-> \+ e(c,_Y) ; fail)."),
        (r"t :- s([x],[]). s --> g(a), \+ g(Y).", r"t :- s([x],[]). s --> g(a), \+ g(_Y)."),
    ] {
        let input = |clause: &str| Input::new(FACTS).with_source("t.pl", clause).with_query("t");
        let diagnostics = [
            sltnf::solve(input(clause), &Options::default()).diagnostics,
            sltnf::explain(input(clause), &Options::default()).diagnostics,
            sltnf::trace(input(clause), &Options::default()).diagnostics,
        ];
        assert!(has(&diagnostics[0], "floundered") || has(&diagnostics[0], "unsound-negation"), "{clause}");
        for diagnostic in diagnostics.iter().flatten() {
            assert_eq!(fixed(clause, diagnostic), repaired, "{diagnostic:?}");
            assert!(diagnostic.hints[0].contains("`_Y"), "{diagnostic:?}");
        }
        let solution = sltnf::solve(input(repaired), &Options::default());
        assert_eq!((solution.verdict, solution.diagnostics), (Verdict::True, vec![]), "{repaired}");
    }
}

#[test]
fn the_query_gets_its_repair_and_other_variables_get_none() {
    let query = r"n(X), \+ e(X,Y)";
    let diagnostics = solve(FACTS, query).diagnostics;
    assert_eq!(diagnostics.len(), 2);
    for diagnostic in diagnostics {
        assert_eq!(fixed(query, &diagnostic), r"n(X), \+ e(X,_Y)");
        assert_eq!(diagnostic.fix.unwrap().edits[0].place.file, Input::QUERY);
    }
    let diagnostics = solve(FACTS, r"\+ e(X,_), n(X)").diagnostics;
    assert!(has(&diagnostics, "floundered") && diagnostics.iter().all(|found| found.fix.is_none()));
}

#[test]
fn a_singleton_gets_one_kind_of_advice() {
    let input = Input::new(format!(r"{FACTS}t :- \+ e(c,Y). ?- t."));
    let mut options = Options::default();
    for (evaluation, code) in [(Evaluation::Auto, "may-flounder"), (Evaluation::Prolog, "singleton-variable")]
    {
        options.evaluation = evaluation;
        let diagnostics = sltnf::check(input.clone(), &options).diagnostics;
        let found = Vec::from_iter(diagnostics.iter().map(|found| (&*found.code, found.fix.is_some())));
        assert_eq!(found, [(code, true)]);
    }
}
