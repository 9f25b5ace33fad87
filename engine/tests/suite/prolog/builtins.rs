//! A built-in goal means the same however it is called, and the same as in SWI-Prolog.

use sltnf::document::{Solution, Stopped};
use sltnf::{Evaluation, Input, Options};

use super::{check, check_under};
use crate::support::listed;

/// No term has a variable but `X`, so no result depends on the age of variables.
const TERMS: &str = r#"X a 'A' '' [] {} "" "a" "ab" 0 1 -1 2 1.0 0.0 -0.0 1.5 536870912 9007199254740995
    9007199254740996.0 100000000000000000000 -100000000000000000000 [a] [1] [1.5] [a,b] [a|b] [a|X] f(X) f([])
    f("a") g(a) f(a,a)"#;
const EXPRESSIONS: &str =
    r#"0 1 -7 2 1.0 0.0 -0.0 2.5 9007199254740993 9007199254740992.0 100000000000000000000 "a""#;
const LISTS: &str = "X Y a [] [a] [a,b] [a,a] [X] [a|b] [a|X] [a|Y] [X,b|Y]";

/// Each goal as its name and its arguments.
fn goals() -> Vec<(&'static str, Vec<String>)> {
    let mut goals = Vec::new();
    // `_` in a pattern stands for each of the values in turn.
    let mut add = |names: &'static str, pattern: &str, values: &str| {
        let mut filled = vec![pattern.to_owned()];
        for _ in pattern.matches('_') {
            let fill = |text: &String| {
                values.split_whitespace().map(|value| text.replacen('_', value, 1)).collect::<Vec<_>>()
            };
            filled = filled.iter().flat_map(fill).collect();
        }
        for name in names.split(' ') {
            goals.extend(filled.iter().map(|args| (name, args.split("; ").map(String::from).collect())));
        }
    };
    add("var nonvar atom number integer float string atomic compound callable is_list ground", "_", TERMS);
    add("compare", "Y; _; _", TERMS);
    add("compare", "_; 1; 2", &format!("{TERMS} (<) (=) (>)"));
    add(r"== \== @< @=< @> @>=", "_; _", r#"X a [] "a" 1 1.0 f(X)"#);
    add("is", "Y; _", TERMS);
    add("is", "Y; 1 + _", TERMS);
    add("is", "Y; [_]", TERMS);
    add("is", "_; 1", TERMS);
    add("< =:=", "_; _", EXPRESSIONS);
    for function in ["(_) + (_)", "(_) * (_)", "(_) mod (_)", "min(_,_)", "max(_,_)", "gcd(_,_)"] {
        add("is", &format!("Y; {function}"), EXPRESSIONS);
    }
    add("length", "_; Y", TERMS);
    add("length", "_; _", "X Y [] [a] [a|X] [a|b] a 0 1 2 -1 1.0");
    add("between", "_; _; _", "X 1 3 inf a 1.0");
    add("between", "100000000000000000000; _; _", "X 1 inf 100000000000000000001");
    add("member", "_; _", LISTS);
    add("append", "_; _; Z", LISTS);
    add("append", "_; _; [a,a]", LISTS);
    add("append", "_; [b]; [a,b|Z]", LISTS);
    goals
}

fn text((name, args): &(&str, Vec<String>)) -> String {
    format!("'{}'({})", name.replace('\\', r"\\"), args.join(", "))
}

/// The first answers, with the kind of error that ends them.
fn outcome(solution: &Solution) -> String {
    let error = solution.diagnostics.last().filter(|_| solution.stopped == Some(Stopped::Error));
    let is_endless = solution.stopped == Some(Stopped::Limit);
    format!("{} {:?} {is_endless}", listed(&solution.answers), error.map(|error| &error.code))
}

