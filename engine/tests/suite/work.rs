//! Every built-in spends steps in proportion to its work, so that the limit on steps bounds the time.

use sltnf::document::Verdict;
use sltnf::{Evaluation, Input, Options};

const ROUNDS: u64 = 50;
/// Enough for fetching the operands of any case, and for the loop.
const OVERHEAD: u64 = 150_000;

/// Whether a goal can be repeated within a budget, where `X` and `Y` are two given terms.
fn finishes(evaluation: Evaluation, operands: &str, goal: &str, rounds: u64, steps: u64) -> bool {
    let program = format!("t({operands}). ?- t(X,Y), between(1,{rounds},_), {goal}, fail.");
    let mut options = Options::default();
    (options.evaluation, options.limits.max_steps) = (evaluation, steps);
    let solution = sltnf::solve(Input::new(program), &options);
    let is_spent = solution.diagnostics.last().is_some_and(|last| last.code == "limit-steps");
    assert!(is_spent || solution.verdict == Verdict::False, "{goal}: {:?}", solution.diagnostics.last());
    !is_spent
}

/// Each goal must spend at least its number of steps on the large operands, and few on the small ones.
#[track_caller]
fn check(evaluations: &[Evaluation], small: &str, large: &str, goals: &[(&str, u64)]) {
    for &evaluation in evaluations {
        assert!(finishes(evaluation, large, "true", ROUNDS, OVERHEAD));
        for &(goal, least) in goals {
            let rounds = (2 * OVERHEAD).div_ceil(least);
            assert!(finishes(evaluation, small, goal, ROUNDS, 20_000), "{goal} under {evaluation}");
            assert!(!finishes(evaluation, large, goal, rounds, rounds * least), "{goal} under {evaluation}");
        }
    }
}

const BOTH: &[Evaluation] = &[Evaluation::WellFounded, Evaluation::Prolog];
const MACHINE: &[Evaluation] = &[Evaluation::Prolog];

#[test]
fn large_integers_spend_steps() {
    // Each has about 1,000 words.
    let (one, other) = ("7".repeat(19_300), "3".repeat(19_299) + "4");
    let large = format!("{one},{other}");
    let shared = [
        ("X < Y", 200),
        ("X =:= 1", 100),
        ("X @< Y", 200),
        ("compare(_,X,Y)", 200),
        ("_ is X", 200),
        ("_ is X + Y", 400),
        ("_ is X >> 1", 200),
        ("_ is msb(X)", 100),
        ("_ is X mod 7", 300),
        ("_ is X * Y", 20_000),
        ("_ is X * Y // Y", 60_000),
        ("_ is X ** 3", 50_000),
        ("_ is gcd(X,Y)", 200_000),
        ("_ is lcm(X,Y)", 200_000),
        ("between(Y,X,X)", 300),
    ];
    check(BOTH, "7,4", &large, &shared);
    let conversions = [
        ("copy_term(f(X,_),_)", 500),
        ("msort([X,Y],_)", 200),
        ("findall(X,true,_)", 500),
        ("nb_setval(k,X)", 500),
        ("atom_length(X,_)", 30_000),
        ("atom_number(A,X), atom_number(A,_)", 60_000),
        ("term_to_atom(f(X),A), term_to_atom(_,A)", 60_000),
        ("format(atom(_),'~w',[X])", 30_000),
        ("format(atom(_),'~d',[X])", 30_000),
        ("format(atom(_),'~2f',[X])", 30_000),
    ];
    check(MACHINE, "7,4", &large, &conversions);
    // The solver compares two integers for identity at once, because it stores each only once.
    check(MACHINE, "7,7", &format!("{one},{one}"), &[("X = Y", 500), ("X == Y", 200), (r"X \= Y", 500)]);
}

#[test]
fn long_texts_spend_steps() {
    let large = format!("{0}a,{0}b", "a".repeat(100_000));
    check(BOTH, "a,b", &large, &[("X @< Y", 300), ("compare(_,X,Y)", 300)]);
    let goals = [
        ("msort([X,Y],_)", 300),
        ("atom_concat(X,Y,_)", 20_000),
        ("sub_atom(X,1,_,0,_)", 5_000),
        ("sub_atom(X,_,_,_,z)", 20_000),
        ("upcase_atom(X,_)", 50_000),
        ("atom_codes(X,_)", 50_000),
        ("atomic_list_concat(_,z,X)", 20_000),
        ("split_string(X,z,z,_)", 25_000),
        ("format(atom(_),X,[])", 100_000),
    ];
    check(MACHINE, "a,b", &large, &goals);
}

#[test]
fn deep_terms_spend_steps() {
    let deep = |leaf| format!("{}{leaf}{}", "s(".repeat(20_000), ")".repeat(20_000));
    let large = format!("{},{}", deep("_"), deep("b"));
    let shared = [("X = Y", 10_000), ("X == Y", 10_000), ("X @> Y", 10_000), ("ground(X)", 10_000)];
    check(BOTH, "s(_),s(b)", &large, &shared);
    let goals = [("copy_term(X,_)", 10_000), ("term_variables(X,_)", 10_000), ("X =@= Y", 20_000)];
    check(MACHINE, "s(_),s(b)", &large, &goals);
}

#[test]
fn an_endless_comparison_of_large_integers_reaches_the_limit_in_few_rounds() {
    let program = "?- X is 7**50000, Y is 3**80000+1, repeat, write(.), X < Y, fail.";
    let mut options = Options::default();
    options.limits.max_steps = 2_000_000;
    let solution = sltnf::solve(Input::new(program), &options);
    assert_eq!(solution.diagnostics.last().unwrap().code, "limit-steps");
    assert!(solution.output.unwrap().len() < 4_000);
}

#[test]
fn ordinary_work_on_large_integers_fits_in_the_default_limits() {
    let program = "
        factorial(0,1).  factorial(N,F) :- N > 0, M is N-1, factorial(M,G), F is N*G.
        fibonacci(0,A,_,A).  fibonacci(N,A,B,F) :- N > 0, M is N-1, C is A+B, fibonacci(M,B,C,F).
        digits(I,J) :- factorial(20000,F), atom_length(F,I), fibonacci(100000,0,1,G), atom_length(G,J).
        ?- digits(I,J).";
    assert_eq!(sltnf::solve(Input::new(program), &Options::default()).answers[0].goal, "digits(77338,20899)");
}
