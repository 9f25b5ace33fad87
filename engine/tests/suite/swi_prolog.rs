//! Programs with function symbols and non-ground answers, against SWI-Prolog.
//! It needs `swipl`, so it is behind the feature of that name, which `scripts/test` turns on.

use std::fmt::Write;

use fastrand::Rng;
use sltnf::document::{Answer, Truth};
use sltnf::{Input, Options, Procedure};

use crate::support::{seeds, swipl};

const DRIVER: &str = r"
:- set_prolog_flag(occurs_check, true).
:- style_check(-singleton). :- style_check(-discontiguous).
% The answers that an instance of a true one does not make needless, with numbered variables.
answers(G, Sorted) :-
    findall(G-D, call_delays(G, D), All),
    findall(T-A, (member(A-D, All), ( D == true -> T = true ; \+ (member(B-true, All), subsumes_term(B, A)), T = undefined ),
                  numbervars(A, 0, _)), Found),
    sort(Found, Sorted).
show(Seed, G) :- answers(G, As), forall(member(T-A, As), format('~w ~w ~W~n', [Seed, T, A, [numbervars(true), quoted(true)]])).
";

fn term(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..if depth == 0 { 6 } else { 9 }) {
        pick @ 0..6 => ["X", "Y", "Z", "X", "a", "b"][pick as usize].into(),
        6 | 7 => format!("f({})", term(rng, depth - 1)),
        _ => format!("[{}|{}]", term(rng, depth - 1), term(rng, depth - 1)),
    }
}

fn program(seed: u64) -> (String, String) {
    let mut rng = Rng::with_seed(seed);
    let atom =
        |rng: &mut Rng, depth| format!("p{seed}_{}({},{})", rng.u8(..3), term(rng, depth), term(rng, depth));
    let mut text = String::new();
    for predicate in 0..3 {
        writeln!(text, ":- table p{seed}_{predicate}/2.\np{seed}_{predicate}(_,_) :- fail.").unwrap();
    }
    for _ in 0..rng.u8(4..10) {
        let literal = |_| match rng.u8(..3) {
            0 => format!("tnot({})", atom(&mut rng, 1).replace(['X', 'Y', 'Z'], "a")),
            _ => atom(&mut rng, 1),
        };
        let body: Vec<String> =
            (0..(seed + text.len() as u64) % 3).map(literal).chain(["true".into()]).collect();
        writeln!(text, "{} :- {}.", atom(&mut rng, 2), body.join(", ")).unwrap();
    }
    (text, format!("p{seed}_0(X,Y)"))
}

#[test]
fn the_solver_agrees_with_swi_prolog() {
    compare("solver", |input, options| {
        let solution = sltnf::solve(input, options);
        solution.stopped.is_none().then_some(solution.answers)
    });
}

/// The undefined answers of `slg` are those that are still conditional in the goal's table.
#[test]
fn forests_and_live_tables_agree_with_swi_prolog() {
    for method in [Procedure::Slg, Procedure::Live] {
        compare(method.name(), |input, options| {
            let mut options = *options;
            options.procedure = Some(method);
            let trace = sltnf::trace(input, &options);
            let table = &trace.iterations.last()?.tables[0];
            let mut undefined = trace.answers.iter().filter(|answer| answer.truth == Truth::Undefined);
            assert!(undefined.all(|answer| table.undefined.contains(&answer.goal)));
            trace.stopped.is_none().then_some(trace.answers)
        });
    }
}

/// `evaluate` gives all the answers of a program, if it finishes.
fn compare(name: &str, evaluate: impl Fn(Input, &Options) -> Option<Vec<Answer>>) {
    let mut options = Options::default();
    options.limits.max_steps = 20_000;
    let (mut script, mut ours, mut compared) = (DRIVER.to_owned(), Vec::new(), 0);
    for seed in seeds(1500) {
        let (text, query) = program(seed);
        // SWI-Prolog never stops at a first proof within a clause, so every table must be finite.
        let finite =
            |goal: &str| sltnf::trace(Input::new(&text).with_query(goal), &options).stopped.is_none();
        if let Some(answers) =
            evaluate(Input::new(&text).with_query(&query), &options).filter(|_| finite(&query))
        {
            compared += 1;
            writeln!(script, "{text}:- show({seed}, {query}).").unwrap();
            for answer in answers {
                assert_ne!(answer.truth, Truth::False);
                let (name, arguments) = answer.goal.split_once('(').unwrap();
                ours.push(format!("{seed} {} {name}({}", answer.truth, arguments.replace('_', "")));
            }
        }
    }
    let theirs: Vec<String> = swipl(name, &script).lines().map(String::from).collect();
    let only = |one: &[String], other: &[String]| {
        one.iter().filter(|line| !other.contains(line)).cloned().collect::<Vec<_>>()
    };
    println!("{name}: {compared} programs, {} answers", ours.len());
    assert_eq!((only(&ours, &theirs), only(&theirs, &ours)), (vec![], vec![]));
    assert!(
        compared > 500
            && ours.iter().any(|line| line.contains("undefined"))
            && ours.iter().any(|line| line.contains('A'))
    );
}