#[test]
fn a_goal_means_the_same_however_it_is_called() {
    let mut differences = String::new();
    for goal in goals() {
        let run = |evaluation, body: &str| {
            let mut options = Options::default();
            (options.evaluation, options.limits.max_steps, options.limits.max_answers) =
                (evaluation, 20_000, 4);
            sltnf::solve(Input::new(format!("t(X,Y,Z) :- {body}. ?- t(X,Y,Z).")), &options)
        };
        let (plain, (name, args)) = (text(&goal), &goal);
        let solved = run(Evaluation::WellFounded, &plain);
        let mut bodies = vec![
            (Evaluation::Auto, plain.clone()),
            (Evaluation::Prolog, plain.clone()),
            (Evaluation::Auto, format!("G =.. [({name}), {}], call(G)", args.join(", "))),
            (Evaluation::Auto, format!("{plain}, write('')")),
        ];
        if solved.stopped != Some(Stopped::Limit) {
            bodies.push((Evaluation::Auto, format!("findall(X-Y-Z, {plain}, All), member(X-Y-Z, All)")));
        }
        for (evaluation, body) in bodies {
            let (expected, found) = (outcome(&solved), outcome(&run(evaluation, &body)));
            if expected != found {
                differences +=
                    &format!("{body} under {evaluation}\n  solver: {expected}\n  found:  {found}\n");
            }
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

#[cfg(feature = "swipl")]
#[test]
fn a_goal_does_what_it_does_in_swi_prolog() {
    let fixtures = super::read("fixtures.pl");
    let mut options = super::with_prolog();
    options.limits.max_steps = 100_000;
    let shown = |goal: String| {
        let solution =
            sltnf::solve(Input::new(&fixtures).with_query(format!("show({goal}), fail")), &options);
        solution.output.map(|output| (goal, output))
    };
    // A goal that searches for ever has no output here, and would not end in SWI-Prolog either.
    let ours: Vec<(String, String)> = goals().iter().map(text).filter_map(shown).collect();
    assert!(ours.len() + 40 > goals().len(), "{} of {}", ours.len(), goals().len());
    let script: String =
        ours.iter().map(|(goal, _)| format!(":- term_string(G, {goal:?}), show(G).\n")).collect();
    let theirs =
        super::swipl("builtins", &format!("{fixtures}:- set_prolog_flag(occurs_check, true).\n{script}"));
    assert_eq!(theirs.lines().count(), ours.len());
    let differences: String = (ours.iter().zip(theirs.lines()))
        .filter(|((_, ours), theirs)| ours.trim_end() != *theirs)
        .map(|((goal, ours), theirs)| format!("{goal}\n  ours:   {ours}  theirs: {theirs}\n"))
        .collect();
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn the_empty_list_is_no_atom_and_strings_sort_before_atoms() {
    let goal =
        r#"?- \+ atom([]), \+ callable([]), atomic([]), 1.0 @< 1, 1 @< "z", "z" @< [], [] @< '', z @< a(a)."#;
    check_under(Evaluation::WellFounded, goal, "yes");
    check_under(Evaluation::Prolog, goal, "yes | prolog");
}

#[test]
fn a_copy_keeps_the_inequations_of_its_variables() {
    for copy in [
        "copy_term(T, C)",
        "catch(throw(T), C, true)",
        "nb_setval(k, T), nb_getval(k, C)",
        "b_setval(k, T), b_getval(k, C)",
        "findall(T, true, [C])",
        "bagof(T, true, [C])",
        "setof(T, true, [C])",
        "aggregate_all(bag(T), true, [C])",
    ] {
        let program = format!(
            r"p(A, B) :- T = f(X, Y), dif(X, a), dif(g(X, Y), g(b, b)), {copy}, member(A-B, [a-c, b-b, b-c]), C = f(A, B).
              ?- p(A, B)."
        );
        check_under(Evaluation::Prolog, &program, "A = b, B = c | prolog");
        let mut options = Options::default();
        options.procedure = Some(sltnf::Procedure::Prolog);
        assert_eq!(listed(&sltnf::trace(Input::new(&program), &options).answers), "p(b,c)", "{copy}");
    }
    check("p :- dif(X, a), catch(throw(f(X)), f(a), true). ?- p.", "false | prolog");
    check(":- dynamic q/1. p :- dif(X, a), assertz(q(X)), q(a). ?- p.", "yes | prolog");
}
