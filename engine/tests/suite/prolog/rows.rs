//! The machine's tables hold calls and rows in an encoding of their own. The solver, which interns them, must agree.

use fastrand::Rng;
use sltnf::{Evaluation, Input, Options, Session};

use super::check;
use crate::support::{listed, seeds};

/// Atomic terms, with the integers on both sides of each change of representation.
const LEAVES: &str = r#"a [] "a" 0 -1 536870911 536870912 -536870912 -536870913 4294967296 1152921504606846975
    1152921504606846976 -1152921504606846976 -1152921504606846977 123456789012345678901234567890 0.0 -0.0 1.5 X Y _"#;

fn term(rng: &mut Rng, depth: u8) -> String {
    let leaves: Vec<&str> = LEAVES.split_whitespace().collect();
    match if depth == 0 { 0 } else { rng.u8(..12) } {
        0..6 => rng.choice(leaves).unwrap().into(),
        6 => "v(A,B,C,D,E,F,G,H,I,J,X,J,A,I)".into(),
        7 if rng.u8(..3) == 0 => format!("[{}{}]", "0,".repeat(rng.usize(508..514)), term(rng, 0)),
        7 => format!("f({})", term(rng, depth - 1)),
        8 => format!("'[|]'({})", term(rng, depth - 1)),
        9 => format!("f({},{},{})", term(rng, depth - 1), term(rng, depth - 1), term(rng, depth - 1)),
        _ => format!("[{}|{}]", term(rng, depth - 1), term(rng, depth - 1)),
    }
}

fn answers(text: &str, evaluation: Evaluation) -> String {
    let mut options = Options::default();
    options.evaluation = evaluation;
    let solution = sltnf::solve(Input::new(text), &options);
    assert_eq!(solution.stopped, None, "{text}");
    listed(&solution.answers)
}

#[test]
fn random_terms_come_back_from_a_table_as_they_went_in() {
    let mut answered = 0;
    for mut rng in seeds(400).map(Rng::with_seed) {
        let mut text = String::from(":- table t/2, s/2. s(X,Y) :- t(X,Y). s(X,Y) :- s(Y,X).\n");
        for _ in 0..rng.usize(1..14) {
            let (one, other) = (term(&mut rng, 3), term(&mut rng, 2));
            text += &format!("t({one},{other}) :- 1 < 2.\n").repeat(rng.usize(1..3));
        }
        let calls = [(); 2].map(|()| if rng.bool() { "Z".into() } else { term(&mut rng, 2) });
        text += &format!("q(Z,W,X,Y) :- ( s({},W) ; s({},W) ). ?- q(Z,W,X,Y).", calls[0], calls[1]);
        let expected = answers(&text, Evaluation::WellFounded);
        assert_eq!(answers(&text, Evaluation::Prolog), expected, "{text}");
        answered += usize::from(!expected.is_empty());
    }
    assert!(answered > seeds(400).count() / 2, "{answered}");
}

#[test]
fn variants_share_a_table_and_a_row() {
    let program = ":- table t/1. t(_) :- write(x).";
    let many = |last| format!("t(v(_,_,_,_,_,_,_,_,_N{last},_M{last},_{last}{last}))");
    check(&format!("{program} p :- {}, {}, {0}. ?- p.", many("N"), many("M")), "yes | \"xx\" | prolog");
    check(
        &format!("{program} p :- t(1), t(1.0), X is 2**70, t(X), Y is 4**35, t(Y). ?- p."),
        "yes | \"xxx\" | prolog",
    );
    check(
        ":- table t/1. t(f(N,_)) :- between(1,3,_), between(1,40,N). n(N) :- aggregate_all(count,t(_),N). ?- n(N).",
        "N = 40 | prolog",
    );
}

#[test]
fn large_calls_and_answers_share_their_parts() {
    let program =
        ":- table t/2. t([],[]) :- !. t([_|T],[a|U]) :- t(T,U). go :- numlist(1,2500,L), t(L,_). ?- go.";
    let mut options = Options::default();
    (options.evaluation, options.limits.max_memory) = (Evaluation::Prolog, 8);
    assert_eq!(listed(&sltnf::solve(Input::new(program), &options).answers), "go");
}

#[test]
fn the_clauses_of_a_table_do_not_see_an_inequation_of_the_caller() {
    for (head, call) in [("X", "X"), ("f(X)", "f(X)"), ("X,X", "X,X")] {
        let declared = if head == "X,X" { "t/2" } else { "t/1" };
        let program =
            format!(":- table {declared}. t({head}) :- member(X,[a,b]). first :- dif(X,a), t({call}), !.");
        check(
            &format!("{program} all(L) :- first, findall(X,t({call}),L). ?- all(L)."),
            "L = [a,b] | prolog",
        );
    }
}

#[test]
fn the_best_value_of_each_key_is_kept_among_many() {
    for mut rng in seeds(100).map(Rng::with_seed) {
        let (mode, keys) = (["min", "max"][rng.usize(..2)], rng.usize(1..20));
        let mut text =
            format!(":- table t(_,{mode}), u(_,{mode},first). t(K,V) :- f(K,V). u(K,V,a) :- f(K,V).\n");
        for _ in 0..rng.usize(1..80) {
            let value = term(&mut rng, 1).replace(|c: char| c.is_ascii_uppercase() || c == '_', "b");
            text += &format!("f(k({}),{value}).\n", rng.usize(..keys));
        }
        let [compared, combined, sorted] =
            ["t(K,V)", "u(K,V,_)", &format!("bagof(W,f(K,W),L), {mode}_member(V,L)")]
                .map(|goal| answers(&format!("{text} q(K,V) :- {goal}. ?- q(K,V)."), Evaluation::Prolog));
        assert_eq!((&compared, &combined), (&sorted, &sorted), "{text}");
    }
}

/// The answers under `auto`, and the number of tables in the last report of progress. A short run has no report.
fn watched(text: &str) -> (String, Option<u32>) {
    let (mut session, mut tables) = (Session::new(Input::new(text), &Options::default()), None);
    let solved = session.solve(&mut |progress| tables = Some(progress.tables));
    (listed(&session.solution(&solved).answers), tables)
}

#[test]
fn a_long_pure_run_that_only_memoises_goes_to_the_machine() {
    // The solver has two tables for each call, since it tables the branches of a condition too.
    let sum = ":- table s/2. s(N,S) :- ( N =:= 0 -> S = 0 ; M is N-1, s(M,T), S is T+N ). ?- s(40000,S).";
    let (found, tables) = watched(sum);
    assert!(found == answers(sum, Evaluation::WellFounded) && tables.unwrap() <= 40_001, "{tables:?}");
}

#[test]
fn a_condition_around_a_declared_table_saves_nothing() {
    // The solver uses its table for the branch with `w` twice, but the machine has the table of `w` for that.
    let ways =
        ":- table w/3. w(0,_,1). w(X,Y,N) :- X > 0, U is X-1, V is Y-1, v(U,Y,A), v(U,V,B), N is (A+B) mod 7.
        v(X,Y,N) :- ( Y < 0 -> N = 0 ; w(X,Y,N) ). ?- w(300,300,N).";
    assert!(watched(ways).1.unwrap() <= 301 * 302 / 2);
}

#[test]
fn large_answers_and_endless_tables_stay_with_the_solver() {
    for program in [
        ":- table l/2. l(0,[]). l(N,[N|L]) :- N > 0, M is N-1, l(M,L). go :- l(5000,_).",
        ":- table l/2. l(0,[]). l(N,[N|L]) :- N > 0, M is N-1, l(M,L). go :- between(1,3000,N), l(N,_), N = 3000.",
        ":- table n/1. n(N) :- between(1,inf,N). go :- n(20000), n(N), N =:= 20000.",
        ":- table n/2. n(_,0). n(K,N) :- n(K,M), N is M+1, N*K < 200. go :- between(0,99,J), K is 99-J, n(K,N), N > 9000.",
    ] {
        assert_eq!(watched(&format!("{program} ?- go.")), ("go".into(), None), "{program}");
    }
}
